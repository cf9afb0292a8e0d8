using System.Text.Json;
using Goop.Results;

namespace Goop.Tests.Solving;

/// <summary>Games that are long, wide or deep in one way, within the reader's limits.</summary>
public class SizeTests
{
    [Fact]
    public void A_flat_sum_of_5000_terms_solves()
    {
        var sum = string.Join("+", Enumerable.Range(1, 5_000).Select(point => $"(x-{point})^2"));
        Assert.Equal(2_500.5, Solves.Solved(OnePlayer(["x"], sum), SolveMethod.Auto).Variable("a.x"), 1e-4);
    }

    [Fact]
    public void A_flat_sum_over_5000_variables_solves()
    {
        var names = Names(5_000);
        var sum = string.Join("+", names.Select((name, index) => $"({name}-{index % 7})^2"));
        var variables = Solves.Solved(OnePlayer(names, sum), SolveMethod.Staged).Players[0].Variables;
        Solves.AssertNear(names.Select((_, index) => index % 7.0), names.Select(name => variables[name]), 1e-4);
    }

    [Fact]
    public void An_expression_at_the_depth_limit_solves_on_a_small_stack()
    {
        var cost = $"({string.Concat(Enumerable.Repeat("atan(", 198))}x - 0.02{new string(')', 198)})^2";
        var game = OnePlayer(["x", "y"], cost, "(y - x)^2 + x^2");
        SolveResult? result = null;
        var thread = new Thread(() => result = Solves.Run(game, SolveMethod.Auto), 256 * 1024);
        thread.Start();
        thread.Join();
        Assert.Equal(0.02, result!.Expect(SolveStatus.Solved).Variable("a.y"), 1e-4);
    }

    [Fact]
    public void A_small_expression_whose_derivatives_explode_is_given_up_with_the_reason()
    {
        // Every level of nesting differentiates once more, and no derivative of this is ever zero.
        var names = Names(12);
        var tangle = names.Aggregate((inner, name) => $"sin({name}*{inner} + {name})");
        var game = OnePlayer(names, [.. names.Take(8).Select(name => $"({name} - 1)^2 + 0.01*{tangle}")]);
        var result = Solves.Run(game, new SolverOptions { Method = SolveMethod.Nested, TimeLimit = 1 });
        Assert.Contains(result.Status, new[] { SolveStatus.TimeLimit, SolveStatus.NotConverged });
        Assert.Matches("time limit|too large", result.Message);
    }

    [Fact]
    public void Sixty_four_firms_share_a_market()
    {
        var firms = Names(64);
        var total = string.Join(" + ", firms.Select(firm => $"{firm}.q"));
        var players = firms.Select(name => new
        {
            name,
            variables = "q",
            constraints = "q >= 0",
            preferences = new { maximize = $"(130 - ({total}))*q" },
        });
        var result = Solves.Solved(JsonSerializer.Serialize(new { players }), SolveMethod.Auto);
        Assert.All(result.Players, firm => Assert.Equal(130 / 65.0, firm.Variables["q"], 1e-4));
    }

    private static string[] Names(int count) => [.. Enumerable.Range(0, count).Select(index => $"x{index}")];

    private static string OnePlayer(string[] variables, params string[] costs) => JsonSerializer.Serialize(new
    {
        players = new { name = "a", variables, preferences = costs.Select(minimize => new { minimize }) },
    });
}
