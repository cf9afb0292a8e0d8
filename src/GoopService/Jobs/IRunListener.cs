namespace GoopService.Jobs;

/// <summary>Takes a running job's events. It returns at once, and serializes <c>data</c> later.</summary>
internal interface IRunListener
{
    void Publish(string type, object data, JobProgress? progress = null);
}
