using System.Globalization;
using System.IO.Compression;
using System.Runtime.CompilerServices;
using System.Text;
using ExcelDataReader;
using PlatoonNode.Model.Files.Text;

namespace PlatoonNode.Model.Files.Tables;

/// <summary>Turns each sheet of an .xlsx file into lines of cells between tabs, so that one reader serves both. A line's number is its row's.</summary>
internal static class Workbook
{
    /// <summary>The day on which the library puts a time that has no date.</summary>
    private static readonly DateTime s_dayZero = new(1899, 12, 31);

    /// <summary>Never inlined, so that the library is loaded only when there is a workbook to read.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public static List<Sheet> Read(ArraySegment<byte> bytes, string path)
    {
        // The library asks for Windows-1252 whether or not it needs it.
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        try
        {
            using var file = new MemoryStream(bytes.Array!, bytes.Offset, bytes.Count, writable: false);
            using (var archive = new ZipArchive(file, ZipArchiveMode.Read, leaveOpen: true))
            {
                // No entry unpacks to more than the length that it states.
                RefuseIfPastLimit(archive.Entries.Sum(entry => (double)entry.Length), path);
            }

            file.Position = 0;
            using IExcelDataReader reader = ExcelReaderFactory.CreateOpenXmlReader(file);
            List<Sheet> sheets = [];
            for (double size = 0; sheets.Count < reader.ResultsCount; reader.NextResult())
            {
                sheets.Add(new Sheet($"{path}[{reader.Name}]", reader.Name, Text(reader, path, ref size)));
            }

            return sheets.Count > 0 ? sheets : throw new InvalidDataException();
        }
        catch (Exception failure) when (failure is not (InputException or OutOfMemoryException))
        {
            // Damage shows as whatever the zip, XML or number reader under the library happens to throw.
            throw new InputException($"{UserText.Printable(path)}: this is a damaged workbook, or an archive of another kind. Save the sheet as CSV or as .xlsx.");
        }
    }

    /// <param name="size">What the sheets so far would take as text. Cells far apart, or one long text in many, pack into very little.</param>
    private static string Text(IExcelDataReader reader, string path, ref double size)
    {
        size += (double)reader.RowCount * reader.FieldCount;
        RefuseIfPastLimit(size, path);
        var text = new StringBuilder();
        while (reader.Read())
        {
            for (int column = 0; column < reader.FieldCount; column++)
            {
                string cell = Spell(reader.GetValue(column));
                RefuseIfPastLimit(size += cell.Length, path);
                text.Append(column > 0 ? "\t" : "").Append(cell);
            }

            text.Append('\n');
        }

        return text.ToString();
    }

    private static string Spell(object? value) => value switch
    {
        DateTime time when time < s_dayZero.AddDays(40) => Spell(time - s_dayZero),
        DateTime time => time.ToString(time.TimeOfDay == TimeSpan.Zero ? "yyyy-MM-dd" : "yyyy-MM-dd HH:mm:ss.fff", CultureInfo.InvariantCulture),
        TimeSpan span => $"{(span < TimeSpan.Zero ? "-" : "")}{(long)span.Duration().TotalHours}:{span:mm\\:ss\\.fff}",
        string words => words.ReplaceLineEndings(" ").Replace('\t', ' '),
        _ => Convert.ToString(value, CultureInfo.InvariantCulture) ?? "",
    };

    private static void RefuseIfPastLimit(double bytes, string path)
    {
        if (bytes > TextTable.LimitBytes)
        {
            throw new InputException($"{UserText.Printable(path)}: once unpacked, the workbook is larger than the limit of {TextTable.LimitBytes >> 20} MB. "
                + "Save the columns that are needed as CSV.");
        }
    }
}
