using PlatoonNode.Board.Devices;
using PlatoonNode.Core.Safety;
using PlatoonNode.Core.Signals;
using PlatoonNode.Model.Files.Text;

namespace PlatoonNode.Sim.Station;

/// <summary>What a car's codes mean to the person who stands beside it.</summary>
internal static class PlainWords
{
    public static string Of(ResetCause cause) => cause switch
    {
        ResetCause.PowerOn => "power-on",
        ResetCause.Requested => "push",
        _ => "unexpected",
    };

    public static string Of(Cause cause) => cause switch
    {
        Cause.None => "all is well",
        Cause.NeighbourSilent => "a neighbour has gone quiet",
        Cause.FormationSplit => "the formation has split",
        Cause.AheadSilent => "it cannot hear the car ahead",
        Cause.NothingToFollow => "it can neither hear nor see the car ahead",
        Cause.StationLost => "it lost the ground station",
        Cause.BatteryLow => "its battery is low",
        Cause.RangeFault => "its range sensor is silent or stuck",
        Cause.RangeJumped => "its range reading jumped",
        Cause.EncoderFault => "its encoder disagrees with its motor",
        Cause.LawFault => "its law threw, hung or gave no number",
        Cause.PlaceLost => "it lost its place on the track",
        Cause.LineLost => "it lost the line",
        Cause.SplitOff => "it has split off",
        Cause.Left => "it has left the platoon",
        Cause.NotArmed => "its motor is off",
        Cause.StopRelayed => "another car raised the alarm",
        Cause.StopCommand => "the ground station ordered it",
        Cause.StopButton => "its stop button was pressed",
        _ => Names.Of(cause),
    };

    public static IEnumerable<string> Of(ArmingChecks failed) =>
        Enum.GetValues<ArmingChecks>().Where(check => (failed & check) != 0).Select(check => check switch
        {
            ArmingChecks.UnstableGains => "its gains are unstable",
            ArmingChecks.NoClock => "it does not have the leader's time yet",
            ArmingChecks.NeighbourSilent => "it cannot hear all its neighbours",
            ArmingChecks.NoRange => "its range sensor is silent or stuck",
            ArmingChecks.BatteryLow => "its battery is low",
            ArmingChecks.EmergencyStop => "an emergency stop is not released",
            ArmingChecks.NoSpeedOrder => "it has no speed from the ground station",
            ArmingChecks.Settling => "it has only just booted",
            ArmingChecks.NoCommand => "a neighbour does not send its command, so it has another law",
            ArmingChecks.NoLine => "it sees no line",
            ArmingChecks.NotPlaced => "it has not been told where on the track it stands",
            _ => Names.Of(check),
        });

    /// <summary>The mode, and its cause.</summary>
    public static string State(Cause cause) =>
        Names.Of(ModeTable.Row(cause).Mode).Replace('-', ' ') + (cause is Cause.None or Cause.NotArmed ? "" : $" ({Of(cause)})");

    /// <summary>What ends the cause.</summary>
    public static string Remedy(Cause cause) => ModeTable.Row(cause).ClearCondition switch
    {
        ClearCondition.Arm => "Waits to be armed.",
        ClearCondition.Disarm => "Latched until released.",
        ClearCondition.Join => "Waits for a join.",
        _ => cause == Cause.None ? "" : cause == Cause.FormationSplit ? "Lasts until the formation is whole." : "Recovers by itself.",
    };

    public static LogLevel LevelOf(Cause cause) => ModeTable.Row(cause).Mode switch
    {
        Mode.Cooperative => LogLevel.Good,
        Mode.Disarmed => LogLevel.Muted,
        Mode.EmergencyStop => LogLevel.Bad,
        _ => LogLevel.Warn,
    };

    /// <summary>"Car 2", "Cars 1, 2 and 4" or "Cars 0 to 5", from rising numbers.</summary>
    public static string Cars(IEnumerable<int> ids) => ids.ToArray() switch
    {
        [int one] => $"Car {one}",
        [int first, _, _, .., int last] all when last - first + 1 == all.Length => $"Cars {first} to {last}",
        var all => $"Cars {UserText.List(all.Select(id => $"{id}"), "and")}",
    };
}
