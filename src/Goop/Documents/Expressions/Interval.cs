namespace Goop.Documents.Expressions;

/// <summary>The values that a formula can take. Its ends may be infinite.</summary>
internal readonly record struct Interval(double Low, double High)
{
    public static Interval All { get; } = new(double.NegativeInfinity, double.PositiveInfinity);

    public static Interval NotNegative { get; } = new(0, double.PositiveInfinity);

    public bool IsPoint => Low == High;

    public static Interval Point(double value) => new(value, value);

    /// <summary>The smallest interval that holds the values; everything when one of them is undefined.</summary>
    public static Interval Around(params ReadOnlySpan<double> values)
    {
        var (low, high) = (double.PositiveInfinity, double.NegativeInfinity);
        foreach (var value in values)
        {
            (low, high) = (Math.Min(low, value), Math.Max(high, value));
        }

        return low <= high ? new(low, high) : All;
    }

    public static Interval operator -(Interval a) => new(-a.High, -a.Low);

    public static Interval operator +(Interval a, Interval b) => Around(a.Low + b.Low, a.High + b.High);

    public static Interval operator *(Interval a, Interval b) =>
        Around(Times(a.Low, b.Low), Times(a.Low, b.High), Times(a.High, b.Low), Times(a.High, b.High));

    /// <summary>The image under a function that only rises or only falls.</summary>
    public Interval Map(Func<double, double> monotone) => Around(monotone(Low), monotone(High));

    public Interval Abs() => new(Math.Max(0, Math.Max(Low, -High)), Math.Max(Math.Abs(Low), Math.Abs(High)));

    /// <summary>The part on which a logarithm or a root is defined.</summary>
    public Interval FromZero() => new(Math.Max(Low, 0), High);

    public Interval Pow(Interval exponent)
    {
        if (!exponent.IsPoint)
        {
            return Low >= 0 ? NotNegative : All;
        }

        var power = exponent.Low;
        return power switch
        {
            _ when IsPoint => Map(value => Math.Pow(value, power)),
            _ when double.IsEvenInteger(power) => Abs().Map(value => Math.Pow(value, power)),
            _ when !double.IsInteger(power) || Low >= 0 => FromZero().Map(value => Math.Pow(value, power)),
            _ when High <= 0 => -Abs().Map(value => Math.Pow(value, power)),
            > 0 => Map(value => Math.Pow(value, power)),
            _ => All,
        };
    }

    // An infinite end is never reached, so zero times it is zero.
    private static double Times(double a, double b) => a == 0 || b == 0 ? 0 : a * b;
}
