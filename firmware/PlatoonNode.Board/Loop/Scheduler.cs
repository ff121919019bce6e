using PlatoonNode.Core.Numbers;

namespace PlatoonNode.Board.Loop
{
    /// <summary>Work that can wait.</summary>
    internal enum BackgroundTask
    {
        None,
        CollectGarbage,
        WriteReport,
        SendReport,
        SendStatus,
        TidyRadio,
    }

    /// <summary>Runs at most one background task in a tick, and only in one in which the radio was quiet, so that none adds to the worst tick.</summary>
    internal sealed class Scheduler
    {
        /// <summary>Longer than the burst of an alarm at the shortest tick. A task that has waited so long runs even in a busy tick.</summary>
        private const int PatienceUs = 480000;

        /// <summary>Overdue from the start, so the task does not wait for a quiet tick.</summary>
        private const int AtOnce = -Time.SecondUs;

        /// <summary>When the first task falls due.</summary>
        public long DueUs;

        // The tasks stand in a ring, in the order in which they fall due. This entry closes it, and is never due.
        private readonly Entry _never = new Entry(BackgroundTask.None, periodUs: 0, long.MaxValue);

        public Scheduler(long nowUs)
        {
            Entry[] table =
            {
                // The first report shows at once that the board has booted. Each later one is written a little ahead of its second.
                new Entry(BackgroundTask.SendReport, periodUs: 1000000, nowUs + AtOnce),
                new Entry(BackgroundTask.SendStatus, periodUs: 1000000, nowUs + AtOnce),
                new Entry(BackgroundTask.TidyRadio, periodUs: 1000000, nowUs + AtOnce),
                new Entry(BackgroundTask.WriteReport, periodUs: 1000000, nowUs + 950000),

                // A pause grows with the garbage, and with PSRAM the collector would by itself wait for megabytes of it.
                new Entry(BackgroundTask.CollectGarbage, periodUs: 160000, nowUs + 160000),
            };
            _never.Next = _never;
            foreach (Entry entry in table)
            {
                Enqueue(entry);
            }
        }

        /// <summary>The task for this tick, or none.</summary>
        public BackgroundTask Take(long nowUs, bool busy)
        {
            Entry entry = _never.Next;
            long lateUs = nowUs - entry.DueUs;
            if (lateUs < (busy ? PatienceUs : 0))
            {
                return BackgroundTask.None;
            }

            // A late task keeps its rate, but whole periods that it has missed are not made up.
            entry.DueUs = (lateUs < entry.PeriodUs ? entry.DueUs : nowUs) + entry.PeriodUs;
            _never.Next = entry.Next;
            Enqueue(entry);
            return entry.Task;
        }

        private void Enqueue(Entry entry)
        {
            long dueUs = entry.DueUs;
            Entry before = _never;
            while (before.Next.DueUs <= dueUs)
            {
                before = before.Next;
            }

            entry.Next = before.Next;
            before.Next = entry;
            DueUs = _never.Next.DueUs;
        }

        private sealed class Entry
        {
            public readonly BackgroundTask Task;
            public readonly long PeriodUs;
            public long DueUs;
            public Entry Next;

            public Entry(BackgroundTask task, long periodUs, long firstDueUs)
            {
                Task = task;
                PeriodUs = periodUs;
                DueUs = firstDueUs;
            }
        }
    }
}
