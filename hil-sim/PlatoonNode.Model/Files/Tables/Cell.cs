namespace PlatoonNode.Model.Files.Tables;

/// <summary>Tells the kinds of cell apart.</summary>
internal static class Cell
{
    private static readonly HashSet<string> s_placeholders = new(
        ["", "-", "--", "–", "—", "¿", "?", "/", "NaN", "-NaN", "NaT", "NA", "N/A", "#N/A", "<NA>", "null", "nil", "None", "NO DATA", "NODATA"],
        StringComparer.OrdinalIgnoreCase);

    /// <summary>What a logger writes where it has no reading.</summary>
    public static bool IsMissing(string cell) => cell is not [>= '0' and <= '9', ..] && s_placeholders.Contains(cell);

    public static bool IsValue(string cell) => Numeral.IsNumber(cell) || Stamp.Parse(cell) is not null;
}
