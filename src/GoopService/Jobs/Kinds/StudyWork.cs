using Goop;
using Goop.Experiments;

namespace GoopService.Jobs.Kinds;

/// <summary>Many instances of a game.</summary>
internal sealed record StudyWork(Study Study) : DividedWork(Study.Game)
{
    public override string? Name => Study.Name;

    public override int Instances => Study.Count;

    public override Outcome Conclude(IReadOnlyList<byte[]> rows)
    {
        var result = Study.Summarize(ReadRows<StudyRow>(rows));
        return Outcome.Of(result.Status, result);
    }

    protected override object Row(int instance, GameSolver solver, SolveContext context, CancellationToken stop) =>
        Study.RunInstance(instance, game => solver.Solve(game, context, stop));
}
