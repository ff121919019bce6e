using PlatoonNode.Core.Configuration;
using PlatoonNode.Core.Numbers;
using PlatoonNode.Core.Radio;
using PlatoonNode.Core.Scheduling;

namespace PlatoonNode.Core.Estimation
{
    /// <summary>
    /// Where a car is on its lap, and so which leg of its map holds. The ground station says where it starts, odometry carries that on,
    /// and each crossbar corrects it. A car that misses several in a row keeps its map, and crawls so that it sees the next.
    /// A follower that has lost its place finds it again by one of the <see cref="Landmarks"/>. The leader must be told.
    /// </summary>
    internal sealed class LapPosition
    {
        /// <summary>The speed limit of a car that does not know where it is, or is looking for a crossbar.</summary>
        public const int CrawlQ16 = Q16.One / 2;

        /// <summary>What <see cref="LeastGapQ16"/> gives where either car does not know its place.</summary>
        public const long Unknown = long.MinValue;

        // A beacon holds a doubt up to this, in steps of 1/64 m. A tail with more bears nothing out.
        private const int MostDoubt = 0xFF;

        // At a crossbar, or on its mark, a car knows its place to within this. From there on its wheel may be off.
        private const int FixQ16 = Q16.One / 16;

        // A crossbar may be off by this, by the odometry's error, and by this share of the distance.
        private const int WindowQ16 = Q16.One / 6;
        private const int WindowShareQ16 = Q16.One / 50;

        // Two sightings that are nearer than this are of one crossbar.
        private const int SameCrossbarQ16 = Q16.One / 4;

        private const int MostLegsInTick = 8;

        // Within this distance of finding its place, a car has turned its range sensor and has given up what that saw before.
        private const int ReaimingQ16 = Q16.One / 2;

        /// <summary>The leg that the car will be on once its servos have answered.</summary>
        public LapLeg Leg;

        /// <summary>That of the leg, or a crawl while the crossbars are overdue.</summary>
        public long SpeedLimitQ16;

        /// <summary>The car knows where it is.</summary>
        public bool Known;

        /// <summary>It knows that well enough, and has done so for long enough, to have its range sensor on the car ahead.</summary>
        public bool Aimed;

        /// <summary>The station has said where the car stands, or that it cannot tell.</summary>
        public bool Told;

        /// <summary>From the start line, if <see cref="Known"/>.</summary>
        public int AtQ16;

        /// <summary>Along the line since the boot, by the wheel that the crossbars have trimmed. It never leaps, but it wraps.</summary>
        public int DrivenQ16;

        /// <summary>A crossbar's residual trims the wheel as if it had built up over this. A shorter way would carry its noise over a long stretch.</summary>
        public readonly long TrimLengthQ16;

        private readonly LapLeg _nowhere = new LapLeg { SpeedLimitQ16 = CrawlQ16 };
        private readonly Schedule _schedule;
        private readonly ScheduledTask _lookup;
        private readonly WheelObserver _wheel;
        private readonly LapLeg _held = new LapLeg();
        private readonly int[] _map;
        private readonly int[] _crossbarsQ16;
        private readonly Landmarks _landmarks;
        private readonly int _lapQ16;

        // So far past a crossbar that it has not seen, a car should have met more: two and a half mean distances, and more than the longest.
        private readonly int _overdueQ16;
        private readonly long _previewQ16;
        private readonly long _countQ32;
        private readonly long _windowShareQ16;
        private readonly long _doubtShareQ16;
        private readonly long _fastestQ16;
        private readonly int _lengthQ16;
        private readonly bool _leads;

        // The leg's first word in the map.
        private int _word;
        private long _legEndQ16;

        // The line's length for each count: the wheel's stated size, the leg's stretch and the crossbars' trim. The radio has no say in it.
        private long _sizeQ32;
        private long _stretchQ32;
        private long _trimQ32;

