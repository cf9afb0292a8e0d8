using Goop.Equations;
using Goop.Numerics.Complementarity;
using Goop.Results;

namespace Goop.Methods.Nested;

/// <summary>Reads the point at which a solver of a <see cref="NestedSystem"/> stands.</summary>
internal sealed class NestedPoint(SolveRun run, NestedSystem system, InteriorPointSolver solver)
{
    /// <summary>A copy of every unknown: variables, multipliers and slacks.</summary>
    public double[] Entries() => [.. solver.Point.X, .. solver.Point.Multipliers, .. solver.Point.Slacks];

    /// <summary>The largest λⱼhⱼ of any inner level.</summary>
    public double LargestInnerProduct()
    {
        var largest = 0.0;
        for (var i = 0; i < system.Induced.Count; i++)
        {
            var row = system.Induced[i].Row;
            if (!system.Rows[row].IsEquality)
            {
                var product = solver.Point.X[system.FirstInduced + i] * solver.Evaluator.Values[row];
                largest = Math.Max(largest, Math.Abs(product));
            }
        }

        return largest;
    }

    /// <summary>The players' decisions, as a point of the game with the given one's data.</summary>
    public double[] GamePoint(double[] data)
    {
        double[] point = [.. data];
        for (var v = 0; v < system.FirstInduced; v++)
        {
            point[system.Problem.Inputs[v]] = solver.Point.X[v];
        }

        run.Compiled.Tighten(point);
        return point;
    }

    /// <returns>Null unless the user asked for it.</returns>
    public List<VectorBlock>? Vector()
    {
        if (run.Options.Detail != ResultDetail.Full)
        {
            return null;
        }

        var (x, multipliers) = (solver.Point.X, solver.Point.Multipliers);
        var induced = system.Induced.Select((primal, i) => new VectorEntry(
            primal.Player, primal.Level, $"induced {Label(system.Rows[primal.Row])}", x[system.FirstInduced + i]));
        var last = system.Rows.Select((row, r) =>
            new VectorEntry(row.Owner, LastLevel(row.Owner), Label(row), multipliers[r]));
        return JointVector.Group(run, x, induced.Concat(last));
    }

    private static string Label(NestedRow row) => JointVector.MultiplierLabel(row.IsEquality);

    private int LastLevel(int owner) =>
        owner == NashProblem.Shared ? GameModel.Always : run.Model.Levels[owner].Length - 1;
}
