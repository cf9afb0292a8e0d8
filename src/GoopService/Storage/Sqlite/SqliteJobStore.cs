using GoopService.Jobs;

namespace GoopService.Storage.Sqlite;

/// <summary>Jobs in one SQLite file, for a service that is one process.</summary>
internal sealed class SqliteJobStore : IJobStore, IDisposable
{
    private const int EventBytesPerRead = 256 * 1024;
    private const int JobsPerSweep = 50;

    private readonly SqliteDatabase database;
    private readonly LocalWatches watches = new();

    /// <summary>When the file opens, <paramref name="queue"/> gets a ticket for all that is unfinished.</summary>
    public SqliteJobStore(string directory, MemoryWorkQueue queue) =>
        database = new(directory, session => session.InTransaction(Recover).ForEach(queue.Add));

    // As large as a usual job, so that a disk with room for one more page does not pass.
    public Task CheckAsync() =>
        database.WriteAsync(session => session.Execute("REPLACE INTO probe VALUES (1, randomblob(65536))"));

    public Task<JobRecord> AddAsync(JobRecord job, byte[] request) => database.WriteAsync(session =>
    {
        if (job.Idempotency is { } idempotency && session.FindJobByKey(idempotency.Key) is { } first)
        {
            return first;
        }

        session.InsertJob(job, request);
        return job;
    });

    public Task<JobRecord?> FindAsync(string id) => database.ReadAsync(session => session.FindJob(id));

    public Task<JobRecord?> FindByKeyAsync(string idempotencyKey) =>
        database.ReadAsync(session => session.FindJobByKey(idempotencyKey));

    public Task<IReadOnlyList<JobRecord>> ListAsync(JobQuery query) =>
        database.ReadAsync<IReadOnlyList<JobRecord>>(session => session.ListJobs(query));

    public async Task<JobRecord?> UpdateAsync(string id, Func<JobRecord, JobChange?> decide)
    {
        var (job, isChanged) = await database.WriteAsync(session =>
        {
            var current = session.FindJob(id);
            return current is not null && decide(current) is { } change
                ? (session.Apply(change), true)
                : (current, false);
        });
        if (isChanged)
        {
            watches.Signal(id, job!.IsFinished);
        }

        return job;
    }

    public Task<byte[]?> ReadRequestAsync(string id) => database.ReadAsync(session => session.ReadRequest(id));

    public Task<byte[]?> ReadResultAsync(string id) => database.ReadAsync(session => session.ReadResult(id));

    public Task<IReadOnlyList<JobEvent>> ReadEventsAsync(JobRecord job, long after) =>
        database.ReadAsync<IReadOnlyList<JobEvent>>(session => session.ReadEvents(job, after, EventBytesPerRead));

    public Task<IJobWatch> WatchAsync(string id, bool endOnly) => Task.FromResult(watches.Add(id, endOnly));

    public async Task DeleteAsync(string id)
    {
        await database.WriteAsync(session => session.Execute("DELETE FROM jobs WHERE id = $1", id));
        watches.Signal(id, isEnd: true);
    }

    public async Task<int> SweepAsync(DateTimeOffset finishedBefore, CancellationToken cancellation)
    {
        // In small transactions, so that requests get their turn in between.
        var total = 0;
        int removed;
        do
        {
            removed = await database.WriteAsync(session => session.Execute(
                "DELETE FROM jobs WHERE id IN (SELECT id FROM jobs WHERE finished_at < $1 LIMIT $2)",
                finishedBefore.ToUnixTimeMilliseconds(),
                JobsPerSweep));
            total += removed;
        }
        while (removed == JobsPerSweep && !cancellation.IsCancellationRequested);
        return total;
    }

    public void Dispose() => database.Dispose();

    private static List<Ticket> Recover(SqliteSession session)
    {
        var tickets = new List<Ticket>();
        foreach (var job in session.UnfinishedJobs())
        {
            if (job.State == JobState.Running)
            {
                session.Apply(job.Requeue());
            }

            var open = job.Begun < job.Instances ? job.Open.Keys.Order().Append(job.Begun) : job.Open.Keys.Order();

            // A study with all its rows still needs a worker to sum them up.
            tickets.AddRange(open.DefaultIfEmpty(job.Instances - 1).Select(instance => new Ticket(job.Id, instance)));
        }

        return tickets;
    }
}
