using Goop.Numerics.Complementarity;

namespace Goop.Numerics.Tests.Complementarity;

public class EndingTests
{
    private readonly SmallProblem problem = new();

    [Fact]
    public void Rows_that_cannot_both_hold_end_at_their_least_violation()
    {
        var x = problem.Variable();
        problem.Minimize(x * x);
        problem.RequireNonnegative(-3 + x);
        problem.RequireNonnegative(1 - x);
        var solver = problem.Compile();
        Assert.Equal(Ending.Infeasible, solver.Solve(new(), new Countdown()).Ending);
        Assert.Equal(2, solver.Point.X[0], 1e-3);
    }

    [Fact]
    public void An_equation_with_no_root_is_infeasible()
    {
        var x = problem.Variable();
        problem.Minimize(x);
        problem.RequireZero(1 + (x * x));
        Assert.Equal(Ending.Infeasible, problem.Compile(2).Solve(new(), new Countdown()).Ending);
    }

    [Fact]
    public void A_cost_with_no_floor_diverges()
    {
        var x = problem.Variable();
        problem.Minimize(-x);
        problem.RequireNonnegative(x);
        Assert.Equal(Ending.Diverged, problem.Compile().Solve(new(), new Countdown()).Ending);
    }

    [Fact]
    public void The_iteration_limit_is_kept()
    {
        var outcome = LargestOnADisc().Solve(new() { MaxIterations = 2 }, new Countdown());
        Assert.Equal((Ending.IterationLimit, 2), (outcome.Ending, outcome.Iterations));
    }

    [Fact]
    public void The_monitor_stops_a_solve_at_once()
    {
        var outcome = LargestOnADisc().Solve(new(), new Countdown(2));
        Assert.Equal((Ending.Stopped, 2), (outcome.Ending, outcome.Iterations));
    }

    private InteriorPointSolver LargestOnADisc()
    {
        var (x, y) = (problem.Variable(), problem.Variable());
        problem.Minimize(-(x + y));
        problem.RequireNonnegative(1 - (x * x) - (y * y));
        return problem.Compile();
    }
}
