using System.IO.Hashing;
using PlatoonNode.Cli.Commands;
using PlatoonNode.Core.Bench;
using PlatoonNode.Core.Configuration;
using PlatoonNode.Core.Signals;
using PlatoonNode.Model.Files;
using PlatoonNode.Model.Scenarios;
using PlatoonNode.Model.Scenarios.Reading;
using PlatoonNode.Sim.Engine;
using PlatoonNode.Sim.Records.Logs;

namespace PlatoonNode.Sim.Records.Tests;

[TestClass]
public sealed class LogTests : IDisposable
{
    private readonly Workbench _bench = new(Workbench.ScaleCars);

    private string Log => _bench.PathTo("nodes.log");

    public void Dispose() => _bench.Dispose();

    [TestMethod]
    [DataRow("paper")]
    [DataRow("nonlinear")]
    [DataRow("blackout")]
    [DataRow("oval")]
    [DataRow("manoeuvres", "event.1.at_s=1")]
    public async Task The_log_of_a_run_replays_and_gives_the_runs_files_again(string scenario, string setting = "seed=1")
    {
        var run = await Platoon.RunAsync("run", scenario, "--set", "duration_s=4", "--set", setting, "--out", _bench.PathTo("run"), "--log", Log);

        var replay = await Platoon.RunAsync("replay", Log);
        var report = await Platoon.RunAsync("report", Log, "--out", _bench.PathTo("again"));

        Assert.AreEqual((ExitStatus.Good, run.Status), (replay.Status, report.Status));
        Assert.Contains($"Every output of {Read().OfType<TickRecord>().Count():N0} ticks", replay.Output);
        _bench.AssertSameAsRun("again");
    }

    [TestMethod]
    public async Task A_log_needs_neither_its_scenario_nor_its_speed_file_and_names_no_folder()
    {
        File.WriteAllText(_bench.PathTo("speed.csv"), "time (s),speed (m/s)\n0,0\n2,1\n");
        File.WriteAllText(_bench.Scenario, Workbench.ScaleCars.Replace("speed = [[0, 0], [2, 1]]", "speed_file = 'speed.csv'"));
        await _bench.RunAsync("--log", Log);
        File.Delete(_bench.Scenario);
        File.Delete(_bench.PathTo("speed.csv"));

        await Platoon.RunAsync("report", Log, "--out", _bench.PathTo("again"));

        _bench.AssertSameAsRun("again");
        Assert.DoesNotContain(Path.GetFileName(Path.GetDirectoryName(Log)), File.ReadAllText(Log));
    }

    [TestMethod]
    [DataRow(TickRecord.StateAt + NodeState.CommandAt, "command_q16 was")]
    [DataRow(TickRecord.StateAt + NodeState.BeaconAt + Packet.TagAt, "beacon byte 56 was")]
    [DataRow(TickRecord.StateAt + NodeState.CountersAt + 10, "packet_counters byte 10 was")]
    [DataRow(0, "beacon byte 6 was")]
    public async Task One_changed_bit_is_a_bad_verdict_that_names_the_car_the_tick_and_the_field(int at, string field)
    {
        List<LogRecord> records = Simulate();
        records.OfType<TickRecord>().Where(tick => tick.Car == 3).ElementAt(149).Body[at] ^= 1;
        Write(records);

        var (status, output, _) = await Platoon.RunAsync("replay", Log);

        Assert.AreEqual(ExitStatus.BadVerdict, status);
        Assert.StartsWith("FAILED. Car 3 first differs at its tick 150: ", output);
        Assert.Contains(field, output);
    }

    [TestMethod]
    public async Task A_log_from_before_a_reading_and_an_output_were_added_still_replays()
    {
        // Such a firmware would have had no stop button, and no packet counters.
        var older = new TickLayout(NodeInputs.Size - 1, NodeState.CountersAt);
        Write(Simulate().Select(record => record is TickRecord { Body: var body } tick
            ? tick with { Body = [.. body[..older.ReadingsSize], .. tick.State[..older.StateSize], .. body[TickRecord.PacketsAt..]] }
            : record), older);

        var (status, output, _) = await Platoon.RunAsync("replay", Log);

        Assert.AreEqual(ExitStatus.Good, status, output);
    }

    [TestMethod]
    public void A_log_with_longer_ticks_or_an_unknown_setting_is_called_later_and_not_damaged()
    {
        Write([], TickLayout.Own with { StateSize = NodeState.Size + 4 });
        Assert.Contains("a later platoon wrote it: its ticks have more fields", Assert.ThrowsExactly<InputException>(() => Read()).Message);

        byte[] config = [.. "PNCF"u8, .. ((int[])[2, 900, 1]).SelectMany(BitConverter.GetBytes)];
        Write([], TickLayout.Own);
        File.AppendAllBytes(Log, Framed((RecordKind.Boot, 0, [.. new byte[sizeof(long)], .. config, .. Crc32.Hash(config)])));
        Assert.MatchesRegex("a later platoon wrote it: .* field 900", Assert.ThrowsExactly<InputException>(() => Read()).Message);
    }

