using Goop.Equations;
using Goop.Methods.Certificate;
using Goop.Methods.Staged;
using Goop.Numerics.Complementarity;

namespace Goop.Methods.Nested;

/// <summary>
/// A staged answer solved again, level by level, with the room that GOOP(σ) gives each level. It yields the prices that
/// <see cref="Lift"/> needs, and scales for the levels' costs under which the lift is nearly a root.
/// </summary>
internal sealed class RelaxedLevels(SolveRun run, double[] answer, double sigma)
{
    /// <summary>
    /// The lift is off by σ times the sum of the multipliers on a level's caps. Scales keep that sum near this.
    /// </summary>
    private const double CapLoad = 0.1;

    /// <summary>The share of σ that a cap allows; the rest is for the barrier and the lift's own error.</summary>
    private const double CapShare = 0.5;

    /// <summary>A level's scale is first tried at this share of the least scale above it.</summary>
    private const double FirstScaleShare = 0.25;

    private const int MaxRescalings = 4;

    /// <summary>By index in <see cref="CompiledGame.Levels"/>.</summary>
    public LevelPrices[] Prices { get; } = new LevelPrices[run.Compiled.Levels.Length];

    /// <summary>What each level's cost is multiplied by.</summary>
    public double[] Weights { get; } = new double[run.Compiled.Levels.Length];

    /// <summary>The answer of the last stage.</summary>
    public double[] Point { get; } = [.. answer];

    /// <summary>
    /// The scale that the last levels would have as inner ones. They keep a scale of 1, and their barrier grows
    /// instead.
    /// </summary>
    public double LastScale { get; private set; } = 1;

    /// <summary>The barrier, over σ, at a scale of 1: all of a level's products together stay well within σ.</summary>
    public double BarrierShare { get; } = Math.Min(1e-3, 0.1 * run.Model.Levels.Length / run.Model.Functions.Length);

    public Outcome Solve()
    {
        var holds = new Hold[run.Model.Levels.Length][];
        for (var player = 0; player < holds.Length; player++)
        {
            var problem = new ResponseProblem(run, player, answer);
            holds[player] = problem.Holds;
            foreach (var level in problem.Levels.SkipLast(1))
            {
                var weight = 1 / run.Units.Of(level);
                var (outcome, scale) = SolveScaled(problem.Solver, [level], () => problem.Pose(level, weight, Room));
                if (!outcome.Converged)
                {
                    return outcome;
                }

                Weights[run.Compiled.IndexOf(level)] = scale * weight;
            }
        }

        Level[] aims = [.. run.Model.Levels.Select(levels => levels[^1])];
        (var last, LastScale) = SolveScaled(run.Joint, aims, () => PoseLastStage(aims, holds));
        run.Joint.WriteTo(Point);
        return last;
    }

    private double Weight(Level level) => Weights[run.Compiled.IndexOf(level)];

    private double Room(Level level) => CapShare / Weight(level);

    private void PoseLastStage(Level[] aims, Hold[][] holds)
    {
        run.Joint.MoveTo(answer);
        run.Joint.Pose(run.Units, int.MaxValue);
        foreach (var (aim, weight) in aims.Zip(run.Weights([.. aims.Select(run.Units.Of)])))
        {
            run.Joint.Aim(aim, Weights[run.Compiled.IndexOf(aim)] = weight);
            foreach (var level in run.Model.Levels[aim.Player].SkipLast(1))
            {
                holds[aim.Player][level.Rank].Apply(run.Joint, level, Room(level), run.Compiled.IsCoupled);
            }
        }
    }

    /// <summary>
    /// Scaling a cost down is the same as scaling its barrier up, so only the barrier changes between tries.
    /// </summary>
    private (Outcome Outcome, double Scale) SolveScaled(SubgameSolver solver, Level[] aims, Action pose)
    {
        var scale = aims.SelectMany(run.Model.Above)
            .Select(level => FirstScaleShare * Weight(level) * run.Units.Of(level))
            .Append(1)
            .Min();
        pose();
        for (var tries = 0; ; tries++)
        {
            var barrier = BarrierShare * sigma / scale;
            var settings = run.Settings with
            {
                FirstBarrier = tries == 0 ? Math.Max(barrier, 1e-4) : barrier,
                LastBarrier = barrier,
                RelaxationPerBarrier = Math.Min(100, sigma / barrier),
                LeastRelaxation = sigma,
                Start = tries == 0 ? Start.FromVariables : Start.FromMultipliers,
            };
            var outcome = solver.Solve(settings, run.Monitor);
            foreach (var aim in aims)
            {
                Prices[run.Compiled.IndexOf(aim)] = solver.Prices(aim);
            }

            var load = scale * aims.Max(aim => run.Model.Above(aim)
                .Sum(level => solver.Iterate.Multipliers[solver.Subgame.Find(level.Payoff)] / Weight(level)));
            if (!outcome.Converged || load <= 3 * CapLoad || tries == MaxRescalings)
            {
                return (outcome, scale);
            }

            scale *= CapLoad / load;
        }
    }
}
