using Goop.Numerics.Expressions;

namespace Goop.Numerics.Tests.Expressions;

public class DerivativeTests
{
    private const int VariableCount = 3;

    private readonly Sketch sketch = new(VariableCount);

    [Theory]
    [MemberData(nameof(Numbers.Seeds), MemberType = typeof(Numbers))]
    public void First_derivatives_match_finite_differences(int seed)
    {
        foreach (var (formula, point) in Cases(seed))
        {
            for (var i = 0; i < VariableCount; i++)
            {
                var exact = sketch.Compile(sketch.Slope(formula.Node, i))(point)[0];
                Numbers.AssertClose(Difference(formula.Plain, i)(point), exact, 1e-7);
            }
        }
    }

    [Theory]
    [MemberData(nameof(Numbers.Seeds), MemberType = typeof(Numbers))]
    public void Second_derivatives_match_finite_differences(int seed)
    {
        foreach (var (formula, point) in Cases(seed))
        {
            for (var i = 0; i < VariableCount; i++)
            {
                for (var j = 0; j < VariableCount; j++)
                {
                    var exact = sketch.Compile(sketch.Slope(sketch.Slope(formula.Node, i), j))(point)[0];
                    Numbers.AssertClose(Difference(Difference(formula.Plain, i), j)(point), exact, 1e-6);
                }
            }
        }
    }

    [Fact]
    public void A_gradient_lists_only_the_variables_that_occur()
    {
        var gradient = sketch.Differentiator.Gradient((sketch.Datum * sketch.Variables[2]) + sketch.Variables[0]);
        Assert.Equal([new(0, sketch.Graph.Constant(1)), new(2, sketch.Datum)], gradient);
    }

    [Fact]
    public void A_linear_function_has_no_curvature()
    {
        var linear = (sketch.Datum * sketch.Variables[0]) - (3 * sketch.Variables[1]);
        Assert.Empty(sketch.Differentiator.Gradient(sketch.Slope(linear, 0)));
    }

    [Theory]
    [InlineData(0, 0, 0)]
    [InlineData(-2, 12, -12)]
    public void A_cube_has_derivatives_where_a_logarithm_has_none(double x, double slope, double curvature)
    {
        var first = sketch.Slope(sketch.Variables[0].Pow(sketch.Graph.Constant(3)), 0);
        Assert.Equal([slope, curvature], sketch.Compile(first, sketch.Slope(first, 0))([x, 0, 0, 0]));
    }

    [Fact]
    public void A_very_deep_expression_needs_no_deep_stack()
    {
        const int Depth = 100_000;
        var total = sketch.Variables[0];
        for (var i = 1; i < Depth; i++)
        {
            total += sketch.Variables[0];
        }

        Assert.Equal([2 * Depth, Depth], sketch.Compile(total, sketch.Slope(total, 0))([2, 0, 0, 0]));
    }

    /// <summary>The five-point central difference, whose error is of the fourth order in the step.</summary>
    private static Func<double[], double> Difference(Func<double[], double> function, int variable) => point =>
    {
        const double Step = 5e-4;
        return ((8 * (At(Step) - At(-Step))) - (At(2 * Step) - At(-2 * Step))) / (12 * Step);

        double At(double shift) => function([.. point.Select((value, i) => i == variable ? value + shift : value)]);
    };

    private IEnumerable<(RandomFormula Formula, double[] Point)> Cases(int seed)
    {
        var random = new Random(seed);
        return Enumerable.Range(0, 30)
            .Select(_ => (RandomFormula.Draw(sketch, random, depth: 4), random.Vector(VariableCount + 1)));
    }
}
