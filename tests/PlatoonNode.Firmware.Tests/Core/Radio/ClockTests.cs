using System.Collections;
using nanoFramework.TestFramework;
using PlatoonNode.Core.Configuration;
using PlatoonNode.Core.Signals;
using PlatoonNode.Core.Tests.Rigs;

namespace PlatoonNode.Core.Tests.Radio
{
    /// <summary>Three real nodes in a line, each on its own clock, passing their real beacons back and forth.</summary>
    [TestClass]
    public sealed class ClockTests
    {
        private const int ToleranceUs = 2000;

        [TestMethod]
        [DataRow(1)]
        [DataRow(2)]
        [DataRow(5)]
        public void The_leaders_time_passes_down_the_line_whatever_the_delay(int delayTicks)
        {
            var line = new Line(delayTicks);
            line.Run(4 * Rig.Second);

            line.AssertOnOneClock();
        }

        [TestMethod]
        public void A_clock_that_runs_fast_is_kept_in_step_and_never_goes_back()
        {
            var line = new Line(1);
            line.Run(2 * Rig.Second);
            for (int tick = 0; tick < 30 * Rig.Second; tick++)
            {
                // 200 ppm would be 6 ms by the end.
                long beforeUs = line.Cars[1].NowUs;
                line.Cars[1].Readings.ClockUs += 4;
                line.Run(1);
                Assert.IsTrue(line.Cars[1].NowUs - beforeUs > 0);
            }

            line.AssertOnOneClock();
        }

        [TestMethod]
        [DataRow(0, 3)]
        [DataRow(1, 1)]
        public void A_rebooted_car_is_soon_heard_again(int car, int withinS)
        {
            var line = new Line(1);
            line.Run(2 * Rig.Second);
            line.Boot(car, 0x0777_0000_1111_2222);
            line.Run(withinS * Rig.Second);

            line.AssertOnOneClock();
        }

        [TestMethod]
        public void A_recording_of_an_earlier_run_cannot_set_the_clock()
        {
            var line = new Line(1);
            line.Run(2 * Rig.Second);
            line.Boot(1, 0x0777_0000_1111_2222);
            Rig car = line.Cars[1];
            for (int sent = 0; sent < line.Sent.Count; sent += line.Cars.Length)
            {
                car.Sense();
                car.Receive((byte[])line.Sent[sent]);
                car.Node.Act();
            }

            Assert.AreEqual(0, car.Node.Counters.Accepted);
            Assert.IsTrue((car.Outputs.FailedChecks & ArmingChecks.NoClock) != 0);
        }

        private sealed class Line
        {
            public readonly Rig[] Cars = new Rig[3];

            /// <summary>Every beacon, by tick and then by car.</summary>
            public readonly ArrayList Sent = new ArrayList();

            private readonly int _delayTicks;

            public Line(int delayTicks)
            {
                _delayTicks = delayTicks;
                Boot(0, long.MaxValue - 1_000_000);
                Boot(1, -0x1234_5678_9ABC_DEF0);
                Boot(2, 42);
            }

            public void Boot(int car, long nonce)
            {
                NodeConfig config = car == 0 ? Rig.Car(0) : Rig.Car(car, car - 1);
                config.SharedClock = false;
                Cars[car] = new Rig(config, nonce);
            }

            public void Run(int ticks)
            {
                for (int tick = 0; tick < ticks; tick++)
                {
                    int arriving = Sent.Count - (_delayTicks * Cars.Length);
                    foreach (Rig car in Cars)
                    {
                        car.Sense();
                        Sent.Add(car.Outputs.Beacon.Clone());
                        for (int from = 0; arriving >= 0 && from < Cars.Length; from++)
                        {
                            car.Receive((byte[])Sent[arriving + from]);
                        }

                        car.Node.Act();
                    }
                }
            }

            public void AssertOnOneClock()
            {
                for (int car = 1; car < Cars.Length; car++)
                {
                    long errorUs = Cars[car].NowUs - Cars[0].NowUs;
                    Assert.IsTrue(errorUs > -ToleranceUs && errorUs < ToleranceUs, "Car " + car + " is off by " + errorUs + " us.");
                    Assert.AreEqual(0, (int)(Cars[car].Outputs.FailedChecks & (ArmingChecks.NoClock | ArmingChecks.NeighbourSilent)));
                }
            }
        }
    }
}
