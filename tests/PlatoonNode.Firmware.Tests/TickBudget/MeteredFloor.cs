using PlatoonNode.Board.Tests.Fakes;
using PlatoonNode.Core.Radio;
using PlatoonNode.Core.Signals;
using PlatoonNode.Hardware.Provisioning;

namespace PlatoonNode.Firmware.Tests.TickBudget;

/// <summary>A platoon of the whole firmware on fake boards, with the work of each tick counted.</summary>
internal sealed class MeteredFloor
{
    public const string Image = "ESP32_REV0";

    private readonly MethodCounts _running;
    private readonly Provisioned _platoon;
    private readonly Floor _floor;
    private readonly int[] _hmacMethods;
    private readonly int[] _fakesMethods;
    private readonly List<CountedTick> _ticks = [];
    private TickWork _work = new();
    private bool _printed;

    public MeteredFloor(MethodCounts running, Provisioned platoon, long burstUs)
    {
        _running = running;
        _platoon = platoon;
        _hmacMethods = Methods(name => name is "PacketSeal.Sign" or "PacketSeal.IsAuthentic");

        // The fake board looks its pins up as it goes, which the firmware does only at boot.
        _fakesMethods = Methods(name => name.StartsWith("PinMap.", StringComparison.Ordinal) || name.EndsWith("DevKitC.Pins", StringComparison.Ordinal));
        _floor = new Floor(platoon) { Step = Count, BurstUs = burstUs };
        _floor.Wifi.OnCall = call => _work[Enum.Parse<Work>(call)]++;
        _floor.Cars.ForEach(car => car.Board.OnUse += Use);
    }

    /// <summary>The ticks of an armed platoon that speeds up, brakes hard, and loses the Wi-Fi of a follower and of the leader.</summary>
    public CountedTick[] Drive()
    {
        _floor.Driving().Cruise(6);
        _floor.Run(1.5, () => _floor.Order(0, Order.Speed, 0, -4));
        _floor.Cruise(3);
        foreach (int car in new[] { 3, 0 })
        {
            _floor.Wifi.Down.Add(_platoon.Plan.AddressOf(car));
            _floor.Cruise(0.7);
            _floor.Wifi.Down.Clear();
            _floor.Cruise(3);
        }

        return [.. _ticks.Where(tick => tick.Mode != Mode.Disarmed)];
    }

    /// <summary>The ticks of an emergency stop, in which every car tells every other.</summary>
    public CountedTick[] Stop()
    {
        _ticks.Clear();
        _floor.Cars[^1].Board.StopButton = true;
        _floor.Cruise(1);
        return [.. _ticks];
    }

    private int[] Methods(Func<string, bool> named) => [.. _running.Names.Index().Where(method => named(method.Item)).Select(method => method.Index)];

    private void Use(string device)
    {
        _printed |= device == "Say";
        Work? work = device switch
        {
            "Encoder" => Work.Encoder,
            "Button" => Work.Button,
            "Battery" => Work.Battery,
            "Range" or "Line" => Work.I2c,
            "CollectGarbage" => Work.Collection,

            // A duty reaches the driver only if it has changed, and a toggle takes some microseconds.
            "Pwm" or "Heartbeat" or "Led" or "Say" => null,
            _ => throw new AssertFailedException($"A tick uses {device}, which has no price."),
        };
        if (work is { } priced)
        {
            _work[priced]++;
        }
    }

    private void Count(FloorCar car)
    {
        int[] pwmPins = [car.Board.Pins.MotorA, car.Board.Pins.MotorB, car.Board.Pins.Steering, car.Board.Pins.Aim];
        int[] before = Array.ConvertAll(pwmPins, car.Board.Levels.GetValueOrDefault);
        TickWork work = _work = new TickWork();
        _printed = false;
        _running.Clear();
        car.Step();
        work[Work.Instruction] = _running.Instructions.Sum() - _fakesMethods.Sum(method => _running.Instructions[method]);
        work[Work.Hmac] = _hmacMethods.Sum(method => _running.Calls[method]);
        work[Work.Pwm] = pwmPins.Index().Count(pin => car.Board.Levels.GetValueOrDefault(pin.Item) != before[pin.Index]);
        Assert.AreEqual("", car.Firmware.HaltReason);

        // A car prints only at rest.
        if (!_printed)
        {
            _ticks.Add(new CountedTick(car.Id, car.Mode, work, work.Ms(Image)));
        }
    }
}

internal sealed record CountedTick(int Car, Mode Mode, TickWork Work, double Ms)
{
    public override string ToString() => $"{Ms:F1} ms ({Work.Ms("ESP32_S3_QUAD"):F1} on the S3, {Work.Ms("ESP32_REV3"):F1} at 160 MHz), {Mode}: {Work}";
}
