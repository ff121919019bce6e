using PlatoonNode.Core.Numbers;
using PlatoonNode.Core.Scheduling;
using PlatoonNode.Core.Signals;

namespace PlatoonNode.Core.Radio
{
    /// <summary>
    /// When a car in an emergency stop sends its beacon to every car, and not only to its listeners. That takes a broadcast, which is slow on the air,
    /// so only the car whose button was pressed sends a burst. Every other sends one each second, and they take turns.
    /// </summary>
    internal sealed class Alarm
    {
        private const int FirstPauseUs = 40 * Time.MillisecondUs;
        private const int LongestPauseUs = Time.SecondUs;

        // So many turns fit into that second, which is one for each car of the longest real platoon.
        private const int Turns = 32;

        /// <summary>The car is in an emergency stop, or was when it was last asked.</summary>
        public bool Raised;

        private readonly Schedule _schedule;
        private readonly int _turnUs;
        private long _dueUs;
        private long _pauseUs;

        public Alarm(int id, Schedule schedule)
        {
            _schedule = schedule;
            _turnUs = id % Turns * (LongestPauseUs / Turns);
        }

        /// <summary>Ask in each tick of an emergency stop, and in the one after. Returns whether this tick's beacon is to go to every car.</summary>
        public bool IsDue(Cause cause)
        {
            long nowUs = _schedule.NowUs;
            if (!Raised)
            {
                _dueUs = cause == Cause.StopButton ? nowUs : nowUs + _turnUs;
                _pauseUs = cause == Cause.StopButton ? FirstPauseUs : LongestPauseUs;
            }

            Raised = cause >= Cause.StopRelayed;
            if (!Raised || nowUs < _dueUs)
            {
                return false;
            }

            _dueUs = nowUs + _pauseUs;
            _pauseUs = Q16.AtMost(2 * _pauseUs, LongestPauseUs);
            return true;
        }
    }
}
