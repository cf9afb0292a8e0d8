using System.Text.Json.Nodes;

namespace Goop.Building;

/// <summary>An obstacle, a region or a track, in the plane of the players' <c>px</c> and <c>py</c>.</summary>
public sealed class Shape
{
    private readonly string kind;
    private readonly JsonNode outline;

    private Shape(string name, string kind, JsonNode outline)
    {
        Name = name;
        this.kind = kind;
        this.outline = outline;
    }

    /// <summary>Its name in the document.</summary>
    public string Name { get; }

    /// <summary>A disc.</summary>
    public static Shape Circle(string name, double x, double y, double radius) =>
        new(name, "circle", Json.Numbers([x, y, radius]));

    /// <summary>A rectangle along the axes.</summary>
    public static Shape Box(string name, double left, double bottom, double right, double top) =>
        new(name, "box", Json.Numbers([left, bottom, right, top]));

    /// <summary>A convex polygon.</summary>
    public static Shape Polygon(string name, IEnumerable<(double X, double Y)> corners) =>
        new(name, "polygon", Points(corners));

    /// <summary>A smooth line through the points, which is closed if its ends meet.</summary>
    public static Shape Path(string name, IEnumerable<(double X, double Y)> points) =>
        new(name, "path", Points(points));

    internal JsonNode ToJson() => new JsonObject { [kind] = outline.DeepClone() };

    private static JsonArray Points(IEnumerable<(double X, double Y)> points) =>
        [.. points.Select(point => Json.Numbers([point.X, point.Y]))];
}

/// <summary>A shape as a player measures it. It is written as a call, or for another player as a definition.</summary>
internal sealed class Measure(PlayerBuilder owner, string function, Shape shape)
    : Symbol(owner.Game, owner, $"{function}_{shape.Name}")
{
    public Shape Shape => shape;

    public string CallText => $"{function}({shape.Name})";
}
