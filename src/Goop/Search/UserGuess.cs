using Goop.Equations;
using Goop.Games;
using Goop.Numerics.Expressions;

namespace Goop.Search;

/// <summary>The start that the user gave, or that the defaults give, as a point.</summary>
internal static class UserGuess
{
    public static double[] Point(
        Game game, GameSignature signature, CompiledGame compiled, IReadOnlyList<EarlierPlayer?>? earlierPlayers = null)
    {
        var point = new double[compiled.Model.PointSize];
        compiled.Model.Inputs.WriteData(game, signature, point);
        earlierPlayers ??= new EarlierPlayer[game.Players.Count];
        foreach (var (player, inputs, earlier) in game.Players.Zip(compiled.Model.Inputs.Players, earlierPlayers))
        {
            foreach (var (name, input) in player.Variables.Zip(inputs.Variables))
            {
                Write(point, [input], player.Guess.GetValueOrDefault(name), 0);
                if (earlier is not null && earlier.Variables.TryGetValue(name, out var value))
                {
                    Write(point, [input], [value], 0);
                }
            }

            foreach (var (name, series) in player.Dynamics.Controls.Zip(inputs.Controls))
            {
                var before = player.Past.GetValueOrDefault(name)?.FirstOrDefault() ?? 0;
                Write(point, series.AsSpan(1), Series(player, name, before, game.Horizon), 0);
                Write(point, series.AsSpan(1), earlier?.Controls.GetValueOrDefault(name), earlier?.Shift ?? 0);
            }
        }

        Rollout.Follow(compiled, point);
        foreach (var (player, inputs, earlier) in game.Players.Zip(compiled.Model.Inputs.Players, earlierPlayers))
        {
            WriteStates(point, player, inputs, isWarm: earlier is not null);
        }

        if (Array.Exists(compiled.Model.Inputs.Players, player => player.HasGuessedStates))
        {
            Rollout.Follow(compiled, point);
        }

        return point;
    }

    /// <summary>The start that the game would have with no guess.</summary>
    public static double[] Dropped(CompiledGame compiled, double[] guess)
    {
        double[] point = [.. guess];
        Array.ForEach(compiled.Model.Variables, variable => point[variable.Input.InputIndex] = 0);
        Rollout.Follow(compiled, point);
        return point;
    }

    /// <summary>An earlier answer's controls are a better guide than the guess.</summary>
    private static void WriteStates(double[] point, Player player, PlayerInputs inputs, bool isWarm)
    {
        foreach (var (name, series, guess) in player.Dynamics.States.Zip(inputs.States, inputs.GuessedStates))
        {
            var values = Series(player, name, point[series[0].InputIndex], series.Length - 1);
            Write(point, guess, values, 0);
            Write(point, series.AsSpan(1), isWarm ? null : values, 0);
        }
    }

    /// <param name="start">Where a straight line would start, at step 0.</param>
    private static double[]? Series(Player player, string name, double start, int horizon) =>
        player.GuessedEnds.TryGetValue(name, out var end)
            ? [.. Enumerable.Range(1, horizon).Select(step => double.Lerp(start, end, (double)step / horizon))]
            : player.Guess.GetValueOrDefault(name);

    /// <summary>The last value is repeated where the values run out.</summary>
    private static void Write(double[] point, ReadOnlySpan<Expression> inputs, double[]? values, int shift)
    {
        for (var i = 0; i < inputs.Length && values is { Length: > 0 }; i++)
        {
            var value = values[Math.Clamp((long)i + shift, 0, values.Length - 1)];
            point[inputs[i].InputIndex] = double.IsFinite(value) ? value : point[inputs[i].InputIndex];
        }
    }
}
