using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Goop.Numerics;

/// <summary>Arrays padded to whole SIMD vectors, so that a loop over one needs no scalar tail.</summary>
internal static class Lanes
{
    public static double[] New(int count, double value = 0)
    {
        var width = Vector<double>.Count;
        var array = new double[(count + width - 1) / width * width];
        Array.Fill(array, value);
        return array;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Span<Vector<double>> Of(double[] array) => MemoryMarshal.Cast<double, Vector<double>>(array.AsSpan());

    /// <summary>
    /// The value where a flag is positive, and zero elsewhere, even if the value there is not finite.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> Where(Vector<double> flag, Vector<double> value) =>
        value & Vector.GreaterThan<double>(flag, Vector<double>.Zero);

    /// <summary>The largest lane; NaN if any is.</summary>
    public static double Largest(Vector<double> vector)
    {
        var largest = vector[0];
        for (var i = 1; i < Vector<double>.Count; i++)
        {
            largest = Math.Max(largest, vector[i]);
        }

        return largest;
    }

    /// <summary>result = start + length × direction.</summary>
    public static void Advance(double[] start, double length, double[] direction, double[] result)
    {
        var from = Of(start);
        var along = Of(direction);
        var to = Of(result);
        for (var i = 0; i < to.Length; i++)
        {
            to[i] = from[i] + (length * along[i]);
        }
    }

    public static bool AreFinite(double[] array)
    {
        var zeros = Vector<double>.Zero;
        foreach (var vector in Of(array))
        {
            zeros += vector * 0;
        }

        return Vector.Sum(zeros) == 0;
    }
}
