namespace Goop.Tests.Solving;

/// <summary>Whether a norm is given a slack depends on the signs of data, which a cached structure must heed.</summary>
public class NormTests
{
    [Theory]
    [InlineData("w*sqrt(x^2 + y^2)")]
    [InlineData("exp(w*(x^2 + y^2)^0.5)")]
    public void A_weight_that_changes_its_sign_turns_the_nearest_point_into_the_farthest(string cost)
    {
        Assert.Equal(2, Solve(cost, w: 0.5).Variable("a.x"), 1e-6);
        Assert.Equal(4, Solve(cost, w: -0.5).Variable("a.x"), 1e-6);
    }

    [Fact]
    public void A_root_with_a_negative_term_keeps_its_domain()
    {
        // With w = 1 the least is at the edge of the disc. With w = −9 the root is undefined there, and begins at 3.
        Assert.Equal(2, Solve("sqrt(x^2 + w) + y^2", w: 1).Variable("a.x"), 1e-6);
        var atEdge = Solves.Run(Game("sqrt(x^2 + w) + y^2", w: -9), SolveMethod.Staged);
        Assert.InRange(atEdge.Variable("a.x"), 3 - 1e-6, 4);
    }

    private static Results.SolveResult Solve(string cost, double w) => Solves.Solved(Game(cost, w), SolveMethod.Staged);

    private static string Game(string cost, double w) => FormattableString.Invariant($$"""
        { "parameters": { "w": {{w}} }, "players": [
          { "name": "a", "variables": ["x", "y"], "guess": { "x": 3.5 }, "constraints": ["(x - 3)^2 + y^2 <= 1"],
            "preferences": [{ "minimize": "{{cost}}" }] }] }
        """);
}
