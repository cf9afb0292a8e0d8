using Goop.Games;

namespace Goop.Experiments;

/// <summary>A number that a study can change: an initial state, or a parameter that is one number.</summary>
/// <param name="Name"><c>car.px</c> for an initial state; a parameter's own name.</param>
/// <param name="Player">Whose initial state it is; null for a parameter.</param>
/// <param name="Index">Its place among that player's states, or among the parameters.</param>
/// <param name="Default">Its value in the game as written.</param>
internal sealed record Factor(string Name, int? Player, int Index, double Default)
{
    public static IEnumerable<Factor> AllOf(Game game)
    {
        var states =
            from player in game.Players.Index()
            from state in player.Item.Dynamics.States.Index()
            let initial = player.Item.InitialState[state.Index]
            select new Factor($"{player.Item.Name}.{state.Item}", player.Index, state.Index, initial);
        var parameters =
            from parameter in game.Parameters.Index()
            where !parameter.Item.IsPerStep
            select new Factor(parameter.Item.Name, null, parameter.Index, parameter.Item.Values[0]);
        return states.Concat(parameters);
    }

    /// <summary>The game with these values in place of its own.</summary>
    public static Game Apply(Game game, IEnumerable<(Factor Factor, double Value)> values)
    {
        var states = game.Players.Select(player => player.InitialState.ToArray()).ToArray();
        var parameters = game.Parameters.ToArray();
        foreach (var (factor, value) in values)
        {
            if (factor.Player is { } player)
            {
                states[player][factor.Index] = value;
            }
            else
            {
                parameters[factor.Index] = parameters[factor.Index] with { Values = [value] };
            }
        }

        return game with
        {
            Parameters = parameters,
            Players = [.. game.Players.Zip(states, (player, state) => player with { InitialState = state })],
        };
    }
}
