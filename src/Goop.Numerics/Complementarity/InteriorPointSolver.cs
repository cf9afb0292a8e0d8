namespace Goop.Numerics.Complementarity;

/// <summary>
/// A primal-dual interior-point method for one <see cref="NashProblem"/>. It owns all its work arrays, so an
/// iteration allocates nothing, and it serves one thread at a time.
/// </summary>
internal sealed class InteriorPointSolver
{
    // A point is centred when its errors are within this many times the barrier: at the last one, and on the way.
    private const double Centred = 10;
    private const double RoughlyCentred = 10;

    private const double DivergentMove = 1e10;

    // Rounding in stiff rows limits the length of a step, so a runaway along them uses up the iterations first.
    private const double SlowDivergentMove = 1e5;
    private const double DivergentPayoff = 1e18;
    private const int MaxRestorations = 4;
    private const double ShortStep = 1e-3;
    private const int MaxShortSteps = 6;
    private const int MaxBlockedSteps = 5;
    private const double FarOutside = 10;

    // How long to try for the next barrier when an acceptable point is already in hand.
    private const int Patience = 15;

    private readonly BarrierProblem problem;
    private readonly Residuals residuals;
    private readonly NewtonMatrix matrix;
    private readonly LineSearch lineSearch;
    private readonly NewtonSystem newton;
    private readonly PredictorCorrector predictorCorrector;
    private readonly ActiveSetNewton activeSet;
    private readonly Iterate acceptablePoint;
    private readonly Restoration restoration;
    private readonly double[] errors;
    private Outcome? acceptable;
    private int iterations;
    private bool isCautious;
    private int stepsAtBarrier;

