using PlatoonNode.Core.Numbers;
using PlatoonNode.Core.Signals;

namespace PlatoonNode.Core.Estimation
{
    /// <summary>
    /// The paper's leader, when it has an actuator delay. Its command must come that long before its motion, so its reading is of the
    /// acceleration that it will have after the delay. The one that it has now comes from its speed.
    /// </summary>
    internal sealed class PreviewedMotion : ExactMotion
    {
        private long _clockUs;
        private long _comingQ16;

        public PreviewedMotion(int slotOffsetQ16)
            : base(slotOffsetQ16)
        {
        }

        public override void Start(Readings readings)
        {
            base.Start(readings);
            base.Update(readings, false);
            _clockUs = readings.ClockUs;
        }

        public override int Update(Readings readings, bool armed)
        {
            long accelQ16 = (readings.SpeedQ16 - SpeedQ16) * Time.SecondUs / Q16.AtLeast(readings.ClockUs - _clockUs, 1);
            base.Update(readings, armed);
            ReplaceAccel(Q16.Saturate(accelQ16), _comingQ16);
            _comingQ16 = readings.AccelQ16;
            _clockUs = readings.ClockUs;
            return 0;
        }
    }
}
