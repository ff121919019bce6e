using System.Buffers;
using System.Text.Json;
using PlatoonNode.Core.Safety;
using PlatoonNode.Core.Signals;
using PlatoonNode.Hardware.Live;
using PlatoonNode.Model.Files.Text;
using PlatoonNode.Sim.Station;

namespace PlatoonNode.Cli.Pages.Live;

/// <summary>The answer to the page's question: the platoon now, and the plots' points and the log's lines that it lacks.</summary>
internal static class LiveState
{
    private static readonly string[] s_modes = Names.All<Mode>();

    public static byte[] Of(LiveFeed feed, string run, bool ended, long firstFrame, long firstEvent)
    {
        var (frames, next) = feed.Since(firstFrame);
        bool onTrack = feed.Setup.Scenario.Track is not null;
        var buffer = new ArrayBufferWriter<byte>();
        using (var json = new Utf8JsonWriter(buffer))
        {
            json.WriteStartObject();
            json.WriteString("run", run);
            json.WriteBoolean("ended", ended);
            json.Number("ageS", feed.Age.TotalSeconds);
            json.WriteNumber("nextFrame", next);
            json.Object("now", frames.LastOrDefault(), frame =>
            {
                json.WriteString("activity", frame.Activity);
                WriteFrame(json, frame, onTrack, car => WriteDetails(json, car, onTrack));
            });
            json.Objects("frames", firstFrame < next ? frames : [], frame => WriteFrame(json, frame, onTrack, _ => { }));
            json.Objects("events", feed.Events.Where(line => line.Number >= firstEvent), line =>
            {
                json.WriteNumber("number", line.Number);
                json.Number("timeS", line.TimeS);
                json.WriteString("text", line.Text);
                json.WriteString("tone", Names.Of(line.Level));
            });
            json.WriteEndObject();
        }

        return buffer.WrittenSpan.ToArray();
    }

    private static void WriteFrame(Utf8JsonWriter json, LiveFrame frame, bool onTrack, Action<LiveCar> more)
    {
        json.Number("timeS", frame.TimeS);
        json.Number("wantedMps", frame.WantedSpeedMps);
        json.Objects("cars", frame.Cars, car =>
        {
            json.WriteString("mode", car.Silent ? null : s_modes[(int)car.Sample.Mode]);
            json.Number("speedMps", car.Silent ? null : car.Sample.SpeedMps);
            json.Number("gapErrorM", car.Silent || double.IsNaN(car.Sample.GapM) ? null : car.Sample.GapErrorM);
            json.Number("lineErrorM", car.Silent || !onTrack ? null : car.Sample.LineErrorM);
            json.Number("link", car.Link);
            more(car);
        });
    }

    private static void WriteDetails(Utf8JsonWriter json, LiveCar car, bool onTrack)
    {
        if (onTrack)
        {
            json.Number("xM", car.Sample.XM);
            json.Number("yM", car.Sample.YM);
            json.Number("headingRad", car.Sample.HeadingRad);
            json.WriteBoolean("touches", car.Sample.Touches);
        }

        Cause cause = car.Sample.Cause;
        json.Number("positionM", car.Sample.PositionM);
        json.Number("gapM", car.Silent ? null : car.Sample.GapM);
        json.WriteBoolean("guarded", car.Sample.Guarded && !car.Silent);
        json.WriteString("cause", car.Silent || (cause == Cause.None && (car.Trouble != "" || car.Sample.Guarded)) ? "" : PlainWords.Of(cause));

        // The order to arm tells a car its place on a track, so the lack of one is no reason to hold that order back.
        bool awaitsPlace = cause == Cause.NotArmed && car.FailedChecks.HasFlag(ArmingChecks.NotPlaced);
        json.WriteString("remedy", car.Silent ? "" : awaitsPlace ? "Stand the leader at the start line and the others at their gaps, and arm." : PlainWords.Remedy(cause));
        json.WriteBoolean("awaitsArming", !car.Silent && ModeTable.Row(cause).WayBack == WayBack.Arm);
        json.WriteString("checks", car.Silent ? "" : string.Join("; ", PlainWords.Of(car.FailedChecks & ~ArmingChecks.NotPlaced)));
        json.WriteString("trouble", car.Trouble);
        json.WriteNumber("heard", car.Heard);
        json.Number("batteryV", car.BatteryV);
        json.Object("board", car.Board, board =>
        {
            json.WriteBoolean("halted", board.Halted is not null);
            json.WriteString("reset", PlainWords.Of(board.Reset));
            json.WriteNumber("wifiLosses", board.WifiLosses);
            json.Number("freeHeapBytes", board.FreeHeapBytes);
        });
        json.Object("loop", car.Loop, loop =>
        {
            json.WriteNumber("workUs", loop.WorkUs);
            json.WriteNumber("worstWorkUs", loop.WorstWorkUs);
            json.WriteNumber("worstLateUs", loop.WorstLateUs);
            json.WriteNumber("overruns", loop.Overruns);
            json.WriteNumber("sendFailures", loop.SendFailures);
        });
    }
}
