using Goop.Numerics.Sparse;

namespace Goop.Numerics.Complementarity;

/// <summary>
/// The linearized barrier problem, in the form that <see cref="NewtonLayout"/> gives it. Regularization, inertia
/// correction and iterative refinement all live here.
/// </summary>
internal sealed class NewtonSystem(BarrierProblem problem, Evaluator evaluator, Residuals residuals)
{
    // These two damp the step and leave its fixed points alone. They make every pivot order usable.
    private static readonly double PrimalRegularization = Tune.Get("preg", 1e-11);
    private static readonly double DualRegularization = Tune.Get("dreg", 1e-11);

    // Keeps rounding in a stiff row from passing for negative curvature.
    private const double RelativeRegularization = 1e-15;
    private const double LargestCorrection = 1e20;
    private const int MaxRefinements = 3;

    private readonly NashProblem structure = problem.Structure;
    private readonly NewtonLayout layout = problem.Structure.Layout;
    private readonly BlockFactorization factorization = new(problem.Structure.Layout.Pattern);
    private readonly double[] matrix = new double[problem.Structure.Layout.Pattern.SlotCount];
    private readonly double[] vector = new double[problem.Structure.Layout.Size];
    private readonly double[] gradientError = new double[problem.Structure.VariableCount];
    private readonly double[] shifts = new double[problem.Structure.VariableCount];

    // By function: d of the layout and its inverse, and the right-hand side of its row.
    private readonly double[] compliances = new double[problem.Structure.FunctionCount];
    private readonly double[] stiffnesses = new double[problem.Structure.FunctionCount];
    private readonly double[] rowError = new double[problem.Structure.FunctionCount];
    private double lastCorrection;

    /// <summary>The diagonal of ∂F/∂x at the last factorization.</summary>
    public double[] Diagonal { get; } = new double[problem.Structure.VariableCount];

    /// <summary>The multiple of the metric that was added to make the last matrix that of a minimum.</summary>
    public double Correction { get; private set; }

    public void Reset()
    {
        (lastCorrection, Correction) = (0, 0);
        Array.Clear(Diagonal);
    }

    /// <summary>Factors the matrix at the point of the residuals, corrected until its inertia is right.</summary>
    public bool TryFactor(Iterate point)
    {
        Assemble(point);
        var wasCorrected = Correction > 0;
        Correction = 0;
        if (wasCorrected && lastCorrection > 1e-6)
        {
            Correct(lastCorrection / 4);
        }

        while (!factorization.TryFactor(matrix) || !HasRightInertia())
        {
            var first = lastCorrection == 0 ? Math.Min(1e-4, problem.Barrier) : lastCorrection / 4;
            Correct(Correction == 0 ? Math.Max(first, 1e-10) : Correction * (lastCorrection == 0 ? 20 : 6));
            if (Correction > LargestCorrection)
            {
                return false;
            }
        }

        lastCorrection = Correction > 0 ? Correction : lastCorrection;
        return true;
    }

    /// <summary>The step that would remove the rows' errors and centre the point at the barrier.</summary>
    /// <param name="errors">By row: value + offset + stretch − slack.</param>
    public void Solve(Iterate point, double[] errors, Iterate step)
    {
        var (x, multipliers, slacks) = (point.X, point.Multipliers, point.Slacks);
        var (barrier, tether) = (problem.Barrier, problem.TetherStiffness);
        for (var v = 0; v < x.Length; v++)
        {
            gradientError[v] = -residuals.Gradient[v] - (tether * problem.Metric[v] * (x[v] - problem.Anchor[v]));
        }

        foreach (var r in problem.Inequalities)
        {
            rowError[r] = (barrier / multipliers[r]) - slacks[r] - errors[r];
        }

        foreach (var r in problem.Equalities)
        {
            rowError[r] = -errors[r];
        }

        foreach (var r in problem.SoftRows)
        {
            rowError[r] += point.Stretches[r] - (problem.Compliances[r] * multipliers[r]);
        }

        SolveRefined(step);
        foreach (var r in problem.Inequalities)
        {
            step.Slacks[r] = ((barrier - (slacks[r] * step.Multipliers[r])) / multipliers[r]) - slacks[r];
        }

        foreach (var r in problem.SoftRows)
        {
            step.Stretches[r] = (problem.Compliances[r] * (multipliers[r] + step.Multipliers[r])) - point.Stretches[r];
        }
    }

