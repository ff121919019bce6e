using System.Globalization;
using PlatoonNode.Board.Service;
using PlatoonNode.Board.Setup;

namespace PlatoonNode.Hardware.BringUp;

/// <summary>The steps in which nothing moves. On a track even a disarmed car steers and aims, so they hold its servos.</summary>
internal static class SensorSteps
{
    public const double SettlingS = 0.2;

    private const int LineLooks = 5;

    // The divider's resistors and the ADC together stay well inside a quarter.
    private const double MeterSlackV = 0.1;
    private const double MostScaleError = 0.25;

    /// <summary>The car is held throughout, so its node never sees the button and latches no emergency stop.</summary>
    public static StepResult StopButton(CarOnStand car)
    {
        bool PressedAfter(string deed, Cue cue)
        {
            car.Have(deed, cue, car.Centred);
            car.Wait(SettlingS);
            return car.Read()[Gauge.StopButton] != 0;
        }

        bool seen = PressedAfter("Press the stop button, so that it stays down.", Cue.PressButton);
        bool stuck = PressedAfter("Release the stop button.", Cue.ReleaseButton);
        car.Rest();
        return stuck ? StepResult.Fail("It still reads as pressed. A broken wire reads so too.")
            : seen ? StepResult.Pass("The car sees it pressed and released.")
            : StepResult.Fail("The car did not see it pressed. It must be a normally closed button, wired to the stop sense pin.");
    }

    public static StepResult Battery(CarOnStand car)
    {
        static double? Volts(string line) => line == "" ? 0
            : double.TryParse(line.TrimEnd('v').Replace(',', '.'), CultureInfo.InvariantCulture, out double volts) && volts is >= 1 and <= 60 ? volts
            : null;

        double meterV = car.Ask("What does a meter show across the battery, in volts? With no meter, press Enter.", Cue.ReadMeter, Volts);
        double readV = car.Read()[Gauge.BatteryMv] / 1000.0;
        double trueV = meterV > 0 ? meterV : readV;
        double lowV = car.Config.BatteryLowMv / 1000.0;
        string reading = $"The car reads {readV:F2} V{(meterV > 0 ? $", and the meter {meterV:F2} V" : "")}.";
        if (readV < 1 || Math.Abs((trueV / readV) - 1) > MostScaleError)
        {
            return StepResult.Fail($"{reading} Check the divider and its wire.");
        }

        int fullScaleMv = Math.Clamp(
            (int)Math.Round(car.Settings.BatteryFullScaleMv * trueV / readV), BoardSettings.MinFullScaleMv, BoardSettings.MaxFullScaleMv);
        StepResult result = trueV < lowV ? StepResult.Fail($"{reading} It will not arm below {lowV:0.##} V. Charge it.") : StepResult.Pass(reading);
        return result with { Setting = Math.Abs(trueV - readV) > MeterSlackV ? ("--battery-full-scale-mv", fullScaleMv) : null };
    }

    /// <summary>The bar is the same from both sides, so one that is mounted the wrong way round would steer the car off the line.</summary>
    public static StepResult Line(CarOnStand car)
    {
        const int LeftHalf = 0xF0, RightHalf = 0x0F;
        int Seen(string deed, Cue cue)
        {
            car.Have(deed, cue, car.Centred);
            car.Wait(SettlingS);
            return Enumerable.Range(0, LineLooks).Select(_ => car.Read()[Gauge.LineBits]).Order().ElementAt(LineLooks / 2);
        }

        static bool Within(int bits, int half) => bits != 0 && (bits & ~half) == 0;

        int bare = Seen("Hold a bare piece of your floor under the whole line sensor, as far below it as the floor will be.", Cue.PlaceFloor);
        if (bare != 0)
        {
            return StepResult.Fail($"On bare floor, {int.PopCount(bare)} of its 8 eyes see tape. Turn its knob brighter, lower it, or use a lighter floor.");
        }

        int left = Seen("Put a strip of your tape on that floor, under the sensor's left end as a driver would see it.", Cue.TapeLeft);
        int right = Seen("Move the strip under its right end.", Cue.TapeRight);
        return Within(left, LeftHalf) && Within(right, RightHalf) ? StepResult.Pass("It sees the tape at each end, and none on bare floor.")
            : Within(left, RightHalf) && Within(right, LeftHalf)
                ? StepResult.Fail("Its left and right are swapped. Turn it round, so that b0 is on the car's right.")
            : left == 0 || right == 0 ? StepResult.Fail("It misses the tape. Turn its knob dimmer, keep the sun off it, or use matt black tape.")
            : StepResult.Fail("It sees tape where there is none. Turn its knob a little brighter, and level it.");
    }
}
