using System;
using nanoFramework.TestFramework;
using PlatoonNode.Core.Configuration;
using PlatoonNode.Core.Numbers;
using PlatoonNode.Core.Radio;
using PlatoonNode.Core.Signals;
using PlatoonNode.Core.Tests.Rigs;
using static PlatoonNode.Core.Tests.Rigs.Fixed;

namespace PlatoonNode.Core.Tests.Estimation
{
    /// <summary>A leader that has only an encoder and a duty, on a motor that is 10 % weaker than it believes.</summary>
    [TestClass]
    public sealed class MotorCarTests
    {
        private const double MetresPerCount = 0.004;

        [TestMethod]
        [DataRow(0)]
        [DataRow(int.MaxValue - 1000)]
        public void It_finds_and_holds_its_speed_even_while_the_count_wraps(int firstCount)
        {
            var car = new MotorCar(firstCount);
            car.Drive(1.5, 6);

            car.Rig.AssertIn(Mode.Cooperative, Cause.None);
            AssertNear(1.5, Q(car.SpeedMps), 0.05);
            AssertNear(car.SpeedMps, BitConverter.ToInt32(car.Rig.Outputs.Beacon, Packet.SpeedAt), 0.05);
            AssertNear(car.PositionM, BitConverter.ToInt32(car.Rig.Outputs.Beacon, Packet.PositionAt), 0.05);
        }

        [TestMethod]
        public void An_emergency_stop_ends_at_rest_with_the_motor_off()
        {
            var car = new MotorCar(0);
            car.Drive(1.5, 4);
            car.Rig.Send(Order.Stop);
            car.Drive(1.5, 3);

            AssertNear(0, Q(car.SpeedMps), 0.01);
            Assert.AreEqual(0L, car.Rig.Outputs.DriveQ16);
        }

        [TestMethod]
        public void A_stuck_encoder_stops_the_car_until_it_is_armed_again()
        {
            var car = new MotorCar(0);
            car.Drive(1.5, 4);
            car.Stuck = true;
            car.Drive(1.5, 4);
            AssertNear(0, Q(car.SpeedMps), 0.01);

            car.Stuck = false;
            car.Drive(0, 2);
            car.Rig.AssertIn(Mode.ControlledStop, Cause.EncoderFault);
            car.Rig.Arm();
        }

        [TestMethod]
        [DataRow(200)]
        [DataRow(-200)]
        public void One_jump_of_the_count_is_not_believed(int counts)
        {
            var car = new MotorCar(0);
            car.Drive(1.5, 4);
            car.Rig.Readings.EncoderCount += counts;
            car.Drive(1.5, 1);

            car.Rig.AssertIn(Mode.Cooperative, Cause.None);
            AssertNear(car.PositionM, BitConverter.ToInt32(car.Rig.Outputs.Beacon, Packet.PositionAt), 0.05);
        }

        private sealed class MotorCar
        {
            public readonly Rig Rig;
            public double SpeedMps;
            public double PositionM;
            public bool Stuck;

            public MotorCar(int firstCount)
            {
                NodeConfig config = Rig.Car(0);
                config.Actuator = Actuator.Duty;
                config.TauQ16 = Q(0.3);
                config.TopSpeedQ16 = Q(4);
                config.MotorLagQ16 = Q(0.5);
                config.MetresPerCountQ32 = Q(MetresPerCount * Q16.One);
                config.MaxAccelQ16 = Q(2);
                config.MaxBrakingQ16 = Q(4);
                Rig = new Rig(config);
                Rig.Readings.RangeMm = Readings.RangeClear;
                Rig.Readings.EncoderCount = firstCount;
                Rig.Arm();
            }

            public void Drive(double speedMps, int seconds)
            {
                Rig.OrderedSpeedQ16 = Q(speedMps);
                for (int tick = 0; tick < seconds * Rig.Second; tick++)
                {
                    int counts = (int)(PositionM / MetresPerCount);
                    SpeedMps += ((3.6 * Rig.Outputs.DriveQ16 / Q16.One) - SpeedMps) / 0.5 / Rig.Second;
                    PositionM += SpeedMps / Rig.Second;
                    Rig.Readings.EncoderCount += Stuck ? 0 : (int)(PositionM / MetresPerCount) - counts;
                    Rig.Tick();
                }
            }
        }
    }
}
