using GoopService.Jobs;

namespace GoopService.Storage.Nats;

/// <summary>
/// Removes expired jobs, and finishes what nodes left undone when they died between two writes. Every node offers to;
/// the one that moves the <c>sweep</c> key on does it. Each goes on from where the last one stopped, so that its cost
/// does not grow with the jobs that are kept.
/// </summary>
internal sealed class NatsSweeper(TimeSpan interval, TimeProvider clock)
{
    private const string TurnKey = "sweep";

    /// <summary>Their ids fit into the smallest message. Later jobs get their turn as these end.</summary>
    private const int MostWatched = 400;

    private const int RemovalsAtOnce = 8;

    /// <summary>A submit that is older than this and still incomplete has been abandoned.</summary>
    private static readonly TimeSpan Abandoned = TimeSpan.FromMinutes(1);

    /// <summary>Longer than a server takes to write all its state to the disk.</summary>
    private static readonly TimeSpan MarksStay = TimeSpan.FromMinutes(3);

    public async Task<int> SweepAsync(NatsLayout nats, DateTimeOffset finishedBefore, CancellationToken cancellation)
    {
        var last = await nats.Records.GetAsync<Turn>(TurnKey);
        var turn = (last?.Value ?? new(default, 0, [], 0)) with { FinishedBefore = finishedBefore };
        var isDue = last is null || (finishedBefore - last.Value.FinishedBefore).Duration() >= interval / 2;
        if (!isDue || !await TryWriteAsync(nats, turn, last))
        {
            return 0;
        }

        // Repairs come first, since a job may be waiting for one, and removals can take long.
        turn = await AdvanceAsync(nats, turn, await RepairAsync(nats, turn, cancellation));
        var abandonedBefore = clock.GetUtcNow() - Abandoned;
        var removed = await RemoveExpiredAsync(nats, finishedBefore, abandonedBefore, cancellation);
        await RemoveStrayPayloadsAsync(nats, abandonedBefore, cancellation);
        var cleared = await ClearMarksAsync(nats, turn.Cleared, clock.GetUtcNow() - MarksStay, cancellation);
        await AdvanceAsync(nats, turn, turn with { Cleared = cleared });
        return removed;
    }

    private static async Task<Turn> AdvanceAsync(NatsLayout nats, Turn before, Turn after)
    {
        if (after.Seen != before.Seen || after.Cleared != before.Cleared || !after.Watched.SetEquals(before.Watched))
        {
            await TryWriteAsync(nats, after, await nats.Records.GetAsync<Turn>(TurnKey));
        }

        return after;
    }

    /// <summary>A full store needs its sweep most, so then every node has the turn.</summary>
    private static async Task<bool> TryWriteAsync(NatsLayout nats, Turn turn, Revised<Turn>? last)
    {
        try
        {
            return await nats.Records.TryWriteAsync(TurnKey, turn, last);
        }
        catch (StoreFullException)
        {
            return true;
        }
    }

    /// <summary>A job's last write is its end, so the expired ones are at the head of the stream.</summary>
    private static async Task<int> RemoveExpiredAsync(
        NatsLayout nats, DateTimeOffset finishedBefore, DateTimeOffset abandonedBefore, CancellationToken cancellation)
    {
        var removed = 0;
        var old = nats.Records.VersionsAsync<NatsEntry>("*.*", after: 0)
            .Select(version => version.Value)
            .TakeWhile(entry => (entry.Job.FinishedAt ?? entry.Job.SubmittedAt) < finishedBefore)
            .Where(entry => entry.Job.IsFinished || entry.Job.Idempotency is not null)
            .DistinctBy(entry => entry.Job.Id);
        var options = new ParallelOptions { MaxDegreeOfParallelism = RemovalsAtOnce, CancellationToken = cancellation };
        await Parallel.ForEachAsync(old, options, async (version, _) =>
        {
            var entry = await nats.FindAsync(version.Job.Id);
            if (entry?.Job.FinishedAt < finishedBefore)
            {
                await nats.RemoveAsync(entry.Job);
                Interlocked.Increment(ref removed);
            }
            else if (entry is null && version.Job.SubmittedAt < abandonedBefore)
            {
                await nats.RemoveKeyAsync(version.Job);
            }
        });
        return removed;
    }

