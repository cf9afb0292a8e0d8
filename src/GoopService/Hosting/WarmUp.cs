using Goop;
using Goop.Documents;
using GoopService.Api;
using GoopService.Jobs;
using GoopService.Jobs.Kinds;
using GoopService.Workers;

namespace GoopService.Hosting;

/// <summary>Solves an example before the port opens, so that no request waits for the runtime to compile.</summary>
internal static class WarmUp
{
    public static async Task RunAsync(bool solves, ILogger log, CancellationToken cancellation)
    {
        try
        {
            await SolverThread.Run("warm-up", () => Rehearse(solves, cancellation));
        }
        catch (Exception error)
        {
            log.WarmUpFailed(error);
        }
    }

    private static void Rehearse(bool solves, CancellationToken cancellation)
    {
        var work = (WholeWork)Work.Read(JobKind.Solve, Examples.Showcase.Document, new GameLimits());
        if (solves)
        {
            // Its own solver keeps the rehearsal out of the cache and its metrics.
            work.Run(new GameSolver(), new SolveContext(), new Audience(), cancellation);
        }
    }

    private sealed class Audience : IRunListener
    {
        public void Publish(string type, object data, JobProgress? progress = null) => JobEvent.Of(type, data);
    }
}
