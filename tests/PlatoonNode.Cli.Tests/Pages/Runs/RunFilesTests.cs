using System.Globalization;
using System.Text;
using System.Text.Json;
using System.Xml.Linq;
using CsCheck;
using PlatoonNode.Cli.Commands;
using PlatoonNode.Cli.Pages.Runs;
using PlatoonNode.Core.Signals;
using PlatoonNode.Model.Files;
using PlatoonNode.Model.Files.Text;
using PlatoonNode.Sim.Records.Runs;

namespace PlatoonNode.Cli.Pages.Tests.Runs;

[TestClass]
public sealed class RunFilesTests
{
    [TestMethod]
    public void The_trace_has_a_row_for_each_car_and_sample()
    {
        using var run = new ScriptedRun(followers: 1);

        run.Record(1, (tick, car, sample) => tick + car < 2 ? sample : sample with
        {
            AccelMps2 = -0.5,
            CommandMps2 = 1.0000004,
            PositionErrorM = -1e-9,
            GapErrorM = 0.025,
            Mode = Mode.RangeOnly,
            Cause = Cause.AheadSilent,
            Guarded = true,
        });

        Assert.AreEqual(
            """
            time_s,vehicle,position_m,speed_mps,accel_mps2,command_mps2,position_error_m,gap_m,mode,cause,gap_error_m,guarded
            0,0,0,10,0,0,0,,cooperative,none,0,0
            0,1,-10,10,0,0,0,10,cooperative,none,0,0
            0.01,0,0.1,10,0,0,0,,cooperative,none,0,0
            0.01,1,-9.9,10,-0.5,1,0,10,range-only,ahead-silent,0.025,1

            """,
            File.ReadAllText(run.Folder.PathTo("trace.csv")));
    }

    [TestMethod]
    public void A_number_of_any_size_reads_back_to_six_decimals() =>
        Gen.Select(Gen.Double[-10, 10], Gen.Int[-9, 300], (digits, power) => digits * Math.Pow(10, power % 3 == 0 ? power : power % 14)).Sample(
            value =>
            {
                byte[] text = new byte[32];
                double read = double.Parse(Encoding.ASCII.GetString(text, 0, Decimals.Format(value, text)), CultureInfo.InvariantCulture);
                return Math.Abs(read - value) <= 5e-7 + (Math.Abs(value) * 1e-15);
            },
            seed: "0N0XIzNsQ0O2",
            iter: 5000,
            threads: 1);

    [TestMethod]
    public void A_trace_period_thins_the_trace_and_not_the_summary()
    {
        using var run = new ScriptedRun();

        run.Record(100, (tick, _, sample) => sample with { PositionErrorM = tick == 5 ? 3 : 0 }, run.Settings with { TracePeriodS = 0.29 });

        IEnumerable<string> times = File.ReadLines(run.Folder.PathTo("trace.csv")).Skip(1).Select(row => row.Split(',')[0]);
        Assert.AreSequenceEqual(["0", "0.29", "0.58", "0.87"], times.Distinct());
        Assert.AreEqual(3, run.Summary.GetProperty("peak_position_error_m").GetDouble());
    }

    [TestMethod]
    public void Values_that_are_no_longer_numbers_still_give_valid_files()
    {
        using var run = new ScriptedRun();

        int status = run.Record(3, (tick, car, sample) => tick < 2 || car < 2
            ? sample
            : new() { SpeedMps = double.NaN, PositionM = 1e300, PositionErrorM = double.NegativeInfinity, GapM = 1e300, GapErrorM = 1e300 });

        Assert.AreEqual(ExitStatus.BadVerdict, status);
        Assert.AreEqual(2, run.Summary.GetProperty("divergence").GetProperty("vehicle").GetInt32());
        Assert.AreEqual(JsonValueKind.Null, run.Summary.GetProperty("peak_position_error_m").ValueKind);
        Assert.AreEqual("0.03,2,1E+300,,0,0,,1E+300,cooperative,none,1E+300,0", File.ReadLines(run.Folder.PathTo("trace.csv")).Last());
        Assert.Contains("Car 2 diverged", File.ReadAllText(run.Folder.PathTo("report.html")));
    }

    [TestMethod]
    public void A_sources_own_criterion_joins_the_verdict()
    {
        using var run = new ScriptedRun();

        int status = run.Record(10, end: () => new RunEnd { Criteria = [new("real_time", false, "Car 2 overran its tick.")] });

        Assert.AreEqual((ExitStatus.BadVerdict, false), (status, run.Summary.GetProperty("ok").GetBoolean()));
        Assert.Contains("FAILED. Car 2 overran its tick.", run.Output);
    }

