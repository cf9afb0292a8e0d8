namespace GoopService.Tests.Api.Released;

/// <summary>
/// Compares two JSON Schemas. That of a request must take all that it took. That of a reply must promise all that it
/// promised, though it may gain fields and choices.
/// </summary>
internal sealed class SchemaComparison(JsonNode released, JsonNode current, bool isRequest)
{
    private const string Game = "#/components/schemas/Game";

    private static readonly string[] LowerBounds = ["minimum", "exclusiveMinimum", "minItems", "minLength"];
    private static readonly string[] UpperBounds = ["maximum", "exclusiveMaximum", "maxItems", "maxLength"];
    private static readonly string[] Restrictions = ["enum", "const", "pattern", "format", "uniqueItems", "not"];

    public IEnumerable<string> Losses(JsonNode? before, JsonNode? after)
    {
        // An example is a reply that is there to be posted, so it grows as requests do.
        if (before is not JsonObject || (!isRequest && (string?)before["$ref"] == Game))
        {
            return [];
        }

        if (after is not JsonObject)
        {
            return isRequest && after?.ToJsonString() != "false" ? [] : [$"{before.GetPath()} is gone"];
        }

        var forms = FormsOf(after, current).ToList();
        return FormsOf(before, released)
            .SelectMany(old => forms.Select(now => InForm(old, now).ToList()).MinBy(losses => losses.Count)!);
    }

    /// <summary>The alternatives of a schema, with references followed.</summary>
    private static IEnumerable<JsonNode> FormsOf(JsonNode schema, JsonNode document)
    {
        if ((string?)schema["$ref"] is { } target)
        {
            return FormsOf(document.At(target[2..].Replace('/', '.')) ?? new JsonObject(), document);
        }

        return (schema["anyOf"] ?? schema["oneOf"]) is JsonArray forms && schema["properties"] is null
            ? forms.SelectMany(form => FormsOf(form!, document))
            : [schema];
    }

    private static HashSet<string> Words(JsonNode? node) => node switch
    {
        JsonArray items => [.. items.Select(item => $"{item}")],
        null => [],
        _ => [$"{node}"],
    };

    private static IEnumerable<string> NewDemands(JsonNode before, JsonNode after)
    {
        var types = Words(after["type"]);
        var refused = Words(before["type"]).Where(type =>
            types.Count > 0 && !types.Contains(type) && !(type == "integer" && types.Contains("number")));
        var closes = after["additionalProperties"] is JsonValue open && !(bool)open
            && before["additionalProperties"] is null;
        return
        [
            .. refused.Select(type => $"no longer takes the type {type}"),
            .. Words(after["required"]).Except(Words(before["required"])).Select(name => $"now requires {name}"),
            .. LowerBounds.Where(bound => IsTighter(bound, sign: 1))
                .Concat(UpperBounds.Where(bound => IsTighter(bound, sign: -1)))
                .Concat(Restrictions.Where(keyword => after[keyword] is not null && before[keyword] is null))
                .Concat(closes ? ["additionalProperties"] : [])
                .Select(keyword => $"has a stricter {keyword}"),
        ];

        bool IsTighter(string bound, int sign) =>
            sign * (double?)after[bound] > (sign * (double?)before[bound] ?? double.NegativeInfinity);
    }

    private static IEnumerable<string> BrokenPromises(JsonNode before, JsonNode after) =>
    [
        .. Words(after["type"]).DefaultIfEmpty("any")
            .Except(Words(before["type"]).DefaultIfEmpty("any"))
            .Select(type => $"may now have the type {type}"),
        .. Words(before["required"]).Except(Words(after["required"])).Select(name => $"may now lack {name}"),
    ];

    private IEnumerable<string> InForm(JsonNode before, JsonNode after)
    {
        var lostChoices = after["enum"] is null ? [] : Words(before["enum"]).Except(Words(after["enum"]));
        var changes = (isRequest ? NewDemands(before, after) : BrokenPromises(before, after))
            .Concat(lostChoices.Select(choice => $"has lost the choice {choice}"));
        return
        [
            .. changes.Select(change => $"{before.GetPath()} {change}"),
            .. OpenApiComparison.Kept(before["properties"], after["properties"], Losses),
            .. Losses(before["items"], after["items"]),
            .. Losses(before["additionalProperties"], after["additionalProperties"]),
        ];
    }
}
