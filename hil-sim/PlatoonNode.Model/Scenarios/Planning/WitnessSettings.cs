using PlatoonNode.Core.Configuration;
using PlatoonNode.Core.Signals;
using static PlatoonNode.Model.Scenarios.Numbers.Units;

namespace PlatoonNode.Model.Scenarios.Planning;

/// <summary>Tells a scale car how far the sightings and the odometers that its witness goes by can be out.</summary>
internal static class WitnessSettings
{
    /// <summary>By how much of the way two wheels' true sizes are trusted to keep their ratio.</summary>
    private const double SteadyShare = 1.0 / 400;

    /// <summary>The step of the odometer in a beacon.</summary>
    private const double OdometerStepM = 1.0 / 256;

    /// <summary>A car whose line sensor still sees the line is within this of it.</summary>
    private static readonly double s_offLineM = 4 * FromQ16(Readings.LinePitchQ16);

    public static void Configure(NodeConfig config, Scenario scenario, CarSpec car)
    {
        ScaleCarSpec scale = car.ScaleCar!;
        var (shortM, longM) = scale.FloorEchoM();
        config.FloorEchoQ16 = ToQ16(Math.Min(shortM, scale.RangeReachM / 2));
        if (car.Id == 0)
        {
            return;
        }

        CarSpec before = scenario.Cars[car.Id - 1];
        var (own, ahead) = (new ScaleCarLimits(scenario, car, scale), new ScaleCarLimits(scenario, before, before.ScaleCar!));
        double aheadMps = Math.Min(ahead.FastestMps, before.ScaleCar!.TopSpeedMps);
        config.AheadFastestQ16 = ToQ16(aheadMps);
        config.ClosingAccelQ16 = ToQ16(Math.Min(Math.Max(own.BriskestMps2 + ahead.KeenestMps2, own.KeenestMps2 + ahead.BriskestMps2), GuardLimits.HardestMps2));

        // Two sightings are compared, so each takes half of the noise of their difference. An echo that the tracker believes may be in one.
        double echoM = scale.RangeFalseEchoes > 0 ? ScaleCarLimits.RangeGateM(scale) / 4 : 0;
        double rangeM = (SensorNoise.Deviations * scale.RangeNoiseM / Math.Sqrt(2)) + longM + echoM;

        // A count runs up to two behind its wheel.
        double countsM = (2 * (scale.MetresPerCount + before.ScaleCar.MetresPerCount)) + OdometerStepM;
        double slipM = (SlipPerMps2(car) * Math.Pow(own.FastestMps, 2) / 2) + (SlipPerMps2(before) * aheadMps * aheadMps / 2);
        double clockM = aheadMps * Math.Min(scenario.TimeoutS, own.SkewS + (scenario.Network.WidestJitterS / 2) + ClockDriftS(scenario, car));

        // The wheels count a curve short, and the road between the two cars may be one.
        double curveM = (Math.Max(own.CurveStretch, ahead.CurveStretch) - 1) * (scale.RangeReachM + before.LengthM);
        config.SightingErrorQ16 = ToQ16(Math.Min(rangeM + countsM + slipM + clockM + curveM, NodeConfig.MaxGapM));

        double climbShare = (SlipPerMps2(car) + SlipPerMps2(before)) * Math.Abs(scenario.ClimbMps2());
        double curveShare = Math.Abs(own.CurveStretch - ahead.CurveStretch) + (2 * s_offLineM / scenario.Track?.TightestRadiusM ?? 0);
        config.WheelDriftQ16 = ToQ16(Math.Min(SteadyShare + climbShare + curveShare, 1));
    }

    /// <summary>How far two clocks drift apart in twenty exchanges of the time. Those come twice a second, or once in nine slow beacons.</summary>
    private static double ClockDriftS(Scenario scenario, CarSpec car) =>
        2e-6 * scenario.Cars.Take(car.Id + 1).Max(other => other.ScaleCar!.ClockErrorPpm) * 20 * Math.Max(0.5, 9 * scenario.BeaconPeriodS);

    /// <summary>A tyre slips in proportion to its force. So what it gains as the car speeds up, it gives back as the car slows.</summary>
    private static double SlipPerMps2(CarSpec car) => car.ScaleCar!.WheelSlip / car.GripMps2 ?? 0;
}
