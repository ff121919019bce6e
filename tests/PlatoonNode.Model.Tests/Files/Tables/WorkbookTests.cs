using System.IO.Compression;
using PlatoonNode.Model.Files.Tables;

namespace PlatoonNode.Model.Files.Tests.Tables;

[TestClass]
public sealed class WorkbookTests : IDisposable
{
    private const string Schemas = "http://schemas.openxmlformats.org";
    private const string Main = $"xmlns='{Schemas}/spreadsheetml/2006/main'";
    private const string Relations = $"{Schemas}/officeDocument/2006/relationships";

    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    /// <summary>"@1" is a date and time, "@2" a time of day and "@3" a length of time, each counted in days.</summary>
    [TestMethod]
    [DataRow("Drive 1 of 2||Time (s),Speed (km/h)|0,0|2700,18,,0.77|4000,#N/A|5400,36")]
    [DataRow("Time,Speed (km/h)|45355.96875@1,0|45356@1,18|45356.03125@1,36")]
    [DataRow("Time,Speed (km/h)|0@2,0|0.03125@2,18|0.0625@2,36")]
    [DataRow("Time,Speed (km/h)|0.96875@3,0|1@3,18|1.03125@3,36")]
    [DataRow("Date,Time,Speed (km/h)|45355@1,0.96875@2,0|45356@1,0@2,18|45356@1,0.03125@2,36")]
    [DataRow("Time (s);Speed (km/h)|0;0|2700;18|5400;36")]
    public void A_sheet_gives_the_same_drive_as_text(string rows)
    {
        SpeedLog log = Read(Write("Notes on the test", rows), new() { LongestHoleS = 3000 });

        CollectionAssert.AreEqual(new[] { 0.0, 2700, 5400 }, log.TimesS);
        CollectionAssert.AreEqual(new[] { 0.0, 5, 10 }, log.SpeedsMps);
    }

    [TestMethod]
    public void Of_several_tables_the_user_chooses_one_and_a_fault_is_named_by_its_sheet_and_row()
    {
        string path = Write("t,v m/s|0,1|1,2", "t,v m/s||0,3|1,fast|2,4");

        Assert.Contains("Set sheet to the name or number of one: 1 \"Run 1\" and 2 \"Run 2\"", Refusal(path, new()));
        Assert.AreEqual(2, Read(path, new() { Sheet = "run 1" }).SpeedsMps[1]);
        Assert.Contains("drive.xlsx[Run 2]:4: column 2", Refusal(path, new() { Sheet = "2" }));
    }

    [TestMethod]
    public void A_small_file_that_unpacks_past_the_limit_is_refused()
    {
        string path = Write("t,v m/s|0,1|1,2");
        using (ZipArchive archive = ZipFile.Open(path, ZipArchiveMode.Update))
        using (Stream padding = archive.CreateEntry("xl/sharedStrings.xml", CompressionLevel.Fastest).Open())
        {
            padding.Write(new byte[TextTable.LimitBytes]);
        }

        Assert.Contains("once unpacked, the workbook is larger than the limit of 64 MB", Refusal(path, new()));
    }

    [TestMethod]
    public void A_sheet_whose_few_cells_span_a_vast_grid_is_refused() =>
        Assert.Contains("larger than the limit", Refusal(Write(new string('|', 50_000) + new string(',', 1500) + "1"), new()));

    [TestMethod]
    public void A_file_cut_short_is_refused()
    {
        string path = Write("t,v m/s|0,1|1,2");
        File.WriteAllBytes(path, File.ReadAllBytes(path)[..300]);

        Assert.Contains("drive.xlsx: this is a damaged workbook", Refusal(path, new()));
    }

    private static SpeedLog Read(string path, SpeedLogOptions options) => SpeedLog.Read(TableFile.Read(path).Choose(options).ToTable(), options);

    private static string Refusal(string path, SpeedLogOptions options) => Assert.ThrowsExactly<InputException>(() => Read(path, options)).Message;

    private static string CellXml(string cell) => cell.Split('@') switch
    {
        [""] => "<c/>",
        ["#N/A"] => "<c t='e'><v>#N/A</v></c>",
        [string days, string style] => $"<c s='{style}'><v>{days}</v></c>",
        _ => Numeral.IsNumber(cell) ? $"<c><v>{cell}</v></c>" : $"<c t='inlineStr'><is><t>{cell}</t></is></c>",
    };

    /// <param name="sheets">Each has rows between bars, and cells between commas.</param>
    private string Write(params string[] sheets)
    {
        string path = _folder.PathTo("drive.xlsx");
        using ZipArchive archive = ZipFile.Open(path, ZipArchiveMode.Create);
        string Each(Func<int, string> xml) => string.Concat(Enumerable.Range(1, sheets.Length).Select(xml));
        Add("_rels/.rels", Links($"<Relationship Id='w' Type='{Relations}/officeDocument' Target='xl/workbook.xml'/>"));
        Add("xl/workbook.xml", $"<workbook {Main} xmlns:r='{Relations}'><sheets>{Each(n => $"<sheet name='Run {n}' sheetId='{n}' r:id='s{n}'/>")}</sheets></workbook>");
        Add("xl/_rels/workbook.xml.rels", Links($"<Relationship Id='f' Type='{Relations}/styles' Target='styles.xml'/>"
            + Each(n => $"<Relationship Id='s{n}' Type='{Relations}/worksheet' Target='sheet{n}.xml'/>")));
        Add("xl/styles.xml", $"<styleSheet {Main}><cellXfs><xf numFmtId='0'/><xf numFmtId='22'/><xf numFmtId='21'/><xf numFmtId='46'/></cellXfs></styleSheet>");
        foreach (var (index, sheet) in sheets.Index())
        {
            IEnumerable<string> rows = sheet.Split('|').Select((row, i) => row == "" ? "" : $"<row r='{i + 1}'>{string.Concat(row.Split(',').Select(CellXml))}</row>");
            Add($"xl/sheet{index + 1}.xml", $"<worksheet {Main}><sheetData>{string.Concat(rows)}</sheetData></worksheet>");
        }

        return path;

        static string Links(string xml) => $"<Relationships xmlns='{Schemas}/package/2006/relationships'>{xml}</Relationships>";

        void Add(string name, string xml)
        {
            using var writer = new StreamWriter(archive.CreateEntry(name).Open());
            writer.Write(xml);
        }
    }
}
