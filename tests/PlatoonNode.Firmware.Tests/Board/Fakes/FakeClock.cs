using System;
using PlatoonNode.Board.Devices;

namespace PlatoonNode.Board.Tests.Fakes
{
    /// <summary>The ESP32's two clocks, which start apart. A sleep counts from the scheduler's last 10 ms edge and ends on one.</summary>
    internal sealed class FakeClock : IClock
    {
        /// <summary>A sleep takes this long to begin, so an edge can pass after its caller has read the clock.</summary>
        public const int SleepLagUs = 100;

        private const long EdgeUs = 10_000;
        private const long FineLeadUs = 312_345;

        private readonly long _bootUs;

        public FakeClock(long bootUs = 0) => TrueUs = _bootUs = bootUs;

        /// <summary>The time that all boards share. Adding to it stands for work.</summary>
        public long TrueUs { get; set; }

        public long NowUs => TrueUs - _bootUs + FineLeadUs;

        public long SchedulerMs => (TrueUs - _bootUs) / EdgeUs * 10;

        public void Sleep(int durationMs)
        {
            if (durationMs <= 0)
            {
                throw new InvalidOperationException("To nanoCLR, a sleep of -1 is for ever.");
            }

            TrueUs += SleepLagUs;
            TrueUs = _bootUs + ((SchedulerMs + durationMs + 9) / 10 * EdgeUs);
        }
    }
}
