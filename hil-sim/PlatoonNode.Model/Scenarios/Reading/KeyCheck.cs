using PlatoonNode.Model.Files.Text;

namespace PlatoonNode.Model.Scenarios.Reading;

/// <summary>Holds each setting against <see cref="Keys"/>: its name, type and range, and whether the model has a use for it.</summary>
internal sealed class KeyCheck(VehicleModel? model, Problems problems)
{
    public void Check(SettingTable table, Key section)
    {
        foreach (var (name, setting) in table.Entries)
        {
            if (problems.Full)
            {
                throw problems.Refusal();
            }

            if (section.Find(name) is not { } key)
            {
                problems.Add(setting, Unknown(name, section));
                (table.Meant ??= []).Add(UserText.Nearest(name, section.Keys.Select(known => known.Name)) ?? name);
            }
            else if (key.Kind is KeyKind.Table or KeyKind.Tables)
            {
                CheckNested(setting, key);
            }
            else if (model is { } chosen && !key.Suits(chosen))
            {
                problems.Add(setting, $"{name} has no effect{(section.Name == "leader" ? " on the leader" : "")} in the {Spell(chosen)} model. "
                    + $"Remove it, or set model = {Spell(key.Only ?? VehicleModel.Linear)} in [platoon].");
            }
            else if (key.Fault(setting) is { } fault)
            {
                problems.Add(setting, $"{name} = {setting} {fault}");
            }
        }
    }

    /// <summary>Says that a key is unknown, and what was probably meant or where it belongs.</summary>
    public static string Unknown(string name, Key section)
    {
        string[] homes = [.. Sections(Keys.Root).Where(other => other.Declares(name)).Select(Place)];
        string advice = homes.Length > 0
            ? $" It belongs {UserText.List(homes, "or")}."
            : UserText.Suggestion(name, section.Keys.Select(key => key.Name));
        return $"{UserText.Quote(name)} is not a key {Place(section)}."
            + (advice.Length > 0 ? advice : $" The keys are {UserText.List(section.Keys.Select(key => key.Name), "and")}.");
    }

    private static IEnumerable<Key> Sections(Key section) => section.Keys.Where(key => key.Keys.Length > 0).SelectMany(Sections).Prepend(section);

    private static string Place(Key section) => section.Name == "" ? "at the top of the file" : $"in {Header(section)}";

    private static string Header(Key section) =>
        section.Kind == KeyKind.Table ? $"[{section.Name}]" : $"[[{(section.Name == "link" ? "network." : section.Name == "segment" ? "track." : "")}{section.Name}]]";

    private static string Spell(VehicleModel model) => UserText.Quote(Keys.Model.Choices[(int)model]);

    private void CheckNested(Setting setting, Key key)
    {
        if (key.Kind == KeyKind.Table && setting.Value is SettingTable table)
        {
            Check(table, key);
        }
        else if (key.Kind == KeyKind.Tables && setting.Items is { } items && items.TrueForAll(item => item.Value is SettingTable))
        {
            items.ForEach(item => Check((SettingTable)item.Value, key));
        }
        else
        {
            problems.Add(setting, $"{key.Name} must be written as {Header(key)}, with its keys on the lines below.");
        }
    }
}
