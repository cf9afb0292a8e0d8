using Goop.Equations;
using Goop.Methods.Staged;
using Goop.Numerics.Complementarity;

namespace Goop.Methods.Certificate;

/// <summary>What the certificate found.</summary>
/// <param name="Gains">By index in <see cref="CompiledGame.Levels"/>; null for a level that it did not reach.</param>
/// <param name="Fault">The first level that can gain, or whose search failed; null when the point stands.</param>
/// <param name="BetterPoint">The point with that level's better response, if one was found.</param>
internal sealed record Verdict(double?[] Gains, Level? Fault = null, double[]? BetterPoint = null);

/// <summary>
/// The certificate. For each player, with the others still, it solves each level again from a displaced start while
/// the levels above keep their values. A saddle or a stale cap shows as a gain.
/// </summary>
internal sealed class BestResponseCheck(SolveRun run, double[] point)
{
    /// <summary>A gain below this, in the level's unit, is rounding and relaxation.</summary>
    private const double GainTolerance = 1e-4;

    /// <summary>Whatever the unit, no more than this (plus a tenth of it relative to the value) is let pass.</summary>
    private const double LargestGain = 3e-4;

    /// <summary>Below a level that is flat to order n, a loss buys n times what its price says.</summary>
    private const double FlatnessOrder = 4;

    /// <summary>A gain of more than this many times what was borrowed is no work of the relaxation.</summary>
    private const double DoubtfulOrder = 50;
    private const double FinestBarrier = 1e-11;

    /// <summary>How far from the point a search starts, in the variables' units.</summary>
    private const double Displacement = 0.02;
    private const int FewDecisions = 40;

    private static readonly Settings Searching = new()
    {
        FirstBarrier = 1e-4,
        LastBarrier = 1e-8,
        AcceptableBarrier = 1e-6,
        Tolerance = 1e-7,
        RelaxationPerBarrier = 10,
        MaxIterations = 150,
    };

    private readonly double?[] gains = new double?[run.Compiled.Levels.Length];
    private readonly double[] values = run.Compiled.PreferenceValues(point);

    public Verdict Run()
    {
        run.Monitor.Enter(Phase.Certify, 0.5);
        for (var player = 0; player < run.Model.Levels.Length; player++)
        {
            var problem = new ResponseProblem(run, player, point);
            foreach (var level in problem.Levels)
            {
                if (Check(problem, level) is { } fault)
                {
                    return fault;
                }
            }
        }

        return new(gains);
    }

    private Verdict? Check(ResponseProblem problem, Level level)
    {
        var (index, hold) = (run.Compiled.IndexOf(level), problem.Holds[level.Rank]);
        var tolerance = Tolerance(level, hold);
        if (hold.Cost - run.Floor(level) <= tolerance)
        {
            gains[index] = Math.Max(0, hold.Cost - run.Floor(level));
            problem.Holds[level.Rank] = hold with { IsAtFloor = hold.Cost - run.Floor(level) <= 1e-3 * tolerance };
            return null;
        }

        // With few decisions, one direction may miss the way down from an inflection, and more are cheap.
        var isSmall = problem.Solver.Subgame.Variables.Length <= FewDecisions;
        double[] displacements = isSmall ? [Displacement, -Displacement, 10 * Displacement, -10 * Displacement] : [Displacement];
        var hasReturned = false;
        foreach (var displacement in displacements.Concat([0.1 * Displacement, -0.01 * Displacement, 0]))
        {
            if (hasReturned && Math.Abs(displacement) < Displacement)
            {
                break;
            }

            var (gain, isSettled) = Search(problem, level, displacement);
            if (gain > tolerance)
            {
                gains[index] = gain;
                double[] better = [.. point];
                problem.Solver.WriteTo(better);
                run.Compiled.Tighten(better);
                return new(gains, level, better);
            }

            // A search that ended somewhere worse says nothing about this point.
            if (isSettled && problem.Solver.Cost(level) <= hold.Cost + (3 * GainTolerance * run.Units.Of(level)))
            {
                hasReturned = true;
                gains[index] = Math.Max(gains[index] ?? 0, gain);
                DropLoosePins(problem, level);
            }
        }

        return hasReturned ? null : new(gains, level);
    }

    private double Tolerance(Level level, Hold hold)
    {
        var aboveFloor = double.IsFinite(run.Floor(level)) ? hold.Cost - run.Floor(level) : 0;
        var value = Math.Abs(values[run.Compiled.IndexOf(level)]);
        return Math.Min(GainTolerance * (run.Units.Of(level) + aboveFloor), LargestGain * (1 + (value / 10)));
    }

    private (double Gain, bool IsSettled) Search(ResponseProblem problem, Level level, double displacement)
    {
        var weight = 1 / run.Units.Of(level);
        problem.Pose(level, weight, run.Units.Of);
        if (!TryDisplace(problem.Solver, level, displacement))
        {
            return (0, false);
        }

        var firstBarrier = Math.Max(1e-7, Searching.FirstBarrier * Math.Min(1, Math.Abs(displacement) / Displacement));
        var outcome = problem.Solver.Solve(Searching with { FirstBarrier = firstBarrier }, run.Monitor);
        if (!outcome.Converged)
        {
            return (outcome.Ending == Ending.Diverged || problem.Overstep() <= 1e-9 ? Gain() : 0, false);
        }

        // Below a very flat level the relaxation buys more than its price says. A finer one tells that from a gain.
        var gain = OwnGain();
        if (gain > Tolerance(level, problem.Holds[level.Rank]) && gain < DoubtfulOrder * problem.Borrowed(weight))
        {
            var finer = Searching with { FirstBarrier = outcome.Barrier, LastBarrier = FinestBarrier, Start = Start.Unchanged };
            gain = problem.Solver.Solve(finer, run.Monitor).Converged ? OwnGain() : gain;
        }

        return (gain, true);

        double Gain() => problem.Holds[level.Rank].Cost - problem.Solver.Cost(level);

        double OwnGain() => Gain() - (FlatnessOrder * problem.Borrowed(weight));
    }

    private bool TryDisplace(SubgameSolver solver, Level level, double displacement)
    {
        var (x, variables) = (solver.Iterate.X, solver.Subgame.Variables);
        var random = new SplitMix(level.Rank);
        for (var i = 0; i < variables.Length; i++)
        {
            var v = variables[i];
            if (run.Model.Variables[v].Kind != VariableKind.Slack)
            {
                var size = displacement * run.Units.Variables[v];
                var share = random.NextSigned();
                x[i] = run.Bounds.Inside(v, x[i] + (size * (Math.CopySign(0.5, share) + (0.5 * share))), 0.1 * Math.Abs(size));
            }
        }

        solver.Evaluator.MoveTo(x);
        return solver.Evaluator.Values.All(double.IsFinite);
    }

    /// <summary>
    /// If the search found the same value with other pins, the level's minimizers do not share them, and holding them
    /// would hide responses from the levels below.
    /// </summary>
    private void DropLoosePins(ResponseProblem problem, Level level)
    {
        var hold = problem.Holds[level.Rank];
        var found = problem.Solver.PinValues(level);
        for (var i = 0; i < hold.Pins.Length; i++)
        {
            if (Math.Abs(found[i] - hold.Pins[i]) > 0.1 * Displacement * run.Units.Functions[level.FirstPin + i])
            {
                problem.Holds[level.Rank] = hold with { Pins = [] };
            }
        }
    }
}
