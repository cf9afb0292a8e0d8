namespace GoopService.Tests.Api.Released;

/// <summary>Finds what a client that was written against one OpenAPI document would miss in a later one.</summary>
internal sealed class OpenApiComparison(JsonNode released, JsonNode current)
{
    private readonly SchemaComparison requests = new(released, current, isRequest: true);
    private readonly SchemaComparison replies = new(released, current, isRequest: false);

    /// <summary>Each loss names its place in the released document.</summary>
    public List<string> Losses() =>
    [
        .. Kept(released["paths"], current["paths"], (before, after) => Kept(before, after, InOperation)),
        .. Kept(released.At("components.schemas"), current.At("components.schemas"), (_, _) => []),
        .. Kept(released.At("components.securitySchemes"), current.At("components.securitySchemes"), InScheme),
        .. Changed(released, current, "security"),
    ];

    /// <summary>Every field must still be there, and is then compared.</summary>
    public static IEnumerable<string> Kept(
        JsonNode? before, JsonNode? after, Func<JsonNode, JsonNode, IEnumerable<string>> compare) =>
        (before?.AsObject() ?? []).SelectMany(field => after?[field.Key] is { } kept
            ? compare(field.Value!, kept)
            : [$"{field.Value!.GetPath()} is gone"]);

    private static IEnumerable<string> Changed(JsonNode before, JsonNode after, params string[] fields) => fields
        .Where(field => !JsonNode.DeepEquals(before[field], after[field]))
        .Select(field => $"{before.GetPath()}.{field} has changed");

    private static IEnumerable<string> InScheme(JsonNode before, JsonNode after) =>
        Changed(before, after, "type", "scheme");

    private static IEnumerable<string> InContent(JsonNode? before, JsonNode? after, SchemaComparison schemas) =>
        Kept(before?["content"], after?["content"], (old, now) => schemas.Losses(old["schema"], now["schema"]));

    private static Dictionary<string, JsonNode> ParametersOf(JsonNode operation) =>
        (operation["parameters"]?.AsArray() ?? []).ToDictionary(
            parameter => $"{parameter!["in"]} parameter {parameter["name"]}", parameter => parameter!);

    private static bool IsRequired(JsonNode? part) => (bool?)part?["required"] == true;

    // Generated clients take the names of their methods and classes from the id and the tags.
    private IEnumerable<string> InOperation(JsonNode before, JsonNode after) =>
    [
        .. Changed(before, after, "operationId", "tags", "security"),
        .. InParameters(before, after),
        .. InContent(before["requestBody"], after["requestBody"], requests),
        .. IsRequired(after["requestBody"]) && !IsRequired(before["requestBody"])
            ? [$"{before.GetPath()} now requires a body"]
            : Array.Empty<string>(),
        .. Kept(before["responses"], after["responses"], (old, now) => InContent(old, now, replies)),
    ];

    private IEnumerable<string> InParameters(JsonNode before, JsonNode after)
    {
        var (old, now) = (ParametersOf(before), ParametersOf(after));
        var lost = old.SelectMany(parameter => now.TryGetValue(parameter.Key, out var kept)
            ? requests.Losses(parameter.Value["schema"], kept["schema"])
            : [$"{before.GetPath()}: the {parameter.Key} is gone"]);
        var demanded = now.Keys.Where(name => IsRequired(now[name]) && !IsRequired(old.GetValueOrDefault(name)));
        return lost.Concat(demanded.Select(name => $"{before.GetPath()} now requires the {name}"));
    }
}
