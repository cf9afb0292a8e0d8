using Goop.Documents;
using Goop.Documents.Json;
using Goop.Documents.Sections;
using Goop.Games;

namespace Goop.Experiments;

/// <summary>Turns a request <c>{ "game": …, "steps": … }</c> into a valid <see cref="Simulation"/>.</summary>
public static class SimulationReader
{
    internal static readonly string[] FieldNames = ["name", "description", "game", "steps", "noise", "seed", "$schema"];

    /// <summary>Reads a file's bytes, as <see cref="GameReader.Read"/> does, and with the same exceptions.</summary>
    public static Simulation Read(ReadOnlySpan<byte> document, GameLimits? limits = null) =>
        Parse(DocumentText.Decode(document), limits);

    /// <summary>Reads a request's text.</summary>
    public static Simulation Parse(string document, GameLimits? limits = null) =>
        Node.ReadDocument(document, root => Read(root, limits ?? new GameLimits()));

    private static Simulation? Read(Node root, GameLimits limits)
    {
        if (Request.FieldsOf(root, "a simulation: an object with 'game' and 'steps'", FieldNames) is not { } fields)
        {
            return null;
        }

        var name = fields["name"]?.Text();
        var steps = fields.Required("steps", "Say how many steps to drive.")
            ?.CountUpTo(nameof(limits.Steps), limits.Steps, "steps");
        var gameNode = fields.Required("game", "Put the whole game under this key.");
        var game = gameNode is null ? null : GameSection.Read(gameNode, limits, plans: steps);
        var noise = Noise.Read(fields, game);
        if (gameNode is null || game is null)
        {
            return null;
        }

        if (game.Players.All(player => player.Dynamics.States.Count + player.Dynamics.Controls.Count == 0))
        {
            gameNode.Fail("This game is static: no player has 'dynamics' or 'controls', so nothing can be driven.");
        }

        ResultBudget.Check(root, (steps ?? 0) * NumbersInPlan(game), limits);
        return steps is null ? null : new(name, game, steps.Value) { Noise = noise };
    }

    private static double NumbersInPlan(Game game) => game.OutputNumbers + game.Players.Sum(player =>
        (game.Horizon + 1.0) * (player.Dynamics.States.Count + player.Dynamics.Controls.Count)
        + player.Variables.Count
        + player.Preferences.Count);
}
