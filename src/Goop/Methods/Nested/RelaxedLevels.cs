using Goop.Equations;
using Goop.Faces;
using Goop.Numerics.Complementarity;

namespace Goop.Methods.Nested;

/// <summary>
/// An exact answer solved again, level by level, with the room that GOOP(σ) gives each level. It yields the prices that
/// <see cref="Lift"/> needs, and scales for the levels' costs under which the lift is nearly a root.
/// </summary>
internal sealed class RelaxedLevels(GameInstance game, Workspace work, Answer exact, double sigma)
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

    // By index in CompiledGame.Levels, then by function of the level's player.
    private readonly double[][] prices = new double[game.Compiled.Levels.Length][];
    private readonly double[] weights = new double[game.Compiled.Levels.Length];

    /// <summary>The answer of the last stage.</summary>
    public double[] Point { get; } = [.. exact.Point];

    /// <summary>
    /// The scale that the last levels would have as inner ones. They keep a scale of 1, and their barrier grows
    /// instead.
    /// </summary>
    public double LastScale { get; private set; } = 1;

    /// <summary>The barrier, over σ, at a scale of 1: all of a level's products together stay well within σ.</summary>
    public double BarrierShare { get; } = Math.Min(1e-3, 0.1 * game.Model.Levels.Length / game.Model.Functions.Length);

    /// <summary>What a level's cost is multiplied by.</summary>
    public double Weight(Level level) => weights[game.Compiled.IndexOf(level)];

    public double Price(Level level, int function) =>
        game.Compiled.Responses[level.Player].Find(function) is var f and >= 0
            ? prices[game.Compiled.IndexOf(level)][f]
            : 0;

    /// <summary>The most that a level's cost may be, before σ.</summary>
    public double Cap(Level level) => exact.Faces[game.Compiled.IndexOf(level)]!.Cost + game.Tolerance(level);

    public Outcome Solve()
    {
        foreach (var level in game.Compiled.Levels.Where(level => !game.Model.IsLast(level)))
        {
            weights[game.Compiled.IndexOf(level)] = 1 / game.Units.Of(level);
            if (level.HasTolerance)
            {
                continue;
            }

            var (inner, scale) = SolveScaled(work.Solvers.Response(level.Player), [level]);
            if (!inner.Converged)
            {
                return inner;
            }

            weights[game.Compiled.IndexOf(level)] *= scale;
        }

        Level[] aims = [.. game.Model.Levels.Select(levels => levels[^1])];
        foreach (var (aim, weight) in aims.Zip(game.Weights([.. aims.Select(game.Units.Of)])))
        {
            weights[game.Compiled.IndexOf(aim)] = weight;
        }

        // A cap on a level that mentions another player holds only while that player stands still.
        var isJoint = !game.Compiled.IsCoupled;
        var outcome = default(Outcome);
        foreach (var group in isJoint ? [aims] : aims.Chunk(1))
        {
            var solver = isJoint ? work.Joint : work.Solvers.Response(group[0].Player);
            (outcome, var scale) = SolveScaled(solver, group);
            LastScale = Math.Min(LastScale, scale);
            foreach (var (v, input) in solver.Subgame.Problem.Inputs.Index())
            {
                Point[input] = solver.Iterate.X[v];
            }

            if (!outcome.Converged)
            {
                break;
            }
        }

        return outcome;
    }

    private void Pose(SubgameSolver solver, Level[] aims)
    {
        solver.Pose(game.Units, exact.Point, player => aims.Length == 1 ? aims[0].Rank : aims[player].Rank);
        foreach (var f in game.Compiled.Responses[aims[0].Player].Functions.Where(f => !solver.Subgame.IsJoint
            && game.Model.Functions[f] is { Kind: FunctionKind.Constraint, IsEquality: false, MentionsOthers: true }))
        {
            // A player whom others have boxed in still needs an interior.
            solver.Data.Widening[solver.Subgame.Find(f)] = 0.1 * game.Units.Functions[f];
        }

        foreach (var aim in aims)
        {
            solver.Aim(aim, Weight(aim));
            foreach (var level in game.Model.Above(aim))
            {
                Relax(solver, level);
            }
        }
    }

    /// <summary>
    /// For a linear level, the gap row with its multipliers eliminated is a cap. Stationarity is not relaxed, so
    /// squares keep their bases but for what the cap allows.
    /// </summary>
    private void Relax(SubgameSolver solver, Level level)
    {
        var isMet = exact.Faces[game.Compiled.IndexOf(level)]!.IsAtFloor;
        if (level.HasTolerance || !(isMet && level.Shape.IsFunctionOfBases))
        {
            solver.Cap(level, Cap(level), level.HasTolerance ? 0 : CapShare / Weight(level));
        }

        foreach (var function in Enumerable.Range(level.FirstBase, level.HasTolerance ? 0 : level.BaseCount))
        {
            solver.Data.Kinds[solver.Subgame.Find(function)] = RowKind.Equality;
            solver.Data.Offsets[solver.Subgame.Find(function)] = -solver.Value(function);
            solver.Soften([function], isMet ? 1 : 10);
        }
    }

    /// <summary>
    /// Scaling a cost down is the same as scaling its barrier up, so only the barrier changes between tries.
    /// </summary>
    private (Outcome Outcome, double Scale) SolveScaled(SubgameSolver solver, Level[] aims)
    {
        var scale = aims.SelectMany(game.Model.Above)
            .Select(level => FirstScaleShare * Weight(level) * game.Units.Of(level))
            .Append(1)
            .Min();
        Pose(solver, aims);
        for (var tries = 0; ; tries++)
        {
            var barrier = BarrierShare * sigma / scale;
            var settings = work.Settings with
            {
                FirstBarrier = tries == 0 ? Math.Max(barrier, 1e-4) : barrier,
                LastBarrier = barrier,
                RelaxationPerBarrier = Math.Min(100, sigma / barrier),
                LeastRelaxation = sigma,
                MaxIterations = work.MaxIterations ?? 100,
                Start = tries == 0 ? Start.FromVariables : Start.FromMultipliers,
            };
            var outcome = solver.Solver.Solve(tries == 0 ? solver.Prepare(settings) : settings, work.Monitor);
            foreach (var aim in aims)
            {
                prices[game.Compiled.IndexOf(aim)] = solver.Prices(game.Compiled.Responses[aim.Player], Weight(aim));
            }

            var load = scale * aims.Max(aim => game.Model.Above(aim)
                .Sum(level => level.HasTolerance ? 0 : Price(aim, level.Payoff) * Weight(aim) / Weight(level)));
            if (!outcome.Converged || load <= 3 * CapLoad || tries == MaxRescalings)
            {
                return (outcome, scale);
            }

            scale *= CapLoad / load;
        }
    }
}
