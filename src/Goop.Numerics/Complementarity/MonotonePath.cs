namespace Goop.Numerics.Complementarity;

/// <summary>
/// Follows the central path as Fiacco and McCormick do: Newton's steps centre the point at one barrier, which then
/// falls.
/// </summary>
internal sealed class MonotonePath(NewtonCore core)
{
    /// <summary>A point is centred when its errors are within this many times the barrier.</summary>
    private const double Centred = 10;

    /// <summary>Enough on the way where the equations are linear, so that any full step restores them.</summary>
    private const double RoughlyCentred = 100;

    private const double ShortStep = 1e-3;
    private const int MaxShortSteps = 6;
    private const int MaxBlockedSteps = 5;

    /// <summary>How long to try for the next barrier when an acceptable point is already in hand.</summary>
    private const int Patience = 15;

    private readonly BarrierProblem problem = core.Problem;
    private readonly Residuals residuals = core.Residuals;
    private readonly LineSearch lineSearch = new(core);
    private readonly Iterate acceptablePoint = new(core.Problem.Structure);
    private Outcome? acceptable;
    private int stepsAtBarrier;
    private bool hasCurvedEquations;

    // Set once the barrier has had to rise. It then falls only after full steps.
    private bool isCautious;

    /// <summary>Goes down to the last barrier, or until the violation is small enough.</summary>
    public Outcome Follow(
        ProblemData data, Iterate point, Settings settings, IIterationMonitor monitor, double? enough = null)
    {
        Begin(data, point, settings);
        var mayRaiseBarrier = enough is null && settings.StepControl == StepControl.Descent;
        var (shortSteps, blockedSteps) = (0, 0);
        while (!LowerBarrierWhileCentred(point) && !(enough is not null && residuals.Violation() <= enough))
        {
            var hasStalled = shortSteps >= MaxShortSteps || (acceptable is not null && stepsAtBarrier >= Patience);
            if ((hasStalled ? Ending.Stalled : Advance(point, monitor)) is { } ending)
            {
                var isFinal = acceptable is null || ending is Ending.Stopped or Ending.Diverged;
                return isFinal ? core.Report(ending) : FallBack(point);
            }

            shortSteps = lineSearch.Length < ShortStep ? shortSteps + 1 : 0;
            blockedSteps = lineSearch.WasBlocked ? blockedSteps + 1 : 0;
            if (blockedSteps >= MaxBlockedSteps && mayRaiseBarrier && acceptable is null && problem.Barrier < 1)
            {
                blockedSteps = 0;
                RaiseBarrier(point);
            }
        }

        return core.Report(Ending.Converged);
    }

    /// <summary>Poses the problem at its first barrier, and completes the start.</summary>
    public void Begin(ProblemData data, Iterate point, Settings settings)
    {
        (acceptable, stepsAtBarrier, isCautious) = (null, 0, false);
        problem.Pose(data, settings);
        problem.SetBarrier(settings.FirstBarrier, point.X);
        hasCurvedEquations = problem.HasCurvedEquations();
        core.Evaluate(point);
        Centring.Prepare(problem, core.Evaluator.Values, point);
        core.Matrix.Reset();
        core.Measure(point);
        if (settings is { Start: Start.FromVariables, StepControl: StepControl.Descent } && hasCurvedEquations)
        {
            lineSearch.EstimateMultipliers(point);
        }

        lineSearch.Reset(point);
    }

    /// <summary>One Newton iteration; an ending when there can be none.</summary>
    private Ending? Advance(Iterate point, IIterationMonitor monitor)
    {
        stepsAtBarrier++;
        return core.Factor(point, monitor)
            ?? (!lineSearch.TryAdvance(point) ? Ending.Stalled : core.HasDiverged(point) ? Ending.Diverged : null);
    }

    /// <summary>True when the point is the answer.</summary>
    private bool LowerBarrierWhileCentred(Iterate point)
    {
        var settings = problem.Settings;
        while (IsCentred())
        {
            if (problem.Barrier < 1.01 * settings.AcceptableBarrier)
            {
                acceptable = core.Report(Ending.Converged);
                acceptablePoint.CopyFrom(point);
            }

            if (problem.Barrier > settings.LastBarrier)
            {
                SetBarrier(point, NextBarrier());
                stepsAtBarrier = 0;
                continue;
            }

            // A point that only the proximal term holds is no answer: move that term's centre and go on.
            if (residuals.FreeStationarity <= 100 * Math.Max(settings.Tolerance, Centred * problem.Barrier))
            {
                return true;
            }

            SetBarrier(point, problem.Barrier);
            break;
        }

        return false;
    }

    private bool IsCentred()
    {
        var settings = problem.Settings;
        var onTheWay = isCautious ? 1 : hasCurvedEquations ? Centred : RoughlyCentred;
        var allowed = (problem.Barrier > settings.LastBarrier ? onTheWay : Centred) * problem.Barrier;
        return !(isCautious && (stepsAtBarrier == 0 || lineSearch.Length < 0.5))
            && residuals.Stationarity <= Math.Max(allowed, settings.Tolerance)
            && residuals.Infeasibility <= (settings.RowTolerance ?? Math.Max(allowed, 0.1 * settings.Tolerance))
            && residuals.Complementarity <= RoughlyCentred * problem.Barrier;
    }

    /// <summary>Superlinear, as in Ipopt, but bold only where one step sufficed for the last barrier.</summary>
    private double NextBarrier()
    {
        var (barrier, last) = (problem.Barrier, problem.Settings.LastBarrier);
        var boldest = stepsAtBarrier <= 1 && barrier < 1e-6 ? 1e-4 : 1e-2;
        var next = barrier * (isCautious && stepsAtBarrier > 2 ? 0.2 : Math.Clamp(Math.Sqrt(barrier), boldest, 0.1));
        return next < 2 * last ? last : next;
    }

    private void SetBarrier(Iterate point, double barrier)
    {
        problem.SetBarrier(barrier, point.X);
        lineSearch.ForgetCosts();
        residuals.Remeasure(point, core.Matrix.Diagonal);
    }

    /// <summary>Steps that keep running into the boundary show a barrier that fell too soon.</summary>
    private void RaiseBarrier(Iterate point)
    {
        problem.SetBarrier(Math.Max(10 * problem.Barrier, Math.Min(1, problem.Gap(point))), point.X);
        Centring.Lift(problem, point);
        core.Measure(point);
        lineSearch.Reset(point);
        (stepsAtBarrier, isCautious) = (0, true);
    }

    private Outcome FallBack(Iterate point)
    {
        point.CopyFrom(acceptablePoint);
        problem.SetBarrier(acceptable!.Value.Barrier, point.X);
        core.Evaluate(point);
        core.Measure(point);
        return acceptable.Value with { Iterations = core.Iterations };
    }
}
