namespace Goop.Numerics.Complementarity;

/// <summary>Moves a point along Newton's step, as far as the boundary and the <see cref="Filter"/> allow.</summary>
internal sealed class LineSearch(BarrierProblem problem, Evaluator evaluator, Residuals residuals, NewtonSystem newton)
{
    private const int MaxHalvings = 24;
    private const int MaxCorrections = 2;

    // A multiplier may stray from barrier / slack by this factor.
    private const double MultiplierSpread = 1e10;

    private readonly NashProblem structure = problem.Structure;
    private readonly Filter filter = new();
    private readonly Iterate step = new(problem.Structure);
    private readonly Iterate correctedStep = new(problem.Structure);
    private readonly Iterate trial = new(problem.Structure);
    private readonly double[] errors = new double[problem.Structure.FunctionCount];
    private readonly double[] trialErrors = new double[problem.Structure.FunctionCount];
    private readonly double[] payoffGradient = new double[problem.Structure.VariableCount];
    private double payoffCost;
    private double trialPayoffCost;
    private bool isFresh;

    /// <summary>The share of the last primal step that was taken.</summary>
    public double Length { get; private set; }

    public void Reset() => isFresh = true;

    /// <summary>Costs under another barrier do not compare.</summary>
    public void ForgetCosts() => filter.Clear();

    /// <summary>Afterwards the evaluator holds the values and slopes at the point, moved or not.</summary>
    public bool TryAdvance(Iterate point)
    {
        var current = new Merit(MeasureErrors(point, errors), 0);
        if (isFresh)
        {
            filter.Reset(current.Violation);
            (isFresh, payoffCost) = (false, 0);
        }

        newton.Solve(point, errors, step);
        var noise = PrepareCosts();
        current = current with { Cost = payoffCost + BarrierCost(point) };
        var slope = Slope(point);
        Length = LengthToBoundary(point.Slacks, step.Slacks);
        if (problem.Settings.StepControl == StepControl.Newton)
        {
            Length = Math.Min(Length, LengthToBoundary(point.Multipliers, step.Multipliers));
        }

        for (var halving = 0; halving < MaxHalvings; halving++)
        {
            var merit = Try(point, step, Length);
            if (IsAcceptable(current, merit, Length * slope, noise) && TryTake(point, step))
            {
                return true;
            }

            if (halving == 0 && merit.Violation >= current.Violation && TryCorrect(point, current, slope, noise))
            {
                return true;
            }

            Length /= 2;
        }

        evaluator.MoveTo(point.X);
        evaluator.EvaluateSlopes();
        return false;
    }

    private bool IsAcceptable(Merit current, Merit merit, double promised, double noise)
    {
        if (problem.Settings.StepControl == StepControl.Newton)
        {
            return double.IsFinite(merit.Violation + merit.Cost);
        }

        // Where agents pull against each other, a good step need not descend: then the cost says nothing.
        if (!structure.IsSymmetric && promised >= 0 && filter.IsSmall(merit.Violation) && double.IsFinite(merit.Cost))
        {
            filter.Clear();
            return true;
        }

        return filter.TryAccept(current, merit, promised, noise);
    }

    /// <summary>The second-order correction: solves again with the errors that the rows' curvature caused.</summary>
    private bool TryCorrect(Iterate point, Merit current, double slope, double noise)
    {
        var (length, violation) = (Length, double.PositiveInfinity);
        for (var correction = 0; correction < MaxCorrections; correction++)
        {
            foreach (var r in problem.Rows)
            {
                errors[r] = (length * errors[r]) + trialErrors[r];
            }

            RestoreDerivatives(point);
            newton.Solve(point, errors, correctedStep);
            length = LengthToBoundary(point.Slacks, correctedStep.Slacks);
            var merit = Try(point, correctedStep, length);
            if (IsAcceptable(current, merit, Length * slope, noise) && TryTake(point, correctedStep))
            {
                Length = length;
                return true;
            }

            if (!(merit.Violation < 0.9 * violation))
            {
                return false;
            }

            violation = merit.Violation;
        }

        return false;
    }

    private void RestoreDerivatives(Iterate point)
    {
        if (slopesMoved)
        {
            evaluator.MoveTo(point.X);
            evaluator.EvaluateSlopes();
            slopesMoved = false;
        }
    }

    private bool slopesMoved;

    private Merit Try(Iterate point, Iterate direction, double length)
    {
        for (var v = 0; v < point.X.Length; v++)
        {
            trial.X[v] = point.X[v] + (length * direction.X[v]);
        }

        evaluator.MoveTo(trial.X);
        Array.Clear(trial.Stretches);
        foreach (var r in problem.SoftRows)
        {
            trial.Stretches[r] = point.Stretches[r] + (length * direction.Stretches[r]);
        }

        var (values, offsets, stretches) = (evaluator.Values, problem.Offsets, trial.Stretches);
        var raisesSlacks = problem.Settings.StepControl == StepControl.Descent;
        Array.Clear(trial.Slacks);
        foreach (var r in problem.Inequalities)
        {
            // A slack below its row is raised to it, which lowers both violation and cost.
            var slack = point.Slacks[r] + (length * direction.Slacks[r]);
            var room = values[r] + offsets[r] + stretches[r] - residuals.Noise[r];
            trial.Slacks[r] = raisesSlacks && room > slack ? room + residuals.Noise[r] : slack;
        }

        trialPayoffCost = problem.HasPotential ? Potential() : payoffCost + WorkAlong(direction, length);
        return new(MeasureErrors(trial, trialErrors), trialPayoffCost + BarrierCost(trial));
    }

