namespace Goop.Numerics.Complementarity;

/// <summary>How far a point is from solving a <see cref="BarrierProblem"/>.</summary>
internal sealed class Residuals(BarrierProblem problem, Evaluator evaluator)
{
    private const double Rounding = 2e-16;

    // A sum of large terms cannot cancel to better than about 1e-13 of them, which this makes an error of 1e-9.
    private const double Cancellation = 1e-4;

    private readonly NashProblem structure = problem.Structure;
    private readonly double[] termSizes = new double[problem.Structure.VariableCount];

    /// <summary>By function: its weight plus its multiplier.</summary>
    public double[] Prices { get; } = new double[problem.Structure.FunctionCount];

    /// <summary>F, without the tether.</summary>
    public double[] Gradient { get; } = new double[problem.Structure.VariableCount];

    /// <summary>By function: the error in its value that the rounding of the variables explains.</summary>
    public double[] Noise { get; } = new double[problem.Structure.FunctionCount];

    /// <summary>The largest scaled entry of F, with the tether.</summary>
    public double Stationarity { get; private set; }

    /// <summary>The same without the tether.</summary>
    public double FreeStationarity { get; private set; }

    /// <summary>The largest scaled error in a row.</summary>
    public double Infeasibility { get; private set; }

    /// <summary>The largest product of a slack and its multiplier.</summary>
    public double Complementarity { get; private set; }

    public double Largest => Math.Max(Stationarity, Math.Max(Infeasibility, Complementarity));

    /// <summary>The evaluator must hold the values and slopes at the point.</summary>
    /// <param name="diagonal">The diagonal of ∂F/∂x at a point nearby.</param>
    public void Update(Iterate point, double[] diagonal)
    {
        SumGradient(point);
        Remeasure(point, diagonal);
    }

    /// <summary>The same point under a new barrier.</summary>
    public void Remeasure(Iterate point, double[] diagonal)
    {
        var (stationarity, free) = (0.0, 0.0);
        var (x, units, tether) = (point.X, problem.Lengths, problem.TetherStiffness);
        for (var v = 0; v < x.Length; v++)
        {
            var size = termSizes[v] + (0.01 * Math.Abs(diagonal[v] * x[v]));
            var scale = units[v] / (1 + (Cancellation * units[v] * size));
            var pull = tether * problem.Metric[v] * (x[v] - problem.Anchor[v]);
            stationarity = Math.Max(stationarity, scale * Math.Abs(Gradient[v] + pull));
            free = double.MaxNative(free, scale * Math.Abs(Gradient[v]));
        }

        (Stationarity, FreeStationarity) = (stationarity, free);
        MeasureRows(point);
    }

    /// <summary>A row's error with the given stretch and slack; zero when it is within rounding.</summary>
    public double RowError(int row, double stretch, double slack)
    {
        var error = evaluator.Values[row] + problem.Offsets[row] + stretch - slack;
        return Math.Abs(error) <= Noise[row] ? 0 : error;
    }

    private void SumGradient(Iterate point)
    {
        Array.Clear(Gradient);
        Array.Clear(termSizes);
        var (starts, ownEnds, columns) = (structure.Starts, structure.OwnEnds, structure.Columns);
        var (x, slopes, gradient, sizes) = (point.X, evaluator.Slopes, Gradient, termSizes);
        var (kinds, weights) = (problem.Data.Kinds, problem.Data.Weights);
        for (var f = 0; f < kinds.Length; f++)
        {
            var price = Prices[f] = weights[f] + point.Multipliers[f];
            if (kinds[f] == RowKind.Off && price == 0)
            {
                continue;
            }

            var size = Math.Abs(evaluator.Values[f]);
            var p = starts[f];
            for (var end = ownEnds[f]; p < end; p++)
            {
                var (column, slope) = (columns[p], slopes[p]);
                gradient[column] -= price * slope;
                sizes[column] += Math.Abs(price * slope);
                size += Math.Abs(slope * x[column]);
            }

            for (var end = starts[f + 1]; p < end; p++)
            {
                size += Math.Abs(slopes[p] * x[columns[p]]);
            }

            Noise[f] = Rounding * size;
        }
    }

    private void MeasureRows(Iterate point)
    {
        var (infeasibility, complementarity) = (0.0, 0.0);
        var (multipliers, slacks) = (point.Multipliers, point.Slacks);
        var (compliances, scales) = (problem.Compliances, problem.RowScales);
        foreach (var r in problem.Rows)
        {
            var error = RowError(r, compliances[r] * multipliers[r], slacks[r]);
            infeasibility = Math.Max(infeasibility, Math.Abs(error) * scales[r]);
            complementarity = double.MaxNative(complementarity, slacks[r] * multipliers[r]);
        }

        (Infeasibility, Complementarity) = (infeasibility, complementarity);
    }
}
