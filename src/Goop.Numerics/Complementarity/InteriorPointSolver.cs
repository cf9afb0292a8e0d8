namespace Goop.Numerics.Complementarity;

/// <summary>
/// A primal-dual interior-point method for one <see cref="NashProblem"/>. It owns all its work arrays, so an
/// iteration allocates nothing, and it serves one thread at a time.
/// </summary>
internal sealed class InteriorPointSolver
{
    // A point is centred when its errors are within this many times the barrier.
    private static readonly double Centred = Tune.Get("centred", 10);
    private static readonly double BarrierFactor = Tune.Get("bf", 0.1);
    private const double DivergentMove = 1e10;
    private const int MaxRestorations = 4;
    private const int MaxShortSteps = 6;

    // How long to try for the next barrier when an acceptable point is already in hand.
    private const int Patience = 15;

    private readonly BarrierProblem problem;
    private readonly Residuals residuals;
    private readonly NewtonSystem newton;
    private readonly LineSearch lineSearch;
    private readonly Iterate acceptablePoint;
    private readonly ProblemData restorationData;
    private int iterations;

    public InteriorPointSolver(NashProblem structure)
    {
        problem = new(structure);
        Evaluator = new(structure);
        residuals = new(problem, Evaluator);
        newton = new(problem, Evaluator, residuals);
        lineSearch = new(problem, Evaluator, residuals, newton);
        Data = new(structure);
        Point = new(structure);
        acceptablePoint = new(structure);
        restorationData = new(structure);
    }

    public NashProblem Structure => problem.Structure;

    public ProblemData Data { get; }

    /// <summary>The start before a solve, and the answer after it.</summary>
    public Iterate Point { get; }

    /// <summary>After a solve it holds the values and slopes at the answer.</summary>
    public Evaluator Evaluator { get; }

    public Outcome Solve(Settings settings, IIterationMonitor monitor)
    {
        iterations = 0;
        Point.X.CopyTo(problem.Origin, 0);
        var outcome = FollowPath(Data, settings, monitor, enoughViolation: -1);
        for (var restorations = 0; restorations < MaxRestorations && NeedsRestoration(outcome); restorations++)
        {
            var restored = Restore(settings, monitor);
            if (restored != Ending.Converged)
            {
                return outcome with { Ending = restored, Iterations = iterations };
            }

            var barrier = Math.Min(settings.FirstBarrier, 100 * outcome.Barrier);
            var again = settings with { FirstBarrier = barrier, Start = Start.FromVariables };
            outcome = FollowPath(Data, again, monitor, enoughViolation: -1);
        }

        return outcome;
    }

    private bool NeedsRestoration(Outcome outcome) =>
        outcome.Ending == Ending.Stalled && problem.Settings.StepControl == StepControl.Descent;

    /// <summary>Follows the central path down to the last barrier, or until the violation is small enough.</summary>
    private Outcome FollowPath(ProblemData data, Settings settings, IIterationMonitor monitor, double enoughViolation)
    {
        Begin(data, settings);
        Outcome? acceptable = null;
        var (shortSteps, sinceCentred) = (0, 0);
        while (true)
        {
            while (IsCentred())
            {
                if (problem.Barrier <= settings.AcceptableBarrier)
                {
                    acceptable = Report(Ending.Converged);
                    acceptablePoint.CopyFrom(Point);
                }

                if (problem.Barrier <= settings.LastBarrier)
                {
                    if (residuals.FreeStationarity <= 100 * Math.Max(settings.Tolerance, Centred * problem.Barrier))
                    {
                        return Report(Ending.Converged);
                    }

                    SetBarrier(problem.Barrier);
                    break;
                }

                SetBarrier(Math.Max(settings.LastBarrier, NextBarrier()));
                sinceCentred = 0;
            }

            if (enoughViolation >= 0 && Violation() <= enoughViolation)
            {
                return Report(Ending.Converged);
            }

            var gaveUp = shortSteps >= MaxShortSteps || (acceptable is not null && ++sinceCentred > Patience);
            if ((gaveUp ? Ending.Stalled : Advance(monitor)) is { } ending)
            {
                return acceptable is null || ending is Ending.Stopped or Ending.Diverged
                    ? Report(ending)
                    : FallBackTo(acceptable.Value);
            }

            shortSteps = lineSearch.Length < Tune.Short ? shortSteps + 1 : 0;
        }
    }

