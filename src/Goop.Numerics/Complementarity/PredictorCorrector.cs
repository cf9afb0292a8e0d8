namespace Goop.Numerics.Complementarity;

/// <summary>
/// Mehrotra's predictor-corrector method (Nocedal and Wright, 14.2 and 16.6). Affine rows and a convex quadratic loss
/// need no line search, and each step chooses its own barrier.
/// </summary>
internal sealed class PredictorCorrector(NewtonCore core)
{
    private const double BoundaryFraction = 0.995;

    /// <summary>A start whose rows are off by more than this many units needs larger slacks.</summary>
    private const double FarOutside = 10;

    // Steps without progress before it gives up: from a cold start, and near the answer.
    private const int Patience = 30;
    private const int LatePatience = 4;

    private readonly BarrierProblem problem = core.Problem;
    private readonly Residuals residuals = core.Residuals;
    private readonly Iterate predictor = new(core.Problem.Structure);
    private readonly Iterate step = new(core.Problem.Structure);
    private readonly double[] errors = Lanes.New(core.Problem.Structure.FunctionCount);

    public Outcome Solve(ProblemData data, Iterate point, Settings settings, IIterationMonitor monitor)
    {
        Begin(data, point, settings);
        var tolerance = Math.Max(10 * settings.LastBarrier, 1e-10);
        var patience = settings.Start == Start.Unchanged ? LatePatience : Patience;
        var (least, stepsSinceLeast) = (double.PositiveInfinity, 0);
        while (problem.Barrier > settings.LastBarrier
            || !(Math.Max(residuals.Stationarity, residuals.Infeasibility) <= tolerance))
        {
            stepsSinceLeast = residuals.Largest < 0.9 * least ? 0 : stepsSinceLeast + 1;
            least = Math.Min(least, residuals.Largest);
            var ending = stepsSinceLeast > patience ? Ending.Stalled : core.Factor(point, monitor) ?? Advance(point);
            if (ending is not null)
            {
                return core.Report(ending.Value);
            }
        }

        return core.Report(Ending.Converged);
    }

    private void Begin(ProblemData data, Iterate point, Settings settings)
    {
        problem.Pose(
            data,
            settings with { ProximalWeight = 0, RelaxationPerBarrier = 0, Damping = 1e-9, DualRegularization = 1e-10 });
        core.Evaluate(point);
        core.Matrix.Reset();
        var isCold = settings.Start != Start.Unchanged;
        for (var f = 0; isCold && f < data.Kinds.Length; f++)
        {
            var isInequality = data.Kinds[f] == RowKind.Inequality;
            var slack = Math.Max(Math.Abs(core.Evaluator.Values[f] + data.Offsets[f]), data.RowUnits[f]);
            point.Slacks[f] = isInequality ? slack : 0;
            point.Multipliers[f] = isInequality ? 1 / slack : 0;
            point.Stretches[f] = 0;
        }

        Measure(point);
        if (isCold && residuals.Infeasibility > FarOutside && core.Matrix.TryFactor(point))
        {
            Enlarge(point);
            Measure(point);
        }
    }

    /// <summary>Mehrotra's start: slacks and multipliers as large as a whole step would make them.</summary>
    private void Enlarge(Iterate point)
    {
        residuals.RowErrors(point, errors);
        core.System.Solve(point, errors, barrier: 0, step);
        Lanes.Advance(point.Slacks, 1, step.Slacks, step.Slacks);
        Lanes.Advance(point.Multipliers, 1, step.Multipliers, step.Multipliers);
        var (units, shift) = (problem.Data.RowUnits, 0.0);
        for (var f = 0; f < problem.Structure.FunctionCount; f++)
        {
            shift = double.MaxNumber(shift, -1.5 * problem.IsInequality[f] * step.Slacks[f] / units[f]);
        }

        for (var f = 0; f < problem.Structure.FunctionCount; f++)
        {
            if (problem.IsInequality[f] > 0)
            {
                point.Slacks[f] = Math.Max(point.Slacks[f], step.Slacks[f] + (shift * units[f]));
                point.Multipliers[f] = Math.Max(point.Multipliers[f], Math.Abs(step.Multipliers[f]));
            }
        }
    }

    private Ending? Advance(Iterate point)
    {
        residuals.RowErrors(point, errors);
        core.System.Solve(point, errors, barrier: 0, predictor);
        var (primal, dual) = Lengths(point, predictor, fraction: 1);
        var gap = problem.Barrier;
        var centring = gap > 0 ? Math.Pow(problem.GapAfter(point, predictor, primal, dual) / gap, 3) : 0;
        var target = Math.Max(Math.Min(1, centring) * gap, 0.1 * problem.Settings.LastBarrier);
        core.System.Solve(point, errors, target, step, predictor);
        if (!Lanes.AreFinite(step.X) || !Lanes.AreFinite(step.Multipliers))
        {
            return Ending.Stalled;
        }

        (primal, dual) = Lengths(point, step, Math.Clamp(1 - gap, BoundaryFraction, 0.9999));
        Lanes.Advance(point.X, primal, step.X, point.X);
        Lanes.Advance(point.Slacks, primal, step.Slacks, point.Slacks);
        Lanes.Advance(point.Multipliers, dual, step.Multipliers, point.Multipliers);
        core.Evaluate(point);
        Measure(point);
        return core.HasDiverged(point) ? Ending.Diverged : null;
    }

    private void Measure(Iterate point)
    {
        problem.SetBarrier(problem.Gap(point), point.X);
        core.Measure(point);
    }

    /// <summary>Curvature ties the primal and dual steps together.</summary>
    private (double Primal, double Dual) Lengths(Iterate point, Iterate direction, double fraction)
    {
        var primal = problem.LengthToBoundary(point.Slacks, direction.Slacks, fraction);
        var dual = problem.LengthToBoundary(point.Multipliers, direction.Multipliers, fraction);
        var isLinear = !core.Matrix.Diagonal.AsSpan().ContainsAnyExcept(0);
        return isLinear ? (primal, dual) : (Math.Min(primal, dual), Math.Min(primal, dual));
    }
}
