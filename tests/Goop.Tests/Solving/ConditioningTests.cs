namespace Goop.Tests.Solving;

/// <summary>
/// Level 1 wants z = 0, level 2 then gets x = 0 at y = 0, and level 3 would like y = 1. A loss of e at level 1 lets z
/// be √e, which buys y = e^(1/2n): with n = 6, a loss of 1e-12 is worth a tenth of level 3.
/// </summary>
public class ConditioningTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void A_chain_is_solved_exactly(int flatness)
    {
        var result = Solves.Solved(Chain(flatness), SolveMethod.Staged);
        Assert.Empty(result.Warnings);
        Solves.AssertNear([0, 0, 1], result.Player("a").Values(), 1e-9);
    }

    [Fact]
    public void However_much_it_would_buy_below_none_of_the_levels_above_is_given_up()
    {
        var values = Solves.Solved(Chain(flatness: 6), SolveMethod.Staged).Player("a").Values();
        Assert.Equal(0, values[0], 1e-20);
        Assert.Equal(0, values[1], 1e-8);
    }

    private static string Chain(int flatness) => $$"""
        { "players": [{ "name": "a", "variables": ["x", "y", "z"],
          "constraints": ["x >= y^{{flatness}} - z", "0 <= y <= 1"],
          "preferences": [{ "minimize": "z^2" }, { "minimize": "x" }, { "name": "last", "minimize": "1 - y" }] }] }
        """;
}