    private double NextBarrier()
    {
        var next = Math.Max(Math.Min(BarrierFactor * problem.Barrier, Math.Pow(problem.Barrier, 1.5)), Tune.Drop * problem.Barrier);
        return next < 2 * problem.Settings.LastBarrier ? 0 : next;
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
        if (!double.IsFinite(residuals.Largest) || !newton.TryFactor(Point) || !lineSearch.TryAdvance(Point))
        {
            return Ending.Stalled;
        }

        if (Tune.Trace > 1)
        {
            Console.WriteLine($"      {iterations,3} mu {problem.Barrier:e1} st {residuals.Stationarity:e1} inf {residuals.Infeasibility:e1} co {residuals.Complementarity:e1} a {lineSearch.Length:e1} reg {newton.Correction:e1} y {Point.Multipliers.Select((y, i) => Math.Abs(y) * problem.Data.RowUnits[i]).Max():e1} {(problem.Data == Data ? "" : "R")}");
        }

        return HasDiverged() ? Ending.Diverged : null;
    }

    private void Begin(ProblemData data, Settings settings)
    {
        problem.Pose(data, settings);
        problem.SetBarrier(settings.FirstBarrier, Point.X);
        Evaluator.MoveTo(Point.X);
        Evaluator.EvaluateSlopes();
        Centring.Prepare(problem, Evaluator.Values, Point);
        newton.Reset();
        lineSearch.Reset();
        residuals.Update(Point, newton.Diagonal);
    }

    private void SetBarrier(double barrier)
    {
        problem.SetBarrier(barrier, Point.X);
        lineSearch.ForgetCosts();
        residuals.Remeasure(Point, newton.Diagonal);
    }

    private bool IsCentred()
    {
        var allowed = Centred * problem.Barrier;
        return residuals.Stationarity <= Math.Max(allowed, problem.Settings.Tolerance)
            && residuals.Infeasibility <= Math.Max(allowed, 0.1 * problem.Settings.Tolerance)
            && residuals.Complementarity <= allowed;
    }

    private bool HasDiverged()
    {
        for (var v = 0; v < Point.X.Length; v++)
        {
            if (Math.Abs(Point.X[v] - problem.Origin[v]) > DivergentMove * Data.VariableUnits[v])
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Feasibility restoration: with no payoffs and every row soft, the problem is least squares.</summary>
    private Ending Restore(Settings settings, IIterationMonitor monitor)
    {
        var violation = Violation();
        if (!(violation > 1e-8))
        {
            return double.IsNaN(violation) ? Ending.Stalled : Ending.Converged;
        }

        Data.Kinds.CopyTo(restorationData.Kinds, 0);
        Data.RowUnits.CopyTo(restorationData.RowUnits, 0);
        Data.VariableUnits.CopyTo(restorationData.VariableUnits, 0);
        foreach (var r in problem.Rows)
        {
            restorationData.Offsets[r] = problem.Offsets[r];
            restorationData.Softness[r] = Data.RowUnits[r] * Data.RowUnits[r];
        }

        var leastSquares = new Settings
        {
            FirstBarrier = Math.Clamp(0.01 * violation * violation, 1e-12, 0.1),
            LastBarrier = 1e-14,
            AcceptableBarrier = 1e-8,
            Tolerance = 1e-10,
            RelaxationPerBarrier = 0,
            LeastRelaxation = 1,
            MaxIterations = settings.MaxIterations,
        };
        var enough = Math.Max(1e-3 * violation, 1e-6);
        var ending = FollowPath(restorationData, leastSquares, monitor, enough).Ending;
        return ending == Ending.Converged && Violation() > enough ? Ending.Infeasible : ending;
    }

    /// <summary>The largest scaled violation of a row, whatever the slacks and stretches say.</summary>
    private double Violation()
    {
        var violation = 0.0;
        foreach (var r in problem.Rows)
        {
            var value = residuals.RowError(r, 0, 0) * problem.RowScales[r];
            violation = Math.Max(violation, Data.Kinds[r] == RowKind.Equality ? Math.Abs(value) : -value);
        }

        return violation;
    }

    private Outcome FallBackTo(Outcome acceptable)
    {
        Point.CopyFrom(acceptablePoint);
        Evaluator.MoveTo(Point.X);
        Evaluator.EvaluateSlopes();
        return acceptable with { Iterations = iterations };
    }

    private Outcome Report(Ending ending) =>
        new(ending, iterations, problem.Barrier, problem.Relaxation, residuals.FreeStationarity);
}
