using Goop.Documents;
using GoopService.Hosting;
using GoopService.Storage;

namespace GoopService.Jobs;

/// <summary>Ends jobs. Several may try to end the same one; only the one that does counts it and logs it.</summary>
internal sealed class JobCloser(
    IJobStore store, WorkReader reader, JobMetrics metrics, TimeProvider clock, ILogger<JobCloser> log)
{
    public async Task<JobRecord?> CloseAsync(string id, Func<JobRecord, JobChange?> decide)
    {
        JobChange? change = null;
        var job = await store.UpdateAsync(id, current => change = decide(current));
        if (change is not null && job is { IsFinished: true })
        {
            Record(job);
        }

        return job;
    }

    /// <summary>Ends a job with what is stored: a study with its rows so far, any other as cancelled.</summary>
    public async Task<JobRecord?> ConcludeAsync(JobRecord job)
    {
        if (job.IsFinished)
        {
            return job;
        }

        try
        {
            if (await reader.LoadAsync(job) is not { } work)
            {
                return null;
            }

            var outcome = work.Conclude(await store.ReadRowsAsync(job.Id));
            return await CloseAsync(job.Id, current => current.Finish(outcome, clock.GetUtcNow()));
        }
        catch (InvalidDocumentException error)
        {
            return await FailAsync(job.Id, error);
        }
    }

    public Task<JobRecord?> FailAsync(string id, Exception error)
    {
        log.JobFaulted(error);
        var message = error is InvalidDocumentException
            ? $"The request was accepted, but the node that ran it refuses it; its limits may differ. {error.Message}"
            : $"The service failed with {error.GetType().Name}. Its log has the details under this job's id.";
        return CloseAsync(id, job => job.Fail(message, clock.GetUtcNow()));
    }

    public void Record(JobRecord finished)
    {
        reader.Forget(finished.Id);
        metrics.Finished(finished);
        var milliseconds = (finished.FinishedAt - finished.SubmittedAt)?.TotalMilliseconds;
        log.JobEnded(finished.Kind, JobMetrics.OutcomeOf(finished), milliseconds);
    }
}
