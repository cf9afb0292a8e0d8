using GoopService.Jobs;
using GoopService.Storage;

namespace GoopService.Workers;

/// <summary>
/// Stands between a solve and the store. The solve only appends to a list. Ten times a second, on another thread, the
/// list is stored and the job's record says whether to go on. A short solve ends first, and its events are stored in
/// the same write as its result.
/// </summary>
internal sealed class RunMonitor : IRunListener, IDisposable
{
    private static readonly TimeSpan Interval = TimeSpan.FromMilliseconds(100);

    private readonly IJobStore store;
    private readonly string job;
    private readonly string run;
    private readonly CancellationTokenSource interruption = new();
    private readonly CancellationTokenRegistration onStopping;
    private readonly SemaphoreSlim reporting = new(1);
    private readonly Timer timer;
    private readonly List<(string Type, object Data)> pending = [];
    private JobEvent[] unreported = [];
    private JobProgress? progress;

    public RunMonitor(IJobStore store, string job, string run, CancellationToken stopping)
    {
        this.store = store;
        this.job = job;
        this.run = run;
        onStopping = stopping.Register(Interrupt);
        timer = new(state => _ = ReportAsync(), null, Interval, Interval);
    }

    public CancellationToken Cancellation => interruption.Token;

    public void Interrupt() => interruption.Cancel();

    public void Publish(string type, object data, JobProgress? progress = null)
    {
        lock (pending)
        {
            pending.Add((type, data));
            this.progress = progress ?? this.progress;
        }
    }

    /// <summary>Ends the reports, and returns what is not yet stored.</summary>
    public (JobProgress? Progress, JobEvent[] Events) Close()
    {
        timer.Dispose();
        reporting.Wait();
        Collect();
        return (progress, unreported);
    }

    // The token source stays usable, since a cancel may arrive while the run ends. It holds nothing to release.
    public void Dispose()
    {
        timer.Dispose();
        onStopping.Dispose();
    }

    private void Collect()
    {
        (string Type, object Data)[] taken;
        lock (pending)
        {
            taken = [.. pending];
            pending.Clear();
        }

        unreported = [.. unreported, .. taken.Select(each => JobEvent.Of(each.Type, each.Data))];
    }

    private async Task ReportAsync()
    {
        if (!reporting.Wait(0))
        {
            return;
        }

        try
        {
            Collect();
            var record = unreported.Length == 0
                ? await store.FindAsync(job)
                : await store.UpdateAsync(job, current => current.Report(run, progress, unreported));
            unreported = [];
            if (record is null || record.CancelRequested || !record.IsHeldBy(run))
            {
                Interrupt();
            }
        }
        catch (StoreUnavailableException)
        {
            // The solve goes on, and its events wait for the next report.
        }
        finally
        {
            reporting.Release();
        }
    }
}
