using System.Text.Json;
using Goop.Documents;
using GoopService.Jobs;
using GoopService.Storage;

namespace GoopService.Api;

/// <summary>Writes a job with its result.</summary>
internal sealed class JobReplies(IJobStore store)
{
    public const string ContentType = "application/json; charset=utf-8";

    public async Task<byte[]> SerializeAsync(JobRecord job)
    {
        var result = job.State == JobState.Done
            ? await store.ReadResultAsync(job.Id) ?? throw RefusalException.NoSuchJob()
            : null;
        return JsonSerializer.SerializeToUtf8Bytes(JobView.Of(job, result), GoopJson.Options);
    }

    public async Task<IResult> OkAsync(JobRecord job) => TypedResults.Text(await SerializeAsync(job), ContentType);

    /// <summary>200 if the job has ended, else 202.</summary>
    public async Task<IResult> OkOrAcceptedAsync(JobRecord job) => TypedResults.Text(
        await SerializeAsync(job),
        ContentType,
        job.IsFinished ? StatusCodes.Status200OK : StatusCodes.Status202Accepted);
}
