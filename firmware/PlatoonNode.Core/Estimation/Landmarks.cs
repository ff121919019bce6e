using PlatoonNode.Core.Configuration;
using PlatoonNode.Core.Numbers;

namespace PlatoonNode.Core.Estimation
{
    /// <summary>The distances from one crossbar to the next that are like no other on the lap. A car that drives one of them knows where it is.</summary>
    internal sealed class Landmarks
    {
        // A distance is recognised within this share of it, or within what the wheel may be off.
        private const int LikenessQ16 = Q16.One / 14;

        // Beyond its wheel's error, a car that feels its way drives this much more or less than the map says.
        private const int WeavingQ16 = Q16.One / 64;

        // A car may miss crossbars, and take so many distances for one.
        private const int MostJoined = 3;

        // A tick has time to try this many.
        private const int Most = 12;

        private readonly int[] _crossbars = new int[Most];
        private readonly int[] _pathsQ16 = new int[Most];
        private readonly int _count;
        private readonly long _errorQ16;
        private readonly long _likenessQ16;

        public Landmarks(NodeConfig config)
        {
            _errorQ16 = (config.OdometryErrorQ16 / 2) + WeavingQ16;
            _likenessQ16 = Q16.AtLeast(_errorQ16, LikenessQ16);
            int[] pathsQ16 = WheelPathsQ16(config);
            for (int i = 0; i < pathsQ16.Length && _count < Most; i++)
            {
                if (IsUnlikeAll(pathsQ16, i))
                {
                    _crossbars[_count] = i;
                    _pathsQ16[_count++] = pathsQ16[i];
                }
            }
        }

        /// <summary>The index of the crossbar at which the wheels have turned that far since the one before, or −1.</summary>
        public int EndOf(int pathQ16)
        {
            for (int i = 0; i < _count; i++)
            {
                if (IsLike(pathQ16, 0, _pathsQ16[i]))
                {
                    return _crossbars[i];
                }
            }

            return -1;
        }

        /// <summary>Whether a path that may be off by that much can pass for the known one.</summary>
        private bool IsLike(long pathQ16, long offQ16, long knownQ16)
        {
            long withinQ16 = offQ16 + (knownQ16 * _likenessQ16 >> 16);
            return pathQ16 - knownQ16 < withinQ16 && knownQ16 - pathQ16 < withinQ16;
        }

        private bool IsUnlikeAll(int[] pathsQ16, int landmark)
        {
            for (int first = 0; first < pathsQ16.Length; first++)
            {
                long pathQ16 = 0;
                for (int joined = 0; joined < MostJoined; joined++)
                {
                    pathQ16 += pathsQ16[(first + joined) % pathsQ16.Length];
                    long offQ16 = pathQ16 * _errorQ16 / Q16.AtLeast(Q16.One - _errorQ16, Q16.One / 2);
                    if ((first != landmark || joined != 0) && IsLike(pathQ16, offQ16, pathsQ16[landmark]))
                    {
                        return false;
                    }
                }
            }

            return true;
        }

        /// <summary>How far the wheels turn from the crossbar before to each one. They cut the curves, so that is less than the line's length.</summary>
        private static int[] WheelPathsQ16(NodeConfig config)
        {
            int[] crossbarsQ16 = config.CrossbarsQ16;
            var pathsQ16 = new int[crossbarsQ16.Length];
            int next = 0;
            int atQ16 = 0;
            for (int i = 0; i < config.LapLegs.Length / 2; i++)
            {
                var leg = LapLeg.Load(config.LapLegs, i);
                while (atQ16 < leg.EndQ16)
                {
                    bool crosses = next < crossbarsQ16.Length && crossbarsQ16[next] <= leg.EndQ16;
                    int toQ16 = crosses ? crossbarsQ16[next] : leg.EndQ16;
                    pathsQ16[next % pathsQ16.Length] += (int)((long)(toQ16 - atQ16) * Q16.One / (Q16.One + leg.StretchQ16));
                    atQ16 = toQ16;
                    next += crosses ? 1 : 0;
                }
            }

            return pathsQ16;
        }
    }
}
