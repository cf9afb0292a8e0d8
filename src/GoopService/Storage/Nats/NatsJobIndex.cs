using GoopService.Jobs;

namespace GoopService.Storage.Nats;

/// <summary>
/// The records have no order and no filter, so a node that is asked for lists keeps a line for each job in memory.
/// Before each list it reads what has changed since the last.
/// </summary>
internal sealed class NatsJobIndex : IDisposable
{
    private const int ReadersAtOnce = 16;

    private readonly SemaphoreSlim catchingUp = new(1);
    private readonly SortedSet<Line> lines = new(Comparer<Line>.Create((a, b) => string.CompareOrdinal(b.Id, a.Id)));
    private ulong revision;

    public async Task<IReadOnlyList<JobRecord>> ListAsync(NatsLayout nats, JobQuery query)
    {
        await CatchUpAsync(nats);
        var page = new List<JobRecord>();
        var rest = query;
        while (rest.Limit > 0 && Select(rest) is [.., var last] candidates)
        {
            // A removal leaves no trace in the stream, and shows only now.
            var entries = await Task.WhenAll(candidates.Select(line => nats.FindAsync(line.Id)));
            lock (lines)
            {
                lines.ExceptWith(candidates.Where((_, position) => entries[position] is null));
            }

            var jobs = entries.OfType<NatsEntry>().Select(entry => entry.Job);
            page.AddRange(jobs.Where(job => Line.Of(job).Fits(query)));
            rest = query with { After = last.Id, Limit = query.Limit - page.Count };
        }

        return page;
    }

    public void Forget(DateTimeOffset finishedBefore)
    {
        lock (lines)
        {
            lines.RemoveWhere(line => line.FinishedAt < finishedBefore);
        }
    }

    public void Dispose() => catchingUp.Dispose();

    private async Task CatchUpAsync(NatsLayout nats)
    {
        await catchingUp.WaitAsync();
        try
        {
            // A key that is written during a pass moves beyond its end, so a second pass picks such keys up.
            await ReadChangesAsync(nats);
            await ReadChangesAsync(nats);
        }
        finally
        {
            catchingUp.Release();
        }
    }

    private async Task ReadChangesAsync(NatsLayout nats)
    {
        var end = await nats.Records.EndAsync();
        var width = (end - Math.Min(revision, end) + ReadersAtOnce - 1) / ReadersAtOnce;
        await Task.WhenAll(Enumerable.Range(0, ReadersAtOnce).Select(async reader =>
        {
            var start = revision + (ulong)reader * width;
            var versions = nats.Records.VersionsAsync<NatsEntry>(NatsEntry.JobKey("*"), start, start + width);
            await foreach (var (entry, sequence, _, _) in versions)
            {
                Note(Line.Of(entry.Job) with { Revision = sequence });
            }
        }));
        revision = end;
    }

    /// <summary>Versions come in any order, and one that lost to a job's end may be stored after it.</summary>
    private void Note(Line line)
    {
        lock (lines)
        {
            if (!lines.TryGetValue(line, out var known) || line.Rank.CompareTo(known.Rank) > 0)
            {
                lines.Remove(line);
                lines.Add(line);
            }
        }
    }

    private List<Line> Select(JobQuery query)
    {
        lock (lines)
        {
            var older = query.After is null ? lines : lines.GetViewBetween(new(query.After), new(""));
            return [.. older.Where(line => line.Id != query.After && line.Fits(query)).Take(query.Limit)];
        }
    }

    private sealed record Line(
        string Id, string Owner = "", JobState State = default, DateTimeOffset? FinishedAt = null, ulong Revision = 0)
    {
        public (bool, ulong) Rank => (FinishedAt is not null, Revision);

        public static Line Of(JobRecord job) => new(job.Id, string.Intern(job.Owner), job.State, job.FinishedAt);

        public bool Fits(JobQuery query) => Owner == query.Owner && (query.State ?? State) == State;
    }
}
