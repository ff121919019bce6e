using PlatoonNode.Board.Devices;
using PlatoonNode.Core.Signals;
using PlatoonNode.Model.Scenarios;
using PlatoonNode.Sim.Manoeuvres;

namespace PlatoonNode.Sim.Records.Stored;

/// <summary>
/// The words of summaries, traces, logs and recordings. Users have stored them, so a list only grows at its end.
/// Those that a plain run does not need are made at their first use.
/// </summary>
internal static class Spellings
{
    public static Spelling<Mode> Modes { get; } = new(
        (Mode.Cooperative, "cooperative"), (Mode.Degraded, "degraded"), (Mode.RangeOnly, "range-only"),
        (Mode.ControlledStop, "controlled-stop"), (Mode.Disarmed, "disarmed"), (Mode.EmergencyStop, "emergency-stop"));

    public static Spelling<Cause> Causes { get; } = new(
        (Cause.None, "none"), (Cause.NeighbourSilent, "neighbour-silent"), (Cause.FormationSplit, "formation-split"),
        (Cause.AheadSilent, "ahead-silent"), (Cause.NothingToFollow, "nothing-to-follow"), (Cause.StationLost, "station-lost"),
        (Cause.BatteryLow, "battery-low"), (Cause.RangeFault, "range-fault"), (Cause.RangeJumped, "range-jumped"),
        (Cause.EncoderFault, "encoder-fault"), (Cause.NotArmed, "not-armed"), (Cause.StopRelayed, "stop-relayed"),
        (Cause.StopCommand, "stop-command"), (Cause.StopButton, "stop-button"), (Cause.LawFault, "law-fault"),
        (Cause.LineLost, "line-lost"), (Cause.SplitOff, "split-off"), (Cause.Left, "left"), (Cause.PlaceLost, "place-lost"));

    public static Spelling<EventKind> Events => field ??= new(
        (EventKind.Gap, "gap"), (EventKind.Split, "split"), (EventKind.Leave, "leave"), (EventKind.Join, "join"));

    public static Spelling<Outcome> Outcomes => field ??= new(
        (Outcome.Ordered, "ordered"), (Outcome.UnderWay, "under-way"), (Outcome.Done, "done"),
        (Outcome.CalledOff, "called-off"), (Outcome.Refused, "refused"));

    public static Spelling<FaultKind> Faults => field ??= new(
        (FaultKind.RadioSilent, "radio-silent"), (FaultKind.RadioDeaf, "radio-deaf"), (FaultKind.Reboot, "reboot"),
        (FaultKind.StopButton, "stop-button"), (FaultKind.EncoderStuck, "encoder-stuck"), (FaultKind.EncoderJump, "encoder-jump"),
        (FaultKind.RangeStuck, "range-stuck"), (FaultKind.RangeJump, "range-jump"), (FaultKind.RangeSilent, "range-silent"),
        (FaultKind.BatteryLow, "battery-low"), (FaultKind.Stall, "stall"), (FaultKind.Obstacle, "obstacle"),
        (FaultKind.LineLost, "line-lost"), (FaultKind.AimStuck, "aim-stuck"), (FaultKind.SteeringStuck, "steering-stuck"));

    public static Spelling<ArmingChecks> Checks => field ??= new(
        (ArmingChecks.None, "none"), (ArmingChecks.UnstableGains, "unstable-gains"), (ArmingChecks.NoClock, "no-clock"),
        (ArmingChecks.NeighbourSilent, "neighbour-silent"), (ArmingChecks.NoRange, "no-range"), (ArmingChecks.BatteryLow, "battery-low"),
        (ArmingChecks.EmergencyStop, "emergency-stop"), (ArmingChecks.NoSpeedOrder, "no-speed-order"), (ArmingChecks.Settling, "settling"),
        (ArmingChecks.NoCommand, "no-command"), (ArmingChecks.NoLine, "no-line"), (ArmingChecks.NotPlaced, "not-placed"));

    public static Spelling<ResetCause> Resets => field ??= new(
        (ResetCause.PowerOn, "power-on"), (ResetCause.Requested, "requested"), (ResetCause.Unexpected, "unexpected"));
}
