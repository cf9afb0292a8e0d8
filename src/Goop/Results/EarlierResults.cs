using Goop.Equations;
using Goop.Games;
using Goop.Numerics.Complementarity;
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
        return new(State, [.. levels], earlier.Variables, earlier.Controls, shift);

        double? State(int state, int step) => states[state] is { } series && (long)step + shift is var k and >= 0
            && k < series.Length && double.IsFinite(series[k]) ? series[k] : null;
    }

    private static Func<ModelFunction, double>? Prices(
        Game game, Player player, LevelMultipliers? multipliers, int shift)
    {
        if (multipliers is null)
        {
            return null;
        }

        var (own, shared) = (ByName(multipliers.Constraints), ByName(multipliers.Shared));
        return row =>
        {
            if (row.Kind == FunctionKind.Dynamics)
            {
                return Shifted(multipliers.Dynamics.GetValueOrDefault(player.Dynamics.States[row.Source]), row.Step);
            }

            var isShared = row.Owner == NashProblem.Shared;
            var constraint = (isShared ? game.SharedConstraints : player.Constraints)[row.Source];
            var values = (isShared ? shared : own).GetValueOrDefault(constraint.Name);
            var steps = constraint.Term.Steps;
            return steps.Count == game.Horizon
                ? Shifted(values, row.Step)
                : values?.ElementAtOrDefault(steps.TakeWhile(step => step != row.Step).Count()) ?? 0;
        };

        double Shifted(double[]? values, int step) =>
            values is { Length: > 0 } ? values[Math.Clamp((long)step - 1 + shift, 0, values.Length - 1)] : 0;
    }

    private static Dictionary<string, double[]> ByName(IEnumerable<ConstraintMultipliers> constraints) =>
        constraints.DistinctBy(entry => entry.Name).ToDictionary(entry => entry.Name, entry => entry.Values);
}
