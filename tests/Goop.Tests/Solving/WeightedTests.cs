using Goop.Results;

namespace Goop.Tests.Solving;

public class WeightedTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(10)]
    [InlineData(50)]
    public void Each_level_weighs_alpha_times_the_next(double alpha)
    {
        const string Game = """
            { "players": [
              { "name": "a", "variables": ["x"],
                "preferences": [{ "minimize": "(x - 1)^2" }, { "maximize": "-(x - 5)^2" }, { "minimize": "x^2" }] },
              { "name": "b", "variables": ["y"], "preferences": [{ "minimize": "(y - a.x)^2" }, { "minimize": "y^2" }] }
            ] }
            """;
        var result = Weighted(Game, alpha);
        var x = ((alpha * alpha) + (5 * alpha)) / ((alpha * alpha) + alpha + 1);
        Assert.Equal(x, result.Variable("a.x"), 1e-6);
        Assert.Equal(x * alpha / (alpha + 1), result.Variable("b.y"), 1e-6);
        Solves.AssertNear([Math.Pow(x - 1, 2), -Math.Pow(x - 5, 2), x * x], result.Player("a").Values(), 1e-5);
    }

    [Theory]
    [InlineData(4, 2)]
    [InlineData(9, 4.5)]
    [InlineData(11, 5)]
    public void A_wish_is_met_only_when_its_weight_passes_its_price(double alpha, double x)
    {
        const string Game = """
            { "players": [
              { "name": "a", "variables": ["x"], "preferences": [{ "satisfy": "x >= 5" }, { "minimize": "x^2" }] }] }
            """;
        Assert.Equal(x, Weighted(Game, alpha).Variable("a.x"), 1e-5);
    }

    [Fact]
    public void Weights_cut_the_corner_of_a_trajectory()
    {
        // The final px is 1.5 a1 + 0.5 a2, so a weight of 2 on it buys a = (1.5, 0.5).
        var player = Weighted(KnownGame.All["basics/least-effort-to-a-goal"].Document, alpha: 2).Player("a");
        Solves.AssertNear([1.5, 0.5], player.Controls["ax"], 1e-5);
        Solves.AssertNear([0, 0.75, 2.5], player.States["px"], 1e-5);
    }

    [Fact]
    public void Even_an_exact_answer_is_not_called_solved()
    {
        var result = Weighted(KnownGame.All["basics/shared-budget"].Document, alpha: 10);
        Solves.AssertNear([3, 3], [result.Variable("a.x"), result.Variable("b.y")], 1e-5);
        Assert.All(result.Players, player => Assert.Null(player.Preferences[0].Gain));
    }

    [Fact]
    public void A_sum_can_be_unbounded_where_the_order_is_not()
    {
        const string Game = """
            { "players": [
              { "name": "a", "variables": ["x"], "preferences": [{ "satisfy": "x <= 2" }, { "maximize": "20*x" }] }] }
            """;
        Solves.Run(Game, SolveMethod.Weighted).Expect(SolveStatus.Unbounded);
        Assert.Equal(2, Solves.Solved(Game, SolveMethod.Staged).Variable("a.x"), 1e-4);
    }

    private static SolveResult Weighted(string game, double alpha)
    {
        var result = Solves.Run(game, new SolverOptions { Method = SolveMethod.Weighted, Alpha = alpha });
        Assert.Equal(SolveMethod.Weighted, result.Method);
        return result.Expect(SolveStatus.Converged);
    }
}
