using NATS.Client.JetStream;
using NATS.Client.JetStream.Models;

namespace GoopService.Storage.Nats;

/// <summary>
/// Removes messages one by one, and never by a purge. In NATS 2.9.10, a replica that recovers from a crash replays a
/// filtered purge as one of the whole stream (nats-server issue 4196), and a server goes on counting purged bytes as
/// used (3876).
/// </summary>
internal static class MessageRemoval
{
    private const int SequenceNotFound = 10043;
    private const int DeleteFailed = 10057;

    private static readonly ParallelOptions Several = new() { MaxDegreeOfParallelism = 16 };

    /// <summary>To erase is to overwrite it in the server's file, which costs a write through to the disk.</summary>
    public static async Task RemoveAsync(this INatsJSStream stream, ulong sequence, bool erase = false)
    {
        try
        {
            await stream.DeleteMessageAsync(new() { Seq = sequence, NoErase = !erase });
        }
        catch (NatsJSApiException error) when (IsAlreadyGone(error.Error))
        {
            // Another node was quicker.
        }
    }

    public static Task RemoveAsync(this INatsJSStream stream, IEnumerable<ulong> sequences) =>
        Parallel.ForEachAsync(sequences, Several, async (sequence, _) => await stream.RemoveAsync(sequence));

    /// <summary>Removes all messages on a subject, which may hold wildcards.</summary>
    public static async Task RemoveAllAsync(this INatsJSStream stream, string subject, bool erase = false)
    {
        if (await stream.LastAsync(subject) is { } last)
        {
            await Parallel.ForEachAsync(
                stream.BetweenAsync(subject, 1, last.Seq),
                Several,
                async (message, _) => await stream.RemoveAsync(message.Seq, erase));
        }
    }

    private static bool IsAlreadyGone(ApiError error) => error.ErrCode == SequenceNotFound
        || (error.ErrCode == DeleteFailed && error.Description is "no message found" or "deleted message");
}
