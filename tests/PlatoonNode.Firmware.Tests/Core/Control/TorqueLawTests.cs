using nanoFramework.TestFramework;
using PlatoonNode.Core.Configuration;
using PlatoonNode.Core.Numbers;
using PlatoonNode.Core.Tests.Rigs;
using static PlatoonNode.Core.Tests.Rigs.Fixed;

namespace PlatoonNode.Core.Tests.Control
{
    /// <summary>T = (r/η)·(m·u + m·g·f + C_A·v·(v + 2·τ·a)).</summary>
    [TestClass]
    public sealed class TorqueLawTests
    {
        [TestMethod]
        [DataRow(1500, 0, 0, 0)]
        [DataRow(1500, 20, 1, 2)]
        [DataRow(1500, 30, -3, -4)]
        [DataRow(40000, 40, -2, -6)] // Past what 32 bits hold.
        public void The_torque_is_that_of_the_papers_formula(int massKg, int speedMps, int accelMps2, int commandMps2)
        {
            const double RadiusOverEfficiencyM = 0.3 / 0.85;
            const double RollingMps2 = 9.81 * 0.02;
            const double DragKgPerM = 1.1;
            NodeConfig config = Rig.Car(1, 0);
            config.Actuator = Actuator.Torque;
            config.TorquePerAccelQ16 = Q(massKg * RadiusOverEfficiencyM);
            config.RollingAccelQ16 = Q(RollingMps2);
            config.DragPerMassQ32 = Q(DragKgPerM / massKg * Q16.One);
            Rig rig = new Rig(config).Arm();
            rig.Readings.SpeedQ16 = Q(speedMps);
            rig.Readings.AccelQ16 = rig.NeighbourAccelQ16 = Q(accelMps2);
            rig.LeadQ16 = Q(commandMps2 / 2.0);
            rig.Tick();

            double forceN = (massKg * (commandMps2 + RollingMps2)) + (DragKgPerM * speedMps * (speedMps + (2 * 0.5 * accelMps2)));
            AssertNear(commandMps2, rig.Outputs.CommandQ16);
            AssertNear(RadiusOverEfficiencyM * forceN, rig.Outputs.DriveQ16, 0.0001 * massKg);
        }
    }
}
