using System.Text.Json.Nodes;

namespace Goop.Building;

/// <summary>The steps at which a constraint or a preference applies, counted from 1. Without one it is all.</summary>
public sealed class At
{
    private readonly int[]? steps;

    private At(int[]? steps) => this.steps = steps;

    /// <summary>The last step.</summary>
    public static At Final { get; } = new(null);

    /// <summary>These steps.</summary>
    public static At Steps(params IEnumerable<int> steps) => new([.. steps]);

    internal JsonNode ToJson() => steps is null ? "final" : new JsonArray([.. steps.Select(step => (JsonNode)step)]);
}
