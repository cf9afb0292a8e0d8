using System.Numerics;

namespace Goop.Numerics.Tests;

/// <summary>Each kernel against a plain loop, at lengths on both sides of every vector width.</summary>
public class LanesTests
{
    public static TheoryData<int> Lengths { get; } = new(1, 2, 3, 4, 5, 7, 8, 9, 17);

    [Theory]
    [MemberData(nameof(Lengths))]
    public void An_array_is_padded_to_the_next_whole_vector(int length)
    {
        var array = Lanes.New(length, 7);
        Assert.InRange(array.Length, length, length + Vector<double>.Count - 1);
        Assert.Equal(array.Length, Lanes.Of(array).Length * Vector<double>.Count);
        Assert.All(array, value => Assert.Equal(7, value));
    }

    [Theory]
    [MemberData(nameof(Lengths))]
    public void Advancing_matches_a_plain_loop_even_in_place(int length)
    {
        var random = new Random(length);
        var start = random.Vector(Lanes.New(length).Length);
        var direction = random.Vector(start.Length);
        double[] expected = [.. start.Zip(direction, (from, along) => from + (0.3 * along))];
        Lanes.Advance(start, 0.3, direction, start);
        Numbers.AssertClose(expected, start, 1e-15);
    }

    [Theory]
    [MemberData(nameof(Lengths))]
    public void A_number_that_is_not_finite_is_seen_in_any_place(int length)
    {
        Assert.True(Lanes.AreFinite(Lanes.New(length, double.MaxValue)));
        for (var place = 0; place < length; place++)
        {
            foreach (var value in new[] { double.NaN, double.PositiveInfinity, double.NegativeInfinity })
            {
                var array = Lanes.New(length, 1);
                array[place] = value;
                Assert.False(Lanes.AreFinite(array));
            }
        }
    }

    [Theory]
    [InlineData(-1)]
    [InlineData(double.NaN)]
    public void The_largest_lane_or_a_NaN_is_found_in_any_place(double value)
    {
        for (var place = 0; place < Vector<double>.Count; place++)
        {
            Assert.Equal(value, Lanes.Largest(new Vector<double>(-5).WithElement(place, value)));
        }
    }

    [Theory]
    [InlineData(1e-300, 3, 3)]
    [InlineData(0, 3, 0)]
    [InlineData(-1, 3, 0)]
    [InlineData(0, double.NaN, 0)]
    [InlineData(0, double.PositiveInfinity, 0)]
    public void A_value_is_kept_only_under_a_positive_flag(double flag, double value, double expected) =>
        Assert.Equal(new Vector<double>(expected), Lanes.Where(new(flag), new(value)));
}