    /// <summary>A minimum has one negative eigenvalue for each row of the matrix that is not a variable's.</summary>
    private bool HasRightInertia() => problem.Settings.StepControl == StepControl.Newton
        || factorization.NegativePivots == layout.Size - structure.VariableCount;

    private void Correct(double correction)
    {
        for (var v = 0; v < shifts.Length; v++)
        {
            var added = (correction - Correction) * problem.Metric[v];
            shifts[v] += added;
            matrix[layout.DiagonalSlots[v]] += added;
        }

        Correction = correction;
    }

    private void Assemble(Iterate point)
    {
        evaluator.EvaluateCurvatures();
        var (entries, prices, registers) = (matrix, residuals.Prices, evaluator.Registers);
        var diagonalSlots = layout.DiagonalSlots;
        Array.Clear(entries);
        foreach (var (slot, function, register) in layout.CurvatureTerms)
        {
            // A function that is switched off may be undefined here.
            if (prices[function] != 0)
            {
                entries[slot] -= prices[function] * registers[register];
            }
        }

        for (var v = 0; v < shifts.Length; v++)
        {
            Diagonal[v] = entries[diagonalSlots[v]];
        }

        foreach (var slot in layout.Pattern.Padding)
        {
            entries[slot] = 1;
        }

        foreach (var slot in diagonalSlots.AsSpan(shifts.Length))
        {
            entries[slot] = -1;
        }

        AssembleRows(point);
        var shift = PrimalRegularization + problem.TetherStiffness;
        for (var v = 0; v < shifts.Length; v++)
        {
            ref var entry = ref entries[diagonalSlots[v]];
            shifts[v] = shift * problem.Metric[v];
            entry += shifts[v] + (RelativeRegularization * Math.Abs(entry));
        }
    }

    private void AssembleRows(Iterate point)
    {
        var (entries, slopes, terms, starts) = (matrix, evaluator.Slopes, layout.RowTerms, layout.TermStarts);
        var (multipliers, slacks, units) = (point.Multipliers, point.Slacks, problem.Data.RowUnits);
        foreach (var r in problem.Rows)
        {
            var compliance = problem.Compliances[r] + (slacks[r] > 0 ? slacks[r] / multipliers[r] : 0)
                + (DualRegularization * units[r] * units[r] / (1 + (0.01 * Math.Abs(multipliers[r]) * units[r])));
            compliances[r] = compliance;
            if (layout.Places[r] == NewtonLayout.Eliminated)
            {
                var stiffness = stiffnesses[r] = 1 / compliance;
                for (int t = starts[r], end = starts[r + 1]; t < end; t++)
                {
                    entries[terms[t].Slot] += stiffness * slopes[terms[t].First] * slopes[terms[t].Second];
                }
            }
            else
            {
                entries[layout.DiagonalSlots[layout.Places[r]]] = -compliance;
                for (int t = starts[r], end = starts[r + 1]; t < end; t++)
                {
                    entries[terms[t].Slot] += slopes[terms[t].First];
                }
            }
        }
    }

