using GoopService.Hosting;

namespace GoopService.Storage;

/// <summary>Whether the store takes writes. It logs each change once, however many requests meet it.</summary>
internal sealed class StoreHealth(IJobStore store, ILogger<StoreHealth> log)
{
    private readonly Lock gate = new();
    private Task<bool> check = Task.FromResult(true);
    private bool isDown;

    /// <summary>Callers that come during a check share it, so that probes cannot pile up.</summary>
    public Task<bool> CheckAsync()
    {
        lock (gate)
        {
            return check = check.IsCompleted ? Task.Run(ProbeAsync) : check;
        }
    }

    public void Report(StoreUnavailableException error)
    {
        if (!Interlocked.Exchange(ref isDown, true))
        {
            log.StoreUnavailable(error.Message);
        }
    }

    private async Task<bool> ProbeAsync()
    {
        try
        {
            await store.CheckAsync();
        }
        catch (StoreUnavailableException error)
        {
            Report(error);
            return false;
        }

        if (Interlocked.Exchange(ref isDown, false))
        {
            log.StoreAvailable();
        }

        return true;
    }
}
