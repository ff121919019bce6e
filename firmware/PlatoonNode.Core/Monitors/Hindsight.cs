using PlatoonNode.Core.Configuration;
using PlatoonNode.Core.Estimation;
using PlatoonNode.Core.Numbers;

namespace PlatoonNode.Core.Monitors
{
    /// <summary>
    /// A bound on how far the range sensor has jumped. Say that the car ahead is seen again after 20 m, and 0.6 m beyond what the
    /// <see cref="Witness"/> bears out. If the wheel's calibration later rises by 2 %, then 0.4 m of that was the wheel's, and the sensor is within 0.2 m.
    /// </summary>
    internal sealed class Hindsight
    {
        private readonly WheelCalibration _ratio;
        private readonly long _leapQ16;
        private readonly long _stretchQ16;

        // What was not borne out, the way over which that had built up, and the calibration then.
        private long _errorQ16;
        private long _wayQ16;
        private long _ratioQ16;

        public Hindsight(NodeConfig config, WheelCalibration ratio)
        {
            _ratio = ratio;
            _leapQ16 = config.GuardLeapQ16;
            _stretchQ16 = config.GuardStretchQ16;
        }

        /// <summary>A sighting lies that far beyond the witness, after that way of the car ahead. The bounds take that excess off the readings.</summary>
        public void Take(long excessQ16, long beyondQ16, long wayQ16)
        {
            // The margin holds a leap. A longer jump would spoil a calibration that spans it.
            if (excessQ16 == 0)
            {
                _errorQ16 = _wayQ16 = 0;
            }
            else if (beyondQ16 > _leapQ16)
            {
                // The one jump may have been now or earlier, so the bound is the larger of the two, and falls as the slower does.
                long earlierQ16 = ErrorQ16();
                _errorQ16 = Q16.AtLeast(beyondQ16, earlierQ16);
                _wayQ16 = earlierQ16 > _leapQ16 ? Q16.AtMost(wayQ16, _wayQ16) : wayQ16;
                _ratioQ16 = _ratio.LeastQ16;
                _ratio.BeginAnew();
            }
        }

        public long ErrorQ16()
        {
            return _errorQ16 - ((_ratio.LeastQ16 - _ratioQ16) * _wayQ16 / _stretchQ16);
        }
    }
}
