using Spectre.Console;
using Spectre.Console.Rendering;

namespace PlatoonNode.Cli.Printing;

/// <summary>
/// Rows of cells in aligned columns. Scripts read these lines too, so they are the same on a terminal and in a pipe:
/// never wrapped, cut or coloured, and no cell is read as markup.
/// </summary>
internal static class TextTable
{
    private const int Gutter = 2;
    private const int NoWidthLimit = 1 << 24;

    /// <param name="rows">Headings are rows like any other. All are equally long.</param>
    /// <param name="left">The columns that hold words. The rest hold numbers, and are set to the right.</param>
    public static void Print(TextWriter output, IReadOnlyList<string[]> rows, Index[]? left = null, int indent = 0)
    {
        var grid = new Grid();
        int columns = rows[0].Length;
        for (int column = 0; column < columns; column++)
        {
            bool holdsWords = Array.Exists(left ?? [], index => index.GetOffset(columns) == column);
            grid.AddColumn(new GridColumn { Alignment = holdsWords ? Justify.Left : Justify.Right, Padding = new(column == 0 ? indent : Gutter, 0, 0, 0) });
        }

        foreach (string[] row in rows)
        {
            grid.AddRow(Array.ConvertAll(row, IRenderable (cell) => new Text(cell)));
        }

        // Only the text of each piece is taken, so no console is asked for its width or its colours.
        IEnumerable<Segment> pieces = ((IRenderable)grid).Render(new RenderOptions(new Capabilities(), new(NoWidthLimit, 1)), NoWidthLimit);
        string[] lines = string.Concat(pieces.Select(piece => piece.Text)).TrimEnd().Split('\n');
        output.WriteLine(string.Join(output.NewLine, lines.Select(line => line.TrimEnd())));
    }
}
