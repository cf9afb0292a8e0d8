namespace Goop.Numerics.Complementarity;

/// <summary>
/// A primal-dual interior-point method for one <see cref="NashProblem"/>. It owns all its work arrays, so an
/// iteration allocates nothing, and it serves one thread at a time.
/// </summary>
internal sealed class InteriorPointSolver
{
    // A point is centred when its errors are within this many times the barrier: at the last one, and on the way.
    private const double Centred = 10;
    private const double RoughlyCentred = 100;

    private const double DivergentMove = 1e10;
    private const double DivergentPayoff = 1e50;
    private const int MaxRestorations = 4;
    private const double ShortStep = 1e-3;
    private const int MaxShortSteps = 6;

    // How long to try for the next barrier when an acceptable point is already in hand.
    private const int Patience = 15;

    private readonly BarrierProblem problem;
    private readonly Residuals residuals;
    private readonly NewtonMatrix matrix;
    private readonly LineSearch lineSearch;
    private readonly LeastMultipliers leastMultipliers;
    private readonly Iterate acceptablePoint;
    private readonly Restoration restoration;
    private Outcome? acceptable;
    private int iterations;
    private int stepsAtBarrier;

    public InteriorPointSolver(NashProblem structure)
    {
        problem = new(structure);
        Evaluator = new(structure);
        residuals = new(problem, Evaluator);
        matrix = new(problem, Evaluator, residuals);
        var newton = new NewtonSystem(problem, residuals, matrix);
        lineSearch = new(problem, Evaluator, residuals, matrix, newton);
        leastMultipliers = new(problem, residuals, matrix, newton);
        Data = new(structure);
        Point = new(structure);
        acceptablePoint = new(structure);
        restoration = new(structure);
    }

    public ProblemData Data { get; }

    /// <summary>The start before a solve, and the answer after it.</summary>
    public Iterate Point { get; }

    /// <summary>After a solve it holds the values and slopes at the answer.</summary>
    public Evaluator Evaluator { get; }

    public Outcome Solve(Settings settings, IIterationMonitor monitor)
    {
        iterations = 0;
        Point.X.CopyTo(problem.Origin, 0);
        var outcome = FollowPath(Data, settings, monitor);
        for (var restorations = 0; restorations < MaxRestorations; restorations++)
        {
            if (outcome.Ending != Ending.Stalled || settings.StepControl != StepControl.Descent)
            {
                break;
            }

            if (Restore(settings, monitor) is var restored and not Ending.Converged)
            {
                return outcome with { Ending = restored, Iterations = iterations };
            }

            var barrier = Math.Min(settings.FirstBarrier, 100 * outcome.Barrier);
            outcome = FollowPath(Data, settings with { FirstBarrier = barrier, Start = Start.FromVariables }, monitor);
        }

        return outcome;
    }

    /// <summary>After a solve that converged: the multipliers without the barrier's share.</summary>
    public double[] ShadowPrices() => leastMultipliers.At(Point);

    /// <summary>Follows the central path down to the last barrier, or until the violation is small enough.</summary>
    private Outcome FollowPath(ProblemData data, Settings settings, IIterationMonitor monitor, double? enough = null)
    {
        Begin(data, settings);
        var shortSteps = 0;
        while (!LowerBarrierWhileCentred() && !(enough is not null && residuals.Violation() <= enough))
        {
            var hasStalled = shortSteps >= MaxShortSteps || (acceptable is not null && stepsAtBarrier >= Patience);
            if ((hasStalled ? Ending.Stalled : Advance(monitor)) is { } ending)
            {
                return acceptable is null || ending is Ending.Stopped or Ending.Diverged ? Report(ending) : FallBack();
            }

            shortSteps = lineSearch.Length < ShortStep ? shortSteps + 1 : 0;
        }

        return Report(Ending.Converged);
    }

    private void Begin(ProblemData data, Settings settings)
    {
        (acceptable, stepsAtBarrier) = (null, 0);
        problem.Pose(data, settings);
        problem.SetBarrier(settings.FirstBarrier, Point.X);
        Evaluate();
        Centring.Prepare(problem, Evaluator.Values, Point);
        matrix.Reset();
        residuals.Update(Point, matrix.Diagonal);
        lineSearch.Reset(Point);
    }

