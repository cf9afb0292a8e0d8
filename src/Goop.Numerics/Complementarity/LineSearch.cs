using System.Numerics;

namespace Goop.Numerics.Complementarity;

/// <summary>Moves a point along Newton's step, as far as the boundary and the <see cref="Filter"/> allow.</summary>
internal sealed class LineSearch(NewtonCore core)
{
    private const int MaxHalvings = 24;
    private const int MaxCorrections = 2;

    /// <summary>A step that is cut to less than this share of itself came from a poor model.</summary>
    private const double ShortShare = 0.1;

    /// <summary>No step may leave an equation further off than this many units, unless it is so already.</summary>
    private const double TrustedError = 1;

    private const double LargeCorrection = 1e-3;

    // A multiplier may stray from barrier / slack by this factor.
    private const double MultiplierSpread = 1e10;

    private readonly BarrierProblem problem = core.Problem;
    private readonly Evaluator evaluator = core.Evaluator;
    private readonly Residuals residuals = core.Residuals;
    private readonly NewtonMatrix matrix = core.Matrix;
    private readonly NewtonSystem newton = core.System;
    private readonly BarrierCost cost = new(core.Problem, core.Evaluator, core.Residuals);
    private readonly Filter filter = new();
    private readonly Iterate step = new(core.Problem.Structure);
    private readonly Iterate correctedStep = new(core.Problem.Structure);
    private readonly Iterate estimate = new(core.Problem.Structure);
    private readonly Iterate trial = new(core.Problem.Structure);
    private readonly double[] errors = Lanes.New(core.Problem.Structure.FunctionCount);
    private readonly double[] trialErrors = Lanes.New(core.Problem.Structure.FunctionCount);
    private readonly double[] noErrors = Lanes.New(core.Problem.Structure.FunctionCount);
    private bool hasEstimate;
    private double trustedError;

    /// <summary>The share of the last primal step that was taken.</summary>
    public double Length { get; private set; }

    /// <summary>Whether the boundary cut the last step short.</summary>
    public bool WasBlocked { get; private set; }

    private bool IsPlainNewton => problem.Settings.StepControl == StepControl.Newton;

    /// <summary>Begins a solve at the point of the residuals.</summary>
    public void Reset(Iterate point)
    {
        filter.Reset(residuals.RowErrors(point, errors));
        cost.Reset();
    }

    /// <summary>By least squares. Without them the first step would see none of the equations' curvature.</summary>
    public void EstimateMultipliers(Iterate point)
    {
        if (matrix.TryFactor(point, leastCorrection: 1))
        {
            newton.Solve(point, noErrors, problem.Barrier, estimate);
            TakeEstimate(point, Lanes.AreFinite(estimate.Multipliers) ? 1 : 0, point);
        }

        matrix.Reset();
        core.Measure(point);
    }

    /// <summary>Costs under another barrier do not compare.</summary>
    public void ForgetCosts() => filter.Clear();

    /// <summary>Afterwards the evaluator and the residuals are those of the point, moved or not.</summary>
    public bool TryAdvance(Iterate point)
    {
        var violation = residuals.RowErrors(point, errors);
        newton.Solve(point, errors, problem.Barrier, step);

        // A correction resists the step that restores the rows, and the multipliers would grow to overcome it. Their
        // curvature would then call for a larger correction still. So they are estimated without that step.
        hasEstimate = matrix.Correction > LargeCorrection;
        if (hasEstimate)
        {
            newton.Solve(point, noErrors, problem.Barrier, estimate);
        }

        var (currentCost, slope) = cost.Depart(point, step);
        var current = new Merit(violation, currentCost);
        Length = LengthToBoundary(point.Slacks, step.Slacks);
        WasBlocked = Length < ShortShare;
        Length = IsPlainNewton ? Math.Min(Length, LengthToBoundary(point.Multipliers, step.Multipliers)) : Length;
        trustedError = Math.Max(TrustedError, LargestEquationError(errors));
        for (var halving = 0; halving < MaxHalvings; halving++)
        {
            var merit = Try(point, step, Length);
            if (IsAcceptable(current, merit, Length * slope) && TryTake(point, step))
            {
                if (Math.ScaleB(1, -halving) < ShortShare && !IsPlainNewton && SquaredLength(step) is > 1 and var size)
                {
                    matrix.Stiffen(Math.Max(4 * matrix.Correction, Math.Abs(slope) / (Length * size)));
                }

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

        if (LargestEquationError(trialErrors) > trustedError)
        {
            return false;
        }

        // Where agents pull against each other, a good step need not descend: then the cost says nothing.
        var isTugOfWar = !problem.Structure.IsSymmetric && promised >= 0;
        if (isTugOfWar && filter.IsModest(merit.Violation) && double.IsFinite(merit.Cost))
        {
            filter.Clear();
            return true;
        }

        return filter.TryAccept(current, merit, promised, cost.Noise);
    }

    private double LargestEquationError(double[] rowErrors)
    {
        var scales = Lanes.Of(problem.EquationScales);
        var isKept = Lanes.Of(problem.Structure.Layout.IsKeptRow);
        var sizes = Lanes.Of(rowErrors);
        var largest = Vector<double>.Zero;
        for (var i = 0; i < scales.Length; i++)
        {
            largest = Vector.MaxNative(largest, Lanes.Where(isKept[i] * scales[i], Vector.Abs(sizes[i]) * scales[i]));
        }

        return Lanes.Largest(largest);
    }

    private double SquaredLength(Iterate direction)
    {
        var sum = Vector<double>.Zero;
        for (var i = 0; i < Lanes.Of(direction.X).Length; i++)
        {
            sum += Lanes.Of(problem.Metric)[i] * Lanes.Of(direction.X)[i] * Lanes.Of(direction.X)[i];
        }

        return Vector.Sum(sum);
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
            if (!(length >= ShortShare * Length))
            {
                // The error was not of second order, and the multipliers of this step would be wild.
                return false;
            }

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
        TakeEstimate(point, hasEstimate ? length : 0, trial);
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

    private void TakeEstimate(Iterate from, double length, Iterate to)
    {
        var isEquation = Lanes.Of(problem.EquationScales);
        var before = Lanes.Of(from.Multipliers);
        var changes = Lanes.Of(estimate.Multipliers);
        var after = Lanes.Of(to.Multipliers);
        for (var i = 0; length > 0 && i < after.Length; i++)
        {
            var isTaken = Vector.GreaterThan(isEquation[i], Vector<double>.Zero);
            after[i] = Vector.ConditionalSelect(isTaken, before[i] + (length * changes[i]), after[i]);
        }
    }

    private void ReturnTo(Iterate point)
    {
        core.Evaluate(point);
        core.Measure(point);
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

    private double LengthToBoundary(double[] numbers, double[] changes) =>
        problem.LengthToBoundary(numbers, changes, fraction: Math.Clamp(1 - problem.Barrier, 0.99, 0.9999));
}
