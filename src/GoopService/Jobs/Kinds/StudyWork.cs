using System.Text.Json;
using Goop;
using Goop.Documents;
using Goop.Experiments;
using Goop.Results;

namespace GoopService.Jobs.Kinds;

/// <summary>Many instances of a game. Each is run on its own, by any worker, and leaves one row.</summary>
internal sealed record StudyWork(Study Study) : Work(Study.Game)
{
    public override string? Name => Study.Name;

    public override int Instances => Study.Count;

    /// <summary>The instance's row, or null if it was stopped and is still to do.</summary>
    public byte[]? RunInstance(int instance, GameSolver solver, SolveContext context, CancellationToken cancellation)
    {
        var row = Study.RunInstance(instance, game => solver.Solve(game, context, cancellation));
        return row.Status == SolveStatus.Cancelled ? null : JsonSerializer.SerializeToUtf8Bytes(row, GoopJson.Options);
    }

    /// <summary>What subscribers hear of a finished instance. Progress is told once for each hundredth.</summary>
    public (JobProgress Progress, JobEvent[] Events) Announce(byte[] row, int completed)
    {
        var progress = new JobProgress("instances", (double)completed / Instances);
        var instance = new JobEvent("instance", row);
        var isNewPercent = 100L * completed / Instances > 100L * (completed - 1) / Instances;
        return (progress, isNewPercent ? [instance, JobEvent.Of("progress", progress)] : [instance]);
    }

    public override Outcome Conclude(IReadOnlyList<byte[]> rows)
    {
        var result = Study.Summarize(rows.Select(row => JsonSerializer.Deserialize<StudyRow>(row, GoopJson.Options)!));
        return Outcome.Of(result.Status, result);
    }
}
