using PlatoonNode.Core.Safety;
using PlatoonNode.Core.Signals;
using PlatoonNode.Model.Files.Text;
using PlatoonNode.Model.Scenarios;
using PlatoonNode.Sim.Engine;

namespace PlatoonNode.Sim.Results;

/// <summary>A stop that only a person can end. It is explained if a fault or an order accounts for it.</summary>
internal sealed record LatchedStop(double TimeS, int Vehicle, Cause Cause, bool Explained)
{
    public string Describe() => $"car {Vehicle} at {TimeS:0.###} s ({Names.Of(Cause)})";
}

/// <summary>Finds the latched stops among the changes of mode. A stop lasts until its car drives again, whatever causes join it.</summary>
internal sealed class LatchLog(int cars)
{
    /// <summary>A car that is armed this soon after time 0 has only made a late start.</summary>
    private const double StartS = 1;

    /// <summary>For so long after its end, a fault may still be what a car stops for.</summary>
    private const double AftermathS = 10;

    /// <summary>A car obeys an order to disarm only below this speed.</summary>
    private const double RestMps = 0.1;

    private readonly List<Stop> _stops = [];
    private readonly Stop?[] _open = new Stop?[cars];

    public void Add(double timeS, int vehicle, in CarSample car, double speedBeforeMps)
    {
        if (ModeTable.Row(car.Cause).Latches && _open[vehicle] is null)
        {
            _stops.Add(_open[vehicle] = new Stop(timeS, vehicle, car.Cause, Math.Abs(speedBeforeMps) > RestMps));
        }
        else if (car.Mode < Mode.ControlledStop && _open[vehicle] is { } stop)
        {
            stop.EndS = timeS;
            _open[vehicle] = null;
        }
    }

    /// <param name="estimated">The cars are real, and the record may begin before they were armed.</param>
    public LatchedStop[] Stops(IReadOnlyList<FaultSpec> faults, double endS, bool estimated)
    {
        List<LatchedStop> found = [];
        foreach (Stop stop in _stops)
        {
            bool explained = ModeTable.Row(stop.Cause).Mode == Mode.EmergencyStop || faults.Any(fault => Explains(fault, stop));

            // To be disarmed at rest is a person's order, and no stop.
            bool unplanned = stop.TimeS == 0 ? !estimated && Math.Min(stop.EndS, endS) > StartS : stop.WasMoving;
            if (stop.Cause != Cause.NotArmed || explained || unplanned)
            {
                found.Add(new LatchedStop(stop.TimeS, stop.Vehicle, stop.Cause, explained));
            }
        }

        return [.. found];
    }

    private static bool Explains(FaultSpec fault, Stop stop)
    {
        bool own = (fault.Vehicle ?? stop.Vehicle) == stop.Vehicle;
        return fault.AtS <= stop.TimeS + 1e-9 && stop.TimeS <= fault.EndS + AftermathS && stop.Cause switch
        {
            Cause.NotArmed => own && fault.Kind == FaultKind.Reboot,
            Cause.LawFault => false,
            Cause.LineLost or Cause.PlaceLost => own && fault.Kind is FaultKind.LineLost or FaultKind.SteeringStuck
                or FaultKind.Reboot or FaultKind.Stall or FaultKind.EncoderStuck or FaultKind.EncoderJump,
            Cause.BatteryLow => own && fault.Kind == FaultKind.BatteryLow,
            Cause.StationLost => own && fault.Kind is FaultKind.RadioDeaf or FaultKind.Stall,

            // A sensor is judged against what the cars ahead say of themselves, so their faults count too. A lost packet says nothing false.
            _ => fault.Kind == FaultKind.Obstacle
                || ((own || fault.Vehicle < stop.Vehicle) && fault.Kind is not (FaultKind.RadioSilent or FaultKind.RadioDeaf)),
        };
    }

    private sealed record Stop(double TimeS, int Vehicle, Cause Cause, bool WasMoving)
    {
        public double EndS { get; set; } = double.PositiveInfinity;
    }
}
