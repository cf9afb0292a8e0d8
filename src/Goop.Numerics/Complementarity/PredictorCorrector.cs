using System.Numerics;

namespace Goop.Numerics.Complementarity;

/// <summary>
/// Mehrotra's predictor-corrector method (Nocedal and Wright, 14.2 and 16.6). Affine rows and a convex quadratic loss
/// need no line search, and each step chooses its own barrier.
/// </summary>
internal sealed class PredictorCorrector(
    BarrierProblem problem, Evaluator evaluator, Residuals residuals, NewtonMatrix matrix, NewtonSystem newton)
{
    private const double BoundaryFraction = 0.995;

    private readonly Iterate predictor = new(problem.Structure);
    private readonly Iterate step = new(problem.Structure);
    private readonly double[] errors = Lanes.New(problem.Structure.FunctionCount);

    /// <summary>The share of the last step that was taken.</summary>
    public double Length { get; private set; }

    /// <summary>The mean product of a slack and its multiplier.</summary>
    public double Gap(Iterate point) => GapAfter(point, point, 0, 0);

    /// <summary>Gives a start slacks of at least a unit, and multipliers that centre them.</summary>
    public void Centre(Iterate point)
    {
        var data = problem.Data;
        for (var f = 0; f < data.Kinds.Length; f++)
        {
            var isInequality = data.Kinds[f] == RowKind.Inequality;
            var slack = Math.Max(Math.Abs(evaluator.Values[f] + data.Offsets[f]), data.RowUnits[f]);
            point.Slacks[f] = isInequality ? slack : 0;
            point.Multipliers[f] = isInequality ? 1 / slack : 0;
            point.Stretches[f] = 0;
        }
    }

    /// <summary>
    /// The start of Gertz, Nocedal and Sartenaer: slacks and multipliers as large as a whole step would make them, of
    /// either sign. The matrix must be factored at the point.
    /// </summary>
    public void Widen(Iterate point)
    {
        residuals.RowErrors(point, errors);
        newton.Solve(point, errors, barrier: 0, step);
        var (units, slackShift, multiplierShift) = (problem.Data.RowUnits, 0.0, 0.0);
        for (var f = 0; f < problem.Structure.FunctionCount; f++)
        {
            if (problem.IsInequality[f] > 0)
            {
                slackShift = double.MaxNumber(slackShift, -(point.Slacks[f] + step.Slacks[f]) / units[f]);
                multiplierShift = double.MaxNumber(multiplierShift, -(point.Multipliers[f] + step.Multipliers[f]) * units[f]);
            }
        }

        for (var f = 0; f < problem.Structure.FunctionCount; f++)
        {
            if (problem.IsInequality[f] > 0)
            {
                point.Slacks[f] = Math.Max(point.Slacks[f], point.Slacks[f] + step.Slacks[f] + (1.5 * slackShift * units[f]));
                point.Multipliers[f] = Math.Max(point.Multipliers[f], Math.Abs(point.Multipliers[f] + step.Multipliers[f]));
            }
        }
    }

    /// <summary>The matrix must be factored at the point. Afterwards the residuals are those of the point.</summary>
    public bool TryAdvance(Iterate point)
    {
        residuals.RowErrors(point, errors);
        newton.Solve(point, errors, barrier: 0, predictor);
        var (primal, dual) = Lengths(point, predictor, fraction: 1);
        var gap = Gap(point);
        var centring = gap > 0 ? Math.Pow(GapAfter(point, predictor, primal, dual) / gap, 3) : 0;
        var target = Math.Max(Math.Min(1, centring) * gap, 0.1 * problem.Settings.LastBarrier);
        newton.Solve(point, errors, target, step, predictor);
        if (!Lanes.AreFinite(step.X) || !Lanes.AreFinite(step.Multipliers))
        {
            return false;
        }

        (primal, dual) = Lengths(point, step, Math.Clamp(1 - gap, BoundaryFraction, 0.9999));
        Length = Math.Max(primal, dual);
        Lanes.Advance(point.X, primal, step.X, point.X);
        Lanes.Advance(point.Slacks, primal, step.Slacks, point.Slacks);
        Lanes.Advance(point.Multipliers, dual, step.Multipliers, point.Multipliers);
        problem.SetBarrier(Gap(point), point.X);
        evaluator.MoveTo(point.X);
        problem.EvaluateSlopes(evaluator);
        residuals.Update(point, matrix.Diagonal);
        return true;
    }

    /// <summary>Curvature ties the primal and dual steps together.</summary>
    private (double Primal, double Dual) Lengths(Iterate point, Iterate direction, double fraction)
    {
        var primal = problem.LengthToBoundary(point.Slacks, direction.Slacks, fraction);
        var dual = problem.LengthToBoundary(point.Multipliers, direction.Multipliers, fraction);
        var isLinear = !matrix.Diagonal.AsSpan().ContainsAnyExcept(0);
        return isLinear ? (primal, dual) : (Math.Min(primal, dual), Math.Min(primal, dual));
    }

    private double GapAfter(Iterate point, Iterate direction, double primal, double dual)
    {
        var (sum, count) = (Vector<double>.Zero, Vector<double>.Zero);
        var isInequality = Lanes.Of(problem.IsInequality);
        for (var i = 0; i < isInequality.Length; i++)
        {
            var slack = Lanes.Of(point.Slacks)[i] + (primal * Lanes.Of(direction.Slacks)[i]);
            var multiplier = Lanes.Of(point.Multipliers)[i] + (dual * Lanes.Of(direction.Multipliers)[i]);
            sum += slack * multiplier;
            count += isInequality[i];
        }

        return Vector.Sum(sum) / Math.Max(1, Vector.Sum(count));
    }
}
