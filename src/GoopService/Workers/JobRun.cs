using Goop;
using Goop.Results;
using GoopService.Hosting;
using GoopService.Jobs;
using GoopService.Jobs.Kinds;
using GoopService.Storage;

namespace GoopService.Workers;

/// <summary>
/// One worker's go at one ticket. The ticket is completed only after its outcome is stored, so a worker that dies at
/// any point leaves it for another.
/// </summary>
internal sealed class JobRun(JobRunner tools, IClaim claim, Patience patience, CancellationToken stopping)
{
    private readonly string id = claim.Ticket.Job;
    private readonly int instance = claim.Ticket.Instance;
    private readonly string run = $"{Random.Shared.NextInt64():x16}";
    private bool isInstanceDone;

    private DateTimeOffset Now => tools.Clock.GetUtcNow();

    public void Run()
    {
        if (stopping.IsCancellationRequested)
        {
            patience.Insist(claim.ReleaseAsync);
            return;
        }

        var job = Update(current => current.Begin(instance, run, Now));
        if (job is not null && job.IsHeldBy(run))
        {
            job = AttemptOrFail(job);
        }
        else if (job is { State: JobState.Failed })
        {
            tools.Closer.Record(job);
        }

        Settle(job);
    }

    private JobRecord? AttemptOrFail(JobRecord job)
    {
        try
        {
            return job.CancelRequested ? Conclude(job) : Attempt(job);
        }
        catch (Exception error) when (error is not StoreUnavailableException)
        {
            return patience.Insist(() => tools.Closer.FailAsync(id, error));
        }
    }

    private JobRecord? Attempt(JobRecord job)
    {
        if (instance + 1 < job.Instances && job.Begun == instance + 1)
        {
            patience.Insist(() => tools.Queue.AddAsync(new(id, instance + 1)));
        }

        if (instance == 0 && job.Interruptions.IsEmpty)
        {
            tools.Metrics.Started(job);
        }

        using var monitor = new RunMonitor(tools.Store, id, run, stopping);
        tools.Workshop.Add(monitor, id);
        try
        {
            return patience.Insist(() => tools.Reader.LoadAsync(job)) switch
            {
                StudyWork study => RunInstance(job, study, monitor),
                WholeWork whole => RunWhole(whole, monitor),
                _ => null,
            };
        }
        finally
        {
            tools.Workshop.Remove(monitor);
        }
    }

    private JobRecord? RunWhole(WholeWork work, RunMonitor monitor)
    {
        var context = new SolveContext { WarmStart = work.WarmStart, Threads = 1 + tools.Workshop.Idle };
        var outcome = work.Run(tools.Solver, context, monitor, monitor.Cancellation);
        var (progress, events) = monitor.Close();
        var isCutShort = outcome.Status == SolveStatus.Cancelled && stopping.IsCancellationRequested;
        return patience.Insist(() => tools.Closer.CloseAsync(id, job =>
        {
            if (isCutShort && !job.CancelRequested)
            {
                return job.HandBack(instance, run);
            }

            return job.Report(run, progress, events)?.Job.Finish(outcome, Now) is { } finish
                ? finish with { Events = events }
                : null;
        }));
    }

    private JobRecord? RunInstance(JobRecord job, StudyWork study, RunMonitor monitor)
    {
        var context = new SolveContext { WarmStart = study.WarmStart, Threads = 1 + tools.Workshop.Idle };
        var row = study.RunInstance(instance, tools.Solver, context, monitor.Cancellation);
        monitor.Close();
        if (row is null)
        {
            var current = Update(record => stopping.IsCancellationRequested ? record.HandBack(instance, run) : null);
            return current is { CancelRequested: true } ? Conclude(current) : current;
        }

        var completed = patience.Insist(() => tools.Store.AddRowAsync(job, instance, row));
        var (progress, events) = study.Announce(row, completed);
        var reported = Update(record => record.Report(run, progress, events));
        isInstanceDone = true;
        return reported is not null && completed == job.Instances ? Conclude(reported) : reported;
    }

    private JobRecord? Conclude(JobRecord job) => patience.Insist(() => tools.Closer.ConcludeAsync(job));

    private JobRecord? Update(Func<JobRecord, JobChange?> decide) =>
        patience.Insist(() => tools.Store.UpdateAsync(id, decide));

    private void Settle(JobRecord? job)
    {
        if (job is null || job.IsFinished || isInstanceDone)
        {
            patience.Insist(claim.CompleteAsync);
        }
        else if (job.State == JobState.Queued || job.Kind == JobKind.Study)
        {
            patience.Insist(claim.ReleaseAsync);
            tools.Log.HandedBack();
        }
        else
        {
            // The ticket is now the other worker's to complete.
            tools.Log.TakenOver();
        }
    }
}