    /// <summary>While the barrier is large the matrix is benign, and the next Newton step is refinement enough.</summary>
    private void SolveRefined(Iterate step)
    {
        Array.Clear(step.X);
        Array.Clear(step.Multipliers);
        AddSolution(step);
        if (problem.Barrier > Tune.Refine && problem.Settings.StepControl == StepControl.Descent)
        {
            return;
        }

        var enough = Math.Max(0.1 * problem.Settings.Tolerance, 1e-3 * residuals.Largest);
        var error = double.PositiveInfinity;
        for (var refinement = 0; refinement < MaxRefinements; refinement++)
        {
            var previous = error;
            error = TakeAwaySolution();
            if (Tune.Trace > 2) { Console.Write($" [{error:e0}]"); }
            if (error <= enough || !(error < 0.5 * previous))
            {
                return;
            }

            AddSolution(step);
        }
    }

    // The latest solution's change in each row's multiplier; its change in the variables is in the vector.
    private readonly double[] multiplierChanges = new double[problem.Structure.FunctionCount];

    /// <summary>Solves for the errors that are left, and adds the solution to the step.</summary>
    private void AddSolution(Iterate step)
    {
        var (starts, columns, slopes, places) = (structure.Starts, structure.Columns, evaluator.Slopes, layout.Places);
        var solution = vector;
        gradientError.CopyTo(solution, 0);
        solution.AsSpan(gradientError.Length).Clear();
        foreach (var r in problem.Rows)
        {
            if (places[r] != NewtonLayout.Eliminated)
            {
                solution[places[r]] = rowError[r];
                continue;
            }

            var force = rowError[r] * stiffnesses[r];
            for (int p = starts[r], end = structure.OwnEnds[r]; p < end; p++)
            {
                solution[columns[p]] += force * slopes[p];
            }
        }

        factorization.Solve(solution);
        for (var v = 0; v < gradientError.Length; v++)
        {
            step.X[v] += solution[v];
        }

        foreach (var r in problem.Rows)
        {
            multiplierChanges[r] = places[r] == NewtonLayout.Eliminated
                ? (rowError[r] - RowChange(r)) * stiffnesses[r]
                : -solution[places[r]];
            step.Multipliers[r] += multiplierChanges[r];
        }
    }

    /// <summary>Leaves the errors that the latest solution did not remove, and returns the largest, scaled.</summary>
    private double TakeAwaySolution()
    {
        var (starts, columns, slopes) = (structure.Starts, structure.Columns, evaluator.Slopes);
        var largest = 0.0;
        foreach (var r in problem.Rows)
        {
            var change = multiplierChanges[r];
            rowError[r] = layout.Places[r] == NewtonLayout.Eliminated
                ? 0
                : rowError[r] - RowChange(r) - (compliances[r] * change);
            largest = double.MaxNative(largest, Math.Abs(rowError[r]) * problem.RowScales[r]);
            for (int p = starts[r], end = structure.OwnEnds[r]; p < end; p++)
            {
                gradientError[columns[p]] += change * slopes[p];
            }
        }

        var (curvatures, registers) = (structure.Curvatures, structure.Tape.Outputs[Evaluator.CurvatureGroup]);
        for (var i = 0; i < curvatures.Length; i++)
        {
            var (function, row, column) = curvatures[i];
            var price = residuals.Prices[function];
            var entry = price == 0 ? 0 : price * evaluator.Registers[registers[i]];
            gradientError[row] += entry * vector[column];
            if (structure.IsSymmetric && row != column)
            {
                gradientError[column] += entry * vector[row];
            }
        }

        for (var v = 0; v < shifts.Length; v++)
        {
            gradientError[v] -= shifts[v] * vector[v];
            largest = double.MaxNative(largest, Math.Abs(gradientError[v]) * problem.Data.VariableUnits[v]);
        }

        return largest;
    }

    private double RowChange(int row)
    {
        var (columns, slopes, solution) = (structure.Columns, evaluator.Slopes, vector);
        var change = 0.0;
        for (int p = structure.Starts[row], end = structure.Starts[row + 1]; p < end; p++)
        {
            change += slopes[p] * solution[columns[p]];
        }

        return change;
    }
}
