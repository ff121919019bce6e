using PlatoonNode.Core.Configuration;
using PlatoonNode.Core.Numbers;

namespace PlatoonNode.Core.Estimation
{
    /// <summary>
    /// Bounds on how many metres this car's wheel counts for each that the car ahead counts. They start at what the two wheels' stated
    /// errors allow. Between any two sightings both wheels have measured the same piece of road, so however the cars drove, the ratio
    /// is wrong only by the errors at the two ends. The longer the piece, the nearer the bounds.
    /// </summary>
    internal sealed class WheelCalibration
    {
        /// <summary>The ratio on any piece of road lies between this and the next.</summary>
        public long LeastQ16;

        public long MostQ16;

        private readonly long _errorQ16;
        private readonly long _driftQ16;
        private readonly long _stretchQ16;

        // The sighting at which the present piece began, if one has.
        private bool _begun;
        private long _aheadQ16;
        private long _ownQ16;
        private long _nearQ16;
        private long _farQ16;

        public WheelCalibration(NodeConfig config)
        {
            _errorQ16 = config.OdometryErrorQ16;
            _driftQ16 = config.WheelDriftQ16;
            _stretchQ16 = config.GuardStretchQ16 - Q16.One;
            Forget();
        }

        /// <summary>Goes back to the stated errors.</summary>
        public void Forget()
        {
            // (1 − e_a)/(1 + e) ≥ 1 − E, and (1 + e_a)/(1 − e) ≤ 1 + E + 2E², where E is the sum of the two.
            LeastQ16 = Q16.AtLeast(Q16.One - _errorQ16 - _driftQ16, 0);
            MostQ16 = Q16.One + _errorQ16 + (_errorQ16 * _errorQ16 >> 15) + _driftQ16;
            _begun = false;
        }

        /// <summary>The next sighting begins a new piece, since it cannot be compared with the earlier ones. What those have shown stays.</summary>
        public void BeginAnew()
        {
            _begun = false;
        }

        /// <summary>Takes the two odometers, and the bounds on the gap at those counts.</summary>
        public void Take(long aheadQ16, long ownQ16, long nearQ16, long farQ16)
        {
            // A sharper start is worth more than a short piece.
            long wayQ16 = aheadQ16 - _aheadQ16;
            if (!_begun || (_farQ16 - _nearQ16 - (farQ16 - nearQ16)) << 16 > wayQ16 * (MostQ16 - LeastQ16))
            {
                _begun = true;
                _aheadQ16 = aheadQ16;
                _ownQ16 = ownQ16;
                _nearQ16 = nearQ16;
                _farQ16 = farQ16;
            }
            else if (wayQ16 > Q16.One)
            {
                // A change of the gap is in true metres, and not in counted ones.
                long openedQ16 = nearQ16 - _nearQ16;
                long doubtQ16 = (openedQ16 < 0 ? -openedQ16 : openedQ16) * _stretchQ16 >> 16;
                long drivenQ16 = ownQ16 - _ownQ16;
                LeastQ16 = Q16.AtLeast(LeastQ16, (((drivenQ16 + nearQ16 - _farQ16 - doubtQ16) << 16) / wayQ16) - _driftQ16);
                MostQ16 = Q16.AtMost(MostQ16, (((drivenQ16 + farQ16 - _nearQ16 + doubtQ16) << 16) / wayQ16) + _driftQ16);
                if (LeastQ16 > MostQ16)
                {
                    Forget();
                }
            }
        }
    }
}
