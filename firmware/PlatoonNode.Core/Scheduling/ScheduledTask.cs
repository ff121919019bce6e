namespace PlatoonNode.Core.Scheduling
{
    /// <summary>A row of the <see cref="Schedule"/>: work that need not run in every tick, and so need not add to the worst one.</summary>
    internal sealed class ScheduledTask
    {
        /// <summary>The task never has to wait.</summary>
        public readonly bool RunsEachTick;

        /// <summary>The time that the last run stood for. It does not make up for more than the longest period and a tick.</summary>
        public long SpanUs;

        private readonly Schedule _schedule;
        private readonly long _periodUs;
        private readonly long _longestUs;
        private readonly long _mostSpanUs;
        private readonly Work _givesWayTo;
        private long _waitedUs;

        public ScheduledTask(Schedule schedule, int tickUs, long periodUs, long longestUs, Work givesWayTo)
        {
            _schedule = schedule;
            _periodUs = ShortestWaitUs(periodUs, tickUs);
            _longestUs = ShortestWaitUs(longestUs, tickUs);

            // A task with a period first runs at once.
            _waitedUs = _periodUs == 0 ? 0 : _longestUs;
            _mostSpanUs = longestUs + tickUs;
            _givesWayTo = givesWayTo;
            RunsEachTick = _longestUs == 0;
        }

        /// <summary>Ask once in each tick in which the task has something to do. If it returns true, the task must run.</summary>
        public bool IsDue()
        {
            long waitedUs = _waitedUs + _schedule.ElapsedUs;
            if (waitedUs < ((_schedule.Done & _givesWayTo) == 0 ? _periodUs : _longestUs))
            {
                _waitedUs = waitedUs;
                return false;
            }

            SpanUs = waitedUs < _mostSpanUs ? waitedUs : _mostSpanUs;
            _waitedUs = 0;
            return true;
        }

        /// <summary>The whole ticks that fit the span, less half a tick for the jitter of a board's clock.</summary>
        private static long ShortestWaitUs(long spanUs, int tickUs)
        {
            return spanUs < 2L * tickUs ? 0 : (spanUs / tickUs * tickUs) - (tickUs / 2);
        }
    }
}
