using Goop.Documents.Expressions;
using Goop.Documents.Json;
using Goop.Games;

namespace Goop.Documents.Sections;

/// <summary>Reads a game, on its own or within a simulation or a study.</summary>
internal static class GameSection
{
    public static readonly string[] FieldNames =
    [
        "name", "description", "horizon", "dt", "parameters", "players", "sharedConstraints", "minDistance", "solver",
        "$schema",
    ];

    /// <summary>Null when the game has a fault. A simulation solves it for several <paramref name="plans"/>.</summary>
    public static Game? Read(Node node, GameLimits limits, int? plans = 1)
    {
        var earlierFaults = node.FaultCount;
        if (Fields.Of(node, "a game: an object with 'players'", FieldNames) is not { } fields)
        {
            return null;
        }

        var game = ReadFields(fields, limits, plans);
        return node.FaultCount == earlierFaults && Fits(game, node, limits) ? game : null;
    }

    private static Game ReadFields(Fields fields, GameLimits limits, int? plans)
    {
        var steps = fields["horizon"];
        var horizon = steps is null ? 0 : steps.CountUpTo(nameof(limits.Horizon), limits.Horizon, "steps");
        var timeStep = fields["dt"]?.Positive();
        var timeline = new Timeline(horizon, plans);
        var symbols = new Symbols
        {
            Parameters = ReadParameters(fields["parameters"], timeline),
            HasHorizon = fields["horizon"] is not null,
            HasTimeStep = fields["dt"] is not null,
        };

        var players = DeclarePlayers(fields, symbols, limits);
        if (players.Any(player => player.HasDynamics))
        {
            fields.Required("horizon", "A game with dynamics needs its number of steps.");
            fields.Required("dt", "A game with dynamics needs its seconds per step.");
        }

        var exactness = timeline.ExactnessFor(symbols.Parameters.Values.Select(Timeline.RangeOf), timeStep ?? 1);
        var reader = new FormulaReader(new Scope(symbols, Owner: null), timeline, exactness, limits);
        return new()
        {
            Name = fields["name"]?.Text(),
            Description = fields["description"]?.Text(),
            Horizon = timeline.Horizon,
            TimeStep = timeStep ?? 0,
            Parameters = [.. symbols.Parameters.Values],
            Players = [.. players.Select(player => player.Define(reader))],
            SharedConstraints = players.Count == 0 ? [] :
            [
                .. ConstraintSection.Read(fields["sharedConstraints"], reader),
                .. ConstraintSection.ReadMinDistance(fields["minDistance"], reader),
            ],
            Options = SolverSection.Read(fields["solver"], limits),
        };
    }

    private static OrderedDictionary<string, Parameter> ReadParameters(Node? node, Timeline timeline)
    {
        var parameters = new OrderedDictionary<string, Parameter>();
        foreach (var (name, entry) in node?.Entries("an object of names and numbers") ?? [])
        {
            if (Names.CheckIdentifier(name, entry))
            {
                // A wrong value still declares its name, so that each use of it is not a further fault.
                var values = timeline.ReadSeries(entry, slides: true) ?? [1];
                parameters.Add(name, new(name, values, IsPerStep: values.Length > 1));
            }
        }

        return parameters;
    }

    private static List<PlayerSection> DeclarePlayers(Fields fields, Symbols symbols, GameLimits limits)
    {
        var list = fields.Required("players", "A game has one or more players.");
        return list is not null && list.IsWithin(nameof(limits.Players), limits.Players, list.Count, "players")
            ? [.. list.Items().Select((item, i) => PlayerSection.Declare(item, i, symbols)).OfType<PlayerSection>()]
            : [];
    }

    private static bool Fits(Game game, Node node, GameLimits limits)
    {
        var sizes = GameSizes.Of(game);
        var unknowns = sizes.For(game.Options.Method);
        if (unknowns > limits.Unknowns && sizes.Staged <= limits.Unknowns)
        {
            node.Fail("solver.method", $"Under 'nested' this game has {unknowns:N0} unknowns, and the limit "
                + $"(Unknowns) is {limits.Unknowns:N0}. Under 'staged' it has {sizes.Staged:N0}.");
            return false;
        }

        return node.IsWithin(nameof(limits.Unknowns), limits.Unknowns, unknowns, "unknowns");
    }
}
