using System.CommandLine;
using PlatoonNode.Cli.Flags;
using PlatoonNode.Cli.Pages.Fits;
using PlatoonNode.Model.Files;
using PlatoonNode.Model.Files.Tables;
using PlatoonNode.Model.Files.Text;
using PlatoonNode.Model.Files.Writing;
using PlatoonNode.Sim.Records.Logs;
using PlatoonNode.Sim.Studies.Identifying;

namespace PlatoonNode.Cli.Commands;

/// <summary>`platoon identify`: a scale car's motor model from a log of throttle steps.</summary>
internal static class IdentifyCommand
{
    private const string Description = """
        Fit a scale car's motor model to a log of throttle steps, and print the scenario lines with the fit's error.

        Example: platoon identify steps.csv --metres-per-count 0.0035 --plot fit.html
        """;

    public static Command Create()
    {
        var log = new Argument<string>("LOG") { Description = "A node log, or a table of time, duty, and speed, encoder count or distance." };
        var car = new Option<int?>("--car") { Description = "Which car of a node log. The leader is 0.", HelpName = "ID" };
        Option<double?> from = NumberOption.Create("--from", "S", 0, 1e7, "Leave out the rows before this time. The first row is at 0.");
        Option<double?> to = NumberOption.Create("--to", "S", 0, 1e7, "Leave out the rows after this time.");
        Option<double?> deadBand = NumberOption.Create("--dead-band", "DUTY", 0, 0.8, "A dead band known beforehand. It stands in for a second, low duty.");
        var plot = new Option<string?>("--plot") { Description = "Also write a page that lays the model over the log.", HelpName = "FILE" };
        var json = new Option<bool>("--json") { Description = "Print JSON in place of TOML." };
        var command = new Command("identify", Description) { log, car, from, to, deadBand, plot, json };
        Func<ParseResult, StepTableOptions> tableOptions = AddTableOptions(command);
        command.SetBlockingAction((parsed, cancel) =>
        {
            StepLog steps = Read(parsed.GetRequiredValue(log), parsed.GetValue(car), tableOptions(parsed), cancel)
                .Usable(parsed.GetValue(from) ?? 0, parsed.GetValue(to) ?? double.PositiveInfinity);
            using PendingFile? page = OpenPage(parsed.GetValue(plot));
            MotorFit fit = MotorFitter.Fit(steps, parsed.GetValue(deadBand), cancel);
            var findings = new FitFindings(fit);
            var output = new FitOutput(fit, findings);
            using var toml = new StringWriter { NewLine = "\n" };
            output.PrintToml(toml);
            page?.Write(new FitPage(fit, findings, toml.ToString()).ToPage().WriteTo);
            page?.Commit();
            Action<TextWriter> print = parsed.GetValue(json) ? output.PrintJson : output.PrintToml;
            print(parsed.InvocationConfiguration.Output);
            return findings.Ok ? ExitStatus.Good : ExitStatus.BadVerdict;
        });
        return command;
    }

    private static StepLog Read(string path, int? car, StepTableOptions options, CancellationToken cancel)
    {
        string name = UserText.Printable(path);
        if (!LogReader.IsLog(path))
        {
            return car is null || !File.Exists(path)
                ? StepTable.Read(path, options)
                : throw new InputException($"{name}: --car is for a node log, and this is not one.");
        }

        return options == new StepTableOptions { MetresPerCount = options.MetresPerCount }
            ? NodeSteps.Read(path, car, options.MetresPerCount, cancel)
            : throw new InputException($"{name}: this is a node log, so the flags for a table's columns and units have no effect. Remove them.");
    }

    private static PendingFile? OpenPage(string? path) => path is null ? null
        : Path.GetExtension(path).ToUpperInvariant() is ".HTML" or ".HTM" ? new PendingFile(path, FitPage.Kind)
        : throw new InputException($"platoon: --plot needs a name that ends in .html, not {UserText.Quote(path)}.");

    private static Func<ParseResult, StepTableOptions> AddTableOptions(Command command)
    {
        Option<T> Added<T>(Option<T> option)
        {
            command.Options.Add(option);
            return option;
        }

        Option<string?> Text(string name, string helpName, string description) =>
            Added(new Option<string?>(name) { HelpName = helpName, Description = description });
        Option<string?> Column(string role, string holds) => Text($"--{role}-column", "COLUMN", $"The name or number of the column of {holds}.");
        string Units(IEnumerable<Unit> units) => $"Where the header does not say: {UserText.List(units.Select(unit => unit.Name), "or")}.";

        var (time, duty, speed) = (Column("time", "times"), Column("duty", "duties"), Column("speed", "speeds"));
        var (count, distance) = (Column("count", "encoder counts"), Column("distance", "distances"));
        var (timeUnit, speedUnit) = (Text("--time-unit", "UNIT", Units(Unit.OfTime)), Text("--speed-unit", "UNIT", Units(Unit.OfSpeed)));
        Option<string?> distanceUnit = Text("--distance-unit", "UNIT", Units(StepTable.Lengths));
        Option<double?> metres = Added(NumberOption.Create("--metres-per-count", "M", 1e-6, 0.1, "How far the car moves in one encoder count."));
        Option<double?> radius = Added(NumberOption.Create("--wheel-radius", "M", 1e-5, 2, "The wheel's radius, for a speed in rpm or rad/s."));
        Option<string?> sheet = Text("--sheet", "SHEET", "The name or number of a workbook's sheet.");
        Option<string?> where = Text("--where", "COLUMN=VALUE", "The rows to use, where the table holds several cars or runs.");
        Option<double?> hole = Added(NumberOption.Create("--longest-hole", "S", 0, 1e7, "The longest hole in the log to accept."));
        Option<bool> increments = Added(new Option<bool>("--increments") { Description = "Each count or distance is that since the row before." });
        Option<double?> full = Added(NumberOption.Create("--duty-full", "N", -1e9, 1e9, "The value of full duty: 1, 100 for per cent, 255, 2000."));
        Option<double?> zero = Added(NumberOption.Create("--duty-zero", "N", -1e9, 1e9, "The value of no duty, such as 1500 for a servo pulse."));
        Option<string?> mark = Text("--decimal-mark", "MARK", "A point or a comma, where the numbers leave it unclear.").AcceptOnlyFromAmong(".", ",");
        Option<string?> order = Text("--date-order", "ORDER", "dmy or mdy, where the dates leave it unclear.").AcceptOnlyFromAmong("dmy", "mdy");
        return parsed => new StepTableOptions
        {
            Table = new SpeedLogOptions
            {
                AsFlags = true,
                Sheet = parsed.GetValue(sheet),
                Where = parsed.GetValue(where),
                TimeColumn = parsed.GetValue(time),
                TimeUnit = parsed.GetValue(timeUnit),
                SpeedColumn = parsed.GetValue(speed),
                SpeedUnit = parsed.GetValue(speedUnit),
                WheelRadiusM = parsed.GetValue(radius),
                LongestHoleS = parsed.GetValue(hole),
                DecimalMark = parsed.GetValue(mark)?[0],
                DateOrder = parsed.GetValue(order),
            },
            CountColumn = parsed.GetValue(count),
            MetresPerCount = parsed.GetValue(metres),
            DistanceColumn = parsed.GetValue(distance),
            DistanceUnit = parsed.GetValue(distanceUnit),
            Increments = parsed.GetValue(increments),
            DutyColumn = parsed.GetValue(duty),
            DutyZero = parsed.GetValue(zero),
            DutyFull = parsed.GetValue(full),
        };
    }
}
