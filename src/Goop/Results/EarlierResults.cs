using Goop.Equations;
using Goop.Games;
using Goop.Search;

namespace Goop.Results;

/// <summary>Reads the players of an earlier result back in a game's terms. Everything is matched by name.</summary>
internal static class EarlierResults
{
    public static List<EarlierPlayer?> Of(Game game, WarmStart warmStart) =>
    [
        .. from player in game.Players
           let earlier = warmStart.Players.FirstOrDefault(other => other.Name == player.Name)
           select earlier is null ? null : Read(game, player, earlier, warmStart.Shift),
    ];

    private static EarlierPlayer Read(Game game, Player player, PlayerResult earlier, int shift)
    {
        double[]?[] states = [.. player.Dynamics.States.Select(name => earlier.States.GetValueOrDefault(name))];
        var levels =
            from preference in player.Preferences
            let level = earlier.Preferences.FirstOrDefault(other => other.Name == preference.Name)
            select level is null ? null : new EarlierLevel(level.Value, Prices(game, player, level.Multipliers, shift));
        return new(states, [.. levels], earlier.Variables, earlier.Controls, shift);
    }

    private static Action<ReportedRelation, double[]>? Prices(
        Game game, Player player, LevelMultipliers? multipliers, int shift)
    {
        if (multipliers is null)
        {
            return null;
        }

        var (own, shared) = (ByName(multipliers.Constraints), ByName(multipliers.Shared));
        return (relation, prices) =>
        {
            var constraint = relation.Kind == FunctionKind.Dynamics
                ? null
                : (relation.IsShared ? game.SharedConstraints : player.Constraints)[relation.Source];
            var values = constraint is null
                ? multipliers.Dynamics.GetValueOrDefault(player.Dynamics.States[relation.Source])
                : (relation.IsShared ? shared : own).GetValueOrDefault(constraint.Name);
            var slides = constraint is null || constraint.Term.Steps.Count == game.Horizon;
            for (var i = 0; values is { Length: > 0 } && i < relation.Rows.Length; i++)
            {
                var place = slides ? Math.Clamp((long)relation.Steps[i] - 1 + shift, 0, values.Length - 1) : i;
                if (relation.Rows[i] >= 0 && place < values.Length)
                {
                    prices[relation.Rows[i]] = values[place];
                }
            }
        };
    }

    private static Dictionary<string, double[]> ByName(IReadOnlyList<ConstraintMultipliers> constraints)
    {
        var byName = new Dictionary<string, double[]>(constraints.Count);
        for (var i = 0; i < constraints.Count; i++)
        {
            byName.TryAdd(constraints[i].Name, constraints[i].Values);
        }

        return byName;
    }
}
