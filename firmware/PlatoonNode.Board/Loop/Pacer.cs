using PlatoonNode.Board.Devices;

namespace PlatoonNode.Board.Loop
{
    /// <summary>
    /// Absolute deadlines, so that work time never stretches the period. They are kept on the scheduler's clock,
    /// since a sleep can end only on one of its edges, and measured on the fine one.
    /// </summary>
    internal sealed class Pacer
    {
        private const int EdgeMs = 10;

        public readonly LoopHealth Health = new LoopHealth();

        private readonly IClock _clock;
        private readonly int _periodMs;
        private long _deadlineMs;
        private long _startUs;

        // The two clocks run from one crystal but start apart. No tick starts early, so the least difference seen is their offset.
        private long _offsetUs = long.MaxValue;

        public Pacer(IClock clock, int periodMs)
        {
            _clock = clock;
            _periodMs = periodMs;
            _deadlineMs = clock.SchedulerMs;
        }

        /// <summary>
        /// How far ahead to set a timer so that it runs out in the last tick within a limit. Ticks start on the scheduler's edges,
        /// 10 ms apart, so the timer is put midway between two, where the jitter of a start cannot move it to another tick.
        /// </summary>
        public static long TimerUs(int limitUs, int tickUs) => limitUs - tickUs + 5000;

        /// <summary>After a pause that was meant: the deadlines that passed in it are dropped, and are no overrun.</summary>
        public void Resume() => _deadlineMs += (_clock.SchedulerMs - _deadlineMs) / _periodMs * _periodMs;

        /// <summary>Sleeps until this long before the next deadline, unless that has passed.</summary>
        public void SleepUntilBefore(int leadMs) => SleepUntil(_deadlineMs + _periodMs - leadMs);

        /// <summary>Sleeps until the next deadline, and gives the time at which the tick starts.</summary>
        public long BeginTick()
        {
            if (!SleepUntil(_deadlineMs += _periodMs))
            {
                // Under half a period late, the tick still runs. Deadlines missed by more are dropped, never caught up.
                _deadlineMs += (_clock.SchedulerMs - _deadlineMs + (_periodMs / 2)) / _periodMs * _periodMs;
                Health.Overruns++;
                SleepUntil(_deadlineMs);
            }

            _startUs = _clock.NowUs;
            long differenceUs = _startUs - (_deadlineMs * 1000);
            if (differenceUs < _offsetUs)
            {
                _offsetUs = differenceUs;
            }

            Health.RecordStart((int)(differenceUs - _offsetUs));
            return _startUs;
        }

        public void EndTick() => Health.RecordWork((int)(_clock.NowUs - _startUs));

        /// <summary>
        /// False if that time has passed. A sleep counts from the scheduler's last edge, and an edge can pass between reading the clock
        /// and sleeping. One long sleep would then end an edge late, so each lasts only to the next edge.
        /// </summary>
        private bool SleepUntil(long timeMs)
        {
            int leftMs = (int)(timeMs - _clock.SchedulerMs);
            if (leftMs <= 0)
            {
                return false;
            }

            while (leftMs > EdgeMs)
            {
                _clock.Sleep(EdgeMs);
                leftMs = (int)(timeMs - _clock.SchedulerMs);
            }

            if (leftMs > 0)
            {
                _clock.Sleep(leftMs);
            }

            return true;
        }
    }
}
