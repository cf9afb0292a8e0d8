using Goop.Equations;
using Goop.Games;
using Goop.Methods;
using Goop.Numerics.Complementarity;
using Goop.Numerics.Expressions;

namespace Goop.Results;

/// <summary>Reads the players' part of a result off a point.</summary>
internal sealed class PlayerReport(SolveRun run, double[] point, LevelPrices?[]? prices = null, double?[]? gains = null)
{
    /// <summary>
    /// Pins that bear more than this, in the units of the level below, show that their level is curved.
    /// </summary>
    private const double PinLoad = 0.02;

    private readonly double[] values = run.Compiled.PreferenceValues(point);

    public List<PlayerResult> Players() => [.. run.Game.Players.Select(Describe)];

    private PlayerResult Describe(Player player, int index)
    {
        var inputs = run.Model.Inputs.Players[index];
        var rows = prices is null ? null : RowsOf(index);
        return new PlayerResult(
            player.Name,
            player.Dynamics.States.Zip(inputs.States).ToDictionary(pair => pair.First, pair => Read(pair.Second)),
            player.Dynamics.Controls.Zip(inputs.Controls)
                .ToDictionary(pair => pair.First, pair => Read(pair.Second[1..])),
            player.Variables.Zip(Read(inputs.Variables)).ToDictionary(),
            [.. run.Model.Levels[index].Select(level => Describe(player, level, rows))])
            .WithOutputs(run.Game, run.Model, point, index);
    }

    private PreferenceResult Describe(Player player, Level level, List<Relation>? rows)
    {
        var index = run.Compiled.IndexOf(level);
        var multipliers = prices?[index] is { } levelPrices ? Multipliers(player, level, rows!, levelPrices) : null;
        return new(player.Preferences[level.Rank].Name, values[index], gains?[index], multipliers);
    }

    /// <summary>The rows of each state's dynamics and of each relation that the player has or shares.</summary>
    private List<Relation> RowsOf(int player) =>
    [
        .. run.Model.Functions.Index()
            .Where(row => row.Item.Kind <= FunctionKind.Constraint && !row.Item.IsHidden)
            .Where(row => row.Item.Owner == player || row.Item.Binds(player))
            .GroupBy(row => (row.Item.Kind, row.Item.Owner, row.Item.Source), row => row.Index)
            .Select(group =>
                new Relation(group.Key.Kind, group.Key.Owner == NashProblem.Shared, group.Key.Source, [.. group])),
    ];

    private LevelMultipliers Multipliers(Player player, Level level, List<Relation> relations, LevelPrices levelPrices)
    {
        return new(
            relations.Where(relation => relation.Kind == FunctionKind.Dynamics)
                .ToDictionary(relation => player.Dynamics.States[relation.Source], Values),
            Named(player.Constraints, isShared: false),
            Named(run.Game.SharedConstraints, isShared: true),
            [.. run.Model.Above(level).Select(above =>
                new PreferenceMultiplier(player.Preferences[above.Rank].Name, PriceOf(above, level, levelPrices)))]);

        double[] Values(Relation relation) => Array.ConvertAll(relation.Rows, row => levelPrices[row]);

        List<ConstraintMultipliers> Named(IReadOnlyList<Constraint> constraints, bool isShared) =>
        [
            .. relations.Where(relation => relation.Kind == FunctionKind.Constraint && relation.IsShared == isShared)
                .Select(relation => new ConstraintMultipliers(constraints[relation.Source].Name, Values(relation))),
        ];
    }

    /// <summary>Below a curved level a loss of e buys about √e, so its price is infinite.</summary>
    private double PriceOf(Level above, Level level, LevelPrices levelPrices)
    {
        var load = Enumerable.Range(above.FirstPin, above.PinCount)
            .Sum(pin => Math.Abs(levelPrices[pin]) * run.Units.Functions[pin]) / run.Units.Of(level);
        var hasCap = levelPrices[above.Payoff] != 0;
        return load > (hasCap ? PinLoad : 1e-4 * PinLoad) ? double.PositiveInfinity : levelPrices[above.Payoff];
    }

    private double[] Read(Expression[] inputs) => Array.ConvertAll(inputs, input => point[input.InputIndex]);

    private sealed record Relation(FunctionKind Kind, bool IsShared, int Source, int[] Rows);
}