    [TestMethod]
    public async Task Comparing_nothing_is_a_bad_verdict()
    {
        Write(Simulate().OfType<BootRecord>());

        var (status, output, _) = await Platoon.RunAsync("replay", Log);

        Assert.AreEqual(ExitStatus.BadVerdict, status);
        Assert.Contains("nothing was compared", output);
    }

    [TestMethod]
    public async Task A_log_holds_neither_the_key_nor_a_tag_made_with_it_and_a_forgery_stays_one()
    {
        List<LogRecord> heard = Simulate();
        BootRecord boot = heard.OfType<BootRecord>().First(one => one.Car == 1);
        var tags = new List<byte[]>();
        using (var log = new LogWriter(Log))
        {
            // Car 1 again, with a forged copy before each packet: one that is signed with the log's own public key.
            var node = new LoggedNode(log.Write);
            node.Boot(boot.Config, boot.Nonce);
            foreach (TickRecord tick in heard.OfType<TickRecord>().Where(one => one.Car == 1))
            {
                node.Sense(tick.Readings);
                tags.AddRange(tick.Packets.Append(node.Outputs.Beacon).Select(packet => packet[Packet.TagAt..]));
                foreach (byte[] packet in tick.Packets)
                {
                    byte[] forged = [.. packet];
                    Resigner.PublicSeal().Sign(forged);
                    node.Receive(forged, Packet.Size);
                    node.Receive(packet, Packet.Size);
                }

                node.Act();
            }

            Assert.IsGreaterThan(100, Math.Min(node.Counters.Forged, node.Counters.Accepted));
        }

        byte[] file = File.ReadAllBytes(Log);
        Assert.HasCount(NodeConfig.KeySize, boot.Config.Key);
        Assert.IsFalse(tags.Concat(boot.Config.Key.Chunk(8)).Any(secret => file.AsSpan().IndexOf(secret) >= 0));
        Assert.AreEqual(ExitStatus.Good, (await Platoon.RunAsync("replay", Log)).Status);
    }

    [TestMethod]
    public void A_log_cut_at_any_byte_or_ending_in_zeros_gives_every_whole_record()
    {
        List<LogRecord> records = [.. Simulate().Where(record => record is BootRecord { Car: 0 } or TickRecord { Car: 0 }).Take(3)];
        Write(records);
        byte[] whole = File.ReadAllBytes(Log);
        int end = LogFormat.FileHeaderSize;
        int[] ends = [.. records.Select(record => end += LogFormat.RecordHeaderSize + LogFormat.Encode(record).Body.Length + LogFormat.ChecksumSize)];

        for (int length = LogFormat.FileHeaderSize; length <= ends[^1]; length++)
        {
            foreach (int zeros in whole[length] == 0 ? [0] : (int[])[0, 4096])
            {
                File.WriteAllBytes(Log, [.. whole[..length], .. new byte[zeros]]);
                using var log = new LogReader(Log);

                Assert.AreEqual((ends.Count(at => at <= length), true), (log.Records().Count(), log.IsCutOff), $"{length} bytes and {zeros} zeros");
            }
        }
    }

    [TestMethod]
    public void Damage_to_any_byte_of_a_record_is_refused_and_never_taken_for_the_end()
    {
        Write(Simulate().Where(record => record is BootRecord { Car: 0 } or TickRecord { Car: 0 }).Take(3));
        byte[] whole = File.ReadAllBytes(Log);

        for (int at = LogFormat.FileHeaderSize; at < whole.Length - LogFormat.RecordHeaderSize - LogFormat.ChecksumSize; at++)
        {
            File.WriteAllBytes(Log, [.. whole[..at], (byte)(whole[at] ^ 0x10), .. whole[(at + 1)..]]);

            Assert.Contains("is damaged", Assert.ThrowsExactly<InputException>(() => Read(), $"byte {at}").Message);
        }
    }

    [TestMethod]
    public async Task A_log_that_is_cut_off_replays_and_draws_up_to_the_cut()
    {
        await _bench.RunAsync("--log", Log, "--no-report");
        File.WriteAllBytes(Log, File.ReadAllBytes(Log)[..^50_000]);

        var replay = await Platoon.RunAsync("replay", Log);
        var report = await Platoon.RunAsync("report", Log, "--out", _bench.PathTo("again"), "--no-report");

        Assert.AreEqual((ExitStatus.Good, ExitStatus.BadVerdict), (replay.Status, report.Status));
        Assert.Contains("The log is cut off", replay.Output);
        Assert.Contains("the log is cut off", report.Output);
        await _bench.AssertKeptTheStartAsync("again");
    }

