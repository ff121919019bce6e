using PlatoonNode.Core.Configuration;
using PlatoonNode.Core.Estimation;
using PlatoonNode.Core.Monitors;
using PlatoonNode.Core.Radio;
using PlatoonNode.Core.Safety;
using PlatoonNode.Core.Signals;
using PlatoonNode.Core.Spacing;
using static PlatoonNode.Core.Tests.Rigs.Fixed;

namespace PlatoonNode.Core.Tests.Rigs
{
    /// <summary>The limiter and its guard alone, told exactly what their bounds are.</summary>
    internal sealed class LimiterRig
    {
        /// <summary>At 2 m/s this car needs 0.75 m behind a car as fast, and 1.25 m before a wall.</summary>
        public readonly NodeConfig Config = new NodeConfig
        {
            Id = 1,
            Actuator = Actuator.Duty,
            Guard = true,
            GapQ16 = Q(4),
            TauQ16 = Q(0.5),
            MaxAccelQ16 = Q(2),
            MaxBrakingQ16 = Q(6),
            GuardMarginQ16 = Q(0.25),
            GuardReactionQ16 = Q(0.25),
            GuardBrakingQ16 = Q(4),
            AheadBrakingQ16 = Q(4),
            AheadDelayQ16 = 0,
        };

        public int SpeedQ16 = Q(2);
        public int AccelQ16;
        public int GapQ16 = Q(100);
        public int AheadSpeedQ16 = Q(2);
        public bool Manoeuvred;
        public Cause Cause;
        public int TrackLimitQ16;

        public bool Intervened { get; private set; }

        public long CeilingQ16 { get; private set; }

        public int Limit(int commandQ16)
        {
            var own = new ExactMotion(0) { SpeedQ16 = SpeedQ16, AccelQ16 = AccelQ16 };
            var bounds = new GivenBounds { GapQ16 = GapQ16, AheadSpeedQ16 = AheadSpeedQ16, SpeedQ16 = SpeedQ16 > 0 ? SpeedQ16 : 0 };
            var limiter = new Limiter(Config, own, bounds, new SpacingReference(Config, new NeighbourTable(Config)) { Reformed = Manoeuvred });
            if (TrackLimitQ16 != 0)
            {
                limiter.LimitSpeed(TrackLimitQ16);
            }

            long limitedQ16 = limiter.Limit(commandQ16, ModeTable.Row(Cause).Mode, Cause);
            Intervened = limiter.Intervened;
            CeilingQ16 = limiter.CeilingQ16;
            return (int)limitedQ16;
        }

        private sealed class GivenBounds : Bounds
        {
            public override void Update()
            {
            }
        }
    }
}
