using Goop.Equations;
using Goop.Games;
using Goop.Numerics.Expressions;

namespace Goop.Methods.Starts;

/// <summary>The start that the user gave, or that the defaults give, as a point.</summary>
internal static class UserGuess
{
    public static double[] Point(Game game, GameSignature signature, CompiledGame compiled, WarmStart? warmStart = null)
    {
        var point = new double[compiled.Model.PointSize];
        compiled.Model.Inputs.WriteData(game, signature, point);
        foreach (var (player, inputs) in game.Players.Zip(compiled.Model.Inputs.Players))
        {
            var earlier = warmStart?.Players.FirstOrDefault(candidate => candidate.Name == player.Name);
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
                Write(point, series.AsSpan(1), earlier?.Controls.GetValueOrDefault(name), warmStart?.Shift ?? 0);
            }
        }

        FollowDynamics(compiled, point);
        foreach (var (player, inputs) in game.Players.Zip(compiled.Model.Inputs.Players))
        {
            WriteStates(point, player, inputs, warmStart?.Players.Any(earlier => earlier.Name == player.Name) ?? false);
        }

        if (compiled.Model.Inputs.Players.Any(player => player.GuessedStates.Any(guess => guess.Length > 0)))
        {
            FollowDynamics(compiled, point);
        }

        return point;
    }

    /// <summary>The start that the game would have with no guess.</summary>
    public static double[] Dropped(SolveRun run)
    {
        double[] point = [.. run.Guess];
        Array.ForEach(run.Model.Variables, variable => point[variable.Input.InputIndex] = 0);
        FollowDynamics(run.Compiled, point);
        return point;
    }

    /// <summary>The levels whose cost cannot be negative, and whose value in an earlier answer was zero.</summary>
    public static List<Level> MetLevels(SolveRun run, WarmStart warmStart)
    {
        const double Zero = 1e-6;
        return [.. run.Compiled.Levels.Where(level => run.Floor(level) == 0 && Math.Abs(EarlierValue(level)) <= Zero)];

        double EarlierValue(Level level)
        {
            var player = run.Game.Players[level.Player];
            return warmStart.Players.FirstOrDefault(earlier => earlier.Name == player.Name)?.Preferences
                .FirstOrDefault(earlier => earlier.Name == player.Preferences[level.Rank].Name)?.Value ?? double.NaN;
        }
    }

    /// <summary>
    /// Sets the states to where the controls lead. One that runs away or is undefined stays where it was, and so does
    /// one that is still just as the user guessed it.
    /// </summary>
    public static void FollowDynamics(CompiledGame compiled, double[] point)
    {
        var players = compiled.Model.Inputs.Players;
        var guessed = players.SelectMany(player => player.States.Zip(player.GuessedStates))
            .Where(state => state.Second.Length > 0
                && Read(point, state.First[1..]).SequenceEqual(Read(point, state.Second)))
            .ToList();
        RollOut(compiled, point);
        if (players.Any(player => player.Stages.Length > 0))
        {
            ImplicitRollout.Follow(compiled.Model, point);
            RollOut(compiled, point);
        }

        foreach (var series in players.SelectMany(player => player.States))
        {
            const double Runaway = 1e8;
            var initial = point[series[0].InputIndex];
            if (series.Any(state => !(Math.Abs(point[state.InputIndex] - initial) < Runaway * (1 + Math.Abs(initial)))))
            {
                Write(point, series, [double.IsFinite(initial) ? initial : 0], 0);
                ImplicitRollout.Interpolate(players, series, point);
            }
        }

        foreach (var (series, guess) in guessed)
        {
            Write(point, series.AsSpan(1), Read(point, guess), 0);
            ImplicitRollout.Interpolate(players, series, point);
        }
    }

    private static void RollOut(CompiledGame compiled, double[] point)
    {
        var states = compiled.RollOut(point);
        for (var i = 0; i < states.Length; i++)
        {
            point[compiled.Model.Rollout[i].State.InputIndex] = states[i];
        }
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

    private static double[] Read(double[] point, Expression[] inputs) =>
        Array.ConvertAll(inputs, input => point[input.InputIndex]);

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
