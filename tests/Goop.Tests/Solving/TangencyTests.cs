namespace Goop.Tests.Solving;

/// <summary>Levels that are best where they touch a curved constraint, with wishes below that pull away.</summary>
public class TangencyTests
{
    private const string Ball = "x^2 + y^2 + z^2 <= 9";

    [Theory]
    [MemberData(nameof(Solves.OrderedMethods), MemberType = typeof(Solves))]
    public void A_plane_touches_a_ball_in_one_point(SolveMethod method)
    {
        var result = Solves.Solved(Game(Ball, "x + 2*y + 2*z"), method);
        Solves.AssertNear([1, 2, 2, 1], result.Player("a").Variables.Values, 1e-6);
    }

    [Fact]
    public void Below_that_point_the_ball_and_the_plane_have_no_finite_price()
    {
        var levels = Solves.Solved(Game(Ball, "x + 2*y + 2*z"), SolveMethod.Staged).Player("a").Preferences;

        // The best value is 3r, whose slope in r² is 1/2 at r = 3.
        Assert.Equal(0.5, levels[0].Multipliers!.Constraints[0].Values[0], 1e-6);
        Assert.Equal(double.PositiveInfinity, levels[1].Multipliers!.Constraints[0].Values[0]);
        Assert.Equal(double.PositiveInfinity, levels[1].Multipliers!.Preferences[0].Value);
    }

    [Fact]
    public void A_plane_touches_a_tilted_ellipsoid_in_one_point()
    {
        // This is the ball in x - y, y and z.
        var result = Solves.Solved(Game("(x - y)^2 + y^2 + z^2 <= 9", "x + y + 2*z"), SolveMethod.Staged);
        Solves.AssertNear([3, 2, 2, 3], result.Player("a").Variables.Values, 1e-9);
    }

    [Fact]
    public void A_level_that_is_best_on_the_whole_sphere_leaves_the_choice_to_the_next()
    {
        var result = Solves.Solved(Game(Ball, "x^2 + y^2 + z^2"), SolveMethod.Staged);
        Assert.Equal(-3 * Math.Sqrt(5), result.Player("a").Values()[1], 1e-4);
    }

    [Fact]
    public void A_row_that_is_straight_in_one_direction_leaves_that_direction_free()
    {
        // The first level is best on the line x + y = 1, along which the second goes as far as y = 3.
        var options = new SolverOptions { Method = SolveMethod.Staged, Certify = false };
        var result = Solves.Run(Game("(x + y)^2 <= 1", "x + y - max(0, y - 3)"), options);
        Assert.Equal(-8, result.Player("a").Values()[1], 1e-4);
    }

    private static string Game(string constraint, string top) => $$"""
        { "players": [{ "name": "a", "variables": ["x", "y", "z", "w"], "constraints": ["{{constraint}}"],
          "preferences": [
            { "maximize": "{{top}}" },
            { "minimize": "x - 2*y" },
            { "minimize": "(x - 1)^2 + (y + 2)^2 + (z - 1)^2 + (w - x)^2" }] }] }
        """;
}
