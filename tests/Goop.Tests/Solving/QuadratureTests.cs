using Goop.Tests.Documents;

namespace Goop.Tests.Solving;

/// <summary>Which variables go without regularization shows in the number of Newton's steps.</summary>
public class QuadratureTests
{
    private const string Regulator = """
        { "horizon": 100, "dt": 0.05, "players": [
          { "name": "a",
            "dynamics": { "states": ["x", "v", "cost"], "controls": ["u"],
              "derivatives": { "x": "v", "v": "(1 - x^2)*v - x + u", "cost": "x^2 + v^2 + u^2" } },
            "initialState": { "x": 1, "v": 0, "cost": 0 },
            "preferences": [{ "minimize": "cost", "at": "final" }] }] }
        """;

    [Fact]
    public void A_cost_that_is_a_state_is_minimized_in_few_steps()
    {
        var result = Solves.Solved(Regulator, SolveMethod.Staged);

        // The value for the unconstrained Van der Pol oscillator over five seconds.
        Assert.Equal(2.87, result.Player("a").Values()[0], 0.01);
        Assert.InRange(result.Statistics.Iterations, 1, 30);
    }

    [Fact]
    public void The_multipliers_of_the_nested_system_are_not_taken_for_sums()
    {
        var result = Solves.Solved(Sample.Example("highway"), SolveMethod.Nested);
        Assert.InRange(result.Statistics.Iterations, 1, 140);
    }
}
