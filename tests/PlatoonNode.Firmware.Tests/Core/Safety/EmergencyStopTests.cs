using nanoFramework.TestFramework;
using PlatoonNode.Core.Configuration;
using PlatoonNode.Core.Radio;
using PlatoonNode.Core.Signals;
using PlatoonNode.Core.Tests.Rigs;
using static PlatoonNode.Core.Tests.Rigs.Fixed;

namespace PlatoonNode.Core.Tests.Safety
{
    [TestClass]
    public sealed class EmergencyStopTests
    {
        [TestMethod]
        [DataRow((int)Cause.StopButton)]
        [DataRow((int)Cause.StopCommand)]
        [DataRow((int)Cause.StopRelayed)]
        public void It_brakes_at_once_and_latches_until_disarmed_at_rest(int cause)
        {
            Rig rig = Stopping((Cause)cause);
            Assert.IsTrue(rig.Outputs.CommandQ16 < 0);

            rig.Run(2 * Rig.Second);
            rig.Send(Order.Arm);
            rig.Send(Order.Disarm);
            rig.Run(2);
            rig.AssertIn(Mode.EmergencyStop, (Cause)cause);

            rig.Readings.SpeedQ16 = 0;
            rig.Run(Rig.Second);
            rig.Send(Order.Disarm);
            rig.Run(Rig.Second);
            rig.AssertIn(Mode.Disarmed, Cause.NotArmed);
            rig.Arm();
        }

        [TestMethod]
        public void One_cars_beacon_stops_another_that_is_not_its_neighbour()
        {
            Rig stopping = Stopping(Cause.StopButton);
            stopping.Sense();
            Assert.AreEqual(Packet.Everyone, stopping.Outputs.AlsoTo);

            Rig leader = new Rig(Rig.Car(0)).Arm();
            leader.Run(1);
            leader.Sense();
            leader.Receive(stopping.Outputs.Beacon);
            leader.Node.Act();
            leader.AssertIn(Mode.EmergencyStop, Cause.StopRelayed);
        }

        [TestMethod]
        public void The_alarm_of_a_car_not_yet_released_does_not_latch_a_released_one()
        {
            Rig rig = Stopping(Cause.StopCommand);
            rig.Readings.SpeedQ16 = 0;
            rig.Send(Order.Disarm);
            rig.Sense();
            rig.Receive(rig.Beacon(1, 0, Packet.Everyone));
            rig.Node.Act();

            rig.AssertIn(Mode.Disarmed, Cause.NotArmed);
        }

        [TestMethod]
        public void A_button_that_is_still_held_cannot_be_released()
        {
            Rig rig = Rig.Follower();
            rig.Readings.StopButton = true;
            rig.Tick();
            rig.Send(Order.Disarm);
            rig.Run(2);

            rig.AssertIn(Mode.EmergencyStop, Cause.StopButton);
        }

        [TestMethod]
        public void It_does_not_switch_on_the_motor_of_a_disarmed_car()
        {
            NodeConfig config = Rig.Car(2, 1, 0);
            config.Actuator = Actuator.Duty;
            var rig = new Rig(config);
            for (int tick = 0; tick < Rig.Second; tick++)
            {
                rig.Readings.EncoderCount += 5;
                rig.Tick();
            }

            rig.Send(Order.Stop);

            rig.AssertIn(Mode.EmergencyStop, Cause.StopCommand);
            Assert.AreEqual(0L, rig.Outputs.DriveQ16);
        }

        [TestMethod]
        public void A_road_car_that_rolls_while_disarmed_brakes()
        {
            var rig = new Rig(Rig.Car(2, 1, 0));
            rig.Readings.SpeedQ16 = Q(1);
            rig.Run(Rig.Second);

            rig.AssertIn(Mode.Disarmed, Cause.NotArmed);
            Assert.IsTrue(rig.Outputs.DriveQ16 < 0);
        }

        private static Rig Stopping(Cause cause)
        {
            Rig rig = Rig.Follower();
            rig.Readings.SpeedQ16 = Q(1);
            rig.LeadQ16 = Q(1);
            rig.Readings.StopButton = cause == Cause.StopButton;
            rig.Sense();
            rig.Readings.StopButton = false;
            rig.Receive(cause == Cause.StopCommand ? rig.Command(Order.Stop, rig.NowUs) : rig.Beacon(1, 0, cause == Cause.StopRelayed ? Packet.Everyone : Packet.Nobody));
            rig.Node.Act();
            rig.AssertIn(Mode.EmergencyStop, cause);
            return rig;
        }
    }
}
