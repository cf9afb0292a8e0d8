using Goop.Equations;
using Goop.Games;
using MathNet.Numerics;

namespace Goop.Results;

/// <summary>Reads the values of definitions off a point.</summary>
internal static class OutputReport
{
    /// <summary>Null when the game defines nothing.</summary>
    public static Dictionary<string, Output>? OfGame(Game game, GameModel model, double[] point) =>
        Read(game, game.Outputs, model.Readouts.Outputs, point);

    /// <summary>Null when the player defines nothing.</summary>
    public static Dictionary<string, Output>? OfPlayer(Game game, GameModel model, double[] point, int index) =>
        Read(game, game.Players[index].Outputs, model.Readouts.PlayerOutputs[index], point);

    /// <summary>The result with the player's outputs, and with its times if it has a duration.</summary>
    public static PlayerResult WithOutputs(
        this PlayerResult result, Game game, GameModel model, double[] point, int index)
    {
        var player = game.Players[index];
        return result with
        {
            Outputs = OfPlayer(game, model, point, index),
            Times = player.Duration is { } duration ? Times(result.Variables[player.Variables[duration.Index]]) : null,
        };

        double[] Times(double length) =>
            Generate.LinearSpaced(game.Horizon + 1, player.ElapsedTime, player.ElapsedTime + length);
    }

    private static Dictionary<string, Output>? Read(
        Game game, IReadOnlyList<Formula.Definition> definitions, Readout? readout, double[] point)
    {
        if (readout?.At(point) is not { } values)
        {
            return null;
        }

        var (outputs, next) = (new Dictionary<string, Output>(), 0);
        foreach (var definition in definitions)
        {
            var count = ModelReadouts.StepsOf(definition, game).Count();
            outputs[definition.Name] = new(values[next..(next += count)], definition.Has(Traits.Stepwise));
        }

        return outputs;
    }
}
