using System.Text.Json.Nodes;
using Goop.Results;
using Goop.Tests.Documents;
using Goop.Tests.Solving;

namespace Goop.Tests.Experiments;

/// <summary>Simulations with the real solver.</summary>
public class ClosedLoopTests
{
    [Fact]
    public void The_cart_drives_at_its_limit_until_it_arrives_and_compiles_once()
    {
        var solver = new GameSolver();
        var result = SimulationTests.Read(Scripted.Cart(target: "7"), steps: 6).Run(solver);
        Assert.Equal(SolveStatus.Solved, result.Status);
        Solves.AssertNear([0, 2, 4, 6, 7, 7, 7], result.Players[0].States["x"], 1e-3);
        Assert.Equal(1, solver.CacheMisses);
    }

    [Theory]
    [InlineData("[1, 2, 0, -3, -4]", new[] { 0.0, 1, 2, 0, -3 }, 0)]
    [InlineData("[1, 2]", new[] { 0.0, 1, 1, 1, 1 }, 1)]
    public void A_parameter_slides_along_if_it_is_long_enough(string target, double[] path, int warnings)
    {
        var result = SimulationTests.Read(Scripted.Cart(target), steps: 4).Run(Solves.Solver);
        Solves.AssertNear(path, result.Players[0].States["x"], 1e-3);
        Assert.Equal(warnings, result.Warnings.Count);
    }

    [Fact]
    public void A_follower_with_many_nearly_best_plans_gets_one_at_every_step()
    {
        var result = SimulationTests.Read(Sample.Example("lane-merge"), steps: 20).Run(Solves.Solver);
        Assert.Equal(SolveStatus.Solved, result.Status);

        // Weaving keeps its pace slightly better than driving straight, so only the edges of the road are certain.
        Assert.All(result.Players[2].States["py"], py => Assert.InRange(py, -1.5 - 1e-6, 1.5 + 1e-6));
        Assert.True(result.Players[0].States["px"][^1] > result.Players[2].States["px"][^1], "The van was not let in.");
    }

    [Fact]
    public void Time_slides_along()
    {
        var game = Scripted.Cart().Replace("(x - target)", "(x + t^2)");
        var result = SimulationTests.Read(game, steps: 4).Run(Solves.Solver);
        Solves.AssertNear([0, -1, -4, -9, -16], result.Players[0].States["x"], 1e-3);
    }

    [Fact]
    public void A_wall_that_comes_into_view_too_late_ends_the_run()
    {
        var game = Sample.Edited(Scripted.Cart(target: "[9, 9, 9, 1, 1, 1]"), root =>
            root["players"]![0]!["constraints"] = new JsonArray("v >= 0", "x <= target"));
        var result = SimulationTests.Read(game, steps: 5).Run(Solves.Solver);
        Assert.Equal(SolveStatus.Infeasible, result.Status);
        Assert.StartsWith("Step 3 of 5", result.Message);
        Solves.AssertNear([0, 2, 4], result.Players[0].States["x"], 1e-3);
    }
}
