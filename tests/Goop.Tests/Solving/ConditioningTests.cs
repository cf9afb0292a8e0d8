using Goop.Methods;
using Goop.Methods.Certificate;
using Goop.Results;

namespace Goop.Tests.Solving;

/// <summary>
/// Level 1 wants z = 0, level 2 then gets x = 0 at y = 0, and level 3 would like y = 1. A loss of e at level 1 lets z
/// be √e, which buys y = e^(1/2n): with n = 6, a loss of 1e-12 is worth a tenth of level 3.
/// </summary>
public class ConditioningTests
{
    [Fact]
    public void Where_rounding_would_decide_a_level_the_answer_says_so()
    {
        var result = Solves.Solved(Chain(flatness: 6), SolveMethod.Staged);
        Assert.Contains("\"last\" of a is ill-conditioned", Assert.Single(result.Warnings));
        Assert.All(result.Player("a").Values()[..2], value => Assert.InRange(value, -3e-3, 3e-4));
        Assert.All(result.Player("a").Preferences, preference => Assert.InRange(preference.Gain!.Value, 0, 3e-4));
    }

    [Fact]
    public void A_chain_that_is_not_flat_is_solved_exactly()
    {
        var result = Solves.Solved(Chain(flatness: 1), SolveMethod.Staged);
        Assert.Empty(result.Warnings);
        Solves.AssertNear([0, 0, 1], result.Player("a").Values(), 1e-5);
    }

    [Theory]
    [InlineData(1e3, false)]
    [InlineData(1e10, true)]
    public void A_lenient_answer_whose_prices_are_still_steep_is_not_called_solved(double price, bool isRefused)
    {
        var run = Solves.Prepare(Chain(flatness: 1));
        var answer = new RecoveryLadder(run, new(run, new SplitMix(0))).FromGuess();
        var everyPrice = new LevelPrices(run.Joint.Subgame, [.. run.Joint.Subgame.Functions.Select(_ => price)]);

        var (judged, _) = Judge.Rule(run, answer with { IsIllConditioned = true, Prices = [null, null, everyPrice] });

        Assert.Equal(isRefused ? SolveStatus.NotConverged : SolveStatus.Solved, judged.Status);
        Assert.Equal(isRefused, judged.Cause?.Contains("rounding decides", StringComparison.Ordinal) ?? false);
    }

    private static string Chain(int flatness) => $$"""
        { "players": [{ "name": "a", "variables": ["x", "y", "z"],
          "constraints": ["x >= y^{{flatness}} - z", "0 <= y <= 1"],
          "preferences": [{ "minimize": "z^2" }, { "minimize": "x" }, { "name": "last", "minimize": "1 - y" }] }] }
        """;
}
