using PlatoonNode.Core.Configuration;
using PlatoonNode.Core.Estimation;
using PlatoonNode.Core.Numbers;

namespace PlatoonNode.Core.Monitors
{
    /// <summary>
    /// The road that is known to be free, for a car that neither sees nor hears the one ahead. An empty reading proves nothing, since the
    /// sensor may have failed. But the car ahead does not reverse, so it is no nearer than where it could have stopped when it was last known.
    /// </summary>
    internal sealed class FreeRoad
    {
        /// <summary>Of the car ahead, when it was last known.</summary>
        public long AheadSpeedQ16;

        /// <summary>The end of the free road is known. It no longer is once this car's position has been corrected.</summary>
        public bool Marked;

        /// <summary>There is enough of it left to drive on.</summary>
        public bool Open;

        /// <summary>What the car may still drive of it. While the radio renews the road, there is no end to that.</summary>
        public long SpareQ16 = Q16.Max;

        private const int UsedUpQ16 = Q16.One / 16;

        private readonly Motion _own;
        private readonly long _marginQ16;
        private readonly long _aheadBrakingQ16;
        private int _endQ16;

        public FreeRoad(NodeConfig config, Motion own)
        {
            _own = own;
            _marginQ16 = config.GuardMarginQ16;
            _aheadBrakingQ16 = config.AheadBrakingQ16;
        }

        /// <summary>The car ahead is in sight. It needs v²/2b to stop.</summary>
        public void See(long gapQ16, long speedQ16)
        {
            Mark(gapQ16 + (speedQ16 > 0 ? speedQ16 * speedQ16 / (2 * _aheadBrakingQ16) : 0), speedQ16);
        }

        public void Mark(long lengthQ16, long aheadSpeedQ16)
        {
            _endQ16 = _own.PositionQ16 + (int)lengthQ16;
            AheadSpeedQ16 = aheadSpeedQ16;
            SpareQ16 = Q16.Max;
            Open = Marked = true;
        }

        public void Forget()
        {
            Marked = false;
        }

        /// <summary>Returns what is left, up to <paramref name="mostQ16"/>. The road closes when only the margin remains.</summary>
        public long Use(long mostQ16)
        {
            long leftQ16 = _endQ16 - _own.PositionQ16;
            SpareQ16 = leftQ16 - _marginQ16;
            Open &= Marked && SpareQ16 > UsedUpQ16;
            return Marked ? Q16.Clamp(leftQ16, 0, mostQ16) : mostQ16;
        }
    }
}
