using Goop.Documents;
using Goop.Documents.Json;
using Goop.Games;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Random;

namespace Goop.Experiments;

/// <summary>Normal disturbances that a simulation adds to the states after each step.</summary>
/// <param name="Deviations">Standard deviations, by <c>player.state</c>.</param>
internal sealed record Noise(IReadOnlyDictionary<string, double> Deviations, int Seed)
{
    /// <summary>Null where none is asked for.</summary>
    /// <param name="game">Null when it has a fault; names cannot be checked then, but all else still is.</param>
    public static Noise? Read(Fields fields, Game? game)
    {
        const string Expected = "an object of states and standard deviations, such as {\"car.px\": 0.01}";
        var seed = fields["seed"]?.Integer() ?? 0;
        var states = game?.Players.SelectMany(player => player.Dynamics.States, NameOf).ToHashSet();
        var deviations = new Dictionary<string, double>();
        foreach (var (name, entry) in fields["noise"]?.Entries(Expected) ?? [])
        {
            if (states?.Contains(name) == false)
            {
                var meant = states.FirstOrDefault(state => state.EndsWith($".{name}", StringComparison.Ordinal));
                entry.Fail($"{Spelling.Quote(name)} is not a state. Noise is added to states, named as player.state."
                    + (meant is null ? Spelling.Hint(name, states) : $" Did you mean '{meant}'?"));
            }

            deviations[name] = entry.Number(size => size is >= 0 and < 1e150, "a standard deviation of 0 or more") ?? 0;
        }

        return deviations.Count == 0 ? null : new(deviations, seed);
    }

    /// <summary>The game with its initial states disturbed, by draws that depend on the seed and the step.</summary>
    public Game Disturb(Game game)
    {
        // Every state draws, so that noise on one more state leaves that on the others as it was.
        var random = new MersenneTwister(Seeds.Mix(Seed, game.ElapsedSteps), threadSafe: false);
        return game with
        {
            Players = [.. game.Players.Select(player => player with
            {
                InitialState = [.. player.Dynamics.States.Zip(player.InitialState, (state, value) =>
                    value + (Normal.Sample(random, 0, 1) * Deviations.GetValueOrDefault(NameOf(player, state))))],
            })],
        };
    }

    private static string NameOf(Player player, string state) => $"{player.Name}.{state}";
}
