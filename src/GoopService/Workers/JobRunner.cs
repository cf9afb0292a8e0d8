using Goop;
using GoopService.Hosting;
using GoopService.Jobs;
using GoopService.Storage;
using Serilog.Context;

namespace GoopService.Workers;

/// <summary>Turns a claimed ticket into a <see cref="JobRun"/>, and holds what all runs share.</summary>
internal sealed record JobRunner(
    IJobStore Store,
    IWorkQueue Queue,
    GameSolver Solver,
    WorkReader Reader,
    JobCloser Closer,
    Workshop Workshop,
    JobMetrics Metrics,
    TimeProvider Clock,
    ILogger<JobRunner> Log)
{
    public void Run(IClaim claim, CancellationToken stopping)
    {
        var (id, instance) = claim.Ticket;
        using var logContext = LogContext.PushProperty("JobId", id);
        var patience = new Patience(Log, stopping);
        var job = patience.Insist(() => Store.FindAsync(id));
        if (job is null || job.IsFinished)
        {
            patience.Insist(claim.CompleteAsync);
            return;
        }

        var isLastChance = job.InterruptionsBefore(instance) == JobLife.MostInterruptions - 1;
        Workshop.Enter(alone: isLastChance, new JobRun(this, claim, patience, stopping).Run);
    }
}