    // Payloads without a job reach the head of their stream once all before them have expired.
    private static async Task RemoveStrayPayloadsAsync(
        NatsLayout nats, DateTimeOffset abandonedBefore, CancellationToken cancellation)
    {
        await foreach (var head in nats.Payloads.OldestFirstAsync())
        {
            if (cancellation.IsCancellationRequested
                || head.Written >= abandonedBefore
                || await nats.FindAsync(head.Job) is not null)
            {
                break;
            }

            await nats.Payloads.RemoveAsync(head);
        }
    }

    /// <summary>Removes the marks of deleted jobs. Returns the sequence number to go on from.</summary>
    private static async Task<ulong> ClearMarksAsync(
        NatsLayout nats, ulong cleared, DateTimeOffset writtenBefore, CancellationToken cancellation)
    {
        var old = JobVersionsAsync(nats, cleared)
            .TakeWhile(version => version.Written < writtenBefore && !cancellation.IsCancellationRequested);
        await foreach (var (entry, sequence, _, _) in old)
        {
            // A mark that lost to a rival write was never acknowledged.
            if (entry.IsRemoved && await nats.FindAsync(entry.Job.Id) is null)
            {
                await nats.RemoveAsync(entry.Job);
            }

            cleared = sequence;
        }

        return cleared;
    }

    private static IAsyncEnumerable<Revised<NatsEntry>> JobVersionsAsync(
        NatsLayout nats, ulong after, ulong last = ulong.MaxValue) =>
        nats.Records.VersionsAsync<NatsEntry>(NatsEntry.JobKey("*"), after, last);

    /// <summary>Looks at the jobs that were unfinished last time, and at those written since.</summary>
    private static async Task<Turn> RepairAsync(NatsLayout nats, Turn turn, CancellationToken cancellation)
    {
        var watched = new HashSet<string>();
        foreach (var id in turn.Watched.Order(StringComparer.Ordinal))
        {
            await VisitAsync(id);
        }

        var (seen, end) = (turn.Seen, await nats.Records.EndAsync());
        await foreach (var (entry, sequence, _, _) in JobVersionsAsync(nats, seen, end))
        {
            if (watched.Count == MostWatched || cancellation.IsCancellationRequested)
            {
                break;
            }

            if ((entry.IsRemoved || !entry.Job.IsFinished) && !watched.Contains(entry.Job.Id))
            {
                await VisitAsync(entry.Job.Id);
            }

            seen = sequence;
        }

        return turn with { Seen = seen, Watched = watched };

        async Task VisitAsync(string id)
        {
            if (await RepairAsync(nats, id))
            {
                watched.Add(id);
            }
        }
    }

    /// <summary>Returns whether the job is still unfinished.</summary>
    private static async Task<bool> RepairAsync(NatsLayout nats, string id)
    {
        var entry = (await nats.Records.GetAsync<NatsEntry>(NatsEntry.JobKey(id)))?.Value;
        if (entry is { IsRemoved: true })
        {
            await nats.RemovePartsAsync(entry.Job);
            return false;
        }

        try
        {
            foreach (var ticket in entry?.Job.Tickets() ?? [])
            {
                await nats.Tickets.AddAsync(ticket);
            }
        }
        catch (StoreFullException)
        {
            // The job stays watched, and the removals that follow make room.
        }

        return entry is { Job.IsFinished: false };
    }

    /// <param name="FinishedBefore">What the last sweep took to be expired.</param>
    /// <param name="Seen">The sequence number up to which records have been looked at.</param>
    /// <param name="Watched">The jobs among them that were unfinished.</param>
    /// <param name="Cleared">The sequence number up to which no mark of a deleted job is left.</param>
    private sealed record Turn(DateTimeOffset FinishedBefore, ulong Seen, HashSet<string> Watched, ulong Cleared);
}