        // The next crossbar and its place, and the place of the last correction. Both go back by a lap when AtQ16 does.
        private int _next;
        private int _nextQ16;
        private int _fixedQ16;
        private bool _fixedAtCrossbar;
        private bool _recognised;

        public LapPosition(NodeConfig config, Schedule schedule, WheelObserver wheel)
        {
            _schedule = schedule;
            _lookup = schedule.MapLookup;
            _wheel = wheel;
            _lapQ16 = config.LapQ16;
            _previewQ16 = config.PreviewQ16;
            _countQ32 = _sizeQ32 = config.MetresPerCountQ32;
            _windowShareQ16 = config.OdometryErrorQ16 + WindowShareQ16;
            _crossbarsQ16 = config.CrossbarsQ16;
            _overdueQ16 = _lapQ16 / _crossbarsQ16.Length * 5 / 2;
            for (int i = 0, fromQ16 = _crossbarsQ16[_crossbarsQ16.Length - 1] - _lapQ16; i < _crossbarsQ16.Length; fromQ16 = _crossbarsQ16[i++])
            {
                _overdueQ16 = (int)Q16.AtLeast(_overdueQ16, (_crossbarsQ16[i] - fromQ16) * 9L / 8);
            }

            TrimLengthQ16 = Q16.AtLeast(3L * _lapQ16 / _crossbarsQ16.Length, _overdueQ16);
            _doubtShareQ16 = DoubtShareQ16(config.OdometryErrorQ16);
            _fastestQ16 = config.FastestQ16();
            _lengthQ16 = config.LengthQ16;
            _leads = config.Id == 0;
            _map = config.LapLegs;
            _landmarks = new Landmarks(config);
            Leg = _nowhere;
            Forget();
        }

        /// <summary>So many metres past a crossbar, a car's doubt no longer fits its beacon.</summary>
        public static long SureForM(long odometryErrorQ16)
        {
            return ((MostDoubt << 10) - FixQ16) / DoubtShareQ16(odometryErrorQ16);
        }

        /// <summary>By how much a car may be out, so many metres past a crossbar.</summary>
        public static long DoubtQ16(long odometryErrorQ16, long metres)
        {
            return FixQ16 + (metres * DoubtShareQ16(odometryErrorQ16));
        }

        /// <summary>Returns whether <see cref="Leg"/> may have changed.</summary>
        public bool Advance()
        {
            WheelObserver wheel = _wheel;
            int stepQ16 = (int)(wheel.TravelledQ16 * _sizeQ32 / wheel.MetresPerCountQ32);
            AtQ16 += stepQ16;
            DrivenQ16 += stepQ16;
            long aheadQ16 = wheel.SpeedQ16 * _previewQ16 >> 16;
            if (AtQ16 + aheadQ16 < _legEndQ16 || !_lookup.IsDue())
            {
                return false;
            }

            _schedule.Note(Work.MapLookup);
            FindLeg(aheadQ16);
            return true;
        }

        /// <summary>For the beacon: where on the lap this car's tail is, and by how much that may be off. It is 0 if the car cannot tell.</summary>
        public int Tail()
        {
            int doubt = (int)((FixQ16 + ((AtQ16 - _fixedQ16) * _doubtShareQ16 >> 16)) >> 10) + 1;
            return !Known || _lengthQ16 == 0 ? 0 : doubt < MostDoubt ? (doubt << 16) | ((AtQ16 - _lengthQ16 + _lapQ16) % _lapQ16 >> 10) : MostDoubt << 16;
        }

