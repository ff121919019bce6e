using PlatoonNode.Board.Service;
using PlatoonNode.Hardware.Service;

namespace PlatoonNode.Hardware.BringUp;

/// <summary>Times the node's own tick on the board. A disarmed car runs no law, so a pass here is needed and is not enough.</summary>
internal static class TickStep
{
    private const int Looks = 20;
    private const double LookPeriodS = 0.13;
    private const double MostWork = 0.7;
    private const double MostOverruns = 0.1;

    public static StepResult Measure(CarOnStand car)
    {
        // A hold's ticks leave the node out, so none may be left running.
        car.Rest();
        car.Wait(LookPeriodS);
        ServiceAnswer first = car.Read();
        double startS = car.NowS;
        ServiceAnswer[] looks = [.. Enumerable.Range(0, Looks).Select(_ =>
        {
            car.Wait(LookPeriodS);
            return car.Read();
        })];
        int ticks = looks[^1][Gauge.Ticks] - first[Gauge.Ticks];
        int overruns = looks[^1][Gauge.Overruns] - first[Gauge.Overruns];
        double[] workMs = [.. looks.Select(look => look[Gauge.WorkUs] / 1000.0).Order()];
        double tickMs = car.Config.TickUs / 1000.0;
        string figures = $"The work takes {workMs[Looks / 2]:F1} ms of each {tickMs:F0}, and {workMs[^1]:F1} ms at most in {Looks} samples. "
            + $"Of {ticks} ticks in {car.NowS - startS:F1} s, {overruns} overran.";
        return workMs[Looks / 2] > MostWork * tickMs || overruns > MostOverruns * ticks
            ? StepResult.Fail($"{figures} Set a longer tick_s, or use a faster board.")
            : StepResult.Pass($"{figures} Driving takes more.");
    }
}
