using System.Collections.Concurrent;
using NATS.Client.Core;

namespace GoopService.Storage.Nats;

/// <summary>
/// Asks and answers, on <c>PREFIX.holder</c>, whether a worker still holds a ticket. The server hands a ticket out
/// again when it has heard nothing of the holder, even if that was because the server itself was away.
/// </summary>
internal sealed class NatsHolders(NatsLink link)
{
    /// <summary>Together they last longer than a node needs to reconnect.</summary>
    private const int Questions = 8;

    private static readonly NatsSubOpts Wait = new() { Timeout = TimeSpan.FromMilliseconds(500) };

    private readonly ConcurrentDictionary<IClaim, string> held = [];
    private int isListening;

    public void Add(IClaim claim) => held[claim] = NameOf(claim.Ticket);

    public void Remove(IClaim claim) => held.TryRemove(claim, out _);

    /// <summary>The client renews the subscription whenever it reconnects.</summary>
    public async Task ListenAsync(NatsLayout nats)
    {
        if (Interlocked.Exchange(ref isListening, 1) == 1)
        {
            return;
        }

        try
        {
            _ = AnswerAsync(await nats.Connection.SubscribeCoreAsync<string>(SubjectOf(nats)));
        }
        catch
        {
            isListening = 0;
            throw;
        }
    }

    /// <summary>Silence counts only while the servers answer. If they do not, this throws.</summary>
    public Task<bool> IsHeldAsync(Ticket ticket, CancellationToken cancellation) => link.UseAsync(async nats =>
    {
        for (var question = 0; question < Questions; question++)
        {
            // A ticket that is gone has been completed by its holder.
            if (await IsAnsweredAsync(nats, ticket, cancellation) || !await nats.Tickets.HasAsync(ticket))
            {
                return true;
            }
        }

        return false;
    });

    private static string NameOf(Ticket ticket) => $"{ticket.Job}.{ticket.Instance}";

    private static string SubjectOf(NatsLayout nats) => $"{nats.Prefix}.holder";

    private static async Task<bool> IsAnsweredAsync(NatsLayout nats, Ticket ticket, CancellationToken cancellation)
    {
        try
        {
            await nats.Connection.RequestAsync<string, string>(
                SubjectOf(nats), NameOf(ticket), replyOpts: Wait, cancellationToken: cancellation);
            return true;
        }
        catch (NatsNoReplyException)
        {
            return false;
        }
    }

    private async Task AnswerAsync(INatsSub<string> questions)
    {
        await foreach (var question in questions.Msgs.ReadAllAsync())
        {
            if (held.Any(claim => claim.Value == question.Data))
            {
                await question.ReplyAsync("held").AsTask().ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            }
        }
    }
}
