using NATS.Client.Core;

namespace GoopService.Storage.Nats;

/// <summary>Listens on <c>PREFIX.changed.JOB</c>. A message can be lost, so no wait exceeds two seconds.</summary>
internal sealed class NatsWatch(INatsSub<byte[]> subscription) : IJobWatch
{
    private static readonly TimeSpan LongestWait = TimeSpan.FromSeconds(2);

    public static async Task<IJobWatch> StartAsync(NatsLayout nats, string id, bool endOnly) => new NatsWatch(
        await nats.Connection.SubscribeCoreAsync<byte[]>(
            SubjectOf(nats, id, endOnly ? "end" : "*"), opts: new() { ChannelOpts = new() { Capacity = 1 } }));

    public static ValueTask SignalAsync(NatsLayout nats, string id, bool isEnd) =>
        nats.Connection.PublishAsync(SubjectOf(nats, id, isEnd ? "end" : "step"));

    public async Task WaitAsync(TimeSpan patience, CancellationToken cancellation)
    {
        using var timeout = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        timeout.CancelAfter(patience < LongestWait ? patience : LongestWait);
        Task hint = subscription.Msgs.ReadAsync(timeout.Token).AsTask();
        await hint.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (hint.IsFaulted)
        {
            // The subscription has ended, and every read would return at once.
            await Task.Delay(LongestWait, timeout.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }

        cancellation.ThrowIfCancellationRequested();
    }

    public async ValueTask DisposeAsync()
    {
        try
        {
            await subscription.DisposeAsync();
        }
        catch (Exception error) when (error is NatsException or OperationCanceledException)
        {
            // The connection is gone, and the subscription with it.
        }
    }

    private static string SubjectOf(NatsLayout nats, string id, string change) =>
        $"{nats.Prefix}.changed.{id}.{change}";
}
