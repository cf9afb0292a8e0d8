using System.Collections.Concurrent;
using System.Diagnostics.CodeAnalysis;
using GoopService.Hosting;
using Microsoft.Extensions.Options;

namespace GoopService.Workers;

/// <summary>What the workers of this process are doing right now.</summary>
[SuppressMessage("Design", "CA1001", Justification = "A worker may outlive the shutdown and still hold the lock.")]
internal sealed class Workshop(IOptions<GoopSettings> settings)
{
    private readonly ConcurrentDictionary<RunMonitor, string> runs = [];
    private readonly ReaderWriterLockSlim door = new();

    public int Busy => runs.Count;

    public int Idle => Math.Max(0, settings.Value.Workers - Busy);

    /// <summary>
    /// A job that may be about to take the process down for the last time runs <paramref name="alone"/>, so that the
    /// jobs beside it are not blamed along with it.
    /// </summary>
    public void Enter(bool alone, Action work)
    {
        (alone ? door.EnterWriteLock : (Action)door.EnterReadLock)();
        try
        {
            work();
        }
        finally
        {
            (alone ? door.ExitWriteLock : (Action)door.ExitReadLock)();
        }
    }

    public void Add(RunMonitor run, string job) => runs[run] = job;

    public void Remove(RunMonitor run) => runs.TryRemove(run, out _);

    /// <summary>Stops the job's runs here at once. Those on other nodes stop when they next read its record.</summary>
    public void Interrupt(string job)
    {
        foreach (var (run, _) in runs.Where(entry => entry.Value == job))
        {
            run.Interrupt();
        }
    }
}
