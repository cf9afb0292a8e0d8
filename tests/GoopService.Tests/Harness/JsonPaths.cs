using System.Text.Json.Nodes;

namespace GoopService.Tests.Harness;

/// <summary>Reads into JSON by a path such as <c>result.players.0.name</c>.</summary>
internal static class JsonPaths
{
    public static JsonNode? At(this JsonNode? node, string path) => path.Split('.').Aggregate(
        node, (parent, step) => int.TryParse(step, out var index) ? parent?[index] : parent?[step]);

    public static string Text(this JsonNode node, string path) => node.Require(path).GetValue<string>();

    public static double Number(this JsonNode node, string path) => node.Require(path).GetValue<double>();

    public static List<JsonNode> Items(this JsonNode node, string path) =>
        [.. node.Require(path).AsArray().Cast<JsonNode>()];

    /// <summary>Sets one field, and returns the whole document.</summary>
    public static JsonNode With(this JsonNode node, string path, JsonNode? value)
    {
        var lastDot = path.LastIndexOf('.');
        var parent = lastDot < 0 ? node : node.Require(path[..lastDot]);
        parent[path[(lastDot + 1)..]] = value;
        return node;
    }

    private static JsonNode Require(this JsonNode node, string path) =>
        node.At(path) ?? throw new InvalidOperationException($"There is no {path} in {node.ToJsonString()}");
}
