namespace PlatoonNode.Model.Scenarios.Reading;

/// <summary>Reads [network] and its [[network.link]] tables.</summary>
internal static class NetworkReader
{
    public static NetworkSpec Read(SettingTable network, VehicleModel model, int cars, Problems problems)
    {
        LinkQuality usual = Quality(network, new LinkQuality(), (Basis)model, problems);
        List<SettingTable> links = network.Tables("link");
        if (links.Count > Limits.Links)
        {
            problems.Add(links[Limits.Links].Line, $"there are {links.Count} links, and the limit is {Limits.Links}.");
        }

        var spec = new NetworkSpec { Default = usual, Links = links.ConvertAll(link => Link(link, usual, cars, problems)) };
        return Key.FillAll(spec, Keys.Network, network, (Basis)model);
    }

    /// <summary>A key that names a car, which must exist.</summary>
    public static int? Car(SettingTable table, string key, int cars, Problems problems)
    {
        int? car = table.Whole(key);
        if (car >= cars)
        {
            problems.Add(table[key]!, $"{key} = {car} names no car: the cars are 0 (the leader) to {cars - 1}.");
        }

        return car;
    }

    private static LinkSpec Link(SettingTable link, LinkQuality usual, int cars, Problems problems)
    {
        var spec = new LinkSpec(Car(link, "from", cars, problems), Car(link, "to", cars, problems), Quality(link, usual, basis: null, problems));
        if (!link.Has("from") && !link.Has("to"))
        {
            problems.Add(link.Line, "a link needs from, to or both. Settings for every link belong in [network].");
        }
        else if (spec.From is not null && spec.From == spec.To)
        {
            problems.Add(link["to"]!, $"a link cannot go from car {spec.From} to itself.");
        }

        return spec;
    }

    private static LinkQuality Quality(SettingTable table, LinkQuality usual, Basis? basis, Problems problems)
    {
        LinkQuality quality = Key.FillAll(usual, Keys.Quality, table, basis);
        if ((table.Use("jitter_s") ?? table.Use("delay_s")) is not { } given || (table.Has("delay_s") && table.Use("delay_s") is null))
        {
            return quality;
        }

        if (quality.JitterS > quality.DelayS)
        {
            problems.Add(given, $"jitter_s = {quality.JitterS} is more than delay_s = {quality.DelayS}, so a packet could arrive before it was sent. "
                + "Raise delay_s, or lower jitter_s.");
        }
        else if (quality.DelayS + quality.JitterS > Limits.DelayS)
        {
            problems.Add(given, $"delay_s and jitter_s add up to more than the limit of {Limits.DelayS} s.");
        }

        return quality;
    }
}
