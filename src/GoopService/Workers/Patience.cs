using GoopService.Hosting;
using GoopService.Storage;

namespace GoopService.Workers;

/// <summary>Calls the store from a worker's thread and waits out an outage, so that no work is lost.</summary>
internal sealed class Patience(ILogger log, CancellationToken stopping)
{
    public static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(500);

    public void Insist(Func<Task> call) => Insist(async () =>
    {
        await call();
        return true;
    });

    /// <summary>Gives up, with the store's exception, only when the service is stopping.</summary>
    public T Insist<T>(Func<Task<T>> call)
    {
        for (var failures = 0; ; failures++)
        {
            try
            {
                return call().GetAwaiter().GetResult();
            }
            catch (StoreUnavailableException error) when (!stopping.IsCancellationRequested)
            {
                if (failures == 0)
                {
                    log.WaitingForStore(error.Message);
                }

                stopping.WaitHandle.WaitOne(Pause);
            }
        }
    }
}
