using System.Globalization;
using PlatoonNode.Board.Service;
using PlatoonNode.Board.Setup;
using PlatoonNode.Core.Numbers;

namespace PlatoonNode.Hardware.BringUp;

/// <summary>The two steps of a servo. It tells the car nothing, so the person finds its centre by eye and its travel with a protractor.</summary>
internal sealed class ServoSteps(CarOnStand car, ServoSteps.Servo servo)
{
    private const double RestS = 0.5;
    private const int TrimStepUs = 10;
    private const int WiggleUs = 150;

    // A protractor on a small wheel tells no better than this.
    private const double TravelSlack = 0.03;

    private int _centreUs = servo.CentreUs;
    private bool _moves;

    public static ServoSteps OfSteering(CarOnStand car) => new(car, new Servo(
        "front wheels", "--steering", Cue.WatchSteering, Cue.MeasureSteering, car.Settings.SteeringUs, car.Settings.SteeringTravelUs,
        BoardSettings.MinSteeringUs, BoardSettings.MaxSteeringUs, SweepUs: 250, double.RadiansToDegrees((double)car.Config.MaxSteerQ16 / Q16.One),
        "Set max_steer_deg to that, or lengthen the servo's horn.", pulseUs => car.Centred with { SteeringUs = pulseUs }));

    public static ServoSteps OfAim(CarOnStand car) => new(car, new Servo(
        "range sensor", "--aim", Cue.WatchAim, Cue.MeasureAim, car.Settings.AimUs, car.Settings.AimTravelUs,
        BoardSettings.MinAimUs, BoardSettings.MaxAimUs, SweepUs: 450, double.RadiansToDegrees(Model.Scenarios.SteeringSpec.MaxAimRad),
        "Centre the servo's horn better, or use a servo that turns through 180°.", pulseUs => car.Centred with { AimUs = pulseUs }));

    public StepResult Centre()
    {
        static int Limited(int pulseUs) => Math.Clamp(pulseUs, BoardSettings.MinSteeringUs, BoardSettings.MaxSteeringUs);

        car.Permit($"The {servo.Part} will turn to each side. Are your fingers clear?");
        foreach (int sideUs in (int[])[-WiggleUs, WiggleUs])
        {
            car.Hold(0, servo.At(Limited(_centreUs + sideUs)), Stand.LongestHoldMs);
            car.Wait(RestS);
        }

        while (true)
        {
            (string word, _centreUs) = car.Ask<(string, int)>(
                $"The servo is at {_centreUs} µs. Type + or - to move it, or a pulse; ok when it holds the {servo.Part} straight; none if it never moved.",
                servo.Watch,
                line => line is "ok" or "none" ? (line, _centreUs)
                    : line != "" && line.All(sign => sign is '+' or '-')
                        ? (line, Limited(_centreUs + line.Sum(sign => sign == '+' ? TrimStepUs : -TrimStepUs)))
                    : int.TryParse(line, NumberStyles.None, CultureInfo.InvariantCulture, out int typedUs) && typedUs == Limited(typedUs) ? (line, typedUs)
                    : null,
                servo.At(_centreUs));
            if (word is "ok" or "none")
            {
                car.Rest();
                _moves = word == "ok";
                return _moves
                    ? StepResult.Pass($"It holds the {servo.Part} straight at {_centreUs} µs.") with
                    {
                        Setting = _centreUs == servo.CentreUs ? null : ($"{servo.Flag}-us", _centreUs),
                    }
                    : StepResult.Fail("The servo does not move. Check its supply and its signal wire.");
            }
        }
    }

    public StepResult Travel()
    {
        if (!_moves)
        {
            return StepResult.Skipped("It needs a servo that has been centred.");
        }

        int shortUs = Math.Max(servo.LeastUs, _centreUs - servo.SweepUs), longUs = Math.Min(servo.MostUs, _centreUs + servo.SweepUs);
        double shortDeg = LeftDeg(shortUs), longDeg = LeftDeg(longUs);
        car.Rest();
        double travelUs = Math.Round(10 * (longUs - shortUs) / (longDeg - shortDeg));
        if (shortDeg * longDeg >= 0 || Math.Abs(travelUs) > BoardSettings.MostTravelUs || !BoardSettings.IsTravel((int)travelUs))
        {
            return StepResult.Fail($"It should turn the {servo.Part} about equally far to each side. Check its horn and its linkage.");
        }

        double reachDeg = 10 * Math.Min(_centreUs - servo.LeastUs, servo.MostUs - _centreUs) / Math.Abs(travelUs);
        string found = $"A pulse that is {Math.Abs(travelUs)} µs {(travelUs > 0 ? "longer" : "shorter")} turns the {servo.Part} 10° to the left.";
        StepResult result = reachDeg < servo.NeededDeg * (1 - TravelSlack)
            ? StepResult.Fail($"{found} So the firmware's pulses reach {Math.Floor(reachDeg)}°, and the car counts on {servo.NeededDeg:F0}°. {servo.Remedy}")
            : StepResult.Pass(found);
        return result with { Setting = Math.Abs((travelUs / servo.TravelUs) - 1) > TravelSlack ? ($"{servo.Flag}-travel-us", (int)travelUs) : null };
    }

    private double LeftDeg(int pulseUs) => car.Ask<double>(
        $"The servo is at {pulseUs} µs. By how many degrees has it turned the {servo.Part}, and to which side as a driver would see it? (such as 12 left)",
        servo.Measure,
        line => line.Replace(',', '.').Split([' ', '°'], StringSplitOptions.RemoveEmptyEntries)
            is [var number, .., var side and ("l" or "left" or "r" or "right")]
            && double.TryParse(number, CultureInfo.InvariantCulture, out double degrees) && degrees is >= 0 and <= 90
                ? side[0] == 'l' ? degrees : -degrees
                : null,
        servo.At(pulseUs));

    /// <param name="Flag">How the flags of its settings begin.</param>
    /// <param name="Remedy">For a servo that does not reach <paramref name="NeededDeg"/>.</param>
    /// <param name="At">The car's pulses with this servo at the given one.</param>
    internal sealed record Servo(
        string Part, string Flag, Cue Watch, Cue Measure, int CentreUs, int TravelUs, int LeastUs, int MostUs, int SweepUs, double NeededDeg,
        string Remedy, Func<int, Pulses> At);
}
