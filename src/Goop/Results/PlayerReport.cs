using Goop.Certificate;
using Goop.Equations;
using Goop.Faces;
using Goop.Games;
using Goop.Numerics.Complementarity;
using Goop.Numerics.Expressions;

namespace Goop.Results;

/// <summary>Reads the players' part of a result off a point.</summary>
internal sealed class PlayerReport(
    Game game, GameInstance instance, double[] point, Face?[]? faces = null, Verdict? verdict = null)
{
    private readonly double[] values = instance.Compiled.PreferenceValues(point);
    private readonly Lazy<double[]> costs = new(() => instance.Compiled.Costs(point));

    public List<PlayerResult> Players() => [.. game.Players.Select(Describe)];

    private PlayerResult Describe(Player player, int index)
    {
        var inputs = instance.Model.Inputs.Players[index];
        var rows = faces is null ? null : RowsOf(index);
        return new PlayerResult(
            player.Name,
            player.Dynamics.States.Zip(inputs.States).ToDictionary(pair => pair.First, pair => Read(pair.Second)),
            player.Dynamics.Controls.Zip(inputs.Controls)
                .ToDictionary(pair => pair.First, pair => Read(pair.Second[1..])),
            player.Variables.Zip(Read(inputs.Variables)).ToDictionary(),
            [.. instance.Model.Levels[index].Select(level => Describe(player, level, rows))])
            .WithOutputs(game, instance.Model, point, index);
    }

    private PreferenceResult Describe(Player player, Level level, List<Relation>? rows)
    {
        var (index, preference) = (instance.Compiled.IndexOf(level), player.Preferences[level.Rank]);
        var (face, finding) = (faces?[index], verdict?.Findings[index]);
        var multipliers = face is null ? null : Multipliers(player, level, rows!, ShadowPrices.Of(
            instance, face, faces.AsSpan(index - level.Rank, level.Rank)));
        return new(preference.Name, values[index], finding?.Gain, multipliers)
        {
            Proof = finding?.Evidence switch
            {
                Evidence.Convexity => Proof.Global,
                Evidence.SecondOrder => Proof.Local,
                Evidence.Search => Proof.Search,
                _ => null,
            },
            Best = preference.Tolerance > 0 && (finding?.Least ?? face?.Cost) is { } least
                ? values[index] + ((preference.IsMaximized ? 1 : -1) * Math.Max(0, costs.Value[index] - least))
                : null,
        };
    }

    /// <summary>The rows of each state's dynamics and of each relation that the player has or shares.</summary>
    private List<Relation> RowsOf(int player) =>
    [
        .. instance.Model.Functions.Index()
            .Where(row => row.Item.Kind <= FunctionKind.Constraint && !row.Item.IsHidden)
            .Where(row => row.Item.Owner == player || row.Item.Binds(player))
            .GroupBy(row => (row.Item.Kind, row.Item.Owner, row.Item.Source), row => row.Index)
            .Select(group =>
                new Relation(group.Key.Kind, group.Key.Owner == NashProblem.Shared, group.Key.Source, [.. group])),
    ];

    private LevelMultipliers Multipliers(Player player, Level level, List<Relation> relations, double[] prices)
    {
        var own = instance.Compiled.Responses[level.Player];
        return new(
            relations.Where(relation => relation.Kind == FunctionKind.Dynamics)
                .ToDictionary(relation => player.Dynamics.States[relation.Source], Values),
            Named(player.Constraints, isShared: false),
            Named(game.SharedConstraints, isShared: true),
            [.. instance.Model.Above(level).Select(above =>
                new PreferenceMultiplier(player.Preferences[above.Rank].Name, Price(above.Payoff)))]);

        double[] Values(Relation relation) => Array.ConvertAll(relation.Rows, Price);

        double Price(int function) => own.Find(function) is var f and >= 0 ? prices[f] : 0;

        List<ConstraintMultipliers> Named(IReadOnlyList<Constraint> constraints, bool isShared) =>
        [
            .. relations.Where(relation => relation.Kind == FunctionKind.Constraint && relation.IsShared == isShared)
                .Select(relation => new ConstraintMultipliers(constraints[relation.Source].Name, Values(relation))),
        ];
    }

    private double[] Read(Expression[] inputs) => Array.ConvertAll(inputs, input => point[input.InputIndex]);

    private sealed record Relation(FunctionKind Kind, bool IsShared, int Source, int[] Rows);
}
