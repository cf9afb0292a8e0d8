using GoopService.Jobs;
using static GoopService.Storage.Nats.NatsEntry;

namespace GoopService.Storage.Nats;

/// <summary>Jobs in NATS JetStream, shared by any number of nodes. An event's number is its sequence number.</summary>
internal sealed class NatsJobStore(NatsLink link, NatsSweeper sweeper) : IJobStore, IDisposable
{
    private const int EventsPerRead = 64;
    private const int EventBytesPerRead = 256 * 1024;
    private const int LongestBackOffMilliseconds = 50;

    private readonly NatsJobIndex index = new();

    public Task CheckAsync() => link.UseAsync(async nats =>
    {
        await nats.Records.PutAsync("probe", true);
        await nats.Workers.RefreshAsync();
    });

    public Task<JobRecord> AddAsync(JobRecord job, byte[] request) => link.UseAsync(async nats =>
    {
        var sequence = await nats.Payloads.AppendAsync(job.Id, NatsPayloads.Request, new("", request));
        var entry = new NatsEntry(job, sequence);
        if (job.Idempotency is { } idempotency)
        {
            entry = await CreateAsync(nats, IdempotencyKey(idempotency.Key), entry);
        }

        if (entry.Job.Id != job.Id)
        {
            await nats.Payloads.RemoveAsync(job.Id);
        }

        return (await CreateAsync(nats, JobKey(entry.Job.Id), entry)).Job;
    });

    public Task<JobRecord?> FindAsync(string id) => link.UseAsync(async nats => (await nats.FindAsync(id))?.Job);

    public Task<JobRecord?> FindByKeyAsync(string idempotencyKey) => link.UseAsync(async nats =>
        await nats.Records.GetAsync<NatsEntry>(IdempotencyKey(idempotencyKey)) is { } first
            ? (await nats.FindAsync(first.Value.Job.Id))?.Job
            : null);

    public Task<IReadOnlyList<JobRecord>> ListAsync(JobQuery query) =>
        link.UseAsync(nats => index.ListAsync(nats, query));

    public Task<JobRecord?> UpdateAsync(string id, Func<JobRecord, JobChange?> decide) => link.UseAsync(async nats =>
    {
        // Events and result are written once, before the record that makes them visible.
        ulong? lastEvent = null;
        ulong? result = null;
        for (var conflicts = 0; ; conflicts++)
        {
            var current = await nats.Records.GetAsync<NatsEntry>(JobKey(id));
            if (current is null || decide(current.Value.Job) is not { } change)
            {
                return current?.Value.Job;
            }

            if (change.Events.Count > 0)
            {
                var events = change.Events.Select(each => new Payload(each.Type, each.Data));
                lastEvent ??= await nats.Payloads.AppendAllAsync(id, NatsPayloads.Events, events);
            }

            if (change.Result is not null)
            {
                result ??= await nats.Payloads.AppendAsync(id, NatsPayloads.Result, new("", change.Result));
            }

            var job = change.Job with { LastEvent = Math.Max(change.Job.LastEvent, (long)(lastEvent ?? 0)) };
            var entry = current.Value with { Job = job, Result = result ?? current.Value.Result };
            if (await nats.Records.TryWriteAsync(JobKey(id), entry, current.Revision))
            {
                await NatsWatch.SignalAsync(nats, id, job.IsFinished);
                return job;
            }

            await Task.Delay(Random.Shared.Next(Math.Min(1 + conflicts, LongestBackOffMilliseconds)));
        }
    });

    public Task<byte[]?> ReadRequestAsync(string id) => ReadAsync(id, entry => entry.Request);

    public Task<byte[]?> ReadResultAsync(string id) => ReadAsync(id, entry => entry.Result);

    public Task<IReadOnlyList<JobEvent>> ReadEventsAsync(JobRecord job, long after) =>
        link.UseAsync<IReadOnlyList<JobEvent>>(async nats =>
        {
            // Starting at the request spares the server a search through all older jobs.
            var start = after > JobEvent.QueuedNumber ? (ulong)after : (await nats.FindAsync(job.Id))?.Request ?? 0;
            var stored = nats.Payloads.ReadAllAsync(job.Id, NatsPayloads.Events, start + 1, (ulong)job.LastEvent);
            var events = new List<JobEvent>();
            await foreach (var (type, data, sequence) in stored.Take(EventsPerRead))
            {
                events.Add(new(type, data, (long)sequence));
                if (events.Sum(each => each.Data.Length) >= EventBytesPerRead)
                {
                    break;
                }
            }

            return events;
        });

    public Task<IJobWatch> WatchAsync(string id, bool endOnly) =>
        link.UseAsync(nats => NatsWatch.StartAsync(nats, id, endOnly));

    public Task DeleteAsync(string id) => link.UseAsync(async nats =>
    {
        if (await nats.FindAsync(id) is { } entry)
        {
            await nats.RemoveAsync(entry.Job);
        }
    });

    public Task<int> SweepAsync(DateTimeOffset finishedBefore, CancellationToken cancellation)
    {
        index.Forget(finishedBefore);
        return link.UseAsync(nats => sweeper.SweepAsync(nats, finishedBefore, cancellation));
    }

    public void Dispose() => index.Dispose();

    /// <summary>Returns what the key holds afterwards: this entry, or the one that was there first.</summary>
    private static async Task<NatsEntry> CreateAsync(NatsLayout nats, string key, NatsEntry entry)
    {
        while (!await nats.Records.TryWriteAsync(key, entry, NatsBucket.Absent))
        {
            if (await nats.Records.GetAsync<NatsEntry>(key) is { } first)
            {
                return first.Value;
            }
        }

        return entry;
    }

    private Task<byte[]?> ReadAsync(string id, Func<NatsEntry, ulong?> sequenceIn) => link.UseAsync(async nats =>
        await nats.FindAsync(id) is { } entry && sequenceIn(entry) is { } sequence
            ? await nats.Payloads.ReadAsync(sequence)
            : null);
}
