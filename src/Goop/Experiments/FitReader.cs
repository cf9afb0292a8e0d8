using Goop.Documents;
using Goop.Documents.Json;
using Goop.Documents.Sections;
using Goop.Experiments.Fits;
using Goop.Games;
using MathNet.Numerics;

namespace Goop.Experiments;

/// <summary>Turns a request to learn parameters and orders from observations into a valid <see cref="Fit"/>.</summary>
public static class FitReader
{
    internal static readonly string[] FieldNames =
        ["name", "description", "game", "observed", "fit", "reorder", "starts", "$schema"];

    // Each step of the search factors a dense matrix with a column for each.
    private const int MostParameters = 100;

    /// <summary>Reads a file's bytes, as <see cref="GameReader.Read"/> does, and with the same exceptions.</summary>
    public static Fit Read(ReadOnlySpan<byte> document, GameLimits? limits = null) =>
        Parse(DocumentText.Decode(document), limits);

    /// <summary>Reads a request's text.</summary>
    public static Fit Parse(string document, GameLimits? limits = null) =>
        Node.ReadDocument(document, root => Read(root, limits ?? new GameLimits()));

    private static Fit? Read(Node root, GameLimits limits)
    {
        if (Request.FieldsOf(root, "a fit: an object with 'game' and 'observed'", FieldNames) is not { } fields)
        {
            return null;
        }

        var name = fields["name"]?.Text();
        var gameNode = fields.Required("game", "Put the whole game under this key.");
        var game = gameNode is null ? null : GameSection.Read(gameNode, limits);
        var observed = fields.Required("observed", "Say what was seen, such as {\"firm.q\": 12.5}.");
        var ranges = fields["fit"] is { } fit ? new DesignReader(game, limits).ReadCheckedRanges(fit) : [];
        var starts = fields["starts"]?.CountUpTo(nameof(limits.Starts), limits.Starts, "starts");
        if (fields["reorder"] is null)
        {
            fields.Required("fit", "Give ranges, such as {\"goal\": [40, 80]}, or name players in 'reorder'.");
        }

        fields["fit"]?.IsWithin("fixed", MostParameters, ranges.Count, "parameters");
        if (game is null || observed is null)
        {
            return null;
        }

        if (game.Options.WarmStart is not null)
        {
            root.Fail("game.solver.warmStart", "A fit chooses its own starts. Steer them with the players' 'guess'.");
        }

        var observations = new ObservationReader(game).Read(observed);
        var reordered = ReadPlayers(fields["reorder"], game);
        var orders = reordered.Aggregate(
            1.0, (product, player) => product * SpecialFunctions.Factorial(game.Players[player].Preferences.Count));
        if (fields["reorder"]?.IsWithin(nameof(limits.Orders), limits.Orders, orders, "orders") == false)
        {
            return null;
        }

        ResultBudget.Check(root, Math.Max(orders, ranges.Count) * game.ReportedNumbers, limits);
        return new(name, game, observations, ranges, reordered)
        {
            Count = (int)orders,
            Starts = starts ?? Math.Min(limits.Starts, Math.Min(16, 4 + (2 * ranges.Count))),
        };
    }

    private static List<int> ReadPlayers(Node? list, Game game)
    {
        var (names, players) = (game.Players.Select(player => player.Name).ToList(), new List<int>());
        foreach (var item in list?.Items() ?? [])
        {
            if (item.Text("a player's name")?.Trim() is not { } name)
            {
                continue;
            }

            var index = names.IndexOf(name);
            if (index < 0)
            {
                item.Fail($"There is no player {Spelling.Quote(name)}.{Spelling.Hint(name, names)}");
            }
            else if (players.Contains(index))
            {
                item.Fail($"The player '{name}' is repeated.");
            }
            else
            {
                players.Add(index);
            }
        }

        return players;
    }
}
