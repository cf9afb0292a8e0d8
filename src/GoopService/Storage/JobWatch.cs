using System.Diagnostics.CodeAnalysis;

namespace GoopService.Storage;

/// <summary>A hint that a job is worth reading again. One given while nobody waits is kept for the next wait.</summary>
[SuppressMessage("Design", "CA1001", Justification = "The semaphore never allocates a handle.")]
internal abstract class JobWatch : IAsyncDisposable
{
    private readonly SemaphoreSlim changed = new(0);

    public void Signal()
    {
        if (changed.CurrentCount == 0)
        {
            changed.Release();
        }
    }

    /// <summary>Returns at the next hint, and at the latest after <paramref name="patience"/>.</summary>
    public virtual Task WaitAsync(TimeSpan patience, CancellationToken cancellation) =>
        changed.WaitAsync(patience, cancellation);

    public abstract ValueTask DisposeAsync();
}
