using Goop.Numerics.Complementarity;
using Goop.Numerics.Expressions;

namespace Goop.Numerics.Tests.Complementarity;

/// <summary>One compiled solver serves many solves.</summary>
public class ReuseTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void Newton_iterations_allocate_nothing(int agents)
    {
        var solver = Steering(agents);
        var monitor = new Countdown();
        SolveFromZero(solver, monitor);

        var before = GC.GetAllocatedBytesForCurrentThread();
        var outcome = SolveFromZero(solver, monitor);
        Assert.Equal(0, GC.GetAllocatedBytesForCurrentThread() - before);
        Assert.True(outcome is { Converged: true, Iterations: > 5 }, outcome.ToString());
    }

    [Fact]
    public void A_solve_does_not_depend_on_the_one_before()
    {
        var (fresh, used) = (Steering(2), Steering(2));
        Array.Fill(used.Point.X, 3);
        used.Solve(new(), new Countdown(4));
        Assert.Equal(SolveFromZero(fresh, new()), SolveFromZero(used, new()));
        Assert.Equal(fresh.Point.X, used.Point.X);
    }

    [Fact]
    public void Rows_are_moved_and_switched_off_without_compiling_again()
    {
        var problem = new SmallProblem();
        var x = problem.Variable();
        problem.RequireNonnegative(1 - x);
        problem.Minimize((5 - x) * (5 - x));
        var solver = problem.Compile();
        Assert.Equal(1, Answer(), 1e-6);
        solver.Data.Offsets[0] = 2;
        Assert.Equal(3, Answer(), 1e-6);
        solver.Data.SwitchOff(0);
        Assert.Equal(5, Answer(), 1e-6);

        double Answer() => SolveFromZero(solver, new()).Converged ? solver.Point.X[0] : double.NaN;
    }

    private static Outcome SolveFromZero(InteriorPointSolver solver, Countdown monitor)
    {
        Array.Clear(solver.Point.X);
        return solver.Solve(new(), monitor);
    }

    /// <summary>Each agent steers along a curved model to a target that moves with the next agent.</summary>
    private static InteriorPointSolver Steering(int agents)
    {
        var problem = new SmallProblem();
        Expression[] positions = [.. Enumerable.Repeat(problem.Graph.Constant(0), agents)];
        for (var step = 0; step < 12; step++)
        {
            Expression[] next = [.. Enumerable.Range(0, agents).Select(problem.Variable)];
            for (var agent = 0; agent < agents; agent++)
            {
                var heading = problem.Variable(agent);
                var miss = 1 + (0.5 * next[(agent + 1) % agents]) - next[agent];
                problem.RequireZero(next[agent] - positions[agent] - heading.Apply(Operation.Sin), agent);
                problem.RequireNonnegative(0.25 - (heading * heading), agent);
                problem.Minimize((miss * miss) + (heading * heading), agent);
            }

            positions = next;
        }

        return problem.Compile();
    }
}
