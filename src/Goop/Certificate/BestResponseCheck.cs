using Goop.Equations;
using Goop.Faces;
using Goop.Numerics.Complementarity;

namespace Goop.Certificate;

/// <summary>
/// The certificate. It takes a point and multipliers from anywhere, and trusts neither. For each player, with the
/// others held still, it checks one level after another on the faces that it has itself confirmed.
/// </summary>
internal sealed class BestResponseCheck
{
    /// <summary>A gain below this, in the level's unit, counts as none.</summary>
    private const double ScaledGain = 1e-5;

    /// <summary>Whatever the unit, no more than this (plus a tenth of it relative to the value) is let pass.</summary>
    private const double UserGain = 3e-5;

    private const double Rounding = 1e-13;

    private readonly GameInstance game;
    private readonly Workspace work;
    private readonly double[] point;
    private readonly double[] values;
    private readonly Convexity.Reading convexity;

    private BestResponseCheck(GameInstance game, Workspace work, double[] point)
    {
        (this.game, this.work, this.point) = (game, work, point);
        values = game.Compiled.PreferenceValues(point);
        convexity = game.Compiled.Convexity.At(point);
    }

    /// <param name="claims">By index in <see cref="CompiledGame.Levels"/>; any may be missing or wrong.</param>
    public static Verdict Judge(GameInstance game, Workspace work, double[] point, IReadOnlyList<Face?> claims)
    {
        var check = new BestResponseCheck(game, work, point);
        var findings = new Finding?[game.Compiled.Levels.Length];
        foreach (var levels in game.Model.Levels)
        {
            var (confirmed, weakest) = (new List<Face>(), Evidence.Convexity);
            foreach (var level in levels)
            {
                var index = game.Compiled.IndexOf(level);
                var (finding, face, better) = check.Check(level, claims.ElementAtOrDefault(index), confirmed);
                findings[index] = finding;
                if (finding?.Evidence is not { } evidence)
                {
                    return new(findings, level, better);
                }

                // A level is judged among the solutions of those above, so it is no surer than they are.
                weakest = evidence > weakest ? evidence : weakest;
                findings[index] = finding with { Evidence = weakest };
                confirmed.Add(face!);
            }
        }

        return new(findings);
    }

    private Response Check(Level level, Face? claim, List<Face> above)
    {
        var solver = work.Solvers.Response(level.Player);
        solver.Pose(game.Units, point, _ => level.Rank);
        var cost = solver.Cost(level);
        var tolerance = Tolerance(level, cost);
        var isConvex = IsConvexDownTo(level);
        var shortfall = Math.Max(0, cost - game.Floor(level));
        if (game.IsAtFloor(level, cost) && shortfall <= tolerance && !PricesConstraints(claim))
        {
            var evidence = isConvex ? Evidence.Convexity : Evidence.SecondOrder;
            return new(new(shortfall, cost, evidence), Face.Met(game, solver, level));
        }

        var search = new ResponseSearch(game, work, point, level, above, cost, tolerance);
        var stage = search.Pose();
        if (claim is null || !stage.SolveOn([claim], tolerance / game.Units.Of(level)).Converged)
        {
            return isConvex ? search.Convex() : search.Around(confirmed: null, claim);
        }

        var response = search.Read(stage, isConvex ? Evidence.Convexity : Evidence.SecondOrder);
        var isProved = isConvex || response.Face!.IsAtFloor || response.Face.HasConvexLagrangian(game, convexity)
            || (search.IsNear() && solver.Solver.IsDefiniteBeyond(Margins(solver)));
        return response.Better is not null || isProved
            ? response
            : search.Around(response.Face, search.IsNear() ? null : claim);
    }

    /// <summary>A player that is met can still be boxed in, by rows that are then part of its face.</summary>
    private bool PricesConstraints(Face? claim) => claim is not null && claim.Priced(game.Compiled)
        .Any(term => game.Model.Functions[term.Function] is { Kind: FunctionKind.Constraint, IsEquality: false });

    private double Tolerance(Level level, double cost)
    {
        // A large constant in a preference, which is in its value and not in its cost, excuses nothing.
        var size = Math.Min(Math.Abs(values[game.Compiled.IndexOf(level)]), Math.Abs(cost));
        var aboveFloor = double.IsFinite(game.Floor(level)) ? cost - game.Floor(level) : 0;
        var allowed = Math.Min(ScaledGain * (game.Units.Of(level) + aboveFloor), UserGain * (1 + (size / 10)));
        return Math.Max(allowed, Rounding * Math.Abs(cost));
    }

    private bool IsConvexDownTo(Level level) => game.Compiled.Responses[level.Player].Functions.All(f =>
        !game.Compiled.Convexity.IsCurved(f)
        || game.Model.Functions[f] is var function
            && (function.Level > level.Rank || function.Kind == FunctionKind.Base || convexity.IsConcave(f)));

    /// <summary>
    /// The reduced Hessian must be positive in the decisions. States follow from those, and the problem is exactly flat
    /// along what is left, so there rounding is forgiven.
    /// </summary>
    private double[] Margins(SubgameSolver solver) => Array.ConvertAll(solver.Subgame.Variables, v =>
        game.Model.Variables[v].Kind switch
        {
            VariableKind.Slack => -ResponseSearch.LeastCurvature,
            VariableKind.State => 0,
            _ => ResponseSearch.LeastCurvature,
        });
}
