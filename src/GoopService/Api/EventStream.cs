using System.Buffers;
using System.IO.Pipelines;
using System.Text;
using GoopService.Jobs;
using GoopService.Storage;

namespace GoopService.Api;

/// <summary>
/// A job's events from after a number to its result. Each subscriber reads them from the store at its own pace, so
/// live, resumed and late streams are one case, and a stalled reader holds only the few events in its hand.
/// </summary>
internal sealed class EventStream(string id, long after) : IResult
{
    public const string ContentType = "text/event-stream";

    private static readonly TimeSpan KeepAlive = TimeSpan.FromSeconds(15);

    private long sent = after;
    private long lastWrite;

    public static long ResultNumber(JobRecord finished) => finished.LastEvent + 2;

    public async Task ExecuteAsync(HttpContext httpContext)
    {
        var services = httpContext.RequestServices;
        var stopping = services.GetRequiredService<IHostApplicationLifetime>().ApplicationStopping;
        using var over = CancellationTokenSource.CreateLinkedTokenSource(httpContext.RequestAborted, stopping);
        var store = services.GetRequiredService<IJobStore>();
        await using var watch = await store.WatchAsync(id, endOnly: false);

        var response = httpContext.Response;
        response.ContentType = ContentType;
        response.Headers.CacheControl = "no-cache";
        response.Headers["X-Accel-Buffering"] = "no";
        try
        {
            await response.StartAsync(over.Token);
            await FollowAsync(services, store, watch, response.BodyWriter, over.Token);
        }
        catch (Exception error) when (error is OperationCanceledException or RefusalException)
        {
            // The reader left, the service is stopping, or the job was deleted: the stream ends without a result.
        }
    }

    private async Task FollowAsync(
        IServiceProvider services, IJobStore store, IJobWatch watch, PipeWriter output, CancellationToken over)
    {
        var clock = services.GetRequiredService<TimeProvider>();
        var replies = services.GetRequiredService<JobReplies>();
        if (sent < JobEvent.QueuedNumber)
        {
            Write(output, JobEvent.StateOf(id, JobState.Queued) with { Number = JobEvent.QueuedNumber });
        }

        await output.FlushAsync(over);
        lastWrite = clock.GetTimestamp();
        while (true)
        {
            var before = sent;
            if (await CatchUpAsync(store, replies, output, over))
            {
                return;
            }

            if (sent > before)
            {
                lastWrite = clock.GetTimestamp();
            }

            var untilKeepAlive = KeepAlive - clock.GetElapsedTime(lastWrite);
            if (untilKeepAlive.TotalMilliseconds < 1)
            {
                await output.WriteAsync(": keep-alive\n\n"u8.ToArray(), over);
                lastWrite = clock.GetTimestamp();
                untilKeepAlive = KeepAlive;
            }

            await watch.WaitAsync(untilKeepAlive, over);
        }
    }

    /// <summary>Sends all that is stored. Returns whether that was the end.</summary>
    private async Task<bool> CatchUpAsync(
        IJobStore store, JobReplies replies, PipeWriter output, CancellationToken over)
    {
        try
        {
            var job = await store.FindAsync(id) ?? throw RefusalException.NoSuchJob();
            while (sent < job.LastEvent && await store.ReadEventsAsync(job, sent) is { Count: > 0 } events)
            {
                foreach (var each in events)
                {
                    Write(output, each);
                }

                await output.FlushAsync(over);
            }

            if (job.IsFinished)
            {
                var result = new JobEvent("result", (await replies.OfAsync(job)).ToArray(), ResultNumber(job));
                if (sent < result.Number - 1)
                {
                    Write(output, JobEvent.StateOf(id, job.State) with { Number = result.Number - 1 });
                }

                Write(output, result);
                await output.FlushAsync(over);
            }

            return job.IsFinished;
        }
        catch (StoreUnavailableException)
        {
            // The stream stays open, and goes on from here when the store is back.
            return false;
        }
    }

    private void Write(PipeWriter output, JobEvent next)
    {
        Encoding.UTF8.GetBytes($"id: {next.Number}\nevent: {next.Type}\ndata: ", output);
        output.Write(next.Data);
        output.Write("\n\n"u8);
        sent = next.Number;
    }
}
