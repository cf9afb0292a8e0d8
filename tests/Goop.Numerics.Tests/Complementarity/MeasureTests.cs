using Goop.Numerics.Complementarity;
using Goop.Numerics.Expressions;

namespace Goop.Numerics.Tests.Complementarity;

/// <summary>The vectorized measures of a point against their definitions, on rows of every kind.</summary>
public class MeasureTests
{
    // Enough inequalities in each lane for the product of their slacks to leave the range of a double.
    private const int Count = 101;
    private const double Barrier = 0.01;

    [Theory]
    [MemberData(nameof(Numbers.Seeds), MemberType = typeof(Numbers))]
    public void Residuals_match_their_definitions(int seed)
    {
        var scene = new Scene(new(seed));
        var (data, point, residuals) = (scene.Problem.Data, scene.Point, scene.Residuals);
        var errors = new double[point.Slacks.Length];
        double[] rowErrors = [.. scene.Rows.Select(f => Math.Abs(scene.Error(f)) / data.RowUnits[f])];
        Numbers.AssertClose(rowErrors.Sum(), residuals.RowErrors(point, errors), 1e-13);
        Numbers.AssertClose(errors.Select((_, f) => scene.Rows.Contains(f) ? scene.Error(f) : 0), errors, 1e-13);
        Numbers.AssertClose(rowErrors.Max(), residuals.Infeasibility, 1e-13);
        Assert.Equal(scene.Rows.Max(f => point.Slacks[f] * point.Multipliers[f]), residuals.Complementarity);
        Numbers.AssertClose(
            Enumerable.Range(0, Count).Select(f => (data.Weights[f] + point.Multipliers[f]) * Math.Cos(point.X[f])),
            residuals.Forces[..Count],
            1e-13);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(1e-90)]
    [InlineData(1e90)]
    public void The_barrier_cost_is_the_loss_less_a_sum_of_logarithms_however_large_the_slacks(double size)
    {
        var scene = new Scene(new(0));
        var (data, point) = (scene.Problem.Data, scene.Point);
        Lanes.Advance(new double[point.Slacks.Length], size, point.Slacks, point.Slacks);
        var loss = -Enumerable.Range(0, Count).Sum(f => data.Weights[f] * Math.Sin(point.X[f]));
        var logarithms = scene.Rows.Where(f => data.Kinds[f] == RowKind.Inequality)
            .Sum(f => Math.Log(point.Slacks[f] / data.RowUnits[f]));
        var cost = scene.Cost.Depart(point, new(scene.Problem.Structure)).Cost;
        Numbers.AssertClose(loss - (Barrier * logarithms), cost, 1e-13);
    }

    /// <summary>Function f is sin(x[f]), and by turns a payoff, an equation and an inequality.</summary>
    private sealed class Scene
    {
        public Scene(Random random)
        {
            var graph = new ExpressionGraph(CompileBudget.Unlimited);
            var variables = Enumerable.Range(0, Count).Select(_ => new OwnedVariable(graph.Variable(), 0)).ToList();
            var sines = variables.Select(x => new OwnedFunction(x.Input.Apply(Operation.Sin), 0, FunctionRole.Limit));
            var structure = new NashProblem(graph, new(graph), variables, [.. sines]);
            var data = new ProblemData(structure);
            Point = new(structure);
            for (var f = 0; f < Count; f++)
            {
                var kind = data.Kinds[f] = (RowKind)(f % 3);
                data.Weights[f] = kind == RowKind.Off ? random.Between(1, 2) : 0;
                data.Offsets[f] = random.Between(-1, 1);
                data.RowUnits[f] = random.Between(0.1, 10);
                Point.X[f] = random.Between(-3, 3);
                Point.Multipliers[f] = kind == RowKind.Off ? 0 : random.Between(0.1, 2);
                Point.Slacks[f] = kind == RowKind.Inequality ? random.Between(0.1, 2) : 0;
            }

            Problem = new(structure);
            Problem.Pose(data, new());
            Problem.SetBarrier(Barrier, Point.X);
            var evaluator = new Evaluator(structure);
            evaluator.MoveTo(Point.X);
            evaluator.EvaluateSlopes();
            Residuals = new(Problem, evaluator);
            Residuals.Update(Point, Lanes.New(Count));
            Cost = new(Problem, evaluator, Residuals);
        }

        public BarrierProblem Problem { get; }

        public Iterate Point { get; }

        public Residuals Residuals { get; }

        public BarrierCost Cost { get; }

        public int[] Rows { get; } = [.. Enumerable.Range(0, Count).Where(f => f % 3 != 0)];

        public double Error(int row) => Math.Sin(Point.X[row]) + Problem.Data.Offsets[row] - Point.Slacks[row];
    }
}
