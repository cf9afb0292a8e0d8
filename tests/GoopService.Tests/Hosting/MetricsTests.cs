namespace GoopService.Tests.Hosting;

public sealed class MetricsTests : ServiceTest
{
    [Fact]
    public async Task Metrics_CountOutcomesTimesCacheUseAndTheQueue()
    {
        var client = Start();
        await client.RunAsync(Requests.Tiny(1));
        await client.RunAsync(Requests.Tiny(2));
        await client.RunningAsync(await client.SubmitAsync(Requests.Endless()));
        await client.CancelAsync(await client.SubmitAsync(Requests.Tiny()));
        await client.SubmitAsync(Requests.Study(2));

        await Eventually.HoldsAsync(async () => await client.MetricAsync("goop_cache_misses_total") == 2);

        Assert.Equal(1, await client.MetricAsync("goop_cache_hits_total"));
        Assert.Equal(1, await client.MetricAsync("goop_queue_depth"));
        Assert.Equal(1, await client.MetricAsync("goop_workers_busy"));
        Assert.Equal(4, await client.MetricAsync("goop_jobs_submitted_total", "kind=\"solve\""));
        Assert.Equal(2, await client.MetricAsync("goop_jobs_finished_total", "outcome=\"solved\""));
        Assert.Equal(1, await client.MetricAsync("goop_jobs_finished_total", "outcome=\"cancelled\""));
        Assert.Equal(3, await client.MetricAsync("goop_job_wait_seconds_count"));
        Assert.Equal(2, await client.MetricAsync("goop_job_solve_seconds_count"));
    }
}
