using nanoFramework.TestFramework;
using PlatoonNode.Board.Actuators;
using PlatoonNode.Board.Sensors;
using PlatoonNode.Board.Tests.Fakes;
using PlatoonNode.Core.Numbers;
using PlatoonNode.Sim.Vehicles;

namespace PlatoonNode.Board.Tests.Portable
{
    /// <summary>The drivers' signed shifts and bytes, which nanoCLR must work out as .NET does.</summary>
    [TestClass]
    public sealed class LapDriverTests
    {
        [TestMethod]
        [DataRow(200, 1, 1786)]
        [DataRow(200, -1, 1214)]
        [DataRow(-170, 1, 1256)]
        [DataRow(-170, -4, 2000)]
        public void A_servo_gets_the_pulse_for_its_angle(int travelUs, int quarterRadians, int pulseUs)
        {
            int written = 0;
            new ServoDriver(new FakePwm(duty => written = duty), new FakeClock(), 1500, travelUs, 1000, 2000).Turn(quarterRadians * (Q16.One / 4));
            Assert.AreEqual(pulseUs, 2 * written);
        }

        [TestMethod]
        public void The_line_sensor_is_read_and_set_up_again_after_a_dip()
        {
            var chip = new LineBarModel { Dark = 0xC0 };
            var bar = new LineBar(chip, new BusWatch(new FakeClock()));
            bar.Start();
            Assert.AreEqual((byte)0xC0, bar.Read());

            chip.PowerOn();
            Assert.AreEqual(0, bar.Read() | bar.Read());
            Assert.AreEqual((byte)0xC0, bar.Read());
        }
    }
}