    /// <summary>True when the point is the answer.</summary>
    private bool LowerBarrierWhileCentred()
    {
        var settings = problem.Settings;
        while (!settings.IsRelentless && IsCentred())
        {
            if (problem.Barrier < 1.01 * settings.AcceptableBarrier)
            {
                acceptable = Report(Ending.Converged);
                acceptablePoint.CopyFrom(Point);
            }

            if (problem.Barrier > settings.LastBarrier)
            {
                SetBarrier(NextBarrier());
                stepsAtBarrier = 0;
                continue;
            }

            // A point that only the tether holds is no answer: tie it anew and go on.
            if (residuals.FreeStationarity <= 100 * Math.Max(settings.Tolerance, Centred * problem.Barrier))
            {
                return true;
            }

            SetBarrier(problem.Barrier);
            break;
        }

        return false;
    }

    private bool IsCentred()
    {
        var settings = problem.Settings;
        var allowed = (problem.Barrier <= settings.LastBarrier ? Centred : RoughlyCentred) * problem.Barrier;
        return residuals.Stationarity <= Math.Max(allowed, settings.Tolerance)
            && residuals.Infeasibility <= (settings.RowTolerance ?? Math.Max(allowed, 0.1 * settings.Tolerance))
            && residuals.Complementarity <= RoughlyCentred * problem.Barrier;
    }

    /// <summary>Superlinear, as in Ipopt, but bold only where one step sufficed for the last barrier.</summary>
    private double NextBarrier()
    {
        var (barrier, last) = (problem.Barrier, problem.Settings.LastBarrier);
        var boldest = stepsAtBarrier <= 1 && barrier < 1e-6 ? 1e-4 : 1e-2;
        var next = barrier * Math.Clamp(Math.Sqrt(barrier), boldest, 0.1);
        return next < 2 * last ? last : next;
    }

    private void SetBarrier(double barrier)
    {
        problem.SetBarrier(barrier, Point.X);
        lineSearch.ForgetCosts();
        residuals.Remeasure(Point, matrix.Diagonal);
    }

    private void Evaluate()
    {
        Evaluator.MoveTo(Point.X);
        problem.EvaluateSlopes(Evaluator);
    }

    /// <summary>One Newton iteration; an ending when there can be none.</summary>
    private Ending? Advance(IIterationMonitor monitor)
    {
        if (iterations >= problem.Settings.MaxIterations)
        {
            return Ending.IterationLimit;
        }

        if (!monitor.ShouldContinue(residuals.Largest))
        {
            return Ending.Stopped;
        }

        iterations++;
        stepsAtBarrier++;
        if (!double.IsFinite(residuals.Largest) || !matrix.TryFactor(Point) || !lineSearch.TryAdvance(Point))
        {
            return Ending.Stalled;
        }

        var hasDiverged = problem.DistanceFromOrigin(Point.X) > DivergentMove
            || problem.Payoff(Evaluator.Values) > DivergentPayoff;
        return hasDiverged ? Ending.Diverged : null;
    }

    private Ending Restore(Settings settings, IIterationMonitor monitor)
    {
        var violation = residuals.Violation();
        if (!(violation > 1e-8))
        {
            return double.IsNaN(violation) ? Ending.Stalled : Ending.Converged;
        }

        var enough = Math.Max(1e-3 * violation, 1e-6);
        var leastSquares = Restoration.Settings(violation) with { MaxIterations = settings.MaxIterations };
        var ending = FollowPath(restoration.Of(problem), leastSquares, monitor, enough).Ending;
        return ending == Ending.Converged && residuals.Violation() > enough ? Ending.Infeasible : ending;
    }

    private Outcome FallBack()
    {
        Point.CopyFrom(acceptablePoint);
        problem.SetBarrier(acceptable!.Value.Barrier, Point.X);
        Evaluate();
        return acceptable.Value with { Iterations = iterations };
    }

    private Outcome Report(Ending ending) =>
        new(ending, iterations, problem.Barrier, problem.Relaxation, residuals.FreeStationarity);
}
