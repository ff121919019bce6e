using PlatoonNode.Core.Configuration;
using PlatoonNode.Core.Numbers;
using PlatoonNode.Core.Radio;

namespace PlatoonNode.Core.Laws
{
    /// <summary>The California PATH law: the gap by range, and speeds and commands by radio. Without the leader, the car ahead takes its part.</summary>
    internal sealed class PathLaw : ControlLaw
    {
        private readonly Neighbour _leader;
        private readonly Radar _radar;
        private readonly long _kpQ16;
        private readonly long _kvQ16;
        private readonly long _leaderShareQ16;
        private readonly long _leaderKvQ16;

        public PathLaw(NodeConfig config, NeighbourTable neighbours)
        {
            _leader = neighbours.All[0];
            _radar = new Radar(config);
            _kpQ16 = config.KpQ16;
            _kvQ16 = config.KvQ16;
            _leaderShareQ16 = config.LeaderShareQ16;
            _leaderKvQ16 = config.LeaderKvQ16;
        }

        public override long CommandQ16(ControlInput input)
        {
            Neighbour ahead = input.Neighbours.Ahead;
            Neighbour leader = input.Counts(_leader) ? _leader : ahead;
            long aheadCommandQ16 = ahead.CommandQ16 - ahead.ShiftAccelQ16;
            long aheadSpeedQ16 = input.AheadSpeedQ16();

            // u = f_ahead + C·(f_leader − f_ahead) + ω²·e + 2ξω·Δv + Cqω·(v_leader − v_ahead)
            return aheadCommandQ16 + Q16.Round((_leaderShareQ16 * (leader.CommandQ16 - leader.ShiftAccelQ16 - aheadCommandQ16))
                + (_kpQ16 * Q16.Saturate(_radar.GapQ16(input) - input.WantedGapQ16()))
                + (_kvQ16 * Q16.Saturate(aheadSpeedQ16 - input.Own.SpeedQ16))
                + (_leaderKvQ16 * Q16.Saturate(leader.SpeedNowQ16 - leader.ShiftRateQ16 - aheadSpeedQ16)));
        }
    }
}
