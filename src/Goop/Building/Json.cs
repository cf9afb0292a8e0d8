using System.Text.Json.Nodes;

namespace Goop.Building;

/// <summary>The parts of a document. What is empty is left out, as a person would leave it.</summary>
internal static class Json
{
    public static JsonNode Numbers(IEnumerable<double> numbers) =>
        new JsonArray([.. numbers.Select(number => (JsonNode)Expression.Finite(number))]);

    public static JsonNode? OneOrList(IReadOnlyList<double>? numbers) =>
        numbers is null ? null : numbers.Count == 1 ? Expression.Finite(numbers[0]) : Numbers(numbers);

    public static JsonNode OneOrList(IReadOnlyList<JsonNode> items) =>
        items.Count == 1 ? items[0] : new JsonArray([.. items]);

    public static JsonArray List(IEnumerable<JsonNode> items) => [.. items];

    public static JsonArray Names(IEnumerable<Symbol> symbols) => List(symbols.Select(symbol => (JsonNode)symbol.Name));

    public static JsonObject Fields(params IEnumerable<(string Key, JsonNode? Value)> fields) => new(fields
        .Where(field => field.Value is not (null or JsonArray { Count: 0 } or JsonObject { Count: 0 }))
        .Select(field => KeyValuePair.Create(field.Key, field.Value)));
}
