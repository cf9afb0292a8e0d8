using Goop.Results;

namespace Goop.Tests.Solving;

/// <summary>Each status and proof rests on evidence, whatever the size of the numbers.</summary>
public class VerdictTests
{
    [Theory]
    [InlineData("(x - 1)^2 + abs(y)", "x + y <= 0", Proof.Global)]
    [InlineData("x*x + 2*x*y + 2*y*y - x", "exp(x) <= 5", Proof.Global)]
    [InlineData("sqrt(x^2 + (y - 3)^2) - log(x)", "x + y <= 2", Proof.Global)]
    [InlineData("x*x + 3*x*y + 2*y*y - x", "x^2 + y^2 <= 1", Proof.Local)]
    [InlineData("(x - 0.5)^2 + y^2", "x^2 + y^2 >= 1", Proof.Local)]
    [InlineData("x^2 + y^2", "x^2 + y^2 >= 1", Proof.Search)]
    public void The_proof_is_as_strong_as_the_problem_allows(string cost, string constraint, Proof proof) =>
        Assert.Equal(proof, Static($"\"{constraint}\"", $$"""{ "minimize": "{{cost}}" }""").Proof());

    [Theory]
    [InlineData(1, Proof.Global)]
    [InlineData(-1, Proof.Local)]
    public void Convexity_follows_the_sign_of_a_parameter(double weight, Proof proof) => Assert.Equal(proof, Solve($$"""
        { "parameters": { "w": {{weight}} }, "players": [{ "name": "a", "variables": ["x"],
          "constraints": ["1 <= x <= 2"], "preferences": [{ "minimize": "w*exp(x)" }] }] }
        """).Proof());

    [Fact]
    public void Without_the_certificate_there_is_no_proof() => Assert.Null(Solves
        .Run(KnownGame.All["basics/corner-of-a-face"].Document, new SolverOptions { Certify = false })
        .Players[0].Preferences[0].Proof);

    [Fact]
    public void A_car_at_rest_rolls_and_steers_to_move_sideways() => Assert.Equal(0, Solve("""
        { "horizon": 30, "dt": 0.15, "players": [{ "name": "a", "dynamics": "bicycle",
          "initialState": { "px": 0, "py": 0, "v": 0, "heading": 0 },
          "constraints": ["-2 <= a <= 2", "-0.5 <= steer <= 0.5"],
          "preferences": [{ "satisfy": "py <= -2", "at": "final" }, { "minimize": "a^2 + steer^2" }] }] }
        """).Value(), 1e-9);

    [Fact]
    public void A_goal_behind_a_car_that_cannot_reverse_is_feasible() => Assert.Equal(-8, Solve("""
        { "horizon": 30, "dt": 0.5, "players": [{ "name": "a", "dynamics": "bicycle",
          "initialState": { "px": 0, "py": 0, "v": 0, "heading": 0 },
          "constraints": ["0 <= v <= 4", "-2 <= a <= 2", "-0.6 <= steer <= 0.6",
            { "require": ["px == -8", "py == 0"], "at": "final" }],
          "preferences": [{ "minimize": "a^2 + steer^2" }] }] }
        """).Expect(SolveStatus.Solved).Players[0].States["px"][^1], 1e-9);

    [Fact]
    public void A_tiny_state_that_grows_is_not_lost_in_the_tolerance()
    {
        // The controls must sum to 60/2 - log(1e6), and do so evenly.
        var result = Solve("""
            { "horizon": 60, "dt": 1, "players": [{ "name": "a", "initialState": { "i": 1e-8 },
              "dynamics": { "states": ["i"], "controls": ["u"], "next": { "i": "i*exp(0.5 - u)" } },
              "constraints": ["0 <= u <= 1", { "require": "i <= 0.01", "at": "final" }],
              "preferences": [{ "minimize": "u^2" }] }] }
            """);
        Assert.Equal(Math.Pow(30 - Math.Log(1e6), 2) / 60, result.Value(), 1e-7);
    }

    [Theory]
    [InlineData(60, 0.45, 0.1)]
    [InlineData(40, 0.7, 1)]
    public void A_tiny_state_is_kept_where_a_control_could_make_it_grow_faster(int horizon, double rate, double cap) =>
        Assert.Equal(Math.Pow((horizon * rate) - Math.Log(cap / 1e-9), 2) / horizon, Solve($$"""
            { "horizon": {{horizon}}, "dt": 1, "players": [{ "name": "a", "initialState": { "n": 1e-9 },
              "dynamics": { "states": ["n"], "controls": ["u"], "next": { "n": "n*exp({{rate}} - u)" } },
              "constraints": ["u >= 0", { "require": "n <= {{cap}}", "at": "final" }],
              "preferences": [{ "minimize": "u^2" }] }] }
            """).Value(), 1e-7);

    [Fact]
    public void A_faint_slope_is_followed_to_the_end()
    {
        // Each step eats in proportion to the square of its weight.
        var result = Solve("""
            { "horizon": 100, "dt": 1, "players": [{ "name": "a", "initialState": { "w": 1 },
              "dynamics": { "states": ["w"], "controls": ["c"], "next": { "w": "w - c" } },
              "constraints": ["w >= 0", "c >= 0"], "preferences": [{ "maximize": "exp(-0.2*t)*sqrt(c)" }] }] }
            """);
        Assert.Equal(Math.Sqrt(Enumerable.Range(1, 100).Sum(t => Math.Exp(-0.4 * t))), result.Value(), 1e-5);
    }

