using System.Runtime.ExceptionServices;

namespace PlatoonNode.Sim.Engine;

/// <summary>
/// Runs the same few jobs over and over, side by side. A round takes some tens of microseconds, too short for the thread pool,
/// and each job should stay with one thread, whose cache holds its data. The caller takes any job whose thread is not ready.
/// </summary>
internal sealed class WorkerPool : IDisposable
{
    // Counters stand a cache line apart.
    private const int Stride = 16;

    private readonly Action<int> _job;
    private readonly int _jobs;
    private readonly long[] _claimedRound;
    private readonly Thread[] _threads;
    private long _round;
    private int _unfinished;
    private volatile bool _disposed;
    private ExceptionDispatchInfo? _failure;

    public WorkerPool(int jobs, Action<int> job)
    {
        _job = job;
        _jobs = jobs;
        _claimedRound = new long[jobs * Stride];
        _threads = [.. Enumerable.Range(1, jobs - 1).Select(own => new Thread(() => Serve(own)) { IsBackground = true })];
        Array.ForEach(_threads, thread => thread.Start());
    }

    /// <summary>Returns when each job has run once.</summary>
    public void Round()
    {
        _unfinished = _jobs;
        long round = Interlocked.Increment(ref _round);
        for (int job = 0; job < _jobs; job++)
        {
            TryRun(job, round);
        }

        for (var wait = default(SpinWait); Volatile.Read(ref _unfinished) > 0;)
        {
            wait.SpinOnce(sleep1Threshold: -1);
        }

        _failure?.Throw();
    }

    public void Dispose()
    {
        _disposed = true;
        Array.ForEach(_threads, thread => thread.Join());
    }

    private void Serve(int job)
    {
        // A thread that has been idle for some milliseconds, as when a trace is being written, starts to sleep.
        var wait = default(SpinWait);
        while (!_disposed)
        {
            if (TryRun(job, Volatile.Read(ref _round)))
            {
                wait.Reset();
            }

            wait.SpinOnce(sleep1Threshold: 5000);
        }
    }

    private bool TryRun(int job, long round)
    {
        ref long claimed = ref _claimedRound[job * Stride];
        if (Volatile.Read(ref claimed) != round - 1 || Interlocked.CompareExchange(ref claimed, round, round - 1) != round - 1)
        {
            return false;
        }

        try
        {
            _job(job);
        }
        catch (Exception failure)
        {
            _failure = ExceptionDispatchInfo.Capture(failure);
        }

        Interlocked.Decrement(ref _unfinished);
        return true;
    }
}
