namespace Goop.Numerics.Complementarity;

/// <summary>
/// Newton's method on a face: the inequalities that have multipliers are equations, and the others are left out. A
/// multiplier that turns negative leaves the face, and a row that is violated joins it. From near an answer this ends
/// exactly, with no barrier: it is the crossover of an interior-point method, and all that a warm start needs.
/// </summary>
internal sealed class ActiveSetNewton(
    BarrierProblem problem, Evaluator evaluator, Residuals residuals, NewtonMatrix matrix, NewtonSystem newton)
{
    private const int MaxChanges = 6;

    // A high even power converges linearly.
    private const int MaxSteps = 50;

    // All in scaled units.
    private const double StationarityTolerance = 1e-9;
    private const double RowTolerance = 1e-11;
    private const double NoPrice = 1e-9;
    private const double NoViolation = 1e-12;
    private const double Exact = 1e-15;

    /// <summary>A step beyond this many units stops at the first row that it meets.</summary>
    private const double LongStep = 0.3;

    /// <summary>Factors serve again while each step leaves less than this share of the error.</summary>
    private const double FastConvergence = 0.01;

    private readonly ProblemData face = new(problem.Structure);
    private readonly Iterate step = new(problem.Structure);
    private readonly double[] errors = Lanes.New(problem.Structure.FunctionCount);
    private readonly double[] rowChanges = Lanes.New(problem.Structure.FunctionCount);

    private double Error => Math.Max(residuals.Stationarity, residuals.Infeasibility);

    private bool IsAcceptable =>
        residuals.Stationarity <= StationarityTolerance && residuals.Infeasibility <= RowTolerance;

    /// <summary>Afterwards an inequality has a positive multiplier, or none at all.</summary>
    public Outcome Solve(ProblemData data, Iterate point, Settings given, IIterationMonitor monitor)
    {
        var settings = Begin(data, point, given);
        var (changes, factorizations, needsFactors) = (0, 0, true);
        for (var steps = 0; steps < MaxSteps; steps++)
        {
            var (before, isFresh) = (Error, needsFactors);
            var length = 0.0;
            if (before > Exact)
            {
                if (needsFactors && !monitor.ShouldContinue(before))
                {
                    return Report(Ending.Stopped, factorizations);
                }

                factorizations += needsFactors ? 1 : 0;
                if (factorizations > given.MaxIterations || (needsFactors && !matrix.TryFactor(point)))
                {
                    break;
                }

                length = Advance(data, point);
            }

            if (!double.IsFinite(Error))
            {
                break;
            }

            if (TryChangeFace(data, point, isBlocked: length < 0))
            {
                if (++changes > MaxChanges)
                {
                    break;
                }

                Pose(point, settings);
                needsFactors = true;
                continue;
            }

            var hasSettled = Error <= Exact || length <= RowTolerance || Error > 0.6 * before;
            if (hasSettled && IsAcceptable)
            {
                ClearNoise(data, point);
                return Report(Ending.Converged, factorizations);
            }

            if (isFresh && steps > changes + 1 && Error > 0.9 * before)
            {
                break;
            }

            needsFactors = Error > FastConvergence * before && Error > 100 * Exact;
        }

        return Report(Ending.Stalled, factorizations);
    }

    private Settings Begin(ProblemData data, Iterate point, Settings given)
    {
        face.CopyUnrelaxed(data);
        Array.Clear(point.Slacks);
        Array.Clear(point.Stretches);
        for (var f = 0; f < data.Kinds.Length; f++)
        {
            if (data.Kinds[f] == RowKind.Inequality)
            {
                face.Kinds[f] = point.Multipliers[f] > 0 ? RowKind.Equality : RowKind.Off;
            }

            point.Multipliers[f] = face.Kinds[f] == RowKind.Off ? 0 : point.Multipliers[f];
        }

        var settings = new Settings
        {
            ProximalWeight = 0,
            Damping = 1e-10,
            DualRegularization = Math.Min(1e-9, 1e-5 / HeaviestWeight(data)),
            Tolerance = RowTolerance,
            StepControl = given.StepControl == StepControl.Newton ? StepControl.Newton : StepControl.Descent,
        };
        matrix.Reset();
        evaluator.MoveTo(point.X);
        Pose(point, settings);
        return settings;
    }

    private static double HeaviestWeight(ProblemData data)
    {
        var heaviest = 1.0;
        for (var f = 0; f < data.Kinds.Length; f++)
        {
            heaviest = double.MaxNative(heaviest, Math.Abs(data.Weights[f]) * data.RowUnits[f]);
        }

        return heaviest;
    }

    private void Pose(Iterate point, Settings settings)
    {
        problem.Pose(face, settings);
        problem.SetBarrier(0, point.X);
        problem.EvaluateSlopes(evaluator);
        residuals.Update(point, matrix.Diagonal);
    }

    /// <returns>The length of the step in units; negative if a row stopped it.</returns>
    private double Advance(ProblemData data, Iterate point)
    {
        residuals.RowErrors(point, errors);
        newton.Solve(point, errors, barrier: 0, step);
        var length = 0.0;
        for (var v = 0; v < problem.Structure.VariableCount; v++)
        {
            length = Math.Max(length, Math.Abs(step.X[v]) / problem.Lengths[v]);
        }

        var share = length > LongStep ? ShareBeforeBlocked(data) : 1;
        Lanes.Advance(point.X, share, step.X, point.X);
        Lanes.Advance(point.Multipliers, share, step.Multipliers, point.Multipliers);
        evaluator.MoveTo(point.X);
        problem.SetBarrier(0, point.X);
        problem.EvaluateSlopes(evaluator);
        residuals.Update(point, matrix.Diagonal);
        return share < 1 ? -length : length;
    }

    /// <summary>The ratio test. It goes a little past the row, which is then violated and joins the face.</summary>
    private double ShareBeforeBlocked(ProblemData data)
    {
        Array.Clear(rowChanges);
        problem.Structure.Jacobian.AddProduct(evaluator.Slopes, step.X, rowChanges);
        var share = 1.0;
        for (var f = 0; f < data.Kinds.Length; f++)
        {
            if (data.Kinds[f] == RowKind.Inequality && face.Kinds[f] == RowKind.Off && rowChanges[f] < 0)
            {
                var room = Math.Max(0, evaluator.Values[f] + data.Offsets[f]) + (1e-3 * data.RowUnits[f]);
                share = Math.Min(share, room / -rowChanges[f]);
            }
        }

        return share;
    }

    private bool TryChangeFace(ProblemData data, Iterate point, bool isBlocked)
    {
        var (hasChanged, noPrice) = (false, PriceNoise(data));
        for (var f = 0; f < data.Kinds.Length; f++)
        {
            if (data.Kinds[f] != RowKind.Inequality)
            {
                continue;
            }

            var isViolated = face.Kinds[f] == RowKind.Off
                && evaluator.Values[f] + data.Offsets[f] < -(NoViolation * data.RowUnits[f]) - (4 * residuals.Noise(f));
            var hasWrongSign = !isBlocked && point.Multipliers[f] * data.RowUnits[f] < -noPrice;
            if (isViolated || hasWrongSign)
            {
                face.Kinds[f] = isViolated ? RowKind.Equality : RowKind.Off;
                point.Multipliers[f] = 0;
                hasChanged = true;
            }
        }

        return hasChanged;
    }

    private static double PriceNoise(ProblemData data) => NoPrice + (1e-14 * HeaviestWeight(data));

    /// <summary>A row that is tight and has no price is no part of the face.</summary>
    private static void ClearNoise(ProblemData data, Iterate point)
    {
        var noPrice = PriceNoise(data);
        for (var f = 0; f < data.Kinds.Length; f++)
        {
            if (data.Kinds[f] == RowKind.Inequality && point.Multipliers[f] * data.RowUnits[f] <= noPrice)
            {
                point.Multipliers[f] = 0;
            }
        }
    }

    private Outcome Report(Ending ending, int iterations) => new(ending, iterations, 0, 0, residuals.Stationarity);
}
