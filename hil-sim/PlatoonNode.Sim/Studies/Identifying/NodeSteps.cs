using PlatoonNode.Core.Configuration;
using PlatoonNode.Core.Numbers;
using PlatoonNode.Core.Signals;
using PlatoonNode.Model.Files;
using PlatoonNode.Model.Scenarios.Numbers;
using PlatoonNode.Sim.Records.Logs;
using Tick = (long ClockUs, int Count, double Duty);

namespace PlatoonNode.Sim.Studies.Identifying;

/// <summary>Takes one car's duties and encoder counts from a node log. Nothing in it of the true states or the true motor is used.</summary>
internal static class NodeSteps
{
    /// <param name="car">Null where the log is of one car.</param>
    /// <param name="metresPerCount">Null for that of the car's configuration.</param>
    public static StepLog Read(string path, int? car, double? metresPerCount, CancellationToken cancel)
    {
        using var log = new LogReader(path);
        List<(NodeConfig Config, List<Tick> Ticks)> boots = Boots(log, car, cancel);
        if (boots.Count == 0)
        {
            throw new InputException($"{log.Name}: the log has no ticks of {(car is null ? "any car" : $"car {car}")}.");
        }

        // The clock and the count start anew at each boot.
        var (config, ticks) = boots.MaxBy(boot => boot.Ticks.Count);
        if (config.Actuator != Actuator.Duty)
        {
            throw new InputException($"{log.Name}: car {config.Id} has no motor to identify. Log a scenario with model = \"scale-car\".");
        }

        double metres = metresPerCount ?? (Units.FromQ16(config.MetresPerCountQ32) / Q16.One);
        return new StepLog(
            log.Name,
            $"car {config.Id}'s duty and encoder counts{(boots.Count > 1 ? $", from the longest of its {boots.Count} boots" : "")}",
            [.. ticks.Select(tick => Units.ToSeconds(tick.ClockUs - ticks[0].ClockUs))],
            [.. ticks.Select(tick => tick.Duty)],
            [.. ticks.Select(tick => (tick.Count - ticks[0].Count) * metres)],
            IsDistance: true);
    }

    private static List<(NodeConfig Config, List<Tick> Ticks)> Boots(LogReader log, int? car, CancellationToken cancel)
    {
        List<(NodeConfig Config, List<Tick> Ticks)> boots = [];
        bool started = false;
        foreach (LogRecord record in log.Records())
        {
            cancel.ThrowIfCancellationRequested();
            switch (record)
            {
                case BootRecord boot when car is null && boots.Count > 0 && boot.Car != boots[0].Config.Id:
                    throw new InputException($"{log.Name}: the log holds several cars. Choose one with --car; the leader is 0.");
                case BootRecord boot when boot.Car == (car ?? boot.Car):
                    boots.Add((boot.Config, []));
                    break;
                case TickRecord tick when tick.Car == (car ?? tick.Car):
                    Add(boots[^1].Ticks, tick);
                    break;

                // Before a simulation's first sample the nodes only find each other, and the vehicles ignore them.
                case SampleRecord when !started:
                    started = true;
                    boots.ForEach(boot => boot.Ticks.Clear());
                    break;
            }
        }

        return boots.FindAll(boot => boot.Ticks.Count > 0);
    }

    private static void Add(List<Tick> ticks, TickRecord tick)
    {
        Readings readings = tick.Readings;
        if (ticks.Count == 0 || readings.ClockUs - ticks[^1].ClockUs > 0)
        {
            // The stop button cuts the motor driver in hardware, whatever the node asks for.
            ticks.Add((readings.ClockUs, readings.EncoderCount, readings.StopButton ? 0 : Units.FromQ16(tick.Outputs.DriveQ16)));
        }
    }
}
