using PlatoonNode.Core.Configuration;
using PlatoonNode.Core.Numbers;
using PlatoonNode.Core.Radio;

namespace PlatoonNode.Core.Laws
{
    /// <summary>Ploeg's law, with only f_ahead from the radio. Its state is the last command as the guard left it, so it cannot wind up.</summary>
    internal sealed class PloegLaw : ControlLaw
    {
        private readonly Radar _radar;
        private readonly long _kpQ16;
        private readonly long _kdQ16;

        // What the last step lost to rounding, times the headway in µs.
        private long _remainder;

        public PloegLaw(NodeConfig config)
        {
            _radar = new Radar(config);
            _kpQ16 = config.KpQ16;
            _kdQ16 = config.KvQ16;
        }

        public override long CommandQ16(ControlInput input)
        {
            long stepUs = input.Step();
            long headwayQ16 = input.Spacing.HeadwayQ16 + input.Spacing.WideningQ16;
            Neighbour ahead = input.Neighbours.Ahead;

            // h·du/dt = −u + kp·e + kd·(Δv − h·a) + f_ahead
            long errorQ16 = _radar.GapQ16(input) - input.WantedGapQ16();
            long openingQ16 = _radar.AheadSpeedQ16 - input.Own.SpeedQ16 - (headwayQ16 * input.Own.AccelQ16 / Q16.One);
            long feedbackQ16 = Q16.Round((_kpQ16 * Q16.Saturate(errorQ16)) + (_kdQ16 * Q16.Saturate(openingQ16)));
            long lastQ16 = input.Outputs.CommandQ16 - input.Outputs.SlidingQ16;
            long headwayUs = Q16.AtLeast(headwayQ16 * Time.SecondUs / Q16.One, stepUs + 1);
            long change = (Q16.Saturate(feedbackQ16 + ahead.CommandQ16 - ahead.ShiftAccelQ16 - lastQ16) * stepUs) + _remainder;
            _remainder = change % headwayUs;
            return lastQ16 + (change / headwayUs);
        }
    }
}
