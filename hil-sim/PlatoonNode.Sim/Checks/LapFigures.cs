using PlatoonNode.Core.Estimation;
using PlatoonNode.Core.Signals;
using PlatoonNode.Model.Scenarios;
using PlatoonNode.Model.Scenarios.Numbers;
using PlatoonNode.Model.Scenarios.Planning;
using PlatoonNode.Model.Scenarios.Tracks;

namespace PlatoonNode.Sim.Checks;

/// <summary>What the track asks of one car, beside what the car can give, with its servos as far off as they may be.</summary>
internal sealed class LapFigures(Scenario scenario, int id)
{
    /// <summary>The rest of what the line sensor sees is for its dropouts, and for a car that mistakes its place on the lap a little.</summary>
    public const double UsableLineErrorM = 0.04;

    /// <summary>Steering corrections and braking need the rest of the grip.</summary>
    private const double UsableGrip = 0.8;

    public Scenario Scenario => scenario;

    public CarSpec Car => scenario.Cars[id];

    public SteeringSpec Steering => Car.ScaleCar!.Steering;

    public Track Track => scenario.Track!;

    public LapPlan Plan => field ??= LapPlan.For(scenario, id);

    /// <summary>At the worse of the car's lowest and highest speed limits. It is infinite if the steering loop is unstable.</summary>
    public double PeakSensitivity => Math.Max(Plan.Loop.PeakSensitivity(Plan.SlowestMps), Plan.Loop.PeakSensitivity(Plan.FastestMps));

    /// <summary>The peak of a <see cref="ModelLap"/>.</summary>
    public double LineErrorM => ModelLap.PeakErrorM(Track, Plan);

    /// <summary>How far the wheels are sure to turn.</summary>
    public double SureSteerRad => ((1 - Steering.ServoGainError) * Steering.MaxSteerRad) - Steering.ServoTrimRad;

    public double CrossbarsApartM => Crossbars.ApartM([.. Track.CrossbarsM], Track.LengthM)[^1];

    /// <summary>How far past a crossbar the last car can still tell the leader where its tail is.</summary>
    public double SureForM => LapPosition.SureForM(Units.ToQ16(GuardSettings.OdometryError(scenario, scenario.Cars[^1])));

    public bool TellsCrossbarsApart => Units.ToQ16(GuardSettings.OdometryError(scenario, Car)) is var errorQ16
        && Crossbars.CanBeToldApart([.. Track.CrossbarsM], Track.LengthM, wayM => Units.FromQ16(LapPosition.DoubtQ16(errorQ16, (long)Math.Ceiling(wayM))));

    /// <summary>How often in the run the line sensor may be expected to show nothing for so many ticks in a row that the car stops.</summary>
    public double FalseStops =>
        scenario.DurationS / scenario.TickS * Math.Pow(Steering.LineDropout, LineTracker.MostBlankTicks((int)Units.ToUs(scenario.TickS)));

    /// <summary>At the car's speed limit. A follower reaches that only while it closes a gap.</summary>
    public double LateralMps2 => Plan.SlowestMps * Plan.SlowestMps / Track.TightestRadiusM;

    public double UsableGripMps2 => UsableGrip * Car.GripMps2 ?? double.PositiveInfinity;

    /// <summary>
    /// The furthest that the body reaches from the line. With the nose on the line and the body at ψ to it, the rear axle runs d·tan(ψ/2) inside.
    /// </summary>
    public double SweptM =>
        (Steering.WidthM / 2) + (NoseM * Math.Tan(Math.Atan(Math.Tan(Plan.PeakSteerRad) * NoseM / Steering.WheelbaseM) / 2)) + LineErrorM;

    /// <summary>
    /// How far the car rolls from the leader's top speed with its wheels held, after a reboot or a stall that cuts its motor. It is 0 if the
    /// scenario has neither.
    /// </summary>
    public double UnsteeredM => Stalls.AreLong(scenario, id) || Reboots
        ? Limits.RollM(Math.Min(Plan.FastestMps, scenario.Profile.TopSpeedMps)) : 0;