    [TestMethod]
    [DataRow(true, "estimated")]
    [DataRow(false, "true")]
    public void Estimates_are_called_so_in_every_output_and_have_no_seed(bool estimated, string states)
    {
        using var run = new ScriptedRun();

        run.Record(10, end: () => new RunEnd { Estimated = estimated });

        Assert.AreEqual((states, !estimated), (run.Summary.GetProperty("states").GetString(), run.Summary.TryGetProperty("seed", out _)));
        foreach (string text in new[] { run.Output, File.ReadAllText(run.Folder.PathTo("report.html")) })
        {
            Assert.AreEqual((estimated, !estimated), (text.Contains("own estimates"), text.Contains(", seed 1")));
        }
    }

    [TestMethod]
    public void Ctrl_C_keeps_what_was_recorded_and_marks_it()
    {
        using var run = new ScriptedRun();

        int status = run.Record(20, end: () => throw new OperationCanceledException());

        Assert.AreEqual(ExitStatus.Interrupted, status);
        Assert.IsTrue(run.Summary.GetProperty("interrupted").GetBoolean());
        Assert.IsFalse(run.Summary.GetProperty("ok").GetBoolean());
        Assert.AreEqual(0.2, run.Summary.GetProperty("duration_s").GetDouble());
        Assert.HasCount(1 + (21 * 3), File.ReadAllLines(run.Folder.PathTo("trace.csv")));
        Assert.Contains("<h2>Interrupted</h2>", File.ReadAllText(run.Folder.PathTo("report.html")));
    }

    [TestMethod]
    public void A_source_that_fails_under_way_keeps_its_samples_and_names_the_cause()
    {
        using var run = new ScriptedRun();

        int status = run.Record(20, end: () => throw new InputException("the cable is out"));

        Assert.AreEqual(ExitStatus.Refused, status);
        Assert.Contains("interrupted at 0.2 s: the cable is out.", run.Summary.GetRawText());
    }

    [TestMethod]
    public void A_source_that_fails_before_its_first_sample_leaves_the_earlier_run_alone()
    {
        using var run = new ScriptedRun();
        run.Record(20);
        string earlier = run.Summary.GetRawText();

        Assert.ThrowsExactly<InputException>(
            () => run.Record(-1, settings: run.Settings with { Trace = false }, end: () => throw new InputException("no such port")));
        Assert.ThrowsExactly<InputException>(() => run.Record(-1));

        Assert.AreEqual(earlier, run.Summary.GetRawText());
        Assert.AreSequenceEqual(["report.html", "summary.json", "trace.csv"], run.Files);
    }

    [TestMethod]
    public void Files_left_out_are_removed_if_an_earlier_run_wrote_them_and_kept_if_the_user_did()
    {
        using var run = new ScriptedRun();
        OutputSettings summaryOnly = run.Settings with { Trace = false, Report = false };
        run.Record(2);

        run.Record(2, settings: summaryOnly);
        Assert.AreSequenceEqual(["summary.json"], run.Files);

        run.Folder.Write("trace.csv", "time,speed\n0,1\n");
        run.Folder.Write("report.html", "<title>My thesis</title>");
        run.Record(2, settings: summaryOnly);
        Assert.AreSequenceEqual(["report.html", "summary.json", "trace.csv"], run.Files);
    }

    [TestMethod]
    public void A_second_run_into_a_busy_folder_is_refused_and_the_first_finishes()
    {
        using var run = new ScriptedRun();

        run.Record(20, end: () =>
        {
            Assert.Contains("cannot be written", Assert.ThrowsExactly<InputException>(() => run.Record(5)).Message);
            return new RunEnd();
        });

        Assert.AreEqual(0.2, run.Summary.GetProperty("duration_s").GetDouble());
    }

    [TestMethod]
    public void JUnit_has_a_case_for_each_criterion_and_a_failure_for_each_one_missed()
    {
        using var run = new ScriptedRun(2, "a<b>\u0001.toml", "require.min_gap_m=11", "require.settling_time_s=1");

        int status = run.Record(2, settings: run.Settings with { JUnitPath = run.Folder.PathTo("ci/junit.xml") });

        XElement suite = XElement.Load(run.Folder.PathTo("ci/junit.xml")).Element("testsuite");
        Assert.AreEqual(ExitStatus.BadVerdict, status);
        Assert.AreEqual((@"a<b>\u0001.toml", 5, 1), ((string)suite.Attribute("name"), (int)suite.Attribute("tests"), (int)suite.Attribute("failures")));
        Assert.AreEqual("min_gap_m", (string)suite.Descendants("failure").Single().Parent.Attribute("name"));
    }

    [TestMethod]
    public void The_table_of_ten_thousand_cars_is_a_screenful_with_the_worst_car_in_it()
    {
        using var run = new ScriptedRun(10_000, "long.toml");

        run.Record(1, (_, car, sample) => sample with { PositionErrorM = car == 4321 ? 7.5 : 0 });

        Assert.IsLessThan(24, run.Output.Count('\n'));
        Assert.MatchesRegex(@"\n +4321 +7\.500 ", run.Output);
        Assert.AreEqual(10_000, run.Summary.GetProperty("followers").GetArrayLength());
    }
}
