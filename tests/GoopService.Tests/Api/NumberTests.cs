using System.Text.Json;
using Goop.Documents;

namespace GoopService.Tests.Api;

/// <summary>Results write their arrays with a formatter of their own, which must agree with the runtime's.</summary>
public sealed class NumberTests
{
    [Fact]
    public void Series_AtPowersOfTwoAndTen_AreWrittenAsTheRuntimeWritesThem()
    {
        var twos = Enumerable.Range(-1074, 2098).Select(exponent => Math.ScaleB(1, exponent));
        var tens = Enumerable.Range(-323, 632).Select(exponent => JsonSerializer.Deserialize<double>($"1e{exponent}"));
        var powers = twos.Concat(tens);

        AssertSameText(powers.SelectMany(each => new[] { Math.BitDecrement(each), each, Math.BitIncrement(each) }));
    }

    [Fact]
    public void Series_OfRandomNumbers_AreWrittenAsTheRuntimeWritesThem()
    {
        var random = new Random(1);

        AssertSameText(Enumerable.Range(0, 100_000).SelectMany(_ => new[]
        {
            Math.ScaleB(random.NextDouble(), random.Next(-280, 60)),
            Math.Round(1000 * random.NextDouble(), random.Next(10)),
            Math.ScaleB(random.Next(1 << 20), -random.Next(60)),
        }));
    }

    [Fact]
    public void Series_WithNumbersThatAreNotFinite_HaveNullsThatAreReadAsNaN()
    {
        double[][] series = [[], [double.NaN, -0.0, double.PositiveInfinity, 1.5]];

        var text = JsonSerializer.Serialize(series, GoopJson.Options);

        Assert.Equal("[[],[null,-0,null,1.5]]", text);
        var read = JsonSerializer.Deserialize<double[][]>(text, GoopJson.Options)!;
        Assert.Equal([[], [double.NaN, -0.0, double.NaN, 1.5]], read);
    }

    private static double ReadBack(string series) => JsonSerializer.Deserialize<double[]>(series)![0];

    private static void AssertSameText(IEnumerable<double> sizes)
    {
        foreach (var size in sizes)
        {
            double[] series = [size, -size];
            var text = JsonSerializer.Serialize(series, GoopJson.Options);
            var usual = JsonSerializer.Serialize(series);

            // For a few powers of two, such as 2^-25, the runtime writes a digit too few to read the number back.
            Assert.True(text == usual || (ReadBack(text) == size && ReadBack(usual) != size), $"{text}, not {usual}");
        }
    }
}