    public double DriftM => DriftAfter(UnsteeredM);

    /// <summary>How far the car goes with its wheels held in any stall or reboot. A stall may end before the car is at rest, or never cut its motor.</summary>
    public double HeldM
    {
        get
        {
            double stalledM = Stalls.LongestS(scenario, id) * Math.Min(Plan.FastestMps, scenario.Profile.TopSpeedMps);
            return UnsteeredM == 0 ? stalledM : Reboots ? UnsteeredM : Math.Min(stalledM, UnsteeredM);
        }
    }

    /// <summary>How far from the line that can leave it, with the error that it had before.</summary>
    public double HeldDriftM => HeldM > 0 ? DriftAfter(HeldM) + LineErrorM : 0;

    public Passing Passing => Passing.Narrowest(Track);

    /// <summary>How far the car rolls if it loses power unannounced at its own highest speed.</summary>
    public double UnpoweredM => Limits.RollM(Plan.FastestMps);

    /// <summary>Its wheels are held meanwhile.</summary>
    public double UnpoweredDriftM => DriftAfter(UnpoweredM);

    /// <summary>How far apart two parts of the lap must be for this car to drift beside the widest that passes it.</summary>
    public double PassingRoomM => scenario.Cars.Max(RoomBesideM);

    /// <summary>At the leader's highest speed, and with the scenario's events.</summary>
    public double WidestGapM => scenario.WidestGapM(Car);

    public double UsableSightM => GuardSettings.UsableReach * Plan.SightM;

    /// <summary>From the leader's nose to the last car's tail, at the start or at the highest speed, whichever is longer.</summary>
    public double PlatoonM => Math.Max(scenario.LongestPlatoonM(), scenario.FirstPlatoonM());

    /// <summary>The leader keeps a gap to the last car, and waits for ever if it has no more than that.</summary>
    public double ShortestLapM => PlatoonM + (1.25 * WidestGapM);

    /// <summary>Held wheels may be off by what the law asks for one step of the line sensor.</summary>
    private double HeldErrorRad => Plan.Loop.Gain * Units.FromQ16(Readings.LinePitchQ16) / 2 / Math.Max(1, Plan.FastestMps);

    private bool Reboots => scenario.Faults.Any(fault => fault.Kind == FaultKind.Reboot && (fault.Vehicle ?? id) == id && fault.AtS <= scenario.DurationS);

    private ScaleCarLimits Limits => new(scenario, Car, Car.ScaleCar!);

    private double NoseM => Steering.NoseM(Car.LengthM);

    /// <summary>The cars in groups that have the same figures, each with those of its first. Nothing without a track.</summary>
    public static IEnumerable<(LapFigures Figures, CarSpec[] Cars)> Of(Scenario scenario) => scenario.Track is null ? []
        : scenario.Cars.Select(car => new LapFigures(scenario, car.Id))
            .GroupBy(lap => (lap.Plan, lap.UsableGripMps2, lap.UnsteeredM, lap.HeldM, lap.UnpoweredM, lap.WidestGapM),
                (_, alike) => (alike.First(), alike.Select(lap => lap.Car).ToArray()));

    public double RoomBesideM(CarSpec other) => SweptM + UnpoweredDriftM + new LapFigures(scenario, other.Id).SweptM;

    /// <summary>How much of its widest gap the car cannot count on with that sight. <see cref="Sight"/> judges the sensor's own reach.</summary>
    public double UnseenM(double sightM) => sightM < Car.ScaleCar!.RangeReachM ? WidestGapM - (GuardSettings.UsableReach * sightM) : 0;

    /// <summary>
    /// Where the line's curvature changes by Δκ and the wheels stay, the nose leaves the line by Δκ·s·(s/2 + d) after s metres.
    /// It strays no further than it rolls, where that formula for small angles would say more.
    /// </summary>
    private double DriftAfter(double rolledM) =>
        rolledM * Math.Min(1, (Track.CurvatureSpan + (HeldErrorRad / Steering.WheelbaseM)) * ((rolledM / 2) + NoseM));
}
