using System.Text.Json;
using Goop;
using Goop.Documents;
using Goop.Experiments;

namespace GoopService.Jobs.Kinds;

/// <summary>Many instances of a game. Each is run on its own, by any worker, and leaves one row.</summary>
internal sealed record StudyWork(Study Study) : Work(Study.Game)
{
    public override string? Name => Study.Name;

    public override int Instances => Study.Count;

    /// <summary>The instance's row, or null if it was stopped and is still to do.</summary>
    public byte[]? RunInstance(int instance, GameSolver solver, SolveContext context, CancellationToken cancellation)
    {
        // The status cannot tell: a solve that is stopped between two of its starts may still be solved.
        var row = Study.RunInstance(instance, game => solver.Solve(game, context, cancellation));
        return cancellation.IsCancellationRequested
            ? null
            : JsonSerializer.SerializeToUtf8Bytes(row, GoopJson.Options);
    }

    public override Outcome Conclude(IReadOnlyList<byte[]> rows)
    {
        var result = Study.Summarize(rows.Select(row => JsonSerializer.Deserialize<StudyRow>(row, GoopJson.Options)!));
        return Outcome.Of(result.Status, result);
    }
}
