namespace Goop.Numerics.Complementarity;

/// <summary>
/// Where more rows bind than there are variables, many multipliers fit, and the barrier makes them all larger than they
/// need be. A shadow price is the least. So Newton's steps take the barrier to zero, with σ unchanged, in the linear
/// model of the problem, which has no rounding in its rows.
/// </summary>
internal sealed class LeastMultipliers(
    BarrierProblem problem, Residuals residuals, NewtonMatrix matrix, NewtonSystem newton)
{
    private const int MaxSteps = 6;

    /// <summary>Each slack and multiplier takes its whole step, but keeps at least this share of itself.</summary>
    private const double LeastShare = 1e-3;

    /// <summary>
    /// A multiplier has settled when it changes by less than this share; the next change is its square.
    /// </summary>
    private const double Settled = 0.05;

    /// <summary>A multiplier below this, in its unit, is judged by its absolute change.</summary>
    private const double Small = 0.02;

    private readonly Iterate point = new(problem.Structure);
    private readonly Iterate step = new(problem.Structure);
    private readonly double[] noErrors = Lanes.New(problem.Structure.FunctionCount);

    /// <param name="answer">The point of the evaluator.</param>
    public double[] At(Iterate answer)
    {
        point.CopyFrom(answer);
        for (var steps = 0; steps < MaxSteps; steps++)
        {
            residuals.Update(point, matrix.Diagonal);
            if (!matrix.TryFactor(point))
            {
                break;
            }

            newton.Solve(point, noErrors, barrier: 0, step);
            if (!Lanes.AreFinite(step.Multipliers) || Advance() <= Settled)
            {
                break;
            }
        }

        return [.. point.Multipliers];
    }

    /// <summary>Returns the largest relative change in a multiplier.</summary>
    private double Advance()
    {
        var (multipliers, slacks, change) = (point.Multipliers, point.Slacks, 0.0);
        for (var f = 0; f < multipliers.Length; f++)
        {
            var least = problem.IsInequality[f] > 0 ? LeastShare * multipliers[f] : double.NegativeInfinity;
            multipliers[f] = double.MaxNative(least, multipliers[f] + step.Multipliers[f]);
            slacks[f] = double.MaxNative(LeastShare * slacks[f], slacks[f] + step.Slacks[f]);
            point.Stretches[f] += step.Stretches[f];
            var size = Math.Abs(multipliers[f]) + (Small / problem.Data.RowUnits[f]);
            change = double.MaxNative(change, Math.Abs(step.Multipliers[f]) / size);
        }

        return change;
    }
}
