using System.Diagnostics.CodeAnalysis;
using NATS.Client.JetStream;

namespace GoopService.Storage.Nats;

/// <summary>
/// Fetches tickets for this node's idle workers, from the owners' consumers in turn. When all are empty it leaves a
/// request with each. A ticket that then arrives with no worker idle is given back, and so never waits in a buffer.
/// </summary>
[SuppressMessage("Design", "CA1001", Justification = "The semaphore holds nothing to release.")]
internal sealed class NatsDispatcher(NatsLink link)
{
    // Short, since a request that went to a server which then died is noticed only when it expires.
    private static readonly NatsJSNextOpts Pull = new() { Expires = TimeSpan.FromSeconds(2) };

    private readonly SemaphoreSlim fetching = new(1);
    private readonly Dictionary<string, long> lastTurn = [];
    private readonly Dictionary<string, Task<INatsJSMsg<byte[]>?>> pulls = [];
    private long turns;
    private int idleWorkers;

    public async Task<INatsJSMsg<byte[]>> TakeAsync(CancellationToken cancellation)
    {
        CountIdle(+1);
        await fetching.WaitAsync(CancellationToken.None);
        try
        {
            while (true)
            {
                cancellation.ThrowIfCancellationRequested();
                if (await link.UseAsync(nats => TryTakeAsync(nats, cancellation)) is { } message)
                {
                    return message;
                }
            }
        }
        finally
        {
            fetching.Release();
            CountIdle(-1);
        }
    }

    private static async Task<INatsJSMsg<byte[]>?> FetchAtOnceAsync(
        INatsJSConsumer consumer, CancellationToken cancellation)
    {
        using var timeout = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        timeout.CancelAfter(NatsLink.Timeout);
        return await consumer.FetchNoWaitAsync<byte[]>(new() { MaxMsgs = 1 }, null, timeout.Token)
            .FirstOrDefaultAsync(timeout.Token);
    }

    private async Task<INatsJSMsg<byte[]>?> TryTakeAsync(NatsLayout nats, CancellationToken cancellation)
    {
        var consumers = await nats.Tickets.ConsumersAsync();
        foreach (var consumer in consumers.OrderBy(each => lastTurn.GetValueOrDefault(each.Info.Name)).ToList())
        {
            var name = consumer.Info.Name;
            lastTurn[name] = ++turns;
            var answer = pulls.GetValueOrDefault(name) switch
            {
                null when consumers.Count > 1 => FetchAtOnceAsync(consumer, cancellation),
                { IsCompleted: true } pull when pulls.Remove(name) => pull,
                _ => null,
            };
            if (answer is not null && await answer is { } message)
            {
                return message;
            }
        }

        await Task.WhenAny([.. consumers.Select(each => PullOf(each, cancellation))]);
        return null;
    }

    private Task<INatsJSMsg<byte[]>?> PullOf(INatsJSConsumer consumer, CancellationToken cancellation)
    {
        if (!pulls.TryGetValue(consumer.Info.Name, out var pull))
        {
            pulls[consumer.Info.Name] = pull = consumer.NextAsync<byte[]>(null, Pull, cancellation).AsTask();
            pull.ContinueWith(_ => CountIdle(0), TaskScheduler.Default);
        }

        return pull;
    }

    // While any worker is idle, only the one that is fetching touches the pulls.
    private void CountIdle(int change)
    {
        lock (pulls)
        {
            idleWorkers += change;
            foreach (var (name, pull) in idleWorkers == 0 ? pulls.Where(each => each.Value.IsCompleted).ToList() : [])
            {
                pulls.Remove(name);
                _ = GiveBackAsync(pull);
            }
        }
    }

    // If this fails, the ticket comes back when its claim runs out.
    private async Task GiveBackAsync(Task<INatsJSMsg<byte[]>?> pull) => await link
        .UseAsync(async _ => await ((await pull)?.NakAsync() ?? ValueTask.CompletedTask))
        .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
}
