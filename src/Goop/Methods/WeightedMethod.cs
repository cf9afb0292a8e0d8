using Goop.Equations;
using Goop.Numerics;
using Goop.Numerics.Complementarity;
using Goop.Results;

namespace Goop.Methods;

/// <summary>One ordinary game in which each player minimizes a weighted sum of its levels.</summary>
internal sealed class WeightedMethod(SolveRun run)
{
    private static readonly double WarmUpAlpha = Tune.Get("alpha", 10);
    private const double LeastWarmUpWeight = 1e-4;

    /// <summary>A rough answer to start the stages from: it is feasible, and has heard of every level.</summary>
    public Candidate WarmUp(double[] start, StepControl control)
    {
        var settings = run.Settings with
        {
            FirstBarrier = Tune.Get("wmu0", 0.01),
            LastBarrier = Tune.Get("wmu1", 1e-3),
            StepControl = control,
        };
        var (point, outcome) = Solve(start, settings, WarmUpWeight);
        if (outcome.Converged && run.Units.LearnFromMove(start, point))
        {
            run.MeasureAt(point);
            (point, outcome) = Solve(point, settings, WarmUpWeight);
        }

        if (outcome.Converged)
        {
            run.MeasureAt(point);
        }

        return Describe(point, outcome);
    }

    /// <summary>The paper's baseline: each preference weighs alpha times the next, in the user's units.</summary>
    public Candidate Baseline(double[] start, StepControl control)
    {
        var levels = run.Model.Levels;
        var scales = run.Weights([.. levels.Select(own => own.Max(level => Weight(level) * run.Units.Of(level)))]);
        var settings = run.Settings with
        {
            FirstBarrier = 1e-3,
            LastBarrier = 1e-13,
            AcceptableBarrier = 1e-8,
            StepControl = control,
        };
        var (point, outcome) = Solve(start, settings, level => scales[level.Player] * Weight(level));
        var round = new Round(0, outcome.Iterations, run.Joint.Iterate.LargestProduct(), run.Model.Distance(start, point));
        run.OnRound?.Invoke(round, point);
        return Describe(point, outcome) with
        {
            Rounds = [round],
            Prices = [.. run.Compiled.Levels.Select(level => level == levels[level.Player][^1] ? run.Joint.Prices(level) : null)],
            Vector = JointVector.Of(run),
            Runaway = outcome.Ending == Ending.Diverged ? run.Runaway(start, point, run.Compiled.Levels) : null,
        };

        double Weight(Level level) => Math.Pow(run.Options.Alpha, levels[level.Player].Length - 1 - level.Rank);
    }

    private double WarmUpWeight(Level level)
    {
        var units = run.Model.Levels.Select(own => run.Units.Of(own[Math.Min(level.Rank, own.Length - 1)]));
        return run.Weights([.. units])[level.Player] * Math.Max(LeastWarmUpWeight, Math.Pow(WarmUpAlpha, -level.Rank));
    }

    private (double[] Point, Outcome Outcome) Solve(double[] start, Settings settings, Func<Level, double> weight)
    {
        var joint = run.Joint;
        joint.MoveTo(start);
        joint.Pose(run.Units, int.MaxValue);
        foreach (var level in run.Compiled.Levels)
        {
            joint.Aim(level, weight(level));
        }

        joint.SoftenConstraints(settings.LastBarrier > 1e-8 ? Tune.Get("wsoft", 0.1) : 0);
        var outcome = joint.Solve(settings, run.Monitor);
        double[] point = [.. start];
        joint.WriteTo(point);
        run.Compiled.Tighten(point);
        return (point, outcome);
    }

    private Candidate Describe(double[] point, Outcome outcome) => outcome.Ending switch
    {
        Ending.Converged => new(SolveMethod.Weighted, SolveStatus.Converged, point) { Stationarity = outcome.Stationarity },
        Ending.Infeasible => new(SolveMethod.Weighted, SolveStatus.Infeasible, point),
        _ => Candidate.Failed(run, SolveMethod.Weighted, point, outcome, "the weighted game"),
    };
}
