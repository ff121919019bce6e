using PlatoonNode.Core.Numbers;

namespace PlatoonNode.Core.Configuration
{
    /// <summary>Opens a configuration from before release 0.3.0, whose guard had two more rules. Each becomes a number in the table of limits.</summary>
    internal static class FormerGuard
    {
        private const int RoadSpeedQ16 = 40 * Q16.One;

        /// <summary>
        /// A stop was at least <see cref="NodeConfig.GuardRollQ16"/> seconds of the car's speed. With <see cref="NodeConfig.GuardYields"/>,
        /// the guard asked for no more than 7/8 of the gap behind a car as fast.
        /// </summary>
        public static NodeConfig Migrated(NodeConfig stored)
        {
            bool yields = stored.GuardYields;
            if (!yields && stored.GuardRollQ16 == 0)
            {
                return stored;
            }

            // v·T is never more than b·(T − ρ)²/2 + v·ρ + v²/2b.
            NodeConfig c = stored.Copy();
            long longerQ16 = Q16.AtLeast(c.GuardRollQ16 - c.GuardReactionQ16, 0);
            long marginQ16 = Q16.AtLeast(c.GuardMarginQ16, (longerQ16 * longerQ16 >> 17) * c.GuardBrakingQ16 >> 16);
            c.GuardMarginQ16 = (int)Q16.AtMost(marginQ16, yields ? 3L * c.GapQ16 / 4 : NodeConfig.MaxGapM * Q16.One);
            if (yields)
            {
                long speedQ16 = Q16.AtLeast(c.Actuator == Actuator.Duty ? c.FastestQ16() : Q16.AtMost(c.MaxSpeedQ16, RoadSpeedQ16), Q16.One / 10);
                long brakingQ16 = Q16.DivideSaturating(speedQ16, 2L * c.GuardBrakingQ16) - Q16.DivideSaturating(speedQ16, 2L * c.AheadBrakingQ16);
                long spareQ16 = Q16.DivideSaturating((7L * c.GapQ16 / 8) - c.GuardMarginQ16, speedQ16);
                c.AheadDelayQ16 = (int)Q16.Clamp(c.GuardReactionQ16 + brakingQ16 - c.HeadwayQ16 - spareQ16, 0, NodeConfig.LongestGuardTimeS * Q16.One);
            }

            return c;
        }
    }
}
