using Goop.Experiments;
using Goop.Results;
using Goop.Tests.Solving;

namespace Goop.Tests.Experiments;

/// <summary>Studies with the real solver.</summary>
public class BaselineTests
{
    [Fact]
    public void Gaps_and_distances_match_the_closed_form()
    {
        // The equilibrium is x = wish, and the baseline x = min(wish, alpha / 2).
        var study = StudyReader.Parse("""
            { "game": {
                "parameters": { "wish": 0 },
                "players": [{
                  "name": "a", "variables": ["x"],
                  "preferences": [{ "satisfy": "x >= wish" }, { "minimize": "x^2" }] }] },
              "cases": [{ "wish": 2 }, { "wish": 4 }],
              "alphas": [2, 6, 20] }
            """);
        var solver = new GameSolver();
        var result = study.Summarize([study.RunInstance(1, solver), study.RunInstance(0, solver)]);

        Assert.Equal((SolveStatus.Solved, 2), (result.Status, result.Solved));
        Solves.AssertNear([2, 0.5, 0], result.Baselines.Select(baseline => baseline.Gaps[0].Mean), 1e-4);
        Solves.AssertNear([-9, -3.5, 0], result.Baselines.Select(baseline => baseline.Gaps[1].Mean), 1e-3);
        var distance = result.Baselines[0].Distance;
        Solves.AssertNear([2, Math.Sqrt(2)], [distance.Mean, distance.Deviation], 1e-4);
        Solves.AssertNear([1, 3], [distance.Min, distance.Max], 1e-4);
        Assert.Equal(1, solver.CacheMisses);
    }
}
