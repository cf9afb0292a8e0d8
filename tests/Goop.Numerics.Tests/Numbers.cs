namespace Goop.Numerics.Tests;

/// <summary>Seeded draws, and comparisons that fail on NaN.</summary>
internal static class Numbers
{
    public static TheoryData<int> Seeds { get; } = new(Enumerable.Range(0, 10));

    public static double Between(this Random random, double low, double high) =>
        low + ((high - low) * random.NextDouble());

    public static double[] Vector(this Random random, int count, double low = -1, double high = 1) =>
        [.. Enumerable.Range(0, count).Select(_ => random.Between(low, high))];

    /// <summary>The tolerance is absolute for numbers below one, and relative above.</summary>
    public static void AssertClose(double expected, double actual, double tolerance) =>
        Assert.True(IsClose(expected, actual, tolerance), $"Expected {expected}, but got {actual}.");

    public static void AssertClose(IEnumerable<double> expected, IEnumerable<double> actual, double tolerance) =>
        Assert.Equal(expected, actual, (first, second) => IsClose(first, second, tolerance));

    private static bool IsClose(double expected, double actual, double tolerance) =>
        Math.Abs(expected - actual) <= tolerance * Math.Max(1, Math.Abs(expected));
}
