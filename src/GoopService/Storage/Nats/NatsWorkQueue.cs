using System.Globalization;
using NATS.Client.JetStream;

namespace GoopService.Storage.Nats;

/// <summary>
/// A JetStream work queue with one empty message for each ticket, under <c>PREFIX.work.JOB.INSTANCE</c>. The server
/// gives a ticket to another worker when its holder has been silent for <paramref name="claimTimeout"/>.
/// </summary>
internal sealed class NatsWorkQueue(NatsLink link, TimeSpan claimTimeout) : IWorkQueue
{
    private const int SignsOfLifePerTimeout = 5;

    // Short, since a request that went to a server which then died is noticed only when it expires.
    private static readonly NatsJSNextOpts Pull = new() { Expires = TimeSpan.FromSeconds(2) };

    public Task AddAsync(Ticket ticket) => link.UseAsync(async nats =>
    {
        // The message id covers repeats at the same time; the look covers those after the server has forgotten it.
        var subject = SubjectOf(nats, ticket.Job, ticket.Instance.ToString(CultureInfo.InvariantCulture));
        if (await nats.Tickets.LastAsync(subject) is null)
        {
            var stored = await nats.JetStream.PublishAsync<byte[]>(subject, [], opts: new() { MsgId = subject });
            if (stored.Error is { } error)
            {
                throw new NatsJSApiException(error);
            }
        }
    });

    public IClaim Take(CancellationToken cancellation)
    {
        while (true)
        {
            // One at a time and only when idle, so that no ticket waits in a busy worker's buffer.
            cancellation.ThrowIfCancellationRequested();
            var pull = link.UseAsync(nats => nats.Workers.NextAsync<byte[]>(null, Pull, cancellation).AsTask());
            if (pull.GetAwaiter().GetResult() is { } message)
            {
                return new Claim(link, message, claimTimeout / SignsOfLifePerTimeout);
            }
        }
    }

    public Task WithdrawAsync(string job) => link.UseAsync(async nats =>
    {
        await foreach (var ticket in nats.Tickets.BetweenAsync(SubjectOf(nats, job, "*"), 1))
        {
            try
            {
                await nats.Tickets.DeleteMessageAsync(new() { Seq = ticket.Seq, NoErase = true });
            }
            catch (NatsJSApiException)
            {
                // A worker has just completed it, or will when it finds that the job has ended.
            }
        }
    });

    public Task<long> CountAsync() => link.UseAsync(async nats =>
    {
        await nats.Workers.RefreshAsync();
        return (long)nats.Workers.Info.NumPending;
    });

    private static string SubjectOf(NatsLayout nats, string job, string instance) =>
        $"{nats.Prefix}.work.{job}.{instance}";

    private sealed class Claim : IClaim
    {
        private readonly NatsLink link;
        private readonly INatsJSMsg<byte[]> message;
        private readonly Timer signOfLife;

        public Claim(NatsLink link, INatsJSMsg<byte[]> message, TimeSpan interval)
        {
            this.link = link;
            this.message = message;
            var words = message.Subject.Split('.');
            Ticket = new(words[^2], int.Parse(words[^1], CultureInfo.InvariantCulture));
            signOfLife = new(state => _ = KeepAsync(), null, interval, interval);
        }

        public Ticket Ticket { get; }

        // Not confirmed: if it is lost, the next worker finds the job finished and completes the ticket.
        public Task CompleteAsync() => link.UseAsync(_ => message.AckAsync().AsTask());

        public Task ReleaseAsync() => link.UseAsync(_ => message.NakAsync(new() { DoubleAck = true }).AsTask());

        public void Dispose() => signOfLife.Dispose();

        private async Task KeepAsync() => await link.UseAsync(_ => message.AckProgressAsync().AsTask())
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }
}