    [Theory]
    [InlineData("\"0 <= x <= 2e8\"", "(x - 1e8)^2/5e17 + 400*(y - 0.001)^2", 1e8)]
    [InlineData("\"x^2 == 2e10\", \"x >= 0\"", "(x - 1e5)^2 + y^2", 141421.35623730952)]
    [InlineData("\"x*y == 6e12\", \"x >= 1\", \"y >= 1\"", "2*x + 3*y", 3e6)]
    [InlineData("\"x >= 1\"", "x - 2e10*log(x) + y^2", 2e10)]
    public void Large_numbers_are_neither_infeasible_nor_unbounded(string constraints, string cost, double x)
    {
        var result = Static(constraints, $$"""{ "minimize": "{{cost}}" }""").Expect(SolveStatus.Solved);
        Assert.Equal(1, result.Variable("a.x") / x, 1e-8);
    }

    [Fact]
    public void The_tip_of_a_cone_holds_the_level_below()
    {
        var result = Static("\"sqrt(x^2) <= 0.5*y\"", """{ "minimize": "y" }, { "minimize": "(x - 2)^2" }""");
        Solves.AssertNear([0, 4], result.Expect(SolveStatus.Solved).Players[0].Values(), 1e-6);
    }

    [Fact]
    public void A_wish_for_a_least_distance_that_is_just_met_stays_met()
    {
        var result = Static(
            "\"-1.001 <= x <= 1.001\", \"y == 0\"",
            """{ "satisfy": "sqrt(x^2 + y^2) >= 1" }, { "minimize": "x^2" }""");
        Solves.AssertNear([0, 1], result.Expect(SolveStatus.Solved).Players[0].Values(), 1e-9);
    }

    [Fact]
    public void A_constraint_that_two_players_each_own_may_need_two_prices()
    {
        // b would stop at 0.5 and is pushed by no price, while a pays 1. Equal prices would leave c no room.
        var result = Solve("""
            { "players": [
              { "name": "a", "variables": ["x"], "constraints": ["x >= 0", "c.x <= x + b.x <= 1"],
                "preferences": [{ "maximize": "x" }] },
              { "name": "b", "variables": ["x"], "constraints": ["x >= 0", "c.x <= a.x + x <= 1"],
                "preferences": [{ "minimize": "(x - 0.5)^2" }] },
              { "name": "c", "variables": ["x"], "preferences": [{ "minimize": "(x - 1.6*a.x)^2" }] }] }
            """).Expect(SolveStatus.Solved);
        Assert.InRange(result.Variable("a.x"), 0.5 - 1e-7, 0.625 + 1e-7);
        Assert.Equal(1, result.Variable("a.x") + result.Variable("b.x"), 1e-7);
    }

    [Fact]
    public void Linear_constraints_that_conflict_are_named_and_no_others()
    {
        var result = Static(
            "\"x >= 3\", \"y >= 2\", \"x + y <= 4\", \"x <= 9\", \"y >= 1.9\"", """{ "minimize": "x" }""");
        var message = result.Expect(SolveStatus.Infeasible).Message;
        Assert.Contains("proved", message);
        Assert.Equal(3, message.Split("the constraint").Length - 1);
        Assert.DoesNotContain("x <= 9", message);
    }

    [Fact]
    public void Curved_constraints_that_fail_are_a_local_finding() => Assert.Contains("local finding", Solves
        .Run(KnownGame.All["endings/discs-apart"].Document, SolveMethod.Staged).Expect(SolveStatus.Infeasible).Message);

    [Fact]
    public void Running_out_of_iterations_is_not_infeasibility()
    {
        var options = new SolverOptions { Method = SolveMethod.Staged, MaxIterations = 1 };
        var result = Solves.Run(KnownGame.All["saddles/goal-dead-astern"].Document, options);
        Assert.Contains("maxIterations", result.Expect(SolveStatus.NotConverged).Message);
    }

    [Fact]
    public void Unbounded_names_its_direction() => Assert.Contains("as y falls", Static(
        "\"0 <= x <= 1\"", """{ "minimize": "x + y" }""").Expect(SolveStatus.Unbounded).Message);

    [Theory]
    [InlineData("1/x")]
    [InlineData("exp(-x)")]
    public void A_best_value_that_is_never_reached_is_neither_solved_nor_unbounded(string cost) =>
        Static("\"x >= 1\"", $$"""{ "minimize": "{{cost}}" }""").Expect(SolveStatus.NotConverged);

    [Theory]
    [InlineData(1)]
    [InlineData(0.03)]
    [InlineData(7)]
    [InlineData(2500)]
    public void Players_who_drive_each_other_to_where_their_gap_is_lost_in_rounding_are_not_solved(double gap) =>
        Solve($$"""
            { "players": [
              { "name": "a", "variables": ["x", "y"],
                "preferences": [{ "minimize": "(x - b.u)^2" }, { "minimize": "(y - 1)^2" }] },
              { "name": "b", "variables": ["u", "v"],
                "preferences": [{ "minimize": "(u - a.x - {{gap}})^2" }, { "minimize": "(v - a.y)^2" }] }] }
            """).Expect(SolveStatus.NotConverged);

    [Fact]
    public void A_game_that_is_nowhere_defined_says_so() => Assert.Contains("is defined", Static(
        "", """{ "minimize": "log(-1 - x^2) + y^2" }""").Expect(SolveStatus.NotConverged).Message);

    private static SolveResult Solve(string document) => Solves.Run(document, SolveMethod.Staged);

    private static SolveResult Static(string constraints, string preferences) => Solve($$"""
        { "players": [{ "name": "a", "variables": ["x", "y"], "constraints": [{{constraints}}],
          "preferences": [{{preferences}}] }] }
        """);
}

file static class FirstPreference
{
    public static Proof? Proof(this SolveResult result) => Of(result).Proof;

    public static double Value(this SolveResult result) => Of(result).Value;

    private static PreferenceResult Of(SolveResult result) =>
        result.Expect(SolveStatus.Solved).Players[0].Preferences[0];
}
