using Goop.Results;

namespace Goop.Tests.Solving;

/// <summary>A start at the answer has rows and slopes that are all but zero, which say nothing of the scale.</summary>
public class RestartTests
{
    public static TheoryData<string> Solvable { get; } =
        new(KnownGame.All.Where(entry => entry.Value.Status == SolveStatus.Solved).Select(entry => entry.Key));

    [Theory]
    [MemberData(nameof(Solvable))]
    public void A_warm_start_from_the_answer_gives_an_answer(string name)
    {
        var known = KnownGame.All[name];
        var warm = new SolveContext { WarmStart = new(Solves.Run(known.Document, SolveMethod.Staged).Players) };
        known.Check(Solves.Run(known.Document, new SolverOptions { Method = SolveMethod.Staged }, warm));
    }
}