    public InteriorPointSolver(NashProblem structure)
    {
        problem = new(structure);
        Evaluator = new(structure);
        residuals = new(problem, Evaluator);
        matrix = new(problem, Evaluator, residuals);
        newton = new(problem, residuals, matrix);
        lineSearch = new(problem, Evaluator, residuals, matrix, newton);
        predictorCorrector = new(problem, Evaluator, residuals, matrix, newton);
        activeSet = new(problem, Evaluator, residuals, matrix, newton);
        Data = new(structure);
        Point = new(structure);
        acceptablePoint = new(structure);
        errors = Lanes.New(structure.FunctionCount);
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
        if (settings.Start != Start.Unchanged)
        {
            Point.X.CopyTo(problem.Origin, 0);
        }

        if (settings.StepControl == StepControl.PredictorCorrector)
        {
            var direct = PredictAndCorrect(settings, monitor);
            if (direct.Ending is Ending.Converged or Ending.Stopped || settings.Start == Start.Unchanged)
            {
                return direct;
            }

            // It needs an answer to exist. Only a line search can tell why there is none.
            problem.Origin.CopyTo(Point.X, 0);
            settings = settings with { StepControl = StepControl.Descent };
        }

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

    /// <summary>
    /// After a solve that converged, clears the multipliers of the rows that have none in the limit. These are Tapia's
    /// indicators: a step to a barrier of zero takes away a priced row's slack, a free row's multiplier, and half of
    /// each where both vanish. Unlike a threshold, they do not depend on units.
    /// </summary>
    public void IdentifyFace()
    {
        const double Priced = 0.7;
        var step = acceptablePoint;
        problem.RemoveWidening();
        var isFactored = matrix.TryFactor(Point);
        residuals.RowErrors(Point, errors);
        newton.Solve(Point, errors, barrier: 0, step);
        for (var f = 0; f < Data.Kinds.Length; f++)
        {
            if (Data.Kinds[f] == RowKind.Inequality && !(isFactored && step.Slacks[f] < -Priced * Point.Slacks[f]))
            {
                Point.Multipliers[f] = 0;
            }
        }
    }

    /// <summary>Solves exactly, from the face that the point's multipliers name: see <see cref="ActiveSetNewton"/>.</summary>
    public Outcome SolveOnFace(Settings settings, IIterationMonitor monitor)
    {
        if (settings.Start != Start.Unchanged)
        {
            Point.X.CopyTo(problem.Origin, 0);
        }

        return activeSet.Solve(Data, Point, settings, monitor);
    }

    /// <summary>After a solve on a face: whether the reduced Hessian exceeds these curvatures, by variable.</summary>
    public bool IsDefiniteBeyond(ReadOnlySpan<double> margins) => matrix.IsDefiniteBeyond(Point, margins);

    /// <summary>Seeks a feasible point alone, whatever the payoffs.</summary>
    public Ending MinimizeViolation(Settings settings, IIterationMonitor monitor)
    {
        iterations = 0;
        Point.X.CopyTo(problem.Origin, 0);
        Begin(Data, settings with { RelaxationPerBarrier = 0 });
        return Restore(settings, monitor);
    }

    private Outcome PredictAndCorrect(Settings given, IIterationMonitor monitor)
    {
        var settings = given with { ProximalWeight = 0, RelaxationPerBarrier = 0, Damping = 1e-9, DualRegularization = 1e-10 };
        problem.Pose(Data, settings);
        Evaluate();
        if (settings.Start != Start.Unchanged)
        {
            predictorCorrector.Centre(Point);
        }

        problem.SetBarrier(predictorCorrector.Gap(Point), Point.X);
        matrix.Reset();
        residuals.Update(Point, matrix.Diagonal);
        if (settings.Start != Start.Unchanged && residuals.Infeasibility > FarOutside && matrix.TryFactor(Point))
        {
            predictorCorrector.Widen(Point);
            problem.SetBarrier(predictorCorrector.Gap(Point), Point.X);
            residuals.Update(Point, matrix.Diagonal);
        }

        var (least, stepsSinceLeast) = (double.PositiveInfinity, 0);
        while (problem.Barrier > settings.LastBarrier || !IsWithin(Math.Max(Centred * settings.LastBarrier, 1e-10)))
        {
            stepsSinceLeast = residuals.Largest < 0.9 * least ? 0 : stepsSinceLeast + 1;
            least = Math.Min(least, residuals.Largest);
            var isLost = stepsSinceLeast > Patience * (settings.Start == Start.Unchanged ? 0.3 : 2);
            if ((isLost ? Ending.Stalled : Advance(monitor)) is { } ending)
            {
                return Report(ending);
            }
        }

        return Report(Ending.Converged);

        bool IsWithin(double tolerance) => Math.Max(residuals.Stationarity, residuals.Infeasibility) <= tolerance;
    }

    /// <summary>Follows the central path down to the last barrier, or until the violation is small enough.</summary>
    private Outcome FollowPath(ProblemData data, Settings settings, IIterationMonitor monitor, double? enough = null)
    {
        Begin(data, settings);
        var (shortSteps, blockedSteps) = (0, 0);
        while (!LowerBarrierWhileCentred() && !(enough is not null && residuals.Violation() <= enough))
        {
            var hasStalled = shortSteps >= MaxShortSteps || (acceptable is not null && stepsAtBarrier >= Patience);
            if ((hasStalled ? Ending.Stalled : Advance(monitor)) is { } ending)
            {
                return acceptable is null || ending is Ending.Stopped or Ending.Diverged ? Report(ending) : FallBack();
            }

            shortSteps = lineSearch.Length < ShortStep ? shortSteps + 1 : 0;
            blockedSteps = lineSearch.WasBlocked ? blockedSteps + 1 : 0;
            if (blockedSteps >= MaxBlockedSteps && acceptable is null && enough is null && settings.StepControl == StepControl.Descent && problem.Barrier < 1)
            {
                blockedSteps = 0;
                Recentre();
            }
        }

        return Report(Ending.Converged);
    }

    private void Begin(ProblemData data, Settings settings)
    {
        (acceptable, stepsAtBarrier, isCautious) = (null, 0, false);
        problem.Pose(data, settings);
        problem.SetBarrier(settings.FirstBarrier, Point.X);
        Evaluate();
        Centring.Prepare(problem, Evaluator.Values, Point);
        matrix.Reset();
        residuals.Update(Point, matrix.Diagonal);
        if (settings is { Start: Start.FromVariables, StepControl: StepControl.Descent } && problem.HasCurvedEquations())
        {
            EstimateMultipliers();
        }

        lineSearch.Reset(Point);
    }

    /// <summary>By least squares. Without them the first step would see none of the equations' curvature.</summary>
    private void EstimateMultipliers()
    {
        Array.Clear(errors);
        if (matrix.TryFactor(Point, leastCorrection: 1))
        {
            newton.Solve(Point, errors, problem.Barrier, acceptablePoint);
            for (var f = 0; f < Data.Kinds.Length; f++)
            {
                var isHard = problem.Data.Kinds[f] == RowKind.Equality && problem.Compliances[f] == 0;
                Point.Multipliers[f] += isHard && double.IsFinite(acceptablePoint.Multipliers[f]) ? acceptablePoint.Multipliers[f] : 0;
            }
        }

        matrix.Reset();
        residuals.Update(Point, matrix.Diagonal);
    }

    /// <summary>True when the point is the answer.</summary>
    private bool LowerBarrierWhileCentred()
    {
        var settings = problem.Settings;
        while (IsCentred())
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

            // A point that only the proximal term holds is no answer: move that term's centre and go on.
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
        var allowed = (problem.Barrier <= settings.LastBarrier ? Centred : isCautious ? 1 : RoughlyCentred) * problem.Barrier;
        if (isCautious && (stepsAtBarrier == 0 || lineSearch.Length < 0.5))
        {
            return false;
        }

        return residuals.Stationarity <= Math.Max(allowed, settings.Tolerance)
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

    private void SetBarrier(double barrier)
    {
        problem.SetBarrier(barrier, Point.X);
        lineSearch.ForgetCosts();
        residuals.Remeasure(Point, matrix.Diagonal);
    }

    /// <summary>Steps that keep running into the boundary show a barrier that fell before the point was centred.</summary>
    private void Recentre()
    {
        var barrier = Math.Max(10 * problem.Barrier, Math.Min(1, predictorCorrector.Gap(Point)));
        problem.SetBarrier(barrier, Point.X);
        for (var f = 0; f < Data.Kinds.Length; f++)
        {
            if (problem.IsInequality[f] > 0 && Point.Slacks[f] * Point.Multipliers[f] < barrier)
            {
                Point.Slacks[f] = Math.Max(Point.Slacks[f], Math.Min(barrier / Point.Multipliers[f], Math.Sqrt(barrier) * Data.RowUnits[f]));
                Point.Multipliers[f] = barrier / Point.Slacks[f];
            }
        }

        residuals.Update(Point, matrix.Diagonal);
        lineSearch.Reset(Point);
        stepsAtBarrier = 0;
        isCautious = true;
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
            return problem.DistanceFromOrigin(Point.X) > SlowDivergentMove ? Ending.Diverged : Ending.IterationLimit;
        }

        if (!monitor.ShouldContinue(residuals.Largest))
        {
            return Ending.Stopped;
        }

        iterations++;
        stepsAtBarrier++;
        var isDirect = problem.Settings.StepControl == StepControl.PredictorCorrector;
        var hasAdvanced = double.IsFinite(residuals.Largest) && matrix.TryFactor(Point)
            && (isDirect ? predictorCorrector.TryAdvance(Point) : lineSearch.TryAdvance(Point));
        if (!hasAdvanced)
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
        if (ending != Ending.Converged || residuals.Violation() <= enough)
        {
            return ending;
        }

        // A violation that is small may still be falling, however small its gradient.
        return residuals.FreeStationarity <= 1e-5 * residuals.Violation() ? Ending.Infeasible : Ending.Stalled;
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
