using PlatoonNode.Board.Radio;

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

    /// <summary>Runs at most one background task in a tick, out of the radio's budget, so that none adds to the worst tick.</summary>
    internal sealed class Scheduler
    {
        /// <summary>When the first task falls due.</summary>
        public long DueUs;

        // The tasks stand in a ring, in the order in which they fall due. This entry closes it, and is never due.
        private readonly Entry _never = new Entry(BackgroundTask.None, periodUs: 0, points: 0, long.MaxValue);

        public Scheduler(long nowUs)
        {
            Entry[] table =
            {
                // The first report shows at once that the board has booted. Each later one is written a little ahead of its second.
                new Entry(BackgroundTask.SendReport, periodUs: 1000000, RadioBudget.Datagram, nowUs),
                new Entry(BackgroundTask.SendStatus, periodUs: 1000000, RadioBudget.Datagram, nowUs),
                new Entry(BackgroundTask.TidyRadio, periodUs: 1000000, points: 1, nowUs),
                new Entry(BackgroundTask.WriteReport, periodUs: 1000000, points: 1, nowUs + 950000),

                // A pause grows with the garbage, and with PSRAM the collector would by itself wait for megabytes of it.
                new Entry(BackgroundTask.CollectGarbage, periodUs: 160000, points: 1, nowUs + 160000),
            };
            _never.Next = _never;
            foreach (Entry entry in table)
            {
                Enqueue(entry);
            }
        }

        /// <summary>The task for this tick, whose points are taken from the room. There is none if it could leave too little to read a packet.</summary>
        public BackgroundTask Take(long nowUs, ref int room)
        {
            Entry entry = _never.Next;
            long lateUs = nowUs - entry.DueUs;
            if (lateUs < 0 || room <= RadioBudget.Datagram)
            {
                return BackgroundTask.None;
            }

            room -= entry.Points;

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
            public readonly int Points;
            public long DueUs;
            public Entry Next;

            public Entry(BackgroundTask task, long periodUs, int points, long firstDueUs)
            {
                Task = task;
                PeriodUs = periodUs;
                Points = points;
                DueUs = firstDueUs;
            }
        }
    }
}
