using System.Diagnostics.Metrics;
using System.Text.Json;
using Goop;
using GoopService.Storage;
using GoopService.Workers;

namespace GoopService.Jobs;

/// <summary>The service's own instruments. All but the queue's depth count this process only.</summary>
internal sealed class JobMetrics
{
    public const string MeterName = "Goop";

    private static readonly InstrumentAdvice<double> Seconds = new()
    {
        HistogramBucketBoundaries = [0.001, 0.003, 0.01, 0.03, 0.1, 0.3, 1, 3, 10, 30, 100, 300, 1000, 3600],
    };

    private readonly IWorkQueue queue;
    private readonly Counter<long> submitted;
    private readonly Counter<long> finished;
    private readonly Histogram<double> waiting;
    private readonly Histogram<double> solving;
    private Measurement<long>[] depth = [];

    public JobMetrics(IMeterFactory meters, IWorkQueue queue, GameSolver solver, Workshop workshop)
    {
        this.queue = queue;
        var meter = meters.Create(MeterName);
        submitted = meter.CreateCounter<long>("goop.jobs.submitted", description: "Jobs accepted.");
        finished = meter.CreateCounter<long>("goop.jobs.finished", description: "Jobs ended, by outcome.");
        waiting = meter.CreateHistogram("goop.job.wait", "s", "From submission to the first start.", advice: Seconds);
        solving = meter.CreateHistogram("goop.job.solve", "s", "From the first start to the end.", advice: Seconds);
        meter.CreateObservableGauge("goop.queue.depth", () => depth, description: "Jobs that wait for a worker.");
        meter.CreateObservableGauge("goop.workers.busy", () => workshop.Busy, description: "Workers with a job.");
        meter.CreateObservableGauge("goop.workers.idle", () => workshop.Idle, description: "Workers without one.");
        meter.CreateObservableCounter(
            "goop.cache.hits", () => solver.CacheHits, description: "Solves whose structure was already compiled.");
        meter.CreateObservableCounter(
            "goop.cache.misses", () => solver.CacheMisses, description: "Solves that compiled their structure.");
    }

    /// <summary>The status of a job that is done, or <c>failed</c>.</summary>
    public static string OutcomeOf(JobRecord job) => job.Status is { } status ? NameOf(status) : NameOf(job.State);

    public void Submitted(JobRecord job) => submitted.Add(1, KindOf(job));

    public void Started(JobRecord job) => Record(waiting, job, job.StartedAt - job.SubmittedAt);

    public void Finished(JobRecord job)
    {
        finished.Add(1, KindOf(job), new("outcome", OutcomeOf(job)));
        Record(solving, job, job.FinishedAt - job.StartedAt);
    }

    /// <summary>A gauge cannot await, so the queue is counted just before each scrape.</summary>
    public async Task RefreshAsync()
    {
        try
        {
            depth = [new(await queue.CountAsync())];
        }
        catch (StoreUnavailableException)
        {
            depth = [];
        }
    }

    private static void Record(Histogram<double> histogram, JobRecord job, TimeSpan? duration)
    {
        // Two nodes' clocks may disagree.
        if (duration is { } known)
        {
            histogram.Record(Math.Max(0, known.TotalSeconds), KindOf(job));
        }
    }

    private static KeyValuePair<string, object?> KindOf(JobRecord job) => new("kind", NameOf(job.Kind));

    private static string NameOf(Enum value) => JsonNamingPolicy.CamelCase.ConvertName(value.ToString());
}
