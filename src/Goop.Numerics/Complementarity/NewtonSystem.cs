using System.Numerics;

namespace Goop.Numerics.Complementarity;

/// <summary>Finds Newton's step from a factored <see cref="NewtonMatrix"/>, with iterative refinement.</summary>
internal sealed class NewtonSystem(
    BarrierProblem problem, Evaluator evaluator, Residuals residuals, NewtonMatrix matrix)
{
    private const int MaxRefinements = 3;

    // Above this barrier the matrix is benign, and the next Newton step is refinement enough.
    private const double LargestRefinedBarrier = 1e-6;

    private readonly NashProblem structure = problem.Structure;
    private readonly NewtonLayout layout = problem.Structure.Layout;

    // The right-hand side: by variable, then by function.
    private readonly double[] forces = Lanes.New(problem.Structure.VariableCount);
    private readonly double[] gaps = Lanes.New(problem.Structure.FunctionCount);

    // The latest solution for that side.
    private readonly double[] moves = Lanes.New(problem.Structure.VariableCount);
    private readonly double[] multiplierChanges = Lanes.New(problem.Structure.FunctionCount);

    // By inequality: the product that its slack and multiplier aim for.
    private readonly double[] targets = Lanes.New(problem.Structure.FunctionCount);

    private readonly double[] reduced = new double[problem.Structure.Layout.Size];
    private readonly double[] rowChanges = Lanes.New(problem.Structure.FunctionCount);

    /// <summary>The step that would remove the rows' errors and centre the point at a barrier.</summary>
    /// <param name="errors">By row: value + offset + stretch − slack.</param>
    /// <param name="predictor">A step whose second-order error in the products this one corrects.</param>
    /// <param name="refines">False where the matrix is of an earlier point, and not worth solving exactly.</param>
    public void Solve(
        Iterate point, double[] errors, double barrier, Iterate step, Iterate? predictor = null, bool refines = true)
    {
        Array.Fill(targets, barrier);
        for (var i = 0; predictor is not null && i < Lanes.Of(targets).Length; i++)
        {
            Lanes.Of(targets)[i] -= Lanes.Of(predictor.Slacks)[i] * Lanes.Of(predictor.Multipliers)[i];
        }

        SetRightHandSide(point, errors);
        SolveOnce();
        moves.CopyTo(step.X, 0);
        multiplierChanges.CopyTo(step.Multipliers, 0);
        var isStiff = problem.Barrier <= LargestRefinedBarrier || problem.Settings.StepControl == StepControl.Newton;
        if (refines && isStiff)
        {
            Refine(step);
        }

        // Their rows hold them only to rounding, which could leave a domain.
        foreach (var (variable, _) in evaluator.Fixed)
        {
            step.X[variable] = 0;
        }

        RecoverSlacks(point, step);
    }

    private void SetRightHandSide(Iterate point, double[] errors)
    {
        residuals.Forces.CopyTo(forces, 0);
        var multipliers = Lanes.Of(point.Multipliers);
        var slacks = Lanes.Of(point.Slacks);
        var stretches = Lanes.Of(point.Stretches);
        var softness = Lanes.Of(problem.Compliances);
        var inverses = Lanes.Of(matrix.InverseMultipliers);
        var rowErrors = Lanes.Of(errors);
        var sides = Lanes.Of(gaps);
        var products = Lanes.Of(targets);
        for (var i = 0; i < sides.Length; i++)
        {
            var overstretch = stretches[i] - (softness[i] * multipliers[i]);
            sides[i] = (products[i] * inverses[i]) - slacks[i] + overstretch - rowErrors[i];
        }
    }

    private void RecoverSlacks(Iterate point, Iterate step)
    {
        var multipliers = Lanes.Of(point.Multipliers);
        var slacks = Lanes.Of(point.Slacks);
        var stretches = Lanes.Of(point.Stretches);
        var softness = Lanes.Of(problem.Compliances);
        var inverses = Lanes.Of(matrix.InverseMultipliers);
        var changes = Lanes.Of(step.Multipliers);
        var slackChanges = Lanes.Of(step.Slacks);
        var stretchChanges = Lanes.Of(step.Stretches);
        var products = Lanes.Of(targets);
        for (var i = 0; i < changes.Length; i++)
        {
            slackChanges[i] = ((products[i] - (slacks[i] * changes[i])) * inverses[i]) - slacks[i];
            stretchChanges[i] = (softness[i] * (multipliers[i] + changes[i])) - stretches[i];
        }
    }

    private void Refine(Iterate step)
    {
        var enough = Math.Max(0.1 * problem.Settings.Tolerance, 1e-3 * residuals.Largest);
        var error = double.PositiveInfinity;
        for (var refinement = 0; refinement < MaxRefinements; refinement++)
        {
            var previous = error;
            error = TakeAwaySolution();
            if (error <= enough || !(error < 0.5 * previous))
            {
                return;
            }

            SolveOnce();
            Lanes.Advance(step.X, 1, moves, step.X);
            Lanes.Advance(step.Multipliers, 1, multiplierChanges, step.Multipliers);
        }
    }

    private void SolveOnce()
    {
        var (count, kept) = (structure.VariableCount, layout.KeptRows);
        Array.Clear(rowChanges);
        EliminatedMultiplierChanges();
        forces.AsSpan(0, count).CopyTo(reduced);
        layout.OwnEliminatedRows.AddTransposedProduct(matrix.Slopes, multiplierChanges, reduced);
        for (var k = 0; k < kept.Length; k++)
        {
            reduced[count + k] = gaps[kept[k]];
        }

        matrix.Factors.Solve(reduced);
        reduced.AsSpan(0, count).CopyTo(moves);
        layout.EliminatedRows.AddProduct(matrix.Slopes, moves, rowChanges);
        EliminatedMultiplierChanges();
        for (var k = 0; k < kept.Length; k++)
        {
            multiplierChanges[kept[k]] = -reduced[count + k];
        }
    }

    /// <summary>
    /// An eliminated row is a spring: its multiplier makes up the part of its gap that the move does not.
    /// </summary>
    private void EliminatedMultiplierChanges()
    {
        var sides = Lanes.Of(gaps);
        var closed = Lanes.Of(rowChanges);
        var stiffnesses = Lanes.Of(matrix.Stiffnesses);
        var changes = Lanes.Of(multiplierChanges);
        for (var i = 0; i < changes.Length; i++)
        {
            changes[i] = (sides[i] - closed[i]) * stiffnesses[i];
        }
    }

    /// <summary>
    /// Leaves as the right-hand side what the latest solution did not remove, and returns its scaled size.
    /// </summary>
    private double TakeAwaySolution()
    {
        structure.OwnJacobian.AddTransposedProduct(matrix.Slopes, multiplierChanges, forces);
        layout.Hessian.AddProduct(matrix.PricedCurvatures, moves, forces);
        var largest = Vector<double>.Zero;
        var left = Lanes.Of(forces);
        for (var i = 0; i < left.Length; i++)
        {
            left[i] -= Lanes.Of(matrix.Shifts)[i] * Lanes.Of(moves)[i];
            largest = Vector.MaxNative(largest, Vector.Abs(left[i]) * Lanes.Of(problem.Data.VariableUnits)[i]);
        }

        // Eliminated rows hold by construction.
        layout.KeptRowEntries.AddProduct(matrix.Slopes, moves, rowChanges);
        var largestGap = 0.0;
        foreach (var r in layout.KeptRows)
        {
            var gap = gaps[r] - rowChanges[r] - (matrix.Compliances[r] * multiplierChanges[r]);
            rowChanges[r] = matrix.Stiffnesses[r] == 0 ? 0 : gap;
            largestGap = double.MaxNative(largestGap, Math.Abs(gap) * problem.RowScales[r]);
        }

        Array.Clear(gaps);
        foreach (var r in layout.KeptRows)
        {
            gaps[r] = rowChanges[r];
        }

        return Math.Max(largestGap, Lanes.Largest(largest));
    }
}
