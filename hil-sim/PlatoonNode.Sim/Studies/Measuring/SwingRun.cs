using PlatoonNode.Core.Signals;
using PlatoonNode.Model.Scenarios;
using PlatoonNode.Sim.Engine;
using PlatoonNode.Sim.Records.Stored;

namespace PlatoonNode.Sim.Studies.Measuring;

/// <summary>One run behind a <see cref="Multisine"/>. It ends as soon as anything but the law decides how a car moves.</summary>
/// <param name="SpeedsMps">Less the cruise, by car and then by tick of the window.</param>
/// <param name="Spoiled">Why the run ended early, or null.</param>
internal sealed record SwingRun(double[][] SpeedsMps, string? Spoiled)
{
    private const string Grows = "The law may be unstable, or the swing may grow too much along the platoon";

    /// <param name="size">The share of the full swing.</param>
    public static SwingRun Of(Multisine leader, double size)
    {
        Scenario scenario = leader.Experiment(size);
        double[][] speedsMps = [.. scenario.Cars.Select(_ => new double[leader.WindowTicks])];
        var simulation = new Simulation(scenario);
        while (simulation.Step())
        {
            int tick = (int)Math.Round(simulation.TimeS / scenario.TickS) - leader.SettlingTicks;
            for (int id = 0; simulation.TimeS > 0 && tick < leader.WindowTicks && id < speedsMps.Length; id++)
            {
                ref readonly CarSample car = ref simulation.Samples[id];
                if ((Failure(car) ?? (tick < 0 ? null : Interference(scenario.Cars[id], car))) is var (what, remedy))
                {
                    return new([], $"Car {id} {what} at {simulation.TimeS:0.##} s. {remedy}.");
                }

                if (tick >= 0)
                {
                    speedsMps[id][tick] = car.SpeedMps - leader.CruiseMps;
                }
            }
        }

        return new(speedsMps, null);
    }

    private static (string What, string Remedy)? Failure(in CarSample car) =>
        car.GapM <= 0 ? ("touches the car ahead", Grows)
        : car.Mode >= Mode.ControlledStop ? ($"is stopped ({Spellings.Causes.Of(car.Cause)})", "Use `platoon run` to see why")
        : null;

    /// <summary>These do no harm while the platoon settles.</summary>
    private static (string What, string Remedy)? Interference(CarSpec spec, in CarSample car)
    {
        // The firmware rounds a limit to 1/65536.
        double mostMps2 = Math.Abs(car.CommandMps2) + 1e-4;
        bool isLimited = mostMps2 >= spec.GripMps2
            || (car.CommandMps2 > 0 ? mostMps2 >= spec.MaxAccelMps2 : mostMps2 >= spec.MaxBrakingMps2 || mostMps2 >= spec.TrueBrakingMps2);
        return car.Mode != Mode.Cooperative ? ($"falls back from its law ({Spellings.Causes.Of(car.Cause)})", "Lessen the loss, or raise timeout_s")
            : spec.Id == 0 ? null
            : car.Guarded ? ("is held back by its guard or its speed limit", $"{Grows}. If not, raise gap_m or max_speed_mps")
            : isLimited ? ("reaches its limit of acceleration or braking", $"{Grows}. If not, raise that limit")
            : car.SpeedMps <= 0 ? ("comes to rest", Grows)
            : null;
    }
}
