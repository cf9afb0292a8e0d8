using Goop.Equations;
using Goop.Numerics.Complementarity;

namespace Goop.Faces;

/// <summary>
/// Numbers the unknowns and the equations of a <see cref="FaceSystem"/>, and gives each a unit. The model's variables
/// are the first unknowns.
/// </summary>
internal sealed class FaceLayout
{
    /// <summary>A variable's column is scaled down, so that the shortest step moves multipliers and not decisions.</summary>
    private const double DecisionShare = 0.03;

    private readonly GameInstance game;
    private readonly Convexity.Reading convexity;
    private readonly Dictionary<(int Stage, int Function), int> sharedPrices = [];

    /// <param name="faces">By index in <see cref="CompiledGame.Levels"/>.</param>
    public FaceLayout(GameInstance game, double[] point, IReadOnlyList<Face> faces)
    {
        this.game = game;
        convexity = game.Compiled.Convexity.At(point);
        foreach (var (v, variable) in game.Model.Variables.Index())
        {
            AddUnknown(point[variable.Input.InputIndex], DecisionShare * game.Units.Variables[v]);
        }

        foreach (var player in faces.GroupBy(face => face.Level.Player))
        {
            AddPlayer([.. player]);
        }
    }

    /// <summary>By unknown: its value at the start.</summary>
    public List<double> Start { get; } = [];

    public List<double> UnknownUnits { get; } = [];

    public List<double> EquationUnits { get; } = [];

    /// <summary>By function of the model: the equation that keeps it tight, and what is added to it there.</summary>
    public Dictionary<int, (int Equation, double Offset)> TightRows { get; } = [];

    public List<Block> Blocks { get; } = [];

    private void AddPlayer(List<Face> faces)
    {
        var own = game.Compiled.Responses[faces[0].Level.Player];
        var (rows, curved) = (new SortedSet<int>(), new List<Block>());
        foreach (var face in faces)
        {
            var level = face.Level;
            rows.UnionWith(own.Functions.Where(f => game.Model.Functions[f] is { IsRow: true, IsEquality: true } row
                && row.Level <= level.Rank));
            if (level.HasTolerance)
            {
                continue;
            }

            rows.UnionWith(face.Priced(game.Compiled).Select(term => term.Function)
                .Where(f => f != level.Payoff && game.Model.Functions[f].Kind != FunctionKind.Base));
            if (face.IsAtFloor && !game.Model.IsLast(level))
            {
                rows.UnionWith(Enumerable.Range(level.FirstBase, level.BaseCount).Except(game.IdleBases));
                continue;
            }

            Blocks.Add(AddLevel(face, own, rows, curved));
            if (face.CurvedTerms(game).Count > 0)
            {
                curved.Add(Blocks[^1]);
            }
        }

        foreach (var f in rows.Where(f => !TightRows.ContainsKey(f)))
        {
            var capped = faces.Find(face => face.Level.Payoff == f);
            var offset = capped is null ? 0 : capped.Cost + game.Tolerance(capped.Level);
            TightRows[f] = (AddEquation(game.Units.Functions[f]), offset);
        }
    }

    private Block AddLevel(Face face, Subgame own, SortedSet<int> rows, List<Block> curved)
    {
        var (level, unit) = (face.Level, game.Units.Of(face.Level));
        var equations = own.Variables.Where(v => game.Model.Variables[v].Level <= level.Rank)
            .ToDictionary(v => v, v => AddEquation(unit / game.Units.Variables[v]));
        var multipliers = rows.Select(f => (f, AddMultiplier(level, f, face.Prices[own.Find(f)]))).ToList();
        return new(face, equations, multipliers, [.. curved.Select(above => AddShift(above, unit))]);
    }

    /// <summary>Players who pay one price for a shared row go on doing so.</summary>
    private int AddMultiplier(Level level, int function, double price)
    {
        var key = (game.Model.IsLast(level) ? int.MaxValue : level.Rank, function);
        if (sharedPrices.TryGetValue(key, out var known) && Math.Abs(Start[known] - price) <= 1e-6 * Math.Abs(price))
        {
            return known;
        }

        var unknown = AddUnknown(price, game.Units.Of(level) / game.Units.Functions[function]);
        if (game.Model.Functions[function].Owner == NashProblem.Shared)
        {
            sharedPrices[key] = unknown;
        }

        return unknown;
    }

    /// <summary>Where the level above is not convex, its multipliers may vary, so the shift must keep to its face.</summary>
    private Shift AddShift(Block above, double unit)
    {
        var size = unit / game.Units.Of(above.Face.Level);
        var problem = game.Compiled.Joint.Problem;
        var isConvex = above.Face.HasConvexLagrangian(game, convexity);
        var variables = !isConvex ? above.Equations.Keys : above.Face.CurvedTerms(game)
            .SelectMany(term => problem.Columns[problem.Starts[term.Function]..problem.Starts[term.Function + 1]])
            .Distinct()
            .Where(above.Equations.ContainsKey);
        return new(
            above,
            variables.ToDictionary(v => v, v => AddUnknown(0, size * game.Units.Variables[v])),
            isConvex ? [] : above.Multipliers.ConvertAll(row => AddEquation(size * game.Units.Functions[row.Function])));
    }

    private int AddUnknown(double value, double unit)
    {
        Start.Add(value);
        UnknownUnits.Add(unit);
        return Start.Count - 1;
    }

    private int AddEquation(double unit)
    {
        EquationUnits.Add(unit);
        return EquationUnits.Count - 1;
    }

    /// <summary>The stationarity of one level.</summary>
    /// <param name="Equations">By variable that the level chooses.</param>
    /// <param name="Multipliers">The unknown y of each row that is tight at this level.</param>
    /// <param name="Shifts">One for each curved level above.</param>
    internal sealed record Block(
        Face Face, Dictionary<int, int> Equations, List<(int Function, int Unknown)> Multipliers, Shift[] Shifts);

    /// <summary>The multiplier w of a curved level's stationarity: the way that a level below would move it.</summary>
    /// <param name="Unknowns">By variable.</param>
    /// <param name="Tangents">For each of that level's rows, the equation A w = 0; empty if it is convex.</param>
    internal sealed record Shift(Block Above, Dictionary<int, int> Unknowns, List<int> Tangents);
}
