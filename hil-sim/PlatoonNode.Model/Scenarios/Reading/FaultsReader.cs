using PlatoonNode.Model.Files.Text;

namespace PlatoonNode.Model.Scenarios.Reading;

/// <summary>Reads the [[fault]] tables.</summary>
internal static class FaultsReader
{
    public static List<FaultSpec> Read(List<SettingTable> tables, VehicleModel model, int cars, Problems problems)
    {
        if (tables.Count > Limits.Faults)
        {
            problems.Add(tables[Limits.Faults].Line, $"there are {tables.Count} faults, and the limit is {Limits.Faults}.");
        }

        return [.. tables.Select(table => Read(table, model, cars, problems)).OfType<FaultSpec>()];
    }

    private static FaultSpec? Read(SettingTable table, VehicleModel model, int cars, Problems problems)
    {
        int? vehicle = NetworkReader.Car(table, "vehicle", cars, problems);
        double atS = Keys.FaultStart.Value(table)!.Value;
        if (table.Number("until_s") <= atS)
        {
            problems.Add(table["until_s"]!, $"until_s = {table["until_s"]} must be later than at_s = {atS}.");
        }

        if (!table.Has("kind"))
        {
            problems.Add(table.Line, $"this fault has no kind. The kinds are {UserText.List(Keys.FaultKind.Choices, "and")}.");
        }

        if (table.Text("kind") is not { } kind)
        {
            return null;
        }

        var fault = new FaultSpec((FaultKind)Keys.FaultKind.IndexOf(kind), vehicle, atS, table.Number("until_s"), table.Number("value"), table.Line);
        if (fault.NeedsScaleCar && model != VehicleModel.ScaleCar)
        {
            problems.Add(table["kind"]!, $"a {kind} fault needs a car with that part. Set model = \"scale-car\" in [platoon].");
        }

        if (fault.Value is not null && !fault.TakesValue)
        {
            problems.Add(table["value"]!, $"value has no effect on a {kind} fault. Remove it.");
        }
        else if (fault is { Kind: FaultKind.BatteryLow, Value: < 0 })
        {
            problems.Add(table["value"]!, $"value = {fault.Value} is the battery's voltage, and cannot be negative.");
        }
        else if (fault is { Kind: FaultKind.Stall, Value: < 0 or > 1 })
        {
            problems.Add(table["value"]!, $"value = {fault.Value} is the fraction of ticks that are lost, and must be from 0 to 1. A tenth is 0.1.");
        }
        else if (fault is { Kind: FaultKind.Obstacle, Value: <= 0 })
        {
            problems.Add(table["value"]!, $"value = {fault.Value} is the distance to the obstacle, and must be more than 0.");
        }
        else if (fault is { Kind: not FaultKind.Obstacle, Value: > 100 })
        {
            problems.Add(table["value"]!, $"value = {fault.Value} must be at most 100 for a {kind} fault.");
        }

        return fault;
    }
}
