using PlatoonNode.Model.Scenarios;
using PlatoonNode.Model.Scenarios.Planning;
using PlatoonNode.Model.Scenarios.Reading;

namespace PlatoonNode.Sim.Checks;

/// <summary>What would keep a sound car from being armed, or end its drive with no fault at all.</summary>
internal static class Readiness
{
    /// <summary>The share of its full voltage that a battery keeps while the motor pulls its hardest.</summary>
    private const double SaggedBattery = 1 - ScaleCarSpec.LoadSag;

    public static IEnumerable<Finding> Stoppages(Scenario scenario, LinkAges links) =>
        scenario.Cars.SelectMany(car => Hearing(scenario, car).Concat(Battery(car)).Concat(DeadBand(car)).Concat(PullingAway(scenario, car))
            .Concat(Sight.OfCarAhead(scenario, car)).Concat(KeepingSight(scenario, car, links)));

    /// <summary>All cars are armed at once, and each only while it hears every neighbour. So even a link that loses nothing must never be stale.</summary>
    private static IEnumerable<Finding> Hearing(Scenario scenario, CarSpec car)
    {
        // Scale cars do not tick together, so a beacon may wait a tick to be read. They also listen to the car ahead.
        bool scale = car.ScaleCar is not null;
        int[] senders = [.. scale && car.Id > 0 ? car.Hears.Append(car.Id - 1) : car.Hears];
        if (scale && senders.FirstOrDefault(heard => scenario.Network.Between(heard, car.Id).Loss >= 1, -1) is >= 0 and int unheard)
        {
            // The simulator's radio loses nothing before time zero, but a real one is no kinder then.
            yield return new(Severity.Stoppage, car.Id, 0, States.UnableToArm,
                $"the link from car {unheard} loses every packet, and a real car arms only once it hears that car.", []);
        }

        // A scale car sets its clock by a round trip, so it is out by up to half of what the two ways can differ by.
        double oldestS = senders.Select(heard => scenario.Network.Between(heard, car.Id))
            .Select(link => link.DelayS + link.JitterS + scenario.BeaconPeriodS + (scale ? (1.5 * scenario.TickS) + link.JitterS : 0)).DefaultIfEmpty().Max();
        if (oldestS > scenario.TimeoutS + 1e-9)
        {
            string longerS = Wording.AtLeast(Math.Min(Limits.TimeoutS, 2 * oldestS));
            yield return new(Severity.Stoppage, car.Id, 0, States.UnableToArm,
                $"a neighbour's newest beacon can be {oldestS:G3} s old with none lost, and the timeout is {scenario.TimeoutS:G4} s.",
                oldestS < Limits.TimeoutS ? [new($"raise timeout_s to {longerS}", $"network.timeout_s={longerS}")] : []);
        }
    }

    /// <summary>
    /// A car that follows by range alone falls back by its lag times the speed that the car ahead gains. If that takes it out of sight
    /// while the radio is still silent, it has nothing to follow and must stop.
    /// </summary>
    private static IEnumerable<Finding> KeepingSight(Scenario scenario, CarSpec car, LinkAges links)
    {
        double timeouts = car.Id == 0 ? 0 : links.Timeouts(car.Id - 1, car.Id);
        if (timeouts < 1 || GuardSettings.UsableSightM(scenario, car) is not { } reachM)
        {
            yield break;
        }

        double gapM = scenario.GapsOf(car).WidestM;
        double growthM = (scenario.HeadwaysOf(car).LongestS + car.TauS + car.ActuatorDelayS + scenario.TickS + CarLimits.Of(scenario, car.Id).TrackerLagS)
            * scenario.Profile.TopSpeedMps;
        if (gapM < reachM && gapM + growthM > reachM)
        {
            double factor = 0.99 * (reachM - gapM) / growthM;
            yield return new(Severity.Stoppage, car.Id, car.Line, States.LosingSight,
                $"the link from that car times out about {timeouts:N0} times in the run. The gap can then grow to {gapM + growthM:G3} m, "
                + $"and the sensor can be counted on to {Wording.AtMost(reachM)} m, so the car may have to stop.",
                factor > 0.01 ? [Remedy.Slower(factor)] : [], gapM + growthM - reachM);
        }
    }

    private static IEnumerable<Finding> DeadBand(CarSpec car)
    {
        if (car.ScaleCar is { TrueDeadBand: null } scale && scale.DeadBand * (1 + scale.Mismatch) >= 1)
        {
            string mismatch = Wording.AtMost((1 - scale.DeadBand) / (2 * scale.DeadBand));
            yield return new(Severity.Stoppage, car.Id, car.Line, States.ShortOfDuty,
                $"with mismatch = {scale.Mismatch}, dead_band = {scale.DeadBand} may take all of its duty, and the motor may not turn.",
                [new($"measure the motor to within mismatch = {mismatch}", $"{Remedy.TableOf(car.Id)}.mismatch={mismatch}")]);
        }
    }

    /// <summary>On a track, a drive that brings no count soon stops the car. One that has yet to learn its dead band begins with such a drive.</summary>
    private static IEnumerable<Finding> PullingAway(Scenario scenario, CarSpec car)
    {
        if (scenario.Track is not null && car.ScaleCar!.DeadBandErrorMps() is > MotorDoubt.UsualDeadBandMps and var errorMps)
        {
            string mismatch = Wording.AtMost(car.ScaleCar.Mismatch * MotorDoubt.UsualDeadBandMps / errorMps);
            yield return new(Severity.Stoppage, car.Id, car.Line, States.SlowToPullAway,
                $"with mismatch = {car.ScaleCar.Mismatch}, dead_band = {car.ScaleCar.DeadBand} is so unsure that on a track a late start looks like a stuck encoder.",
                [new($"measure the motor to within mismatch = {mismatch}", $"{Remedy.TableOf(car.Id)}.mismatch={mismatch}")]);
        }
    }

    private static IEnumerable<Finding> Battery(CarSpec car)
    {
        if (car.ScaleCar is { } scale && car.Tuning.GetValueOrDefault("battery_low_v") is var lowV && lowV > SaggedBattery * scale.BatteryV)
        {
            string saggedV = Wording.AtMost(0.999 * SaggedBattery * scale.BatteryV);
            yield return new(Severity.Stoppage, car.Id, car.Line, States.ShortOfBattery,
                $"under load battery_v = {scale.BatteryV} sags to {saggedV} V, and the car stops below battery_low_v = {lowV}.",
                [new($"fit a battery with battery_v = {Wording.AtLeast(1.001 * lowV / SaggedBattery)}",
                    $"{Remedy.TableOf(car.Id)}.battery_v={Wording.AtLeast(1.001 * lowV / SaggedBattery)}")]);
        }
    }
}