        /// <summary>The least that the gap can be to another car's <see cref="Tail"/> of that age. It owes nothing to a range sensor, and does not drift.</summary>
        public long LeastGapQ16(int tail, long ageUs)
        {
            if (!Known || tail >> 16 == 0)
            {
                return Unknown;
            }

            // A gap of nearly a lap may be one of less than nothing, since this car may have driven past where that tail was.
            long doubtQ16 = (tail >> 16 << 10) + FixQ16 + ((AtQ16 - _fixedQ16) * _doubtShareQ16 >> 16);
            long gapQ16 = ((((tail & 0xFFFF) << 10) - AtQ16) + (2L * _lapQ16)) % _lapQ16;
            long sinceQ16 = _fastestQ16 * (ageUs < 0 ? -ageUs : ageUs) / Time.SecondUs;
            return gapQ16 + doubtQ16 + sinceQ16 < _lapQ16 && tail < MostDoubt << 16 ? gapQ16 - doubtQ16 : 0;
        }

        /// <summary>Takes the station's word for where the car stands, and returns whether it did. A car that knows where it is knows better.</summary>
        public bool Tell(int positionQ16, long doubtQ16)
        {
            Told = true;
            if (Known || positionQ16 == Orders.Nowhere)
            {
                return false;
            }

            Place(positionQ16);
            _fixedQ16 -= (int)(Q16.Clamp(doubtQ16, 0, Q16.One) * Q16.One / _doubtShareQ16);
            return true;
        }

        /// <summary>The position may be any number of laps from the start line.</summary>
        public void Place(int positionQ16)
        {
            Known = true;
            AtQ16 = _fixedQ16 = ((positionQ16 % _lapQ16) + _lapQ16) % _lapQ16;
            _fixedAtCrossbar = _recognised = false;

            // A crossbar that the car stands on, or has just passed, may still be seen.
            int fromQ16 = AtQ16 - WindowQ16;
            int lapsQ16 = fromQ16 < 0 ? -_lapQ16 : 0;
            int before = CountBelow(_crossbarsQ16, 1, -1, fromQ16 - lapsQ16);
            _next = before % _crossbarsQ16.Length;
            _nextQ16 = _crossbarsQ16[_next] + lapsQ16 + (_next == before ? 0 : _lapQ16);

            // The next advance enters that leg.
            _word = 2 * (CountBelow(_map, 2, LapLeg.EndMask, (AtQ16 >> LapLeg.EndShift) + 1) - 1);
            _legEndQ16 = long.MinValue;
        }

        /// <summary>The car may have been carried, so it must be told again.</summary>
        public void Forget()
        {
            Told = false;
            _fixedAtCrossbar = false;
            Lose();
        }

        /// <summary>The line sensor has come onto a crossbar since the last tick.</summary>
        public void Cross()
        {
            int atQ16 = AtQ16 - (int)(_wheel.TravelledQ16 / 2);
            int sinceQ16 = atQ16 - _fixedQ16;
            if (_fixedAtCrossbar && sinceQ16 < SameCrossbarQ16)
            {
                return;
            }

            if (Known)
            {
                _recognised = false;
                if (!Correct(atQ16, sinceQ16))
                {
                    return;
                }
            }
            else if (_fixedAtCrossbar)
            {
                Recognise(sinceQ16);
            }

            _fixedQ16 = AtQ16;
            _fixedAtCrossbar = true;
        }

        private static long DoubtShareQ16(long odometryErrorQ16)
        {
            return (odometryErrorQ16 / 2) + (Q16.One / 256);
        }

        /// <summary>How many of the rising values are below that one. Each takes so many words, and is in those bits of its first.</summary>
        private static int CountBelow(int[] words, int wordsEach, int mask, int value)
        {
            int low = 0;
            for (int high = words.Length / wordsEach; low < high;)
            {
                int middle = (low + high) / 2;
                low = (words[wordsEach * middle] & mask) < value ? middle + 1 : low;
                high = low > middle ? high : middle;
            }

            return low;
        }

