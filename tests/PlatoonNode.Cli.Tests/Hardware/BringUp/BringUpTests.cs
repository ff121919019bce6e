using PlatoonNode.Core.Signals;
using PlatoonNode.Hardware.BringUp;
using PlatoonNode.Hardware.Floor;

namespace PlatoonNode.Hardware.Tests.BringUp;

[TestClass]
public sealed class BringUpTests
{
    [TestMethod]
    [DataRow(2, false, false, "")]
    [DataRow(2, true, false, "Motor")]
    [DataRow(2, false, true, "Encoder")]
    [DataRow(2, true, true, "Motor Encoder")]
    [DataRow(1, false, false, "")]
    [DataRow(1, true, false, "Motor")]
    public void Just_the_parts_that_are_swapped_fail(int channels, bool motor, bool encoder, string failed)
    {
        var rig = new FloorRig($"follower.encoder_channels={channels}");
        var results = Run(rig, new Student(OnStand(rig, [.. Enum.GetValues<Swap>().Where(swap => swap == Swap.Motor ? motor : encoder)])));

        var failures = results.Where(step => step.Result.Verdict != Verdict.Pass).ToArray();
        Assert.AreEqual(failed, string.Join(' ', failures.Select(step => step.Name)), string.Join('\n', results));
        Assert.IsTrue(failures.All(step => step.Result.Text.Contains("swapped")));
    }

    [TestMethod]
    public void It_finds_the_trim_the_setback_and_the_batterys_scale_and_latches_no_stop()
    {
        var rig = new FloorRig();
        var found = Run(rig, new Student(OnStand(rig)) { MeterV = "8,5 V" })
            .Select(step => step.Result.Setting).OfType<(string Flag, int Value)>().ToDictionary();

        Assert.AreEqual(StandCar.StraightUs, found["--steering-us"]);
        Assert.AreEqual(StandCar.SetbackMm, found["--range-setback-mm"], 12.0);
        Assert.AreEqual(13640 * 8.5 / 7.8, found["--battery-full-scale-mv"], 100.0);
        Assert.IsTrue(rig.Causes.All(cause => cause == Cause.NotArmed));
    }

    [TestMethod]
    [DataRow(false, "24", "")]
    [DataRow(true, "24", "Line sensor")]
    [DataRow(false, "35", "Steering travel")]
    public void On_a_track_it_finds_both_servos_and_fails_a_reversed_line_sensor_or_too_little_lock(bool reversed, string lockDeg, string failed)
    {
        var rig = new FloorRig([.. FloorRig.Oval, $"follower.max_steer_deg={lockDeg}"]);
        var results = Run(rig, new Student(OnStand(rig, reversed ? [Swap.LineSensor] : [])));

        var found = results.Select(step => step.Result.Setting).OfType<(string Flag, int Value)>().ToDictionary();
        Assert.AreEqual(failed, string.Join(' ', results.Where(step => step.Result.Verdict != Verdict.Pass).Select(step => step.Name)), string.Join('\n', results));
        Assert.AreEqual(StandCar.SteeringTravelUs, found["--steering-travel-us"], 6.0);
        Assert.AreEqual(StandCar.AheadUs, found["--aim-us"]);
        Assert.AreEqual(StandCar.AimTravelUs, found["--aim-travel-us"], 2.0);
    }

    [TestMethod]
    [DataRow("no")]
    [DataRow("skip")]
    [DataRow(null)]
    public void Nothing_spins_without_a_yes(string consent)
    {
        var rig = new FloorRig();
        StandCar car = OnStand(rig);

        var results = Run(rig, new Student(car) { Consent = consent });

        Assert.AreSequenceEqual(["Motor", "Encoder", "Steering"], results.Where(step => step.Result.Verdict == Verdict.Skipped).Select(step => step.Name));
        Assert.AreEqual("the wheels did not turn", car.Follow(Cue.WatchWheels));
    }

    [TestMethod]
    public void A_button_and_a_range_sensor_that_see_nothing_fail()
    {
        var rig = new FloorRig();
        var results = Run(rig, new Student(OnStand(rig)) { Ignores = [Cue.PressButton, Cue.PlaceCard] });
        Assert.AreSequenceEqual(["Stop button", "Range sensor", "Reach"], results.Where(step => step.Result.Verdict == Verdict.Fail).Select(step => step.Name));
    }

