using System.Globalization;
using System.Numerics;

namespace Goop.Documents.Json;

/// <summary>
/// The shortest decimal that reads back as a given double, by Giulietti's Schubfach method. A result is mostly
/// numbers, and the runtime takes several times as long over each.
/// </summary>
/// <param name="Digits">Its digits, which may end in zeros.</param>
/// <param name="Exponent">The power of ten by which they are multiplied.</param>
internal readonly record struct ShortestDecimal(ulong Digits, int Exponent)
{
    /// <summary>The longest text of any double, such as <c>-1.2345678901234567E-308</c>.</summary>
    public const int MostBytes = 24;

    // Beyond these, which results seldom pass, the runtime does the work.
    private const double Least = 1e-80;
    private const double Most = 1e15;

    private const int FractionBits = 52;
    private const int ExponentBias = 1023 + FractionBits;

    /// <summary>The leading 128 bits of each power of ten that the range needs, rounded up.</summary>
    private static readonly UInt128[] Powers = [.. Enumerable.Range(0, 100).Select(LeadingBitsOfTenTo)];

    /// <summary>Writes a finite number in the runtime's notation, and returns the number of bytes.</summary>
    public static int Write(double value, Span<byte> text)
    {
        var size = Math.Abs(value);
        if (size is not (0 or (>= Least and < Most)))
        {
            value.TryFormat(text, out var length, provider: CultureInfo.InvariantCulture);
            return length;
        }

        var sign = double.IsNegative(value) ? 1 : 0;
        text[0] = (byte)'-';
        text[sign] = (byte)'0';
        return sign + (size == 0 ? 1 : Of(size).WriteTo(text[sign..]));
    }

    private static ShortestDecimal Of(double size)
    {
        var bits = BitConverter.DoubleToUInt64Bits(size);
        var fraction = bits & ((1UL << FractionBits) - 1);
        var significand = fraction | (1UL << FractionBits);
        var twos = (int)(bits >> FractionBits) - ExponentBias;

        // Below a power of two the doubles lie twice as close. The factors are log10(2), log10(4/3) and log2(10).
        var isLopsided = fraction == 0;
        var tens = ((twos * 1262611) - (isLopsided ? 524031 : 0)) >> 22;
        var shift = twos + ((-tens * 1741647) >> 19) + 1;

        // The number and the ends of the interval that rounds to it, in quarters of 10^tens. Ties go to even.
        var power = Powers[-tens];
        var middle = Scale(power, (4 * significand) << shift);
        var lower = Scale(power, ((4 * significand) - (isLopsided ? 1UL : 2UL)) << shift) + (significand & 1);
        var upper = Scale(power, ((4 * significand) + 2) << shift) - (significand & 1);

        // The interval holds at most one multiple of ten, and at least one of the two whole numbers around the middle.
        var below = middle / 4;
        var tenBelow = below / 10 * 10;
        if (lower <= 4 * tenBelow || 4 * (tenBelow + 10) <= upper)
        {
            return new(lower <= 4 * tenBelow ? tenBelow : tenBelow + 10, tens);
        }

        var isAboveNearer = middle % 4 > 2 || (middle % 4 == 2 && below % 2 == 1);
        var takesAbove = 4 * below < lower || (isAboveNearer && 4 * (below + 1) <= upper);
        return new(takesAbove ? below + 1 : below, tens);
    }

    /// <summary>The product without its last 128 bits, made odd if inexact so that it compares truly.</summary>
    private static ulong Scale(UInt128 power, ulong factor)
    {
        var product = Math.BigMul((ulong)(power >> 64), factor) + (Math.BigMul((ulong)power, factor) >> 64);
        return (ulong)(product >> 64) | ((ulong)product > 1 ? 1UL : 0UL);
    }

    private static UInt128 LeadingBitsOfTenTo(int exponent)
    {
        var power = BigInteger.Pow(10, exponent);
        var excess = (int)power.GetBitLength() - 128;
        return (UInt128)(excess <= 0 ? power << -excess : ((power - 1) >> excess) + 1);
    }

    private int WriteTo(Span<byte> text)
    {
        Span<byte> all = stackalloc byte[20];
        Digits.TryFormat(all, out var count, provider: null);
        var digits = all[..count].TrimEnd((byte)'0');
        var beforePoint = count + Exponent;
        if (beforePoint >= digits.Length)
        {
            all[..beforePoint].CopyTo(text);
            return beforePoint;
        }

        if (beforePoint > 0)
        {
            return WriteWithPoint(digits, beforePoint, text);
        }

        if (beforePoint >= -3)
        {
            "0.000"u8.CopyTo(text);
            digits.CopyTo(text[(2 - beforePoint)..]);
            return 2 - beforePoint + digits.Length;
        }

        var length = WriteWithPoint(digits, 1, text);
        var (high, low) = Math.DivRem(1 - beforePoint, 10);
        ReadOnlySpan<byte> exponent = [(byte)'E', (byte)'-', (byte)('0' + high), (byte)('0' + low)];
        exponent.CopyTo(text[length..]);
        return length + exponent.Length;
    }

    private static int WriteWithPoint(ReadOnlySpan<byte> digits, int beforePoint, Span<byte> text)
    {
        digits[..beforePoint].CopyTo(text);
        text[beforePoint] = (byte)'.';
        digits[beforePoint..].CopyTo(text[(beforePoint + 1)..]);
        return digits.Length > beforePoint ? digits.Length + 1 : beforePoint;
    }
}
