using GoopService.Jobs;

namespace GoopService.Tests.Storage;

/// <summary>The orders of events that real processes seldom produce on demand.</summary>
public sealed class JobLifeTests
{
    private static readonly DateTimeOffset Now = DateTimeOffset.UnixEpoch;
    private static readonly JobRecord Solve = new() { Id = "id", Kind = JobKind.Solve, SubmittedAt = Now };
    private static readonly JobRecord Study = Solve with { Kind = JobKind.Study, Instances = 3 };

    [Fact]
    public void HandingBack_NeverCountsAsAnInterruption()
    {
        var job = Solve;

        for (var run = 0; run < 10; run++)
        {
            job = job.Begin(0, $"{run}", Now)!.Job.HandBack(0, $"{run}")!.Job;
        }

        Assert.Equal((JobState.Queued, 0), (job.State, job.InterruptionsBefore(0)));
    }

    [Fact]
    public void RunThatWasTakenOver_CanWriteNothing()
    {
        var job = Solve.Begin(0, "paused", Now)!.Job.Begin(0, "successor", Now)!.Job;

        Assert.Null(job.Report("paused", null, []));
        Assert.Null(job.HandBack(0, "paused"));
        Assert.NotNull(job.Report("successor", null, []));
    }

    [Fact]
    public void Interruptions_AreCountedForEachInstanceOfAStudy()
    {
        var job = Study;

        foreach (var (run, instance) in ((int[])[0, 1, 2, 0, 1, 2, 0, 1, 2]).Index())
        {
            job = job.Begin(instance, $"{run}", Now)!.Job;
        }

        Assert.Equal(JobState.Running, job.State);
        Assert.Equal(JobState.Failed, job.Begin(1, "fourth", Now)!.Job.State);
    }

    [Fact]
    public void CompletedInstance_IsNeitherBegunNorCompletedAgain()
    {
        var job = Study.Begin(0, "first", Now)!.Job.Complete(0, [])!.Job;

        Assert.Equal(1, job.Completed);
        Assert.Null(job.Begin(0, "second", Now));
        Assert.Null(job.Complete(0, []));
    }
}