    private bool TryTake(Iterate point, Iterate direction)
    {
        if (problem.HasPotential)
        {
            evaluator.EvaluateSlopes();
        }

        var length = problem.Settings.StepControl == StepControl.Newton
            ? Length
            : LengthToBoundary(point.Multipliers, direction.Multipliers);
        var (multipliers, barrier) = (trial.Multipliers, problem.Barrier);
        Array.Clear(multipliers);
        foreach (var r in problem.Rows)
        {
            multipliers[r] = point.Multipliers[r] + (length * direction.Multipliers[r]);
        }

        foreach (var r in problem.Inequalities)
        {
            var product = multipliers[r] * trial.Slacks[r];
            if (product > barrier * MultiplierSpread || product * MultiplierSpread < barrier)
            {
                multipliers[r] = Math.Clamp(product, barrier / MultiplierSpread, barrier * MultiplierSpread) / trial.Slacks[r];
            }
        }

        residuals.Update(trial, newton.Diagonal);
        if (!double.IsFinite(residuals.Largest))
        {
            evaluator.MoveTo(point.X);
            evaluator.EvaluateSlopes();
            residuals.Update(point, newton.Diagonal);
            return false;
        }

        point.CopyFrom(trial);
        payoffCost = trialPayoffCost;
        slopesMoved = false;
        return true;
    }

    private double LengthToBoundary(double[] values, double[] changes)
    {
        var fraction = Math.Clamp(1 - problem.Barrier, 0.99, Tune.Tau);
        var length = 1 / fraction;
        foreach (var r in problem.Inequalities)
        {
            if (values[r] + (length * changes[r]) < 0)
            {
                length = -values[r] / changes[r];
            }
        }

        return fraction * length;
    }

    private double MeasureErrors(Iterate point, double[] rowErrors)
    {
        var violation = 0.0;
        var (stretches, slacks, scales) = (point.Stretches, point.Slacks, problem.RowScales);
        foreach (var r in problem.Rows)
        {
            rowErrors[r] = residuals.RowError(r, stretches[r], slacks[r]);
            violation += Math.Abs(rowErrors[r]) * scales[r];
        }

        return violation;
    }

    /// <summary>Notes the payoffs' cost and gradient at the current point, and returns the rounding in that cost.</summary>
    private double PrepareCosts()
    {
        Array.Clear(payoffGradient);
        var noise = 1e-14;
        foreach (var f in problem.Payoffs)
        {
            var weight = problem.Data.Weights[f];
            noise += 10 * weight * residuals.Noise[f];
            for (var p = structure.Starts[f]; p < structure.OwnEnds[f]; p++)
            {
                payoffGradient[structure.Columns[p]] -= weight * evaluator.Slopes[p];
            }
        }

        payoffCost = problem.HasPotential ? Potential() : payoffCost;
        return noise + (1e-15 * Math.Abs(payoffCost));
    }

    private double Potential()
    {
        var cost = 0.0;
        foreach (var f in problem.Payoffs)
        {
            cost -= problem.Data.Weights[f] * evaluator.Values[f];
        }

        return cost;
    }

    /// <summary>
    /// With no potential, the cost of a step is what the agents lose by their own parts of it, by the trapezium rule.
    /// </summary>
    private double WorkAlong(Iterate direction, double length)
    {
        evaluator.EvaluateSlopes();
        slopesMoved = true;
        var work = 0 * Potential();
        for (var v = 0; v < payoffGradient.Length; v++)
        {
            work += payoffGradient[v] * direction.X[v];
        }

        foreach (var f in problem.Payoffs)
        {
            for (var p = structure.Starts[f]; p < structure.OwnEnds[f]; p++)
            {
                work -= problem.Data.Weights[f] * evaluator.Slopes[p] * direction.X[structure.Columns[p]];
            }
        }

        return 0.5 * length * work;
    }

    /// <summary>The costs of the slacks' logarithms, the tether and the stretches.</summary>
    private double BarrierCost(Iterate point)
    {
        // One logarithm serves many slacks.
        var (logarithms, product) = (0.0, 1.0);
        foreach (var r in problem.Inequalities)
        {
            product *= point.Slacks[r] * problem.RowScales[r];
            if (product is < 1e-200 or > 1e200)
            {
                logarithms += Math.Log(product);
                product = 1;
            }
        }

        var distance = 0.0;
        for (var v = 0; v < point.X.Length; v++)
        {
            var move = point.X[v] - problem.Anchor[v];
            distance += problem.Metric[v] * move * move;
        }

        var cost = (0.5 * problem.TetherStiffness * distance) - (problem.Barrier * (logarithms + Math.Log(product)));
        foreach (var r in problem.SoftRows)
        {
            cost += 0.5 * point.Stretches[r] * point.Stretches[r] / problem.Compliances[r];
        }

        return cost;
    }

    /// <summary>The derivative of the whole cost along the step.</summary>
    private double Slope(Iterate point)
    {
        var slope = 0.0;
        var tether = problem.TetherStiffness;
        for (var v = 0; v < point.X.Length; v++)
        {
            slope += (payoffGradient[v] + (tether * problem.Metric[v] * (point.X[v] - problem.Anchor[v]))) * step.X[v];
        }

        foreach (var r in problem.Inequalities)
        {
            slope -= problem.Barrier * step.Slacks[r] / point.Slacks[r];
        }

        foreach (var r in problem.SoftRows)
        {
            slope += point.Stretches[r] * step.Stretches[r] / problem.Compliances[r];
        }

        return slope;
    }
}
