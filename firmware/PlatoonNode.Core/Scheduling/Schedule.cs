using PlatoonNode.Core.Configuration;
using PlatoonNode.Core.Numbers;

namespace PlatoonNode.Core.Scheduling
{
    /// <summary>
    /// The node's own time, and the one table of what runs in which tick. All that the table does not name runs in every tick.
    /// Every timer in the core counts this time and none counts ticks, so a tick that is late or lost needs no further care.
    /// </summary>
    internal sealed class Schedule
    {
        /// <summary>A time that has always passed.</summary>
        public const long LongAgoUs = -(1L << 40);

        // After a stall this long, a car without power has stopped and every timeout has run out. No step counts for more.
        private const int LongestStepUs = 20 * Time.SecondUs;

        public readonly ScheduledTask Beacon;

        /// <summary>The range monitor holds the measured gap against the radio.</summary>
        public readonly ScheduledTask RangeCheck;

        /// <summary>A car that has reached the end of a leg of its track looks up the next.</summary>
        public readonly ScheduledTask MapLookup;

        /// <summary>Since the first tick. It never goes back, and setting the platoon's clock does not move it.</summary>
        public long NowUs;

        /// <summary>Since the tick before.</summary>
        public long ElapsedUs;

        /// <summary>What this tick has had to do so far.</summary>
        public Work Done;

        private readonly long _nextTickUs;
        private long _originUs;
        private long _lawSkippedUs;

        public Schedule(NodeConfig config)
        {
            int tickUs = config.TickUs;
            long beaconUs = (long)config.BeaconTicks * tickUs;

            // Only a scale car has to fit a board's tick. And if every tick brings a range sample, there is no quiet one to wait for.
            long checkUs = config.Actuator == Actuator.Duty ? 100 * Time.MillisecondUs : tickUs;
            long lookupUs = config.RangePeriodUs > tickUs ? tickUs + (40 * Time.MillisecondUs) : tickUs;

            // A beacon that has once given way to a range sample stays in the ticks between the samples.
            long latestBeaconUs = beaconUs + (BeaconAvoidsRange(config) ? tickUs : 0);

            // Each row is a period, the longest period, and the work that the task gives way to until then.
            Beacon = new ScheduledTask(this, tickUs, beaconUs, latestBeaconUs, Work.RangeSample);
            RangeCheck = new ScheduledTask(this, tickUs, tickUs, checkUs, Work.GapCorrection | Work.ClockExchange);
            MapLookup = new ScheduledTask(this, tickUs, tickUs, lookupUs, Work.RangeSample);
            _nextTickUs = 3L * tickUs / 2;
        }

        /// <summary>Whether a scale car's range samples and its beacons can keep to different ticks.</summary>
        public static bool BeaconAvoidsRange(NodeConfig config)
        {
            return config.Actuator == Actuator.Duty && config.RangePeriodUs == 2 * config.TickUs && config.BeaconTicks % 2 == 0;
        }

        /// <summary>Takes the board's clock in the first tick as the origin.</summary>
        public void Start(long clockUs)
        {
            _originUs = clockUs;
        }

        public void BeginTick(long clockUs, Work sampled = Work.None)
        {
            // Unsigned, one comparison also finds a clock that has gone back.
            if ((ulong)(ElapsedUs = clockUs - _originUs - NowUs) > LongestStepUs)
            {
                ElapsedUs = Q16.Clamp(ElapsedUs, 0, LongestStepUs);
                _originUs = clockUs - NowUs - ElapsedUs;
            }

            NowUs += ElapsedUs;
            Done = sampled;
        }

        public void Note(Work work)
        {
            Done |= work;
        }

        /// <summary>
        /// The law gives way in a tick that carries out an order or meets new conditions, and its last command then stands.
        /// It does not give way twice in a row, unless the mode or its cause has changed.
        /// </summary>
        public bool LawGivesWay(bool causeChanged)
        {
            if (!causeChanged && NowUs - _lawSkippedUs < _nextTickUs)
            {
                return false;
            }

            _lawSkippedUs = NowUs;
            return true;
        }
    }
}