    [TestMethod]
    [DataRow("follower.range_reach_m=2.3", "Reach", "set range_reach_m = 1.")]
    [DataRow("follower.range_height_m=0.04", "Clear road Reach", "Raise the sensor")]
    public void On_the_floor_it_finds_a_reach_that_is_too_short_and_a_sensor_that_is_too_low(string setting, string failed, string advice)
    {
        var rig = new FloorRig(setting);
        var failures = Run(rig, new Student(OnStand(rig))).Where(step => step.Result.Verdict != Verdict.Pass).ToArray();

        Assert.AreEqual(failed, string.Join(' ', failures.Select(step => step.Name)), string.Join('\n', failures));
        Assert.IsTrue(failures.All(step => step.Result.Text.Contains(advice)), string.Join('\n', failures));
    }

    [TestMethod]
    public void An_interruption_ends_a_hold_at_once()
    {
        var rig = new FloorRig();
        StandCar car = OnStand(rig);
        using var interruption = new CancellationTokenSource();
        var stand = new CarOnStand(rig.OpenService(), 1, new Student(car), interruption.Token);
        stand.Read();
        stand.Hold(20_000, stand.Centred with { SteeringUs = 1700 }, 1500);
        stand.Wait(0.2);
        Assert.AreEqual(1700 - StandCar.StraightUs, car.Wheels.OffCentreUs, 2.0);

        interruption.Cancel();
        Assert.Throws<OperationCanceledException>(() => stand.Wait(1));
        new CarOnStand(rig.OpenService(), 1, new Student(car), CancellationToken.None).Wait(0.1);

        Assert.AreEqual(1500 - StandCar.StraightUs, car.Wheels.OffCentreUs, 2.0);
    }

    [TestMethod]
    public void A_car_that_is_off_fails_the_first_step_and_is_asked_nothing()
    {
        var rig = new FloorRig();
        rig.SwitchOff(1);
        var results = Run(rig, new Student(null));
        Assert.Contains("nothing has come from it", results[0].Result.Text);
        Assert.IsTrue(results.Skip(1).All(step => step.Result.Verdict == Verdict.Skipped));
    }

    [TestMethod]
    public void A_board_with_older_firmware_is_named_and_refused()
    {
        var rig = new FloorRig();
        rig.MakeOld(1);

        var results = Run(rig, new Student(OnStand(rig)));

        Assert.Contains("it runs older firmware, so run `platoon flash`", results[0].Result.Text);
        Assert.IsTrue(results.Skip(1).All(step => step.Result.Verdict == Verdict.Skipped));
    }

    private static StandCar OnStand(FloorRig rig, params Swap[] swaps)
    {
        var car = new StandCar(rig.Scenario, 1, swaps, rig.Time);
        rig.Boot(1, body: car);
        return car;
    }

    private static List<(string Name, StepResult Result)> Run(FloorRig rig, IPerson person) =>
        Checklist.Run(new CarOnStand(rig.OpenService(), 1, person, CancellationToken.None), waitS: 5);

    /// <summary>Does as asked, and thinks for longer than one hold lasts.</summary>
    private sealed class Student(StandCar car) : IPerson
    {
        public string Consent { get; init; } = "Yes";

        public string MeterV { get; init; } = "";

        public Cue[] Ignores { get; init; } = [];

        public void Tell(string text) => Assert.DoesNotContain("is not an answer", text);

        public string Ask(string question, Cue cue, int cardMm, Action meanwhile)
        {
            string[] words = car.Follow(Ignores.Contains(cue) ? Cue.None : cue, cardMm)?.Split(' ');
            string seen = words?[^1];
            for (int step = 0; step < 200; step++)
            {
                meanwhile();
            }

            Assert.IsTrue(cue is not (Cue.TapeLeft or Cue.TapeRight) || car.Wheels.OffCentreUs == 1500 - StandCar.StraightUs, "The wheels moved beside a hand.");
            return cue switch
            {
                Cue.None => Consent,
                Cue.ReadMeter => MeterV,
                Cue.WatchWheels => seen,
                Cue.MeasureSteering or Cue.MeasureAim => $"{words[^2]}° {seen}",
                Cue.WatchAim => seen switch { "left" => "-", "right" => "+", _ => "ok" },
                Cue.WatchSteering => seen switch { "left" => "+", "right" => "-", _ => "ok" },
                _ => "",
            };
        }
    }
}
