using PlatoonNode.Hardware.Provisioning;
using PlatoonNode.Hardware.Radio;
using PlatoonNode.Sim.Records.Drives;
using PlatoonNode.Sim.Station;

namespace PlatoonNode.Hardware.BringUp;

/// <summary>The bring-up's steps, in their order. A new one is a method and a line here; what it reads from the car is a Gauge.</summary>
internal static class Checklist
{
    /// <param name="waitS">For the car's first answer.</param>
    public static List<(string Name, StepResult Result)> Run(CarOnStand car, double waitS)
    {
        var wheels = new WheelSteps(car);
        var range = new RangeSteps(car);
        ServoSteps steering = ServoSteps.OfSteering(car), aim = ServoSteps.OfAim(car);
        (string Name, Func<StepResult> Run)[] onTrack =
        [
            ("Steering travel", steering.Travel),
            ("Aim", aim.Centre),
            ("Aim travel", aim.Travel),
            ("Line sensor", () => SensorSteps.Line(car)),
        ];
        (string Name, Func<StepResult> Run)[] steps =
        [
            ("Boot", () => Boot(car, waitS)),
            ("Stop button", () => SensorSteps.StopButton(car)),
            ("Battery", () => SensorSteps.Battery(car)),
            ("Range sensor", range.OnStand),
            ("Motor", wheels.Motor),
            ("Encoder", wheels.Encoder),
            ("Steering", steering.Centre),
            .. car.Config.LapQ16 == 0 ? [] : onTrack,
            ("Tick", () => TickStep.Measure(car)),
            ("Clear road", range.ClearRoad),
            ("Reach", range.Reach),
        ];

        List<(string Name, StepResult Result)> results = [];
        foreach (var (name, run) in steps)
        {
            if (results is [(_, { Verdict: not Verdict.Pass }), ..])
            {
                results.Add((name, StepResult.Skipped("It needs a car that has booted well.")));
                continue;
            }

            car.Tell($"\n{results.Count + 1} of {steps.Length}: {name}");
            results.Add((name, Try(run)));
            car.Tell($"{results[^1].Result.Verdict}. {results[^1].Result.Text}");
        }

        return results;
    }

    private static StepResult Try(Func<StepResult> step)
    {
        try
        {
            return step();
        }
        catch (StepEndedException end)
        {
            return end.Result;
        }
    }

    /// <summary>The later steps work their corrections out from the folder's settings, so the car must have those.</summary>
    private static StepResult Boot(CarOnStand car, double waitS) =>
        car.Read(waitS).Fingerprint != ProvisionedCars.FingerprintOf(car.Config)
            ? StepResult.Fail($"The car answers, but {BoardNews.OtherSettings}.")
            : StepResult.Pass($"The car answers, with the provisioned settings.{Describe(car.Link.Board.Status)}");

    private static string Describe(BoardStatus? status) => status is null ? ""
        : $" Last reset: {PlainWords.Of(status.Reset)}.{(status.FreeHeapBytes is { } free ? $" Free heap: {free / 1000} kB." : "")}";
}
