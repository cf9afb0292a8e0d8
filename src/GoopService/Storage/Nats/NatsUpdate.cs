using GoopService.Jobs;

namespace GoopService.Storage.Nats;

/// <summary>
/// One change to a job. Its events and result are written once, before the record that makes them visible, and are
/// taken back when that is certain not to follow.
/// </summary>
internal sealed class NatsUpdate(NatsLayout nats, string id)
{
    private const int LongestBackOffMilliseconds = 200;

    private readonly List<ulong> written = [];
    private ulong? lastEvent;
    private ulong? result;

    public async Task<JobRecord?> ApplyAsync(Func<JobRecord, JobChange?> decide)
    {
        for (var conflicts = 0; ; conflicts++)
        {
            var current = await nats.Records.GetAsync<NatsEntry>(NatsEntry.JobKey(id));
            var job = current is { Value.IsRemoved: false } ? current.Value.Job : null;
            if (job is null || decide(job) is not { } change)
            {
                await TakeBackAsync();
                return job;
            }

            if (await TryApplyAsync(change, current!) is { } changed)
            {
                await NatsWatch.SignalAsync(nats, id, changed.IsFinished);
                return changed;
            }

            await Task.Delay(Random.Shared.Next(Math.Min(2 << Math.Min(conflicts, 8), LongestBackOffMilliseconds)));
        }
    }

    private async Task<JobRecord?> TryApplyAsync(JobChange change, Revised<NatsEntry> current)
    {
        try
        {
            // The result comes first, since it is what may find no room, and readers may see events at once.
            if (change.Result is not null)
            {
                result ??= await nats.Payloads.AppendAsync(id, NatsPayloads.Result, [new("", change.Result)], written);
            }

            if (change.Events.Count > 0)
            {
                var events = change.Events.Select(each => new Payload(each.Type, each.Data));
                lastEvent ??= await nats.Payloads.AppendAsync(id, NatsPayloads.Events, events, written);
            }

            var job = change.Job with { LastEvent = Math.Max(change.Job.LastEvent, (long)(lastEvent ?? 0)) };
            var entry = current.Value with { Job = job, Result = result ?? current.Value.Result };
            return await nats.Records.TryWriteAsync(NatsEntry.JobKey(id), entry, current) ? job : null;
        }
        catch (StoreFullException)
        {
            await TakeBackAsync();
            throw;
        }
    }

    private Task TakeBackAsync() => written.Count > 0 ? nats.Payloads.TakeBackAsync(written) : Task.CompletedTask;
}
