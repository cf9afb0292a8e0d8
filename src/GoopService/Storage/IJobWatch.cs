namespace GoopService.Storage;

/// <summary>Hints that a job is worth reading again. One given while nobody waits is kept for the next wait.</summary>
internal interface IJobWatch : IAsyncDisposable
{
    /// <summary>Returns at the next hint, and at the latest after <paramref name="patience"/>.</summary>
    Task WaitAsync(TimeSpan patience, CancellationToken cancellation);
}
