using System.Text.Json;
using System.Text.Json.Serialization;
using PlatoonNode.Core.Safety;
using PlatoonNode.Core.Signals;
using PlatoonNode.Hardware.Live;
using PlatoonNode.Model.Files.Text;
using PlatoonNode.Sim.Station;
using static PlatoonNode.Model.Files.Text.JsonText;

namespace PlatoonNode.Cli.Pages.Live;

/// <summary>The answer to the page's question: the platoon now, and the plots' points and the log's lines that it lacks.</summary>
internal sealed record LiveState(
    string Run, bool Ended, double AgeS, long NextFrame, LiveState.Present? Now, LiveState.Frame[] Frames, LiveState.LogLine[] Events)
{
    public static byte[] Of(LiveFeed feed, string run, bool ended, long firstFrame, long firstEvent)
    {
        var (frames, next) = feed.Since(firstFrame);
        bool onTrack = feed.Setup.Scenario.Track is not null;
        Frame Plotted(LiveFrame frame) => new(frame.TimeS, Finite(frame.WantedSpeedMps), [.. frame.Cars.Select(car => new CarPoint(car, onTrack))]);
        Present Shown(LiveFrame frame) =>
            new(frame.TimeS, frame.Activity, [.. frame.Waiting.Select(next => next.Describe())], [.. frame.Cars.Select(car => new CarRow(car, onTrack))]);
        static LogLine Logged(LiveEvent line) => new(line.Number, line.TimeS, line.Text, Names.Of(line.Level), line.IsAnswer);

        var state = new LiveState(
            run, ended, feed.Age.TotalSeconds, next,
            frames is [.., var now] ? Shown(now) : null,
            firstFrame < next ? [.. frames.Select(Plotted)] : [],
            [.. feed.Events.Where(line => line.Number >= firstEvent).Select(Logged)]);
        return JsonSerializer.SerializeToUtf8Bytes(state, LiveJson.Default.LiveState);
    }

    internal sealed record Present(double TimeS, string Activity, string[] Waiting, CarRow[] Cars);

    internal sealed record Frame(double TimeS, double? WantedMps, CarPoint[] Cars);

    internal sealed record LogLine(int Number, double TimeS, string Text, string Tone, bool IsAnswer);

    internal sealed record BoardCell(bool Halted, string Reset, long WifiLosses, long? FreeHeapBytes);

    internal sealed record LoopCell(long WorkUs, long WorstWorkUs, long WorstLateUs, long Overruns, long SendFailures);

    /// <summary>What the plots take of a car. Of one that is not heard, only the link is known.</summary>
    internal class CarPoint(LiveCar car, bool onTrack)
    {
        private static readonly string[] s_modes = Names.All<Mode>();

        public string? Mode => Car.Silent ? null : s_modes[(int)Car.Sample.Mode];

        public double? SpeedMps => IfHeard(Car.Sample.SpeedMps);

        public double? GapErrorM => double.IsNaN(Car.Sample.GapM) ? null : IfHeard(Car.Sample.GapErrorM);

        public double? LineErrorM => onTrack ? IfHeard(Car.Sample.LineErrorM) : null;

        public double? Link => Finite(Car.Link);

        protected LiveCar Car { get; } = car;

        protected double? IfHeard(double value) => Car.Silent ? null : Finite(value);
    }

    /// <summary>What the table and the view from above take as well.</summary>
    internal sealed class CarRow(LiveCar car, bool onTrack) : CarPoint(car, onTrack)
    {
        private const string HowToPlace = "Waits to be armed. For a first start, stand the leader at the start line and the others at their gaps.";

        [JsonPropertyName("xM")]
        public double? XM => Finite(Car.Sample.XM);

        [JsonPropertyName("yM")]
        public double? YM => Finite(Car.Sample.YM);

        public double? HeadingRad => Finite(Car.Sample.HeadingRad);

        public bool Touches => Car.Sample.Touches;

        public double? PositionM => Finite(Car.Sample.PositionM);

        public double? GapM => IfHeard(Car.Sample.GapM);

        public bool Guarded => Car.Sample.Guarded && !Car.Silent;

        public string Why => Car.Silent || (Car.Sample.Cause == Cause.None && (Car.Trouble != "" || Guarded)) ? "" : PlainWords.Of(Car.Sample.Cause);

        public string Remedy => Car.Silent ? "" : AwaitsPlace ? HowToPlace : PlainWords.Remedy(Car.Sample.Cause);

        public bool AwaitsArming => !Car.Silent && ModeTable.Row(Car.Sample.Cause).ClearCondition == ClearCondition.Arm;

        public string Checks => Car.Silent ? "" : string.Join("; ", PlainWords.Of(Car.FailedChecks & ~ArmingChecks.NotPlaced));

        public string Trouble => Car.Trouble;

        public int Heard => Car.Heard;

        public double? BatteryV => Finite(Car.BatteryV);

        public BoardCell? Board =>
            Car.Board is { } board ? new(board.Halted is not null, PlainWords.Of(board.Reset), board.WifiLosses, board.FreeHeapBytes) : null;

        public LoopCell? Loop => Car.Loop is { } loop ? new(loop.WorkUs, loop.WorstWorkUs, loop.WorstLateUs, loop.Overruns, loop.SendFailures) : null;

        /// <summary>The order to arm tells a car its place on a track, so the lack of one is no reason to hold that order back.</summary>
        private bool AwaitsPlace => Car.Sample.Cause == Cause.NotArmed && Car.FailedChecks.HasFlag(ArmingChecks.NotPlaced);
    }
}

[JsonSourceGenerationOptions(PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase, GenerationMode = JsonSourceGenerationMode.Serialization)]
[JsonSerializable(typeof(LiveState))]
[JsonSerializable(typeof(LivePage.Setup))]
internal sealed partial class LiveJson : JsonSerializerContext;
