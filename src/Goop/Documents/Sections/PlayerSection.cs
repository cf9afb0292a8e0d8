using Goop.Documents.Expressions;
using Goop.Documents.Json;
using Goop.Games;

namespace Goop.Documents.Sections;

/// <summary>
/// Reads a player in two passes, because its expressions may mention players that are declared after it.
/// </summary>
internal sealed class PlayerSection
{
    public static readonly string[] FieldNames =
        ["name", "dynamics", "initialState", "variables", "constraints", "preferences", "guess"];

    private readonly Fields fields;
    private readonly PlayerSymbols own;
    private readonly string? name;
    private readonly DynamicsSection? dynamics;
    private readonly List<string>? variables;

    private PlayerSection(Fields fields, int index)
    {
        this.fields = fields;
        name = fields.Required("name", "Give the player a name, such as \"car\".")?.Identifier();
        dynamics = fields["dynamics"] is { } model ? DynamicsSection.Declare(model, index) : new(Dynamics.None);
        variables = fields["variables"].Identifiers();
        own = new(index) { IsIncomplete = dynamics is null || variables is null };
    }

    public bool HasDynamics => fields["dynamics"] is not null;

    /// <summary>The first pass: adds the player's names to the game's symbols.</summary>
    public static PlayerSection? Declare(Node node, int index, Symbols symbols)
    {
        if (Fields.Of(node, "a player", FieldNames) is not { } fields)
        {
            return null;
        }

        var player = new PlayerSection(fields, index);
        if (player.name is { } name && !symbols.Players.TryAdd(name, player.own))
        {
            fields["name"]!.Fail($"Another player is already named '{name}'.");
        }

        var model = player.dynamics?.Declared ?? Dynamics.None;
        player.DeclareAll("dynamics", model.States, DecisionKind.State, symbols);
        player.DeclareAll("dynamics", model.Controls, DecisionKind.Control, symbols);
        player.DeclareAll("variables", player.variables ?? [], DecisionKind.Variable, symbols);
        if (player.own is { Decisions.Count: 0, IsIncomplete: false })
        {
            node.Fail("This player has nothing to decide. Give it 'dynamics' or 'variables'.");
            player.own.IsIncomplete = true;
        }

        return player;
    }

    /// <summary>The second pass: reads all that mentions a name.</summary>
    public Player Define(FormulaReader gameReader)
    {
        var reader = gameReader with { Scope = gameReader.Scope with { Owner = own } };
        return new()
        {
            Name = name ?? "",
            Dynamics = dynamics?.Define(reader) ?? Dynamics.None,
            InitialState = ReadInitialState(),
            Variables = variables ?? [],
            Constraints = ConstraintSection.Read(fields["constraints"], reader),
            Preferences = PreferenceSection.Read(
                fields.Required("preferences", "Give one or more, the most important first."), reader),
            Guess = ReadGuess(reader.Timeline),
        };
    }

    private void DeclareAll(string field, IReadOnlyList<string> names, DecisionKind kind, Symbols symbols)
    {
        var what = kind.ToString().ToLowerInvariant();
        foreach (var (position, decision) in names.Index())
        {
            if (!own.TryDeclare(decision, kind, position))
            {
                var earlier = own.Decisions[decision].Kind.ToString().ToLowerInvariant();
                fields[field]!.Fail($"'{decision}' is declared twice: it is already a {earlier} of this player.");
            }
            else if (symbols.Parameters.ContainsKey(decision))
            {
                fields[field]!.Fail($"'{decision}' is both a parameter and a {what} of this player. Rename one.");
            }
        }
    }

    private double[] ReadInitialState()
    {
        if (dynamics?.Declared.States is not { } states)
        {
            return [];
        }

        if (states.Count == 0)
        {
            fields["initialState"]?.Fail("This player has no states. Give it 'dynamics', or start it with 'guess'.");
            return [];
        }

        var advice = $"Give a number for each of {Spelling.Shorten(string.Join(", ", states), Names.LongestLabel)}.";
        var entries = fields.Required("initialState", advice)?.EntryForEachState(states) ?? [];
        return [.. entries.Select(entry => entry.Number() ?? 0)];
    }

    private Dictionary<string, double[]> ReadGuess(Timeline timeline)
    {
        var guess = new Dictionary<string, double[]>();
        if (own.IsIncomplete || fields["guess"] is not { } node)
        {
            return guess;
        }

        foreach (var (decision, entry) in node.EntriesFor(own.Decisions.Keys, "control or variable of this player"))
        {
            var kind = own.Decisions[decision].Kind;
            if (kind == DecisionKind.State)
            {
                entry.Fail($"'{decision}' is a state, and states follow from the dynamics. Guess the controls.");
            }
            else if (!entry.IsNull)
            {
                guess[decision] = kind == DecisionKind.Control
                    ? timeline.ReadSeries(entry, slides: false) ?? []
                    : [entry.Number() ?? 0];
            }
        }

        return guess;
    }
}