        /// <summary>The map is given up only after a crawl has shown no crossbar either, because a car at speed cannot hold a curve without it.</summary>
        private void FindLeg(long aheadQ16)
        {
            int lateQ16 = AtQ16 - _nextQ16;
            if (!Known || lateQ16 > 2 * _overdueQ16)
            {
                Lose();
                return;
            }

            int passed = 0;
            int word = _word;
            do
            {
                word += 2;
                if (word == _map.Length)
                {
                    word = 0;
                    AtQ16 -= _lapQ16;
                    _nextQ16 -= _lapQ16;
                    _fixedQ16 -= _lapQ16;
                }

                _legEndQ16 = (_map[word] & LapLeg.EndMask) << LapLeg.EndShift;
            }
            while (AtQ16 + aheadQ16 >= _legEndQ16 && ++passed < MostLegsInTick);

            _word = word;
            _held.Take(_map[word], _map[word + 1]);
            Enter(_held);
            Aimed = !_recognised || AtQ16 - _fixedQ16 > ReaimingQ16;
            if (lateQ16 > _overdueQ16)
            {
                Aimed = false;
                SpeedLimitQ16 = Q16.AtMost(SpeedLimitQ16, CrawlQ16);
            }
        }

        private void Lose()
        {
            Known = Aimed = false;
            Told &= !_leads;
            _legEndQ16 = long.MinValue;
            Enter(_nowhere);
        }

        /// <summary>With the stretch in the wheel's size, every distance and speed that the car knows is along the line.</summary>
        private void Enter(LapLeg leg)
        {
            Leg = leg;
            SpeedLimitQ16 = leg.SpeedLimitQ16;
            long changeQ32 = (_countQ32 * leg.StretchQ16 >> 16) - _stretchQ32;
            _wheel.Trim(changeQ32);
            _sizeQ32 += changeQ32;
            _stretchQ32 += changeQ32;
        }

        /// <summary>Returns false if the car may be at either of two crossbars. It then learns nothing, and its doubt goes on growing.</summary>
        private bool Correct(int atQ16, int sinceQ16)
        {
            long windowQ16 = WindowQ16 + (sinceQ16 * _windowShareQ16 >> 16);
            long doubtQ16 = FixQ16 + (sinceQ16 * _doubtShareQ16 >> 16);
            int residualQ16;
            do
            {
                residualQ16 = _nextQ16 - atQ16;
                PassCrossbar();
            }
            while (-residualQ16 > windowQ16 || (-residualQ16 > doubtQ16 && _nextQ16 - atQ16 <= doubtQ16));

            if (residualQ16 > windowQ16)
            {
                Lose();
                return true;
            }

            if (_nextQ16 - atQ16 <= doubtQ16)
            {
                _nextQ16 = atQ16 + residualQ16;
                _next = (_next + _crossbarsQ16.Length - 1) % _crossbarsQ16.Length;
                return false;
            }

            AtQ16 += residualQ16;

            long spanQ16 = Q16.AtLeast(TrimLengthQ16, 2L * sinceQ16);
            long trimQ32 = Q16.Clamp(_trimQ32 + (_countQ32 * residualQ16 / spanQ16), -_countQ32 / 10, _countQ32 / 10);
            _sizeQ32 += trimQ32 - _trimQ32;
            _trimQ32 = trimQ32;
            if (_leads)
            {
                // A follower's speed and position go by the wheel that it has trimmed to the car ahead.
                _wheel.Trim(_sizeQ32 - _wheel.MetresPerCountQ32);
            }

            return true;
        }

        private void Recognise(int sinceQ16)
        {
            int crossbar = _landmarks.EndOf(sinceQ16);
            if (crossbar >= 0)
            {
                Place(_crossbarsQ16[crossbar]);
                PassCrossbar();
                _recognised = true;
            }
        }

        private void PassCrossbar()
        {
            int fromQ16 = _crossbarsQ16[_next];
            _next = (_next + 1) % _crossbarsQ16.Length;
            _nextQ16 += _crossbarsQ16[_next] - fromQ16 + (_next == 0 ? _lapQ16 : 0);
        }
    }
}
