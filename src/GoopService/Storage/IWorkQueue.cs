namespace GoopService.Storage;

/// <summary>
/// Hands out each ticket at least once. Owners take turns, and the tickets of one owner are first in, first out.
/// </summary>
internal interface IWorkQueue
{
    /// <summary>Adding a ticket that is already waiting or claimed does nothing.</summary>
    Task AddAsync(Ticket ticket);

    /// <summary>Blocks the calling worker until it has a ticket.</summary>
    IClaim Take(CancellationToken cancellation);

    /// <summary>Drops the waiting tickets of a job that no longer needs them.</summary>
    Task WithdrawAsync(string job, string owner);

    /// <summary>The number of tickets that no worker has claimed: of one owner, or of all.</summary>
    Task<long> CountAsync(string? owner = null);

    /// <summary>The number of tickets, claimed ones included. Unlike the other count, it is one request.</summary>
    Task<long> CountWithClaimedAsync();
}

/// <summary>
/// The right to run one instance of a job. Whoever begins an instance of a study adds the ticket for the next, so a
/// study reaches every idle worker and yet holds one place in the queue: other jobs take turns with its instances.
/// </summary>
internal readonly record struct Ticket(string Job, int Instance = 0, string Owner = "");

/// <summary>A worker's hold on a ticket. Unless it is completed, the ticket comes back once it is disposed.</summary>
internal interface IClaim : IDisposable
{
    Ticket Ticket { get; }

    /// <summary>Whether an earlier holder of the ticket is still at work. To find that none is takes seconds.</summary>
    Task<bool> IsHeldElsewhereAsync(CancellationToken cancellation);

    /// <summary>Removes the ticket for good.</summary>
    Task CompleteAsync();

    /// <summary>Lets another worker have the ticket at once.</summary>
    Task ReleaseAsync();
}
