using Goop.Documents;
using Goop.Documents.Json;
using Goop.Games;

namespace Goop.Experiments.Fits;

/// <summary>Reads a fit's <c>observed</c>.</summary>
internal sealed class ObservationReader
{
    private readonly Game game;
    private readonly OrderedDictionary<string, Observation> known = [];

    public ObservationReader(Game game)
    {
        this.game = game;
        foreach (var (index, player) in game.Players.Index())
        {
            Add(index, Quantity.State, player.Dynamics.States.Select(name => (name, true)));
            Add(index, Quantity.Control, player.Dynamics.Controls.Select(name => (name, true)));
            Add(index, Quantity.Variable, player.Variables.Select(name => (name, false)));
            Add(index, Quantity.Output, player.Outputs.Select(output => (output.Name, output.Has(Traits.Stepwise))));
        }

        Add(null, Quantity.Output, game.Outputs.Select(output => (output.Name, output.Has(Traits.Stepwise))));
    }

    public List<Observation> Read(Node observed)
    {
        var (observations, earlierFaults) = (new OrderedDictionary<string, Observation>(), observed.FaultCount);
        foreach (var (name, entry) in observed.Entries("an object of names and numbers, such as {\"firm.q\": 12.5}"))
        {
            foreach (var observation in Read(name, entry).Where(observation => observation.Values.Count > 0))
            {
                if (!observations.TryAdd(observation.Name, observation))
                {
                    entry.Fail($"'{observation.Name}' is observed twice. Keep one.");
                }
            }
        }

        if (observations.Count == 0 && observed.FaultCount == earlierFaults)
        {
            observed.Fail("Every observation is null. Give at least one number.");
        }

        return [.. observations.Values];
    }

    private static Observation With(Observation blank, IEnumerable<Node> items, int firstStep)
    {
        var seen = items.Index().Where(item => !item.Item.IsNull).ToList();
        return blank with
        {
            Steps = seen.ConvertAll(item => firstStep + item.Index),
            Values = seen.ConvertAll(item =>
                item.Item.Number(value => Math.Abs(value) < 1e150, "a number of a size below 1e150") ?? 0),
        };
    }

    private void Add(int? player, Quantity quantity, IEnumerable<(string Key, bool IsPerStep)> members)
    {
        foreach (var (key, isPerStep) in members)
        {
            var name = player is { } index ? $"{game.Players[index].Name}.{key}" : key;
            known[name] = new(name, player, quantity, key, isPerStep);
        }
    }

    /// <summary>The name of an array stands for all its entries.</summary>
    private IEnumerable<Observation> Read(string written, Node node)
    {
        var name = written.Replace(" ", "");
        if (known.TryGetValue(name, out var only))
        {
            return Read(only, node) is { } observation ? [observation] : [];
        }

        var entries = known.Values.Where(entry => entry.Name.StartsWith($"{name}[", StringComparison.Ordinal)).ToList();
        var items = (entries is [{ IsPerStep: true }, ..] ? node.Items() : node.Leaves()).ToList();
        if (entries.Count == 0)
        {
            node.Fail($"{Spelling.Quote(written)} is no player's state, control or variable, and no definition."
                + Spelling.Hint(written, known.Keys));
        }
        else if (items.Count != entries.Count)
        {
            node.Fail($"'{name}' has {entries.Count} entries, and the list has {items.Count}. "
                + $"Give one for each, or name them one by one, as in '{entries[0].Name}'.");
            return [];
        }

        return entries.Zip(items, Read).OfType<Observation>();
    }

    private Observation? Read(Observation blank, Node node)
    {
        if (node.IsNull || node.Count == (blank.IsPerStep ? game.Horizon : 1))
        {
            return With(blank, node.Items(), firstStep: blank.IsPerStep ? 1 : 0);
        }

        if (blank.Quantity == Quantity.State && node.Count == game.Horizon + 1)
        {
            return With(blank, node.Items(), firstStep: 0);
        }

        node.Fail(!blank.IsPerStep
            ? $"'{blank.Name}' does not change over time. Give one number."
            : $"Expected a number or null for each of the {game.Horizon} steps"
                + (blank.Quantity == Quantity.State ? $", or {game.Horizon + 1} with the initial state first" : "")
                + $", but found {node.Count}.");
        return null;
    }
}
