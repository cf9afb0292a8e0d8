using Goop.Equations;
using Goop.Faces;
using Goop.Numerics.Complementarity;

namespace Goop.Certificate;

/// <summary>What a solve of one player's level shows.</summary>
/// <param name="Finding">Null if it shows nothing.</param>
/// <param name="Face">The level's face, for the levels below.</param>
/// <param name="Better">A point that refutes the one in question.</param>
internal sealed record Response(Finding? Finding, Face? Face = null, double[]? Better = null);

/// <summary>Solves one player's level again, where no multipliers in hand prove it best.</summary>
/// <param name="cost">The level's cost at the point, where the player's solver must stand.</param>
/// <param name="tolerance">The largest gain that counts as none.</param>
internal sealed class ResponseSearch(
    GameInstance game, Workspace work, double[] point, Level level, List<Face> above, double cost, double tolerance)
{
    /// <summary>The least scaled curvature that counts as positive.</summary>
    public const double LeastCurvature = 1e-5;

    // How far from the point a search starts, in the decisions' units.
    private const double Near = 0.02;
    private const double Far = 0.3;

    private const int FewDecisions = 40;

    /// <summary>The scaled slope that is left at a central point once its free rows have lost their prices.</summary>
    private const double CentralSlope = 1e-4;

    /// <summary>Below a level that is flat to order n, a loss buys n times what its price says.</summary>
    private const double FlatnessOrder = 4;

    /// <summary>The most that a loss above is taken to buy, each in its level's unit.</summary>
    private const double SteepestPrice = 1e6;

    private readonly SubgameSolver solver = work.Solvers.Response(level.Player);
    private readonly double[] costsAbove =
        [.. above.Select(face => work.Solvers.Response(level.Player).Cost(face.Level))];

    private IEnumerable<int> Decisions =>
        solver.Subgame.Variables.Where(v => game.Model.Variables[v].Kind != VariableKind.Slack);

    /// <summary>The level's stage, with the solver at the point in question.</summary>
    public Stage Pose()
    {
        var anchor = above.LastOrDefault()?.Point;
        var stage = new Stage(game, work, solver, anchor ?? point, [level], above);
        if (anchor is not null)
        {
            solver.MoveTo(point);
        }

        return stage;
    }

    /// <summary>Whether the solver stands at the point in question, for the purposes of a local proof.</summary>
    public bool IsNear() => level.HasTolerance
        || game.Model.Distance(point, solver.Into(game.Compiled, point), game.Units.Variables) <= 1e-4;

    /// <summary>What the stage's answer says of the point.</summary>
    public Response Read(Stage stage, Evidence evidence)
    {
        var face = stage.FaceOf(level);
        var gain = cost - face.Cost - game.Tolerance(level) - (FlatnessOrder * stage.Borrowed(level)) - Bought();
        if (double.IsNaN(gain) || !double.IsFinite(cost))
        {
            // Numbers that have overflowed show nothing.
            return new(null, face);
        }

        var finding = new Finding(Math.Max(0, gain), Math.Min(cost, face.Cost), evidence);
        return gain > tolerance
            ? new(finding with { Evidence = null }, face, solver.Into(game.Compiled, point))
            : new(finding, face);
    }

    /// <summary>Any solve of a convex level ends with multipliers that prove its least cost.</summary>
    public Response Convex()
    {
        var found = From(0, isConvex: true);
        return found.Finding?.Evidence is null
            ? From(Near, isConvex: true)
            : found with { Finding = found.Finding with { Evidence = Evidence.Convexity } };
    }

    /// <summary>
    /// A near start slides off a saddle. Where slopes vanish as well, as for a car at rest, the way down shows only
    /// at a real distance, and on one side.
    /// </summary>
    /// <param name="confirmed">The level's face at the point, if the solver has just confirmed it.</param>
    /// <param name="claim">The face that the levels below were solved on, if it was not confirmed at the point.</param>
    public Response Around(Face? confirmed, Face? claim)
    {
        Response? settled = null;
        var looksFar = Decisions.Count() <= FewDecisions || confirmed is null || IsFlatToSecondOrder(confirmed);
        double[] starts = looksFar ? [Near, -Near, Far, -Far] : [Near];
        foreach (var start in starts.Concat(((double[])[0.1 * Near, 0]).TakeWhile(_ => settled is null)))
        {
            var found = From(start, isConvex: false);
            if (found.Better is not null)
            {
                return found;
            }

            // A search that ended somewhere worse says nothing about this point.
            var hasReturned = found.Finding is not null && found.Face!.Cost <= cost + (3e-4 * game.Units.Of(level));
            settled ??= hasReturned ? found with { Face = confirmed ?? AtPoint(found.Face!) } : null;
        }

        return settled is not null && AtOwnSolution(claim) is { } face
            ? settled with { Face = AtPoint(face with { Cost = settled.Face!.Cost }) }
            : settled ?? new(null);
    }

    /// <summary>
    /// In a nearly flat valley each search ends at another solution, whose prices do not fit the point. Those of the
    /// claim do, if it is held about the solution that it came from. Null unless it is stationary there.
    /// </summary>
    private Face? AtOwnSolution(Face? claim)
    {
        if (claim?.Point is not { } solution || game.Model.IsLast(level))
        {
            return null;
        }

        double[] anchor = [.. point];
        Array.ForEach(solver.Subgame.Problem.Inputs, input => anchor[input] = solution[input]);
        var slope = new Stage(game, work, solver, anchor, [level], above).SlopeOn(claim);
        return slope <= CentralSlope ? claim with { Point = anchor } : null;
    }

    /// <summary>A level that is not convex can have other rows tight at another of its solutions.</summary>
    private Face AtPoint(Face face)
    {
        solver.MoveTo(point);
        var prices = face.Prices.Zip(solver.Subgame.Functions, (price, f) => IsFree(f) ? 0 : price);
        return face with { Prices = [.. prices] };

        bool IsFree(int f) => game.Model.Functions[f].IsRow && -solver.Violation(f) > 1e-6 * game.Units.Functions[f];
    }

    /// <summary>
    /// A face that could not be found exactly may let a level above slip. A response that loses there is no better.
    /// </summary>
    private double Bought() => SteepestPrice * game.Units.Of(level) * above.Index()
        .Where(entry => !entry.Item.Level.HasTolerance)
        .Sum(entry => Math.Max(0, solver.Cost(entry.Item.Level) - Math.Max(entry.Item.Cost, costsAbove[entry.Index]))
            / game.Units.Of(entry.Item.Level));

    private Response From(double displacement, bool isConvex)
    {
        var stage = Pose();
        if (displacement != 0 && !TryDisplace(displacement))
        {
            return new(null);
        }

        // A large barrier would carry a near start away, and pull a far one back before a faint slope could act.
        var reach = Math.Abs(displacement) / Near;
        var outcome = stage.Solve(Math.Max(1e-6, 1e-4 * Math.Min(reach, Math.Pow(reach, -2))));
        if (outcome.Converged && Doubt(outcome, isConvex) * game.Units.Of(level) <= tolerance)
        {
            return Read(stage, Evidence.Search);
        }

        // A search that ran away or got stuck proves nothing, but may have passed a better point.
        var isInside = outcome.Ending == Ending.Diverged || stage.Overstep() <= 1e-9;
        return isInside && Read(stage, Evidence.Search) is { Better: not null } better ? better : new(null);
    }

    /// <summary>
    /// How far a solve that found no face may be from the least cost: by its barrier, and for a global claim by the
    /// slope that is left, over a distance as large as the decisions.
    /// </summary>
    private double Doubt(Outcome outcome, bool isConvex)
    {
        if (outcome.Barrier == 0)
        {
            return 0;
        }

        var size = isConvex ? game.Model.Distance(point, new double[point.Length], game.Units.Variables) : 0;
        return Math.Max(outcome.Barrier, outcome.Stationarity * size);
    }

    /// <summary>Moves the solver's start. False if a function is undefined there.</summary>
    private bool TryDisplace(double displacement)
    {
        var isFar = Math.Abs(displacement) > Near;
        var start = Displaced(displacement, isFar);

        // Dynamics can carry a small change in a control far off the road, to responses that are not nearby at all.
        while (isFar && Math.Abs(displacement) > 0.05 * Near && IsAstray(start))
        {
            start = Displaced(displacement /= 2, isFar);
        }

        foreach (var (v, input) in solver.Subgame.Problem.Inputs.Index())
        {
            solver.Iterate.X[v] = start[input];
        }

        solver.Evaluator.MoveTo(solver.Iterate.X);
        return solver.Evaluator.Values.All(double.IsFinite);
    }

    private bool IsAstray(double[] start) => game.Model.Distance(point, start, game.Units.Variables) > 1
        && game.Compiled.LargestViolation(start) > 1e-3 * game.Units.Length;

    private double[] Displaced(double displacement, bool isFar)
    {
        var random = new SplitMix(level.Rank);
        double[] start = [.. point];
        var (family, share) = (-1, 0.0);
        foreach (var v in Decisions)
        {
            // A control that moves by the same amount at every step really takes its trajectory elsewhere.
            var (input, size) = (game.Model.Variables[v].Input.InputIndex, displacement * game.Units.Variables[v]);
            share = isFar && family == game.Model.Variables[v].Family ? share : random.NextSigned();
            family = game.Model.Variables[v].Family;
            var moved = start[input] + (size * (Math.CopySign(0.5, share) + (0.5 * share)));
            start[input] = game.Bounds.Inside(v, moved, 0.1 * Math.Abs(size));
        }

        if (isFar)
        {
            Rollout.Follow(game.Compiled, start);
            game.Compiled.Tighten(start);
        }

        return start;
    }

    /// <summary>
    /// Whether a curved function that has a price depends on some decisions yet has no slope in them, and the reduced
    /// Hessian does not hold them either. It does hold the heading of a car that drives straight on.
    /// </summary>
    private bool IsFlatToSecondOrder(Face face)
    {
        var (problem, data) = (solver.Subgame.Problem, solver.Data);
        var margins = Array.ConvertAll(solver.Subgame.Variables, _ => -0.01 * LeastCurvature);
        foreach (var f in face.CurvedTerms(game).Select(term => solver.Subgame.Find(term.Function)))
        {
            for (var p = problem.Starts[f]; p < problem.OwnEnds[f]; p++)
            {
                var v = problem.Columns[p];
                var vanishes = Math.Abs(solver.Evaluator.Slopes[p]) * data.VariableUnits[v] <= 1e-9 * data.RowUnits[f];
                margins[v] = vanishes ? LeastCurvature : margins[v];
            }
        }

        return margins.Contains(LeastCurvature) && !solver.Solver.IsDefiniteBeyond(margins);
    }
}
