using PlatoonNode.Board.Service;
using PlatoonNode.Board.Setup;
using PlatoonNode.Core.Signals;
using PlatoonNode.Hardware.Service;
using PlatoonNode.Model.Scenarios.Numbers;

namespace PlatoonNode.Hardware.BringUp;

/// <summary>The range sensor: on the stand that it works, and on the floor what it sees there.</summary>
internal sealed class RangeSteps(CarOnStand car)
{
    private const int NearCardMm = 300;
    private const int Looks = 15;

    /// <summary>So many of the looks may be wrong.</summary>
    private const int Strays = 2;

    // What a ruler, a hand and the sensor's own 3 % cannot tell apart; and what is still no fault.
    private const int SlackMm = 10;
    private const int ShortMm = 40;

    /// <summary>The card comes nearer in these steps. It starts half of one inside the reach, since the car drops what it reads beyond.</summary>
    private const int StepMm = 100;

    /// <summary>Far off, a reading may be wrong by this share of the distance, beside <see cref="ShortMm"/>.</summary>
    private const double FarSlack = 0.03;

    private readonly int _reachMm = (int)Math.Round(1000 * Units.FromQ16(car.Config.RangeReachQ16));

    /// <summary>What the car reads too much, until it has been given its setback.</summary>
    private int _errorMm;

    public StepResult OnStand()
    {
        car.Have($"Stand a white card {NearCardMm} mm ahead of the front bumper.", Cue.PlaceCard, car.Centred, NearCardMm);
        var (looksMm, rateHz) = Measure();
        int nearMm = looksMm[Looks / 2];
        double wantedHz = 1e6 / Math.Max(car.Config.RangePeriodUs, car.Config.TickUs);
        if (rateHz < wantedHz / 2 || nearMm == Readings.RangeClear)
        {
            return StepResult.Fail(rateHz < wantedHz / 2
                ? $"It gives {rateHz:F0} samples a second, and should give {wantedHz:F0}. Check its wiring."
                : "It does not see the card. Point it ahead, and take the film off its window.");
        }

        car.Have("Take the card away, and leave a metre clear ahead.", Cue.RemoveCard, car.Centred);
        int setbackMm = car.Settings.RangeSetbackMm + nearMm - NearCardMm;
        string reading = $"It reads the card at {nearMm} mm, {rateHz:F0} times a second.";
        if (Measure().SortedMm[Looks / 2] < nearMm + NearCardMm)
        {
            return StepResult.Fail($"{reading} It reads much the same without it, so it may see the table or the body.");
        }

        if (setbackMm is < -ShortMm or > BoardSettings.MaxSetbackMm)
        {
            return StepResult.Fail($"{reading} No place on the car explains that.");
        }

        _errorMm = nearMm - NearCardMm;
        bool changes = Math.Abs(Math.Max(0, setbackMm) - car.Settings.RangeSetbackMm) > SlackMm;
        return StepResult.Pass(reading) with { Setting = changes ? ("--range-setback-mm", Math.Max(0, setbackMm)) : null };
    }

    public StepResult ClearRoad()
    {
        car.Have($"Put the car on the floor where it will drive, with {(_reachMm / 1000.0) + 0.5:F1} m of empty floor ahead.", Cue.PutOnFloor, car.Centred);
        int seenMm = Measure().SortedMm[Strays];
        return seenMm == Readings.NoRange ? StepResult.Fail("It gives no samples.") : seenMm <= _reachMm
            ? StepResult.Fail($"It sees something at {seenMm} mm, which is likely the floor. Raise the sensor or tilt it up, "
                + "and give range_height_m and range_tilt_deg as you fit it.")
            : StepResult.Pass("It sees a clear road.");
    }

    public StepResult Reach()
    {
        int firstMm = (_reachMm - (StepMm / 2) - Math.Max(0, _errorMm)) / 10 * 10;
        for (int cardMm = firstMm; cardMm >= NearCardMm; cardMm -= StepMm)
        {
            car.Have($"Stand the car ahead with its card {cardMm} mm from this car's bumper, and step aside.", Cue.PlaceCard, car.Centred, cardMm);
            int[] looksMm = Measure().SortedMm;
            if (looksMm[^(Strays + 1)] is not (Readings.RangeClear or Readings.NoRange))
            {
                return Judge(cardMm, looksMm[Looks / 2] - _errorMm, isFirst: cardMm == firstMm);
            }
        }

        return StepResult.Fail("It does not see the card on the floor. Fit the card with its middle as high as the sensor.");
    }

    private StepResult Judge(int cardMm, int readMm, bool isFirst) =>
        Math.Abs(readMm - cardMm) > ShortMm + (FarSlack * cardMm)
            ? StepResult.Fail($"It reads the card at {cardMm} mm as {readMm} mm. " + (readMm < cardMm
                ? "Something nearer echoes too, such as the floor. Raise the sensor, or tilt it up."
                : "Something behind the card echoes too. Fit a larger card, or drive further from the walls."))
        : isFirst ? StepResult.Pass($"It sees the card at {cardMm} mm, which bears out its reach of {_reachMm} mm.")
        : StepResult.Fail($"It sees the card only to {cardMm} mm, and counts on {_reachMm} mm. Fit a larger card and keep the sun off, "
            + $"or set range_reach_m = {cardMm / 1000.0} for this car, run `platoon check`, and push it.");

    private (int[] SortedMm, double RateHz) Measure()
    {
        car.Wait(SensorSteps.SettlingS);
        ServiceAnswer first = car.Read();
        double startS = car.NowS;
        ServiceAnswer[] looks = [.. Enumerable.Range(0, Looks).Select(_ =>
        {
            car.Wait(car.Config.RangePeriodUs / 1e6);
            return car.Read();
        })];
        return ([.. looks.Select(look => look[Gauge.RangeMm]).Order()], (looks[^1][Gauge.RangeSamples] - first[Gauge.RangeSamples]) / (car.NowS - startS));
    }
}
