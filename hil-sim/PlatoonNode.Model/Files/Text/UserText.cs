using System.Globalization;

namespace PlatoonNode.Model.Files.Text;

/// <summary>Puts what a user wrote into a message.</summary>
internal static class UserText
{
    private const int LongestQuote = 60;
    private const int LongestList = 20;

    /// <summary>Control characters are spelt out, so that a file cannot drive the terminal.</summary>
    public static string Printable(string text) =>
        text.Any(IsInvisible) ? string.Concat(text.Select(c => IsInvisible(c) ? $"\\u{(int)c:X4}" : c.ToString())) : text;

    public static string Quote(string text) => $"\"{Printable(text.Length > LongestQuote ? text[..LongestQuote] + "..." : text)}\"";

    /// <summary>"850 MB" or "1.2 GB".</summary>
    public static string Size(double bytes) => bytes switch
    {
        < 1e6 => $"{bytes / 1e3:N0} kB",
        < 1e9 => $"{bytes / 1e6:#,0.#} MB",
        _ => $"{bytes / 1e9:#,0.#} GB",
    };

    /// <summary>"a, b or c", cut short where it is long.</summary>
    public static string List(IEnumerable<string> items, string conjunction)
    {
        string[] all = [.. items];
        return all.Length switch
        {
            <= 1 => string.Concat(all),
            <= LongestList => $"{string.Join(", ", all[..^1])} {conjunction} {all[^1]}",
            _ => $"{string.Join(", ", all[..LongestList])} {conjunction} {all.Length - LongestList} more",
        };
    }

    /// <summary>The candidate that was most likely meant: a slip of the finger away, or the same but for its unit.</summary>
    public static string? Nearest(string written, IEnumerable<string> candidates)
    {
        if (written.Length > LongestQuote)
        {
            return null;
        }

        string word = Fold(written);
        return candidates
            .Select(candidate => (candidate, edits: Edits(word, Fold(candidate))))
            .Where(match => match.edits <= Math.Max(1, word.Length / 3) || SameButForUnit(word, Fold(match.candidate)))
            .OrderBy(match => match.edits)
            .ThenBy(match => Math.Abs(match.candidate.Length - word.Length))
            .Select(match => match.candidate)
            .FirstOrDefault();
    }

    /// <summary>" Did you mean x?", or nothing.</summary>
    public static string Suggestion(string written, IEnumerable<string> candidates) =>
        Nearest(written, candidates) is { } meant ? $" Did you mean {Quote(meant)}?" : "";

    private static bool IsInvisible(char c) => char.IsControl(c) || char.GetUnicodeCategory(c) == UnicodeCategory.Format;

    private static string Fold(string word) => word.ToLowerInvariant().Replace('-', '_').Replace(' ', '_');

    private static bool SameButForUnit(string word, string candidate) =>
        candidate.LastIndexOf('_') is > 1 and int cut && (word + "_").StartsWith(candidate[..(cut + 1)], StringComparison.Ordinal);

    /// <summary>Insertions, deletions, substitutions and swaps of neighbours: the optimal string alignment distance.</summary>
    private static int Edits(string a, string b)
    {
        var cost = new int[a.Length + 1, b.Length + 1];
        for (int i = 0; i <= a.Length; i++)
        {
            for (int j = 0; j <= b.Length; j++)
            {
                cost[i, j] = i == 0 || j == 0
                    ? i + j
                    : Math.Min(Math.Min(cost[i - 1, j], cost[i, j - 1]) + 1, cost[i - 1, j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1));
                if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                {
                    cost[i, j] = Math.Min(cost[i, j], cost[i - 2, j - 2] + 1);
                }
            }
        }

        return cost[a.Length, b.Length];
    }
}
