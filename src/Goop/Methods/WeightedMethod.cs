using Goop.Equations;
using Goop.Faces;
using Goop.Numerics.Complementarity;

namespace Goop.Methods;

/// <summary>One ordinary game in which each player minimizes a weighted sum of its levels.</summary>
internal sealed class WeightedMethod(GameInstance game, Workspace work, StepControl stepControl = StepControl.Descent)
{
    private const double WarmUpAlpha = 10;
    private const double LeastWarmUpWeight = 1e-4;

    /// <summary>
    /// A guess may take players through each other. Hard rows would stall there; soft ones push them apart.
    /// </summary>
    private const double WarmUpSoftness = 0.1;
    private const double LargestOverlap = 0.1;

    private SubgameSolver Joint => work.Joint;

    /// <summary>A rough answer to start the stages from: it is nearly feasible, and has heard of every level.</summary>
    public Answer WarmUp(double[] start)
    {
        var answer = SolveRoughly(start, WarmUpSoftness);

        // On a narrow road, soft rows can leave players half-way through each other.
        var isEntangled = game.Compiled.Contacts
            .Any(f => Joint.Iterate.Stretches[f] > LargestOverlap * game.Units.Functions[f]);
        return isEntangled ? WarmUpFromRest(start) : answer;
    }

    /// <summary>
    /// Each state stays as it begins, or goes in a straight line to where it must end. So players are apart and in
    /// order, which Newton's steps keep them, and no state is where only a poor guess of the controls would take it.
    /// </summary>
    public Answer WarmUpFromRest(double[] start)
    {
        double[] rest = [.. start];
        foreach (var series in game.Compiled.Steps.GroupBy(step => step.Initial, step => step.State))
        {
            var (first, count) = (start[series.Key], series.Count());
            var last = game.Bounds.Inside(series.Last(), first, margin: 0);
            foreach (var (k, state) in series.Index())
            {
                rest[game.Model.Variables[state].Input.InputIndex] = first + ((last - first) * (k + 1) / count);
            }
        }

        game.Compiled.Tighten(rest);
        return SolveRoughly(rest, softness: 0);
    }

    /// <summary>The paper's baseline: each preference weighs alpha times the next, in the user's units.</summary>
    public Answer Baseline(double[] start, double alpha)
    {
        var levels = game.Model.Levels;
        var scales = game.Weights([.. levels.Select(own => own.Max(level => Weight(level) * game.Units.Of(level)))]);
        Pose(start, level => scales[level.Player] * Weight(level));
        var settings = work.Settings with { FirstBarrier = 1e-3, RelaxationPerBarrier = 10, StepControl = stepControl };
        var outcome = Joint.Crossover.Solve(Joint.Prepare(settings), work.Monitor);
        var answer = Describe(start, outcome);
        var change = game.Model.Distance(start, answer.Point);
        return answer with
        {
            Rounds = [new(0, outcome.Iterations, Joint.Iterate.LargestProduct(), change)],
            Faces = [.. game.Compiled.Levels.Select(level => game.Model.IsLast(level) ? FaceOfSum(level) : null)],
        };

        double Weight(Level level) => Math.Pow(alpha, levels[level.Player].Length - 1 - level.Rank);
    }

    /// <summary>Poses the warm-up's game: each level, in its unit, weighs ten times the next.</summary>
    public void PoseWarmUp(double[] start)
    {
        double[][] weights = [.. Enumerable.Range(0, game.Model.Depth)
            .Select(rank => game.Weights([.. game.Model.Aims(rank).Select(game.Units.Of)]))];
        Pose(start, level =>
            weights[level.Rank][level.Player] * Math.Max(LeastWarmUpWeight, Math.Pow(WarmUpAlpha, -level.Rank)));
    }

    private Answer SolveRoughly(double[] start, double softness)
    {
        PoseWarmUp(start);
        Joint.Soften(game.Compiled.Contacts, softness);
        var settings = work.Settings with { FirstBarrier = 1e-2, LastBarrier = 1e-3, StepControl = stepControl };
        var outcome = Joint.Solver.Solve(Joint.Prepare(settings), work.Monitor);
        return Describe(start, outcome);
    }

    private void Pose(double[] start, Func<Level, double> weight)
    {
        Joint.Pose(game.Units, start, _ => int.MaxValue);
        Joint.FixAtBounds(game.Bounds);
        Joint.Widen(game.RowsWithoutInterior);
        foreach (var level in game.Compiled.Levels)
        {
            Joint.Aim(level, weight(level));
        }
    }

    /// <summary>The multipliers of a player's weighted sum, in the units of its last level.</summary>
    private Face FaceOfSum(Level last)
    {
        var (weights, functions) = (Joint.Data.Weights, game.Compiled.Responses[last.Player].Functions);
        var weight = weights[last.Payoff];
        var prices = Array.ConvertAll(functions, f => (Joint.Iterate.Multipliers[f] + weights[f]) / weight);
        return new(last, prices, Joint.Cost(last), weight);
    }

    private Answer Describe(double[] start, Outcome outcome) =>
        new(SolveMethod.Weighted, Joint.Into(game.Compiled, start), new Face?[game.Compiled.Levels.Length])
        {
            Stationarity = outcome.Stationarity,
            Failure = outcome.Converged ? null : new(outcome.Ending, "the weighted game", outcome.Iterations)
            {
                IsUnheld = true,
                Descent = (game.Compiled.Levels, start),
            },
        };
}
