using PlatoonNode.Board.Actuators;
using PlatoonNode.Board.Tests.Fakes;
using PlatoonNode.Core.Signals;

namespace PlatoonNode.Board.Tests.Drivers;

[TestClass]
public sealed class ActuatorTests
{
    [TestMethod]
    [DataRow(0, 0, 0)]
    [DataRow(16384, 2500, 0)]
    [DataRow(-16384, 0, 2500)]
    [DataRow(65535, 9999, 0)]
    [DataRow(int.MaxValue, 10000, 0)]
    [DataRow(int.MinValue, 0, 10000)]
    public void An_h_bridge_drives_one_input_and_is_off_with_both_low(int dutyQ16, int expectedA, int expectedB)
    {
        (int a, int b) = (-1, -1);
        var bridge = new HBridge(new FakePwm(duty => a = duty), new FakePwm(duty => b = duty));

        bridge.Drive(dutyQ16);
        Assert.AreEqual((expectedA, expectedB), (a, b));
        bridge.Off();
        Assert.AreEqual((0, 0), (a, b));
    }

    [TestMethod]
    [DataRow(new[] { 0.0, 0.5, 1, 2 }, new[] { 1500, 1750, 2000, 2000 }, DisplayName = "Throttle")]
    [DataRow(new[] { -0.01, -0.5, -2 }, new[] { 1456, 1230, 1000 }, DisplayName = "The brake starts outside the neutral band")]
    [DataRow(new[] { -0.5, 0, 0.05, -0.5, 0.2, 0 }, new[] { 1230, 1460, 1460, 1230, 1598, 1500 }, DisplayName = "Never brake, neutral, brake")]
    public void An_esc_gets_these_pulses(double[] duties, int[] expectedUs)
    {
        List<int> pulsesUs = [];
        var clock = new FakeClock();
        var esc = new Esc(new FakePwm(duty => pulsesUs.Add(duty * 2)), clock);

        foreach (double duty in duties)
        {
            clock.Sleep(20);
            esc.Drive((int)(duty * 65536));
        }

        esc.Off();

        CollectionAssert.AreEqual(expectedUs.Append(1500).ToArray(), pulsesUs);
    }

    [TestMethod]
    [DataRow((int)Mode.Disarmed, "#...............")]
    [DataRow((int)Mode.Cooperative, "################")]
    [DataRow((int)Mode.Degraded, ".#######.#######")]
    [DataRow((int)Mode.RangeOnly, ".#######.#######")]
    [DataRow((int)Mode.ControlledStop, "####....####....")]
    [DataRow((int)Mode.EmergencyStop, "#.#.#.#.#.#.#.#.")]
    public void The_led_shows_the_mode(int mode, string expected)
    {
        bool lit = false;
        var led = new StatusLed(new FakeOutput(() => lit = !lit));
        string shown = "";
        for (long step = 0; step < 32; step++)
        {
            led.Show(StatusLed.PatternOf((Mode)mode), (1L << 50) + (step << 17));
            shown += lit ? '#' : '.';
        }

        Assert.AreEqual(expected + expected, shown);
    }
}
