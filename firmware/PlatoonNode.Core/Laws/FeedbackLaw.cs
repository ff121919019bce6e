using PlatoonNode.Core.Configuration;
using PlatoonNode.Core.Numbers;

namespace PlatoonNode.Core.Laws
{
    /// <summary>The paper's law, u = −kᵀε. <see cref="ControlInput"/> forms ε, and <see cref="TheoremTwo"/> says for which k it is stable.</summary>
    internal sealed class FeedbackLaw : ControlLaw
    {
        // The gains that are in use. The test before arming and a user's law take them from here.
        public readonly long KpQ16;
        public readonly long KvQ16;
        public readonly long KaQ16;
        public readonly bool Feedforward;

        private const long LargestQ16 = 1L << 35;

        public FeedbackLaw(NodeConfig config)
        {
            // ε is built from y = C·x, so a state that is not measured has no gain.
            KpQ16 = config.MeasuresPosition ? config.KpQ16 : 0;
            KvQ16 = config.MeasuresSpeed ? config.KvQ16 : 0;
            KaQ16 = config.MeasuresAccel ? config.KaQ16 : 0;
            Feedforward = config.Feedforward && config.MeasuresAccel;
        }

        public override long CommandQ16(ControlInput input)
        {
            // u = −kᵀε + Σ a_j / n
            long feedbackQ16 = Evaluate(input.PositionErrorQ16, input.SpeedErrorQ16, input.AccelErrorQ16);
            return Feedforward ? feedbackQ16 + input.MeanAccelQ16 : feedbackQ16;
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
            return -Q16.Round((KpQ16 * positionQ16) + (KvQ16 * speedQ16) + (KaQ16 * accelQ16));
        }
    }
}
