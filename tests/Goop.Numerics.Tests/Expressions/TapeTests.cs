using Goop.Numerics.Expressions;

namespace Goop.Numerics.Tests.Expressions;

public class TapeTests
{
    [Theory]
    [MemberData(nameof(Numbers.Seeds), MemberType = typeof(Numbers))]
    public void A_tape_matches_plain_arithmetic_at_one_point_after_another(int seed)
    {
        var random = new Random(seed);
        var sketch = new Sketch(4);
        var formulas = Enumerable.Range(0, 60).Select(_ => RandomFormula.Draw(sketch, random, depth: 5)).ToList();
        var compiled = sketch.Compile([.. formulas.Select(formula => formula.Node)]);
        for (var i = 0; i < 3; i++)
        {
            var point = random.Vector(5);
            Numbers.AssertClose(formulas.Select(formula => formula.Plain(point)), compiled(point), 1e-12);
        }
    }

    [Theory]
    [MemberData(nameof(LanesTests.Lengths), MemberType = typeof(LanesTests))]
    public void Sines_and_cosines_in_lanes_match_the_scalar_ones(int count)
    {
        var sketch = new Sketch(count);
        var sines = sketch.Compile([.. sketch.Variables.Select(angle => angle.Apply(Operation.Sin))]);
        var cosines = sketch.Compile([.. sketch.Variables.Select(angle => angle.Apply(Operation.Cos))]);
        foreach (var size in new[] { 0, 1e-9, 4, 1e3, 1e9 })
        {
            var angles = new Random(count).Vector(count, -size, size);
            Numbers.AssertClose(angles.Select(Math.Sin), sines([.. angles, 0]), 1e-15);
            Numbers.AssertClose(angles.Select(Math.Cos), cosines([.. angles, 0]), 1e-15);
        }
    }

    [Theory]
    [MemberData(nameof(LanesTests.Lengths), MemberType = typeof(LanesTests))]
    public void Calls_in_lanes_match_the_same_expressions_written_out(int count)
    {
        var sketch = new Sketch(count + 1);
        var subroutines = sketch.Graph.Subroutines;
        var bodies = Bodies(subroutines.Placeholder(0, varies: true), subroutines.Placeholder(1, varies: true));
        var pairs = sketch.Variables.Zip(sketch.Variables.Skip(1)).ToList();
        var called = sketch.Compile([.. pairs.SelectMany(pair => subroutines.Call(bodies, [pair.First, pair.Second]))]);
        var written = sketch.Compile([.. pairs.SelectMany(pair => Bodies(pair.First, pair.Second))]);
        var point = new Random(count).Vector(count + 2, 0.1, 1.4);
        Numbers.AssertClose(written(point), called(point), 1e-14);

        Expression[] Bodies(Expression a, Expression b) =>
        [
            .. from operation in Enum.GetValues<Operation>()
               where operation is > Operation.Negate and < Operation.Asin
               select ((a * sketch.Datum).Apply(operation) / b) - (-a * (a + b)),
        ];
    }

    [Fact]
    public void An_undefined_lane_leaves_its_neighbours_alone()
    {
        var sketch = new Sketch(8);
        var sines = sketch.Compile([.. sketch.Variables.Select(angle => angle.Apply(Operation.Sin))]);
        var results = sines([1, double.NaN, 1, 1, 1, 1, double.PositiveInfinity, 1, 0]);
        Assert.Equal([1, 6], Enumerable.Range(0, 8).Where(lane => double.IsNaN(results[lane])));
        Assert.All(results.Where(double.IsFinite), sine => Assert.Equal(Math.Sin(1), sine, 1e-15));
    }

    [Fact]
    public void Outputs_may_be_inputs_constants_and_repeats()
    {
        var sketch = new Sketch(1);
        var larger = sketch.Variables[0].Max(sketch.Datum);
        var compiled = sketch.Compile(sketch.Variables[0], sketch.Datum, sketch.Graph.Constant(9), larger, larger);
        Assert.Equal([2, 5, 9, 5, 5], compiled([2, 5]));
    }

    [Fact]
    public void A_later_group_builds_on_an_earlier_one_and_each_user_has_its_own_registers()
    {
        var sketch = new Sketch(1);
        var product = sketch.Variables[0] * (1 + sketch.Datum);
        var tape = TapeCompiler.Compile(sketch.Graph, sketch.Variables, [product], [product * product]);
        double[][] users = [tape.NewRegisters(), tape.NewRegisters()];
        var result = new double[1];
        foreach (var (datum, registers) in users.Index())
        {
            tape.Load([0, datum], registers);
            registers[0] = 3;
            tape.Evaluate(0, registers, result);
        }

        tape.Evaluate(1, users[0], result);
        Assert.Equal(9, result[0]);
        tape.Evaluate(1, users[1], result);
        Assert.Equal(36, result[0]);
    }
}
