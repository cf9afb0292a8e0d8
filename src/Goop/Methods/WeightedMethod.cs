using Goop.Equations;
using Goop.Methods.Staged;
using Goop.Numerics.Complementarity;
using Goop.Results;

namespace Goop.Methods;

/// <summary>One ordinary game in which each player minimizes a weighted sum of its levels.</summary>
internal sealed class WeightedMethod(SolveRun run, Strategy strategy)
{
    private const double WarmUpAlpha = 10;
    private const double LeastWarmUpWeight = 1e-4;

    /// <summary>
    /// A guess may take players through each other. Hard rows would stall there; soft ones push them apart.
    /// </summary>
    private const double WarmUpSoftness = 0.1;
    private const double LargestOverlap = 0.1;

    /// <summary>A rough answer to start the stages from: it is nearly feasible, and has heard of every level.</summary>
    public Candidate WarmUp(double[] start)
    {
        var (point, outcome) = strategy.StartsAtRest ? SolveFromRest(start) : SolveRoughly(start, WarmUpSoftness);
        if (IsEntangled())
        {
            (point, outcome) = SolveFromRest(start);
        }

        if (outcome.Converged && run.Units.LearnFromMove(start, point))
        {
            run.MeasureAt(point);
            (point, outcome) = SolveRoughly(point, softness: 0);
        }

        if (outcome.Converged)
        {
            run.MeasureAt(point);
        }

        return Describe(point, outcome);
    }

    /// <summary>The paper's baseline: each preference weighs alpha times the next, in the user's units.</summary>
    public Candidate Baseline(double[] start)
    {
        var (levels, joint) = (run.Model.Levels, run.Joint);
        double[] units = [.. levels.Select(own => own.Max(level => Weight(level) * run.Units.Of(level)))];
        var scales = run.Weights(units, strategy.Tilt);
        Pose(start, level => scales[level.Player] * Weight(level));
        var (point, outcome) = Solve(start, run.Settings with
        {
            FirstBarrier = strategy.FirstBarrier,
            LastBarrier = 1e-13,
            AcceptableBarrier = 1e-8,
            LeastRelaxation = 1e-8,
        });
        var round = new Round(0, outcome.Iterations, joint.Iterate.LargestProduct(), run.Model.Distance(start, point));
        run.OnRound?.Invoke(round, point);
        return Describe(point, outcome) with
        {
            Rounds = [round],
            Prices = [.. run.Compiled.Levels.Select(level => run.Model.IsLast(level) ? joint.Prices(level) : null)],
            Vector = JointVector.Of(run),
            Runaway = outcome.Ending == Ending.Diverged ? run.Runaway(start, point, run.Compiled.Levels) : null,
        };

        double Weight(Level level) => Math.Pow(run.Options.Alpha, levels[level.Player].Length - 1 - level.Rank);
    }

    /// <summary>Poses the warm-up's game: each level, in its unit, weighs ten times the next.</summary>
    public void PoseWarmUp(double[] start)
    {
        double[][] weights = [.. Enumerable.Range(0, run.Model.Depth)
            .Select(rank => run.Weights([.. run.Model.Aims(rank).Select(run.Units.Of)], strategy.Tilt))];
        Pose(start, level =>
            weights[level.Rank][level.Player] * Math.Max(LeastWarmUpWeight, Math.Pow(WarmUpAlpha, -level.Rank)));
    }

    private (double[] Point, Outcome Outcome) SolveRoughly(double[] start, double softness)
    {
        PoseWarmUp(start);
        run.Joint.Soften(run.Compiled.Contacts, softness);
        return Solve(start, run.Settings with { FirstBarrier = 1e-2, LastBarrier = 1e-3 });
    }

    /// <summary>
    /// With each state as it begins, at every step, players are apart and in order. Newton's steps keep them so.
    /// </summary>
    private (double[] Point, Outcome Outcome) SolveFromRest(double[] start)
    {
        double[] rest = [.. start];
        foreach (var series in run.Model.Inputs.Players.SelectMany(player => player.States))
        {
            Array.ForEach(series, state => rest[state.InputIndex] = start[series[0].InputIndex]);
        }

        run.Compiled.Tighten(rest);
        return SolveRoughly(rest, softness: 0);
    }

    /// <summary>On a narrow road, soft rows can leave players half-way through each other.</summary>
    private bool IsEntangled() =>
        run.Compiled.Contacts.Any(f => run.Joint.Iterate.Stretches[f] > LargestOverlap * run.Units.Functions[f]);

    private void Pose(double[] start, Func<Level, double> weight)
    {
        run.Joint.MoveTo(start);
        run.Joint.Pose(run.Units, int.MaxValue);
        if (strategy.WidensConstraints)
        {
            run.Joint.WidenConstraints();
        }

        foreach (var level in run.Compiled.Levels)
        {
            run.Joint.Aim(level, weight(level));
        }
    }

    private (double[] Point, Outcome Outcome) Solve(double[] start, Settings settings)
    {
        var outcome = run.Joint.Solve(settings with { StepControl = strategy.StepControl }, run.Monitor);
        double[] point = [.. start];
        run.Joint.WriteTo(point);
        run.Compiled.Tighten(point);
        return (point, outcome);
    }

    private Candidate Describe(double[] point, Outcome outcome) => outcome.Ending switch
    {
        Ending.Converged =>
            new(SolveMethod.Weighted, SolveStatus.Converged, point) { Stationarity = outcome.Stationarity },
        Ending.Infeasible => new(SolveMethod.Weighted, SolveStatus.Infeasible, point),
        _ => Candidate.Failed(run, SolveMethod.Weighted, point, outcome, "the weighted game"),
    };
}
