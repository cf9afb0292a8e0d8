using GoopService.Hosting;
using GoopService.Storage;
using Microsoft.Extensions.Options;

namespace GoopService.Workers;

/// <summary>Runs jobs on threads of its own, so that no solve holds a thread that requests need.</summary>
internal sealed class WorkerPool(
    IWorkQueue queue,
    JobRunner runner,
    IOptions<GoopSettings> settings,
    IHostApplicationLifetime lifetime,
    ILogger<WorkerPool> log) : IHostedService
{
    private Task[] workers = [];

    public Task StartAsync(CancellationToken cancellationToken)
    {
        // Work is handed back as soon as the shutdown begins, and not only once the last request has ended.
        var stopping = lifetime.ApplicationStopping;

        // No job begins until the port is open, or a start that fails there would count as a crash of that job.
        lifetime.ApplicationStarted.Register(() => workers =
        [
            .. Enumerable.Range(1, settings.Value.Workers)
                .Select(number => SolverThread.Run($"worker {number}", () => Work(stopping))),
        ]);
        return Task.CompletedTask;
    }

    public async Task StopAsync(CancellationToken cancellationToken) => await Task.WhenAll(workers)
        .WaitAsync(cancellationToken)
        .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);

    private void Work(CancellationToken stopping)
    {
        while (!stopping.IsCancellationRequested)
        {
            try
            {
                using var claim = queue.Take(stopping);
                runner.Run(claim, stopping);
            }
            catch (Exception error) when (error is OperationCanceledException or StoreUnavailableException)
            {
                stopping.WaitHandle.WaitOne(Patience.Pause);
            }
            catch (Exception error)
            {
                log.WorkerFaulted(error);
                stopping.WaitHandle.WaitOne(Patience.Pause);
            }
        }
    }
}
