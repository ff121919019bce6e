using PlatoonNode.Core.Configuration;
using PlatoonNode.Core.Numbers;
using PlatoonNode.Core.Signals;

namespace PlatoonNode.Core.Estimation
{
    /// <summary>Reads the line sensor's bits as the line, a crossbar or nothing. Without the line, the last error stands.</summary>
    internal sealed class LineTracker
    {
        private const int Eyes = 8;
        private const int WidestLine = 3;
        private const int NarrowestCrossbar = 5;

        // In the place of an error: tape that is not the line alone, and tape under most eyes.
        private const int Unclear = 1000;
        private const int Crossbar = 1001;

        // The line is lost after so long with no tape, or so far with tape that is no line. A dark floor and a lifted car show tape everywhere.
        private const int BlankUs = 160 * Time.MillisecondUs;
        private const int FewestBlanks = 6;
        private const int LongestUnclearQ16 = Q16.One * 3 / 10;

        private readonly short[] _errorsMm = new short[1 << Eyes];
        private readonly Outputs _outputs;
        private readonly Motion _own;
        private readonly LapPosition _lap;
        private readonly int _mostBlanks;
        private bool _sawLine = true;
        private bool _crossed;
        private int _blanks;
        private long _unclearQ16;

        public LineTracker(NodeConfig config, Outputs outputs, Motion own, LapPosition lap)
        {
            _outputs = outputs;
            _own = own;
            _lap = lap;
            _mostBlanks = MostBlankTicks(config.TickUs);
            for (int bits = 0; bits < _errorsMm.Length; bits++)
            {
                _errorsMm[bits] = (short)Interpret(bits);
            }
        }

        /// <summary>After so many readings in a row with no tape, the line is lost.</summary>
        public static int MostBlankTicks(int tickUs)
        {
            return (int)Q16.AtLeast(BlankUs / tickUs, FewestBlanks);
        }

        /// <summary>Returns the <see cref="Conditions"/> that the line is in.</summary>
        public int Update(int bits)
        {
            int errorMm = _errorsMm[bits];
            if (errorMm >= Unclear)
            {
                return Miss(bits, errorMm == Crossbar);
            }

            _outputs.LineErrorMm = errorMm;
            _sawLine = true;
            return 0;
        }

        private static int Interpret(int bits)
        {
            int count = 0;
            int lowest = 0;
            for (int eye = Eyes - 1; eye >= 0; eye--)
            {
                if ((bits & (1 << eye)) != 0)
                {
                    count++;
                    lowest = eye;
                }
            }

            if (count == 0 || count > WidestLine || bits >> lowest != (1 << count) - 1)
            {
                return count >= NarrowestCrossbar ? Crossbar : Unclear;
            }

            // Tape under the right-hand eyes means that the car is to the left of it.
            return (int)Q16.Round((Eyes - count - (2L * lowest)) * Readings.LinePitchQ16 * 500);
        }

        private int Miss(int bits, bool crossbar)
        {
            if (_sawLine)
            {
                _sawLine = _crossed = false;
                _blanks = 0;
                _unclearQ16 = 0;
            }

            _unclearQ16 += _own.TravelledQ16;
            _blanks = bits != 0 ? 0 : _blanks < _mostBlanks ? _blanks + 1 : _blanks;
            bool lost = _blanks == _mostBlanks || (bits != 0 && _unclearQ16 > LongestUnclearQ16);
            bool arrives = crossbar && !_crossed;
            _crossed |= crossbar;
            if (_own.SpeedQ16 < Motion.RestSpeedQ16 && (lost || (arrives && _outputs.Mode == Mode.Disarmed)))
            {
                // A parked car does not come onto a crossbar: it has been lifted. One that still rolls needs its map to steer by.
                _lap.Forget();
            }
            else if (arrives)
            {
                _lap.Cross();
            }

            return lost ? Conditions.LineLost : 0;
        }
    }
}
