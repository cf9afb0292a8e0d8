using System.Numerics;

namespace Goop.Numerics.Complementarity;

/// <summary>How far a point is from solving a <see cref="BarrierProblem"/>.</summary>
internal sealed class Residuals(BarrierProblem problem, Evaluator evaluator)
{
    private const double Rounding = 2e-16;

    // A sum of large terms cannot cancel to better than about 1e-13 of them, which this makes an error of 1e-9.
    private const double Cancellation = 1e-4;

    private readonly NashProblem structure = problem.Structure;
    private readonly double[] termSizes = Lanes.New(problem.Structure.VariableCount);
    private readonly double[] rowSizes = Lanes.New(problem.Structure.FunctionCount);
    private readonly double[] pricedSlopes = Lanes.New(problem.Structure.VariableCount);

    /// <summary>By function: its weight plus its multiplier.</summary>
    public double[] Prices { get; } = Lanes.New(problem.Structure.FunctionCount);

    /// <summary>By variable: −F, less the proximal term's pull.</summary>
    public double[] Forces { get; } = Lanes.New(problem.Structure.VariableCount);

    /// <summary>The largest scaled entry of F, with the proximal term.</summary>
    public double Stationarity { get; private set; }

    /// <summary>The same without the proximal term.</summary>
    public double FreeStationarity { get; private set; }

    /// <summary>The largest scaled error in a row.</summary>
    public double Infeasibility { get; private set; }

    /// <summary>The largest product of a slack and its multiplier.</summary>
    public double Complementarity { get; private set; }

    public double Largest => Math.Max(Stationarity, Math.Max(Infeasibility, Complementarity));

    /// <summary>The error in a function's value that the rounding of the variables explains.</summary>
    public double Noise(int function) => Rounding * (rowSizes[function] + Math.Abs(evaluator.Values[function]));

    /// <summary>The same for the Lagrangian.</summary>
    public double PricedNoise() =>
        Enumerable.Range(0, structure.FunctionCount).Sum(f => Prices[f] == 0 ? 0 : Math.Abs(Prices[f]) * Noise(f));

    /// <summary>The evaluator must hold the values and slopes at the point.</summary>
    /// <param name="diagonal">The diagonal of ∂F/∂x at a point nearby.</param>
    public void Update(Iterate point, double[] diagonal)
    {
        Lanes.Advance(problem.Data.Weights, 1, point.Multipliers, Prices);
        problem.Data.LinearTerms.CopyTo(pricedSlopes, 0);
        Array.Clear(termSizes);
        Array.Clear(rowSizes);
        structure.OwnJacobian.AddTransposedProduct(
            evaluator.Slopes, Prices, pricedSlopes, termSizes, point.X, rowSizes);
        structure.OthersJacobian.AddMagnitudes(evaluator.Slopes, point.X, rowSizes);
        Remeasure(point, diagonal);
    }

    /// <summary>The same point under a new barrier.</summary>
    public void Remeasure(Iterate point, double[] diagonal)
    {
        MeasureStationarity(point, diagonal);
        MeasureRows(point);
    }

    /// <summary>
    /// Each row's value + offset + stretch − slack, or zero within rounding. Returns their scaled sum.
    /// </summary>
    public double RowErrors(Iterate point, double[] errors)
    {
        var values = Lanes.Of(evaluator.Values);
        var offsets = Lanes.Of(problem.Offsets);
        var scales = Lanes.Of(problem.RowScales);
        var sizes = Lanes.Of(rowSizes);
        var stretches = Lanes.Of(point.Stretches);
        var slacks = Lanes.Of(point.Slacks);
        var results = Lanes.Of(errors);
        var sum = Vector<double>.Zero;
        for (var i = 0; i < values.Length; i++)
        {
            var error = BeyondRounding(values[i] + offsets[i] + stretches[i] - slacks[i], sizes[i], values[i]);
            results[i] = Lanes.Where(scales[i], error);
            sum += Vector.Abs(results[i]) * scales[i];
        }

        return Vector.Sum(sum);
    }

    /// <summary>The largest scaled violation of a row, whatever the slacks and stretches say.</summary>
    public double Violation()
    {
        var violation = 0.0;
        for (var f = 0; f < structure.FunctionCount; f++)
        {
            var value = evaluator.Values[f] + problem.Offsets[f];
            if (problem.Data.Kinds[f] is var kind and not RowKind.Off && !(Math.Abs(value) <= Noise(f)))
            {
                var error = kind == RowKind.Equality ? Math.Abs(value) : -value;
                violation = Math.Max(violation, error * problem.RowScales[f]);
            }
        }

        return violation;
    }

    private static Vector<double> BeyondRounding(Vector<double> error, Vector<double> size, Vector<double> value) =>
        Vector.AndNot(error, Vector.LessThan<double>(Vector.Abs(error), Rounding * (size + Vector.Abs(value))));

    private void MeasureStationarity(Iterate point, double[] diagonal)
    {
        var x = Lanes.Of(point.X);
        var anchor = Lanes.Of(problem.Anchor);
        var lengths = Lanes.Of(problem.Lengths);
        var metric = Lanes.Of(problem.Metric);
        var free = Lanes.Of(pricedSlopes);
        var forces = Lanes.Of(Forces);
        var sizes = Lanes.Of(termSizes);
        var curvatures = Lanes.Of(diagonal);
        var proximal = problem.ProximalStiffness;
        var (largest, largestFree) = (Vector<double>.Zero, Vector<double>.Zero);
        for (var i = 0; i < x.Length; i++)
        {
            var size = sizes[i] + (0.01 * Vector.Abs(curvatures[i] * x[i]));
            var scale = lengths[i] / (Vector<double>.One + (Cancellation * lengths[i] * size));
            forces[i] = free[i] - (proximal * metric[i] * (x[i] - anchor[i]));
            largest = Vector.Max(largest, scale * Vector.Abs(forces[i]));
            largestFree = Vector.MaxNative(largestFree, scale * Vector.Abs(free[i]));
        }

        (Stationarity, FreeStationarity) = (Lanes.Largest(largest), Lanes.Largest(largestFree));
    }

    private void MeasureRows(Iterate point)
    {
        var values = Lanes.Of(evaluator.Values);
        var offsets = Lanes.Of(problem.Offsets);
        var scales = Lanes.Of(problem.RowScales);
        var compliances = Lanes.Of(problem.Compliances);
        var sizes = Lanes.Of(rowSizes);
        var multipliers = Lanes.Of(point.Multipliers);
        var slacks = Lanes.Of(point.Slacks);
        var (largestError, largestProduct) = (Vector<double>.Zero, Vector<double>.Zero);
        for (var i = 0; i < values.Length; i++)
        {
            var error = values[i] + offsets[i] + (compliances[i] * multipliers[i]) - slacks[i];
            error = Lanes.Where(scales[i], BeyondRounding(error, sizes[i], values[i]));
            largestError = Vector.Max(largestError, Vector.Abs(error) * scales[i]);
            largestProduct = Vector.MaxNative(largestProduct, slacks[i] * multipliers[i]);
        }

        (Infeasibility, Complementarity) = (Lanes.Largest(largestError), Lanes.Largest(largestProduct));
    }
}
