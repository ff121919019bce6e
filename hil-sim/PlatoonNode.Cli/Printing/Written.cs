using PlatoonNode.Model.Files.Text;

namespace PlatoonNode.Cli.Printing;

/// <summary>The words with which a command names the files that it has written.</summary>
internal static class Written
{
    public static string Files(params IEnumerable<string> paths) => $"Wrote {UserText.List(paths.Select(UserText.Printable), "and")}";
}
