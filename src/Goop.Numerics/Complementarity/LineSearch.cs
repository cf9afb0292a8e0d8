using System.Numerics;

namespace Goop.Numerics.Complementarity;

/// <summary>Moves a point along Newton's step, as far as the boundary and the <see cref="Filter"/> allow.</summary>
internal sealed class LineSearch(
    BarrierProblem problem, Evaluator evaluator, Residuals residuals, NewtonMatrix matrix, NewtonSystem newton)
{
    private const int MaxHalvings = 24;
    private const int MaxCorrections = 2;

    // A multiplier may stray from barrier / slack by this factor.
    private const double MultiplierSpread = 1e10;

    private readonly BarrierCost cost = new(problem, evaluator, residuals);
    private readonly Filter filter = new();
    private readonly Iterate step = new(problem.Structure);
    private readonly Iterate correctedStep = new(problem.Structure);
    private readonly Iterate trial = new(problem.Structure);
    private readonly double[] errors = Lanes.New(problem.Structure.FunctionCount);
    private readonly double[] trialErrors = Lanes.New(problem.Structure.FunctionCount);

    /// <summary>The share of the last primal step that was taken.</summary>
    public double Length { get; private set; }

    private bool IsPlainNewton => problem.Settings.StepControl == StepControl.Newton;

    /// <summary>Begins a solve at the point of the residuals.</summary>
    public void Reset(Iterate point)
    {
        filter.Reset(residuals.RowErrors(point, errors));
        cost.Reset();
    }

    /// <summary>Costs under another barrier do not compare.</summary>
    public void ForgetCosts() => filter.Clear();

    /// <summary>Afterwards the evaluator and the residuals are those of the point, moved or not.</summary>
    public bool TryAdvance(Iterate point)
    {
        var violation = residuals.RowErrors(point, errors);
        newton.Solve(point, errors, problem.Barrier, step);
        var (currentCost, slope) = cost.Depart(point, step);
        var current = new Merit(violation, currentCost);
        Length = LengthToBoundary(point.Slacks, step.Slacks);
        Length = IsPlainNewton ? Math.Min(Length, LengthToBoundary(point.Multipliers, step.Multipliers)) : Length;
        for (var halving = 0; halving < MaxHalvings; halving++)
        {
            var merit = Try(point, step, Length);
            if (IsAcceptable(current, merit, Length * slope) && TryTake(point, step))
            {
                return true;
            }

            if (halving == 0 && merit.Violation >= current.Violation && TryCorrect(point, current, slope))
            {
                return true;
            }

            Length /= 2;
        }

        ReturnTo(point);
        return false;
    }

    private bool IsAcceptable(Merit current, Merit merit, double promised)
    {
        if (IsPlainNewton)
        {
            return double.IsFinite(merit.Violation + merit.Cost);
        }

        // Where agents pull against each other, a good step need not descend: then the cost says nothing.
        var isTugOfWar = !problem.Structure.IsSymmetric && promised >= 0;
        if (isTugOfWar && filter.IsSmall(merit.Violation) && double.IsFinite(merit.Cost))
        {
            filter.Clear();
            return true;
        }

        return filter.TryAccept(current, merit, promised, cost.Noise);
    }

    /// <summary>The second-order correction: solves again with the errors that the rows' curvature caused.</summary>
    private bool TryCorrect(Iterate point, Merit current, double slope)
    {
        var (length, violation) = (Length, double.PositiveInfinity);
        for (var correction = 0; correction < MaxCorrections; correction++)
        {
            Lanes.Advance(trialErrors, length, errors, errors);
            newton.Solve(point, errors, problem.Barrier, correctedStep);
            length = LengthToBoundary(point.Slacks, correctedStep.Slacks);
            var merit = Try(point, correctedStep, length);
            if (IsAcceptable(current, merit, Length * slope) && TryTake(point, correctedStep))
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

    private Merit Try(Iterate point, Iterate direction, double length)
    {
        Lanes.Advance(point.X, length, direction.X, trial.X);
        Lanes.Advance(point.Stretches, length, direction.Stretches, trial.Stretches);
        Lanes.Advance(point.Slacks, length, direction.Slacks, trial.Slacks);
        evaluator.MoveTo(trial.X);
        var violation = residuals.RowErrors(trial, trialErrors);
        violation = IsPlainNewton ? violation : RaiseSlacks();
        return new(violation, cost.Arrive(trial, direction, length, matrix.Slopes));
    }

    /// <summary>
    /// Raises each slack that is below its row, which lowers both violation and cost. Returns the violation.
    /// </summary>
    private double RaiseSlacks()
    {
        var slacks = Lanes.Of(trial.Slacks);
        var rowErrors = Lanes.Of(trialErrors);
        var scales = Lanes.Of(problem.RowScales);
        var violation = Vector<double>.Zero;
        for (var i = 0; i < slacks.Length; i++)
        {
            var rise = Lanes.Where(slacks[i], Lanes.Where(rowErrors[i], rowErrors[i]));
            slacks[i] += rise;
            rowErrors[i] -= rise;
            violation += Vector.Abs(rowErrors[i]) * scales[i];
        }

        return Vector.Sum(violation);
    }

    private bool TryTake(Iterate point, Iterate direction)
    {
        if (problem.HasPotential)
        {
            problem.EvaluateSlopes(evaluator);
        }

        var length = IsPlainNewton ? Length : LengthToBoundary(point.Multipliers, direction.Multipliers);
        Lanes.Advance(point.Multipliers, length, direction.Multipliers, trial.Multipliers);
        KeepMultipliersNearPath();
        residuals.Update(trial, matrix.Diagonal);
        if (!double.IsFinite(residuals.Largest))
        {
            ReturnTo(point);
            return false;
        }

        point.CopyFrom(trial);
        cost.Accept();
        return true;
    }

    private void ReturnTo(Iterate point)
    {
        evaluator.MoveTo(point.X);
        problem.EvaluateSlopes(evaluator);
        residuals.Update(point, matrix.Diagonal);
    }

    private void KeepMultipliersNearPath()
    {
        var multipliers = Lanes.Of(trial.Multipliers);
        var slacks = Lanes.Of(trial.Slacks);
        var barrier = new Vector<double>(problem.Barrier);
        for (var i = 0; i < slacks.Length; i++)
        {
            var central = barrier / slacks[i];
            var kept = Vector.ClampNative(multipliers[i], central * (1 / MultiplierSpread), central * MultiplierSpread);
            var isInequality = Vector.GreaterThan(slacks[i], Vector<double>.Zero);
            multipliers[i] = Vector.ConditionalSelect(isInequality, kept, multipliers[i]);
        }
    }

    /// <summary>The longest share of a step, up to all of it, that keeps each inequality's number positive.</summary>
    private double LengthToBoundary(double[] numbers, double[] changes)
    {
        var values = Lanes.Of(numbers);
        var steps = Lanes.Of(changes);
        var isInequality = Lanes.Of(problem.IsInequality);
        var steepest = Vector<double>.Zero;
        for (var i = 0; i < values.Length; i++)
        {
            steepest = Vector.MaxNative(steepest, Lanes.Where(isInequality[i], -steps[i] / values[i]));
        }

        var fraction = Math.Clamp(1 - problem.Barrier, 0.99, 0.9999);
        return fraction / Math.Max(fraction, Lanes.Largest(steepest));
    }
}
