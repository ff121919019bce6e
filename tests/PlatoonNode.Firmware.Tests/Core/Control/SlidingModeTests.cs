using nanoFramework.TestFramework;
using PlatoonNode.Core.Configuration;
using PlatoonNode.Core.Tests.Rigs;
using static PlatoonNode.Core.Tests.Rigs.Fixed;

namespace PlatoonNode.Core.Tests.Control
{
    /// <summary>ũ = u − k_s·sign(s), with s = τ·a + v − ∫u dt, k_s = 0.5 and τ = 0.5 s.</summary>
    [TestClass]
    public sealed class SlidingModeTests
    {
        [TestMethod]
        [DataRow(1)]
        [DataRow(0)]
        [DataRow(-1)]
        public void With_no_layer_the_least_straying_gets_the_whole_gain(int strayQ16)
        {
            Rig rig = new Rig(Car(0)).Arm();
            rig.Readings.SpeedQ16 = strayQ16;
            rig.Tick();

            Assert.AreEqual(-strayQ16 * Q(0.5), rig.Outputs.CommandQ16);
        }

        [TestMethod]
        [DataRow(125, -250)]
        [DataRow(250, -500)]
        [DataRow(900, -500)]
        [DataRow(-50, 100)]
        [DataRow(-900, 500)]
        public void Inside_the_layer_the_term_is_proportional(int strayMmPerS, int termMmPerS2)
        {
            Rig rig = new Rig(Car(0.25)).Arm();
            rig.Readings.SpeedQ16 = Q(strayMmPerS / 1000.0);
            rig.Tick();

            AssertNear(termMmPerS2 / 1000.0, rig.Outputs.CommandQ16);
        }

        [TestMethod]
        public void Acceleration_counts_through_the_lag()
        {
            Rig rig = new Rig(Car(0.25)).Arm();
            rig.Readings.AccelQ16 = rig.NeighbourAccelQ16 = Q(0.25);
            rig.Tick();

            AssertNear(-0.25, rig.Outputs.CommandQ16);
        }

        [TestMethod]
        public void A_car_that_ignores_its_command_is_pushed_harder()
        {
            Rig rig = new Rig(Car(0.25)).Arm();
            rig.LeadQ16 = Q(0.25);
            rig.Run(11);

            // u = 0.5 for ten ticks leaves s = −0.1.
            AssertNear(0.5 + 0.2, rig.Outputs.CommandQ16);
        }

        [TestMethod]
        public void It_does_not_wind_up_while_the_command_is_limited()
        {
            NodeConfig config = Car(0.25);
            config.MaxAccelQ16 = Q(1);
            Rig rig = new Rig(config).Arm();
            rig.LeadQ16 = Q(5);
            rig.Run(2 * Rig.Second);
            AssertNear(1, rig.Outputs.CommandQ16);

            rig.LeadQ16 = 0;
            rig.Tick();
            AssertNear(0, rig.Outputs.CommandQ16);
        }

        private static NodeConfig Car(double layerMps)
        {
            NodeConfig config = Rig.Car(1, 0);
            config.SlidingGainQ16 = Q(0.5);
            config.SlidingLayerQ16 = Q(layerMps);
            return config;
        }
    }
}
