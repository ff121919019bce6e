using System.Numerics;
using PlatoonNode.Core.Control;
using PlatoonNode.Model.Scenarios.Numbers;

namespace PlatoonNode.Model.Scenarios.Planning;

/// <summary>
/// The loop from the line error through the steering law, the servo and the car, as a linear system. With the sensor d ahead of the
/// rear axle and a wheelbase L, the car is y/δ = (v·d/L)·(s + v/d)/s².
/// </summary>
/// <param name="Gain">The law's K, in radians for each metre at 1 m/s.</param>
/// <param name="LeadS">Its T.</param>
internal sealed record SteeringLoop(SteeringSpec Car, double NoseM, double TickS, double Gain, double LeadS)
{
    /// <summary>The gains are the highest with which no frequency of a disturbance grows by more than this.</summary>
    public const double MostSensitivity = 3;

    /// <summary>The line sensor sees to 5 cm. A servo that is off may use half of that.</summary>
    public const double MostSteadyErrorM = 0.025;

    private static readonly double s_slowestMps = Units.FromQ16(Steering.SlowestQ16);
    private static readonly double[] s_leadsInLags = [1, 1.3, 1.7, 2.2];
    private static readonly double[] s_frequencies = [.. Enumerable.Range(0, 50).Select(i => 0.2 * Math.Pow(1.15, i))];

    /// <summary>The stiffest loop that keeps <see cref="MostSensitivity"/> from a crawl up to that speed. If none does, the one that comes nearest.</summary>
    public static SteeringLoop Design(SteeringSpec car, double noseM, double tickS, double speedMps)
    {
        var best = (Loop: new SteeringLoop(car, noseM, tickS, 0, 0), Sensitivity: double.PositiveInfinity);
        foreach (double leadS in s_leadsInLags.Select(lags => lags * (car.ServoLagS + (tickS / 2))))
        {
            SteeringLoop unit = best.Loop with { Gain = 1, LeadS = leadS };
            var (slow, fast) = (unit.Response(s_slowestMps), unit.Response(speedMps));
            for (double gain = 20; gain > 0.2 && (gain > best.Loop.Gain || best.Sensitivity > MostSensitivity); gain /= 1.08)
            {
                double sensitivity = Math.Max(MostSensitivity, Math.Max(PeakSensitivity(slow, gain), PeakSensitivity(fast, gain)));
                if (sensitivity < best.Sensitivity || sensitivity == MostSensitivity || best.Loop.Gain == 0)
                {
                    best = (unit with { Gain = gain }, sensitivity);
                }
            }
        }

        return best.Loop;
    }

    /// <summary>The most by which the loop makes a disturbance grow, with the servo's travel at its largest. It is infinite if the loop is unstable.</summary>
    public double PeakSensitivity(double speedMps) => PeakSensitivity(Response(speedMps), Gain);

    public bool IsStable(double speedMps) => double.IsFinite(PeakSensitivity(speedMps));

    /// <summary>The line error that makes up for a servo whose centre and travel are as far off as they may be.</summary>
    public double SteadyErrorM(double speedMps, double steerRad = 0) =>
        (Car.ServoTrimRad + (Car.ServoGainError * Math.Abs(steerRad))) * Math.Max(speedMps, s_slowestMps) / Gain;

    /// <summary>By Nyquist: with two integrators, 1 + L of a stable loop turns from −180° to 0, and not on to −360°.</summary>
    private static double PeakSensitivity(Complex[] response, double gain)
    {
        double nearest = double.PositiveInfinity;
        int crossings = 0;
        Complex last = new(-1, -1);
        foreach (Complex open in response)
        {
            Complex next = 1 + (gain * open);
            nearest = Math.Min(nearest, (next.Real * next.Real) + (next.Imaginary * next.Imaginary));
            if ((last.Imaginary < 0) != (next.Imaginary < 0) && double.Lerp(last.Real, next.Real, last.Imaginary / (last.Imaginary - next.Imaginary)) < 0)
            {
                crossings += last.Imaginary < 0 ? 1 : -1;
            }

            last = next;
        }

        return crossings == 0 ? 1 / Math.Sqrt(nearest) : double.PositiveInfinity;
    }

    /// <summary>The open loop for a gain of 1. Holding an angle for a tick delays it by half of one.</summary>
    private Complex[] Response(double speedMps) => Array.ConvertAll(s_frequencies, frequency =>
    {
        var s = new Complex(0, frequency);
        double spanS = Steering.RateTicks * TickS;
        Complex law = (1 + (LeadS * (1 - Complex.Exp(-spanS * s)) / spanS)) / Math.Max(speedMps, s_slowestMps);
        Complex servo = (1 + Car.ServoGainError) * Complex.Exp(-(Car.ServoDelayS + (TickS / 2)) * s) / (1 + (Car.ServoLagS * s));
        return law * servo * speedMps * ((NoseM * s) + speedMps) / (Car.WheelbaseM * s * s);
    });
}
