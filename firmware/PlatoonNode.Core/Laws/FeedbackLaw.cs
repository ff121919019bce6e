using PlatoonNode.Core.Configuration;
using PlatoonNode.Core.Numbers;

namespace PlatoonNode.Core.Laws
{
    /// <summary>The paper's law, u = −kᵀε. <see cref="ControlInput"/> forms ε, and <see cref="TheoremTwo"/> says for which k it is stable.</summary>
    internal sealed class FeedbackLaw : ControlLaw
    {
        private const long LargestQ16 = 1L << 35;

        private readonly long _kpQ16;
        private readonly long _kvQ16;
        private readonly long _kaQ16;
        private readonly bool _feedforward;

        public FeedbackLaw(NodeConfig config)
        {
            // ε is built from y = C·x, so a state that is not measured has no gain.
            _kpQ16 = config.MeasuresPosition ? config.KpQ16 : 0;
            _kvQ16 = config.MeasuresSpeed ? config.KvQ16 : 0;
            _kaQ16 = config.MeasuresAccel ? config.KaQ16 : 0;
            _feedforward = config.Feedforward && config.MeasuresAccel;
        }

        public override long CommandQ16(ControlInput input)
        {
            // u = −kᵀε + Σ a_j / n
            long feedbackQ16 = Evaluate(input.PositionErrorQ16, input.SpeedErrorQ16, input.AccelErrorQ16);
            return _feedforward ? feedbackQ16 + input.MeanAccelQ16 : feedbackQ16;
        }

        /// <summary>Takes the three parts of ε, each saturated at ±2^35. With gains of at most 1,000 the sum cannot overflow, and it is rounded once.</summary>
        public long Evaluate(long positionQ16, long speedQ16, long accelQ16)
        {
            // Each sum has a bit above the 36th only if its part is out of range, so one test serves all three.
            if (((positionQ16 + LargestQ16) | (speedQ16 + LargestQ16) | (accelQ16 + LargestQ16)) >> 36 != 0)
            {
                positionQ16 = Q16.Clamp(positionQ16, -LargestQ16, LargestQ16);
                speedQ16 = Q16.Clamp(speedQ16, -LargestQ16, LargestQ16);
                accelQ16 = Q16.Clamp(accelQ16, -LargestQ16, LargestQ16);
            }

            // u = −(kp·ε_p + kv·ε_v + ka·ε_a)
            return -Q16.Round((_kpQ16 * positionQ16) + (_kvQ16 * speedQ16) + (_kaQ16 * accelQ16));
        }
    }
}
