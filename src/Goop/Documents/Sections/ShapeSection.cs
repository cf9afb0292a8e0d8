using Goop.Documents.Json;
using Goop.Games;

namespace Goop.Documents.Sections;

/// <summary>Reads a game's <c>shapes</c>.</summary>
internal static class ShapeSection
{
    public static readonly string[] FieldNames = ["circle", "box", "polygon", "path"];

    private const int MostCorners = 1_000;
    private const int MostPoints = TableSection.MostPoints;

    // Points that differ by less than this share of a shape's size are one.
    private const double Rounding = 1e-6;

    public static void Declare(Node? node, FormulaReader reader)
    {
        foreach (var (name, entry) in node?.Entries("an object of names and shapes") ?? [])
        {
            if (Names.CheckIdentifier(name, entry))
            {
                reader.Scope.Symbols.Shapes.Add(name, Read(name, entry, reader));
            }
        }
    }

    private static Shape? Read(string name, Node node, FormulaReader reader)
    {
        var faults = node.FaultCount;
        var fields = Fields.Of(node, "a shape, such as {\"circle\": [0, 0, 1]}", FieldNames);
        if (FieldNames.Where(field => fields?[field] is not null).ToList() is not [var form])
        {
            return node.FaultCount > faults
                ? null
                : Refuse<Shape>(node, "A shape has exactly one of 'circle', 'box', 'polygon' and 'path'.");
        }

        var list = fields![form]!;
        var (kind, numbers) = form switch
        {
            "circle" => (ShapeKind.Circle, Circle(list, reader)),
            "box" => (ShapeKind.Polygon, Box(list, reader)),
            "polygon" => (ShapeKind.Polygon, Polygon(list, reader)),
            _ => (ShapeKind.Path, Path(list, reader)),
        };
        return numbers is null ? null : new(name, kind, numbers);
    }

    private static double[]? Circle(Node list, FormulaReader reader) => reader.ReadConstants(list) switch
    {
        null => null,
        [_, _, >= 0] numbers => numbers,
        _ => Refuse<double[]>(list, "A circle is [x, y, radius], with a radius of 0 or more."),
    };

    private static double[]? Box(Node list, FormulaReader reader) => reader.ReadConstants(list) switch
    {
        null => null,
        [var left, var bottom, var right, var top] when left < right && bottom < top =>
            [left, bottom, right, bottom, right, top, left, top],
        _ => Refuse<double[]>(list, "A box is [left, bottom, right, top], with left below right and bottom below top."),
    };

    private static double[]? Polygon(Node list, FormulaReader reader)
    {
        if (Points(list, MostCorners, reader) is not var (corners, _))
        {
            return null;
        }

        var edges = corners.Select((corner, i) => corners[(i + 1) % corners.Length] - corner).ToList();
        var turns = edges.Select((edge, i) => (Before: edges[(i + edges.Count - 1) % edges.Count], After: edge))
            .Select(pair => Math.Atan2(pair.Before.Cross(pair.After), pair.Before.Dot(pair.After)))
            .ToList();
        var direction = Math.Sign(turns.Sum(turn => double.IsNaN(turn) ? 0 : turn));
        var dent = turns.FindIndex(turn => !(turn * direction > -Rounding && Math.Abs(turn) < Math.PI - Rounding));
        if (corners.Length < 3 || dent >= 0 || Math.Abs(Math.Abs(turns.Sum()) - Math.Tau) > 1)
        {
            var place = corners.Length >= 3 && dent >= 0 ? $", and this one turns back at corner {dent + 1}" : "";
            return Refuse<double[]>(list, $"A polygon is convex, with three or more corners in order{place}. "
                + "Split any other into convex ones.");
        }

        return [.. (direction > 0 ? corners : Enumerable.Reverse(corners)).SelectMany(at => new[] { at.X, at.Y })];
    }

    private static double[]? Path(Node list, FormulaReader reader) => Points(list, MostPoints, reader) switch
    {
        null => null,
        ({ Length: >= 3 } points, true) =>
            TableSection.Finite(list, () => SmoothPath.Fit([.. points, points[0]], isClosed: true)),
        ({ Length: >= 2 } points, false) => TableSection.Finite(list, () => SmoothPath.Fit(points, isClosed: false)),
        _ => Refuse<double[]>(list, "A path needs two or more different points, and three if it is closed."),
    };

    /// <summary>The points without repeats, and whether the last one came back to the first.</summary>
    private static (Planar[] Points, bool IsClosed)? Points(Node list, int most, FormulaReader reader)
    {
        var faults = list.FaultCount;
        var written = new List<Planar>();
        foreach (var item in list.IsWithin("fixed", most, list.Count, "points") ? list.Items() : [])
        {
            if (item.Count != 2)
            {
                item.Fail("A point is a list of two numbers: [x, y].");
            }
            else if (reader.ReadConstants(item) is [var x, var y])
            {
                written.Add(new(x, y));
            }
        }

        if (list.FaultCount > faults || written.Count == 0)
        {
            return null;
        }

        var near = Rounding * written.Max(point => (point - written[0]).Length());
        Planar[] points = [.. written.Where((point, i) => i == 0 || (point - written[i - 1]).Length() > near)];
        var isClosed = points.Length > 1 && (points[^1] - points[0]).Length() <= near;
        return (isClosed ? points[..^1] : points, isClosed);
    }

    private static T? Refuse<T>(Node node, string message)
        where T : class
    {
        node.Fail(message);
        return null;
    }
}
