using System.Text;
using System.Xml;
using System.Xml.Linq;
using PlatoonNode.Model.Files.Text;
using PlatoonNode.Model.Files.Writing;
using PlatoonNode.Sim.Results;

namespace PlatoonNode.Sim.Records.Runs;

/// <summary>Writes criteria as JUnit XML, a test case each, for a CI system to show.</summary>
internal static class JUnitFile
{
    /// <summary>Only a run has this criterion, though a sweep's file also begins with "finished".</summary>
    public static OutputKind OfRun { get; } = new("a run's JUnit file", "<?xml", " name=\"no_contact\"");

    public static OutputKind OfSweep { get; } = new(
        "a sweep's JUnit file", start => new OutputKind("", "<?xml", " name=\"finished\"").Recognises(start) && !OfRun.Recognises(start));

    public static void Write(Stream stream, string suite, IReadOnlyList<Criterion> criteria)
    {
        XAttribute[] totals = [new("name", Clean(suite)), new("tests", criteria.Count), new("failures", criteria.Count(one => !one.Passed))];
        IEnumerable<XElement> cases = criteria.Select(criterion => new XElement(
            "testcase",
            new XAttribute("classname", Clean(suite)),
            new XAttribute("name", Clean(criterion.Name)),
            criterion.Passed
                ? new XElement("system-out", Clean(criterion.Detail))
                : new XElement("failure", new XAttribute("message", Clean(criterion.Detail)), Clean(criterion.Detail))));

        using var xml = XmlWriter.Create(stream, new XmlWriterSettings { Indent = true, NewLineChars = "\n", Encoding = new UTF8Encoding(false) });
        new XElement("testsuites", totals, new XElement("testsuite", totals, cases)).Save(xml);
    }

    // XML 1.0 cannot hold a control character, even escaped.
    private static string Clean(string text) => UserText.Printable(text);
}