    [TestMethod]
    public async Task A_log_that_is_cut_off_before_time_zero_has_nothing_to_draw()
    {
        await _bench.RunAsync("--log", Log, "--no-report");
        Write(Read().TakeWhile(record => record is not SampleRecord));

        var (status, _, error) = await Platoon.RunAsync("report", Log, "--out", _bench.PathTo("again"));

        Assert.AreEqual(ExitStatus.Refused, status);
        Assert.Contains("no file was written: the log is cut off.", error);
    }

    [TestMethod]
    [DataRow("blackout", 0)]
    [DataRow("paper", 3)]
    [DataRow("nonlinear", 3)]
    public async Task Any_lone_nodes_log_can_be_drawn(string scenario, int car)
    {
        Write(Simulate(ScenarioLoader.Load(scenario, "duration_s=1")).Where(record => ((record as TickRecord)?.Car ?? ((BootRecord)record).Car) == car));

        var (status, _, error) = await Platoon.RunAsync("report", Log, "--out", _bench.PathTo("own"));

        Assert.AreEqual((ExitStatus.Good, ""), (status, error));
        Assert.AreEqual(Math.Sign(car), _bench.Json("own/summary.json").GetProperty("followers").GetArrayLength());
        Assert.IsTrue(File.Exists(_bench.PathTo("own/report.html")));
    }

    [TestMethod]
    [DataRow(null, "There is no such file")]
    [DataRow("", "it is empty")]
    [DataRow("time_s,vehicle\n0,0\n", "it is not a PlatoonNode log")]
    [DataRow("PNLG\u0009.....", "the log has format 9, and this platoon reads formats up to 3")]
    public async Task What_is_no_log_of_this_format_is_refused(string text, string cause)
    {
        if (text is not null)
        {
            File.WriteAllText(Log, text);
        }

        foreach (string[] command in (string[][])[["replay", Log], ["report", Log, "--out", _bench.PathTo("again")]])
        {
            var (status, _, error) = await Platoon.RunAsync(command);

            Assert.AreEqual(ExitStatus.Refused, status);
            Assert.Contains(cause, error);
        }
    }

    [TestMethod]
    public async Task A_log_replaces_an_earlier_log_and_no_other_file()
    {
        await _bench.RunAsync("--log", Log, "--no-report");
        await _bench.RunAsync("--log", Log, "--no-report", "--set", "duration_s=1");

        var (status, _, error) = await Platoon.RunAsync("run", _bench.Scenario, "--out", _bench.PathTo("run"), "--log", _bench.Scenario);

        Assert.AreEqual(1, Read().OfType<SampleRecord>().Last().TimeS);
        Assert.AreEqual((ExitStatus.Refused, Workbench.ScaleCars), (status, File.ReadAllText(_bench.Scenario)));
        Assert.Contains("This command reads it", error);
    }

    [TestMethod]
    public async Task A_log_that_the_runs_own_file_would_replace_is_refused()
    {
        var (status, _, error) = await Platoon.RunAsync("run", _bench.Scenario, "--out", _bench.PathTo("run"), "--log", _bench.PathTo("run/trace.csv"));

        Assert.AreEqual(ExitStatus.Refused, status);
        Assert.Contains("This command writes a run's trace there", error);
    }

    [TestMethod]
    public async Task A_node_that_cannot_start_leaves_no_empty_log_and_keeps_an_earlier_one()
    {
        string[] node = ["node", "--port", _bench.PathTo("no-port"), "--log", Log];
        await Platoon.RunAsync(node);
        Assert.IsFalse(File.Exists(Log));

        Write(Simulate().Take(5));
        await Platoon.RunAsync(node);
        Assert.HasCount(5, Read());
    }

    private static byte[] Framed((RecordKind Kind, int Car, byte[] Body) record)
    {
        byte[] header = [(byte)record.Kind, .. BitConverter.GetBytes((ushort)record.Car), .. BitConverter.GetBytes(record.Body.Length)];
        return [.. header, LogFormat.Check(header), .. record.Body, .. Crc32.Hash(record.Body)];
    }

    /// <summary>The nodes' records as they were, under the platoon's own key.</summary>
    private List<LogRecord> Simulate(Scenario scenario = null)
    {
        List<LogRecord> records = [];
        new Simulation(scenario ?? ScenarioLoader.Load(_bench.Scenario), _ => new LoggedNode(records.Add)).Run([]);
        return records;
    }

    private void Write(IEnumerable<LogRecord> records)
    {
        using var log = new LogWriter(Log);
        records.ToList().ForEach(log.Write);
    }

    /// <summary>As another firmware would write them.</summary>
    private void Write(IEnumerable<LogRecord> records, TickLayout layout) => File.WriteAllBytes(
        Log, [.. LogFormat.Magic, LogFormat.Version, .. new byte[Identity.Size], .. layout.ToBytes(), .. records.Select(LogFormat.Encode).SelectMany(Framed)]);

    private List<LogRecord> Read()
    {
        using var log = new LogReader(Log);
        return [.. log.Records()];
    }
}
