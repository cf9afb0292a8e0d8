using Goop.Games;

namespace Goop.Equations;

/// <summary>The searches behind tables and paths. Each gives the cubics that hold near its arguments.</summary>
internal static class PathPieces
{
    public const int TableResults = 5;
    public const int PathResults = 13;

    /// <summary>A progress from which the whole first lap is nearer than any other, its very start included.</summary>
    public static double FirstLap(double[] path) => (0.5 - 1e-6) * new SmoothPath(path).Length;

    /// <summary>From x: the cubic about it, then x itself.</summary>
    public static void OfTable(ReadOnlySpan<double> spline, ReadOnlySpan<double> arguments, Span<double> results)
    {
        new Spline(spline).At(arguments[0]).CopyTo(results);
        results[4] = arguments[0];
    }

    /// <summary>
    /// From a point, a progress in the same lap, and whether the path stops at its ends: the cubics of x and y about
    /// the nearest place; its progress; how fast that changes as the point moves along; what was added to the
    /// stiffness to keep it positive; whether the place can move at all; and the path's orientation.
    /// </summary>
    public static void OfPath(ReadOnlySpan<double> packed, ReadOnlySpan<double> arguments, Span<double> results)
    {
        var path = new SmoothPath(packed);
        var point = new Planar(arguments[0], arguments[1]);
        var nearest = path.Nearest(point);
        var along = arguments[3] != 0 && !path.IsClosed ? Math.Clamp(nearest, 0, path.Length) : nearest;
        var (x, y) = (path.X.At(along), path.Y.At(along));
        var stiffness = SmoothPath.Stiffness(point - new Planar(x.Value, y.Value), x, y);
        var kept = Math.Max(stiffness, SmoothPath.LeastStiffness);
        x.CopyTo(results);
        y.CopyTo(results[4..]);
        results[8] = along + (path.IsClosed ? path.Length * Math.Round((arguments[2] - along) / path.Length) : 0);
        results[9] = 1 / kept;
        results[10] = kept - stiffness;
        results[11] = along == nearest ? 1 : 0;
        results[12] = arguments[3] != 0 ? path.Orientation() : 0;
    }
}
