using Goop.Documents;

namespace Goop.Tests.Documents;

public class ExpressionTests
{
    [Theory]
    [InlineData("1 + 2*x - y/4", 6.5)]
    [InlineData("-x^2", -9)]
    [InlineData("-2^2", -4)]
    [InlineData("y^x^y", 512)]
    [InlineData("y**-1", 0.5)]
    [InlineData("x - y - 1", 0)]
    [InlineData("12/x/y*4", 8)]
    [InlineData("x - -y + +1", 6)]
    [InlineData(".5 + 1e-3 + 2. + 1E2", 102.501)]
    [InlineData("a.x * up + down", 4)]
    [InlineData("cos(pi) + sqrt(x + 1) + log(exp(y)) + tan(atan(x)) + tanh(0) + sin(0)", 6)]
    [InlineData("max(x, y, 0) - min(x, y) + abs(y - x)", 2)]
    [InlineData("x² − 2·y × 3 ÷ 4", 6)]
    [InlineData("y⁻¹ + (x)¹⁰", 59049.5)]
    [InlineData("x\u00A0+\u2009y\u200B\n+ COS(π)", 4)]
    public void An_expression_has_its_value_at_x_3_and_y_2(string text, double value) =>
        Assert.Equal(value, Evaluation.OfPreference("minimize", text, x: 3, y: 2), 1e-12);

    [Theory]
    [InlineData("x >= 5", 2)]
    [InlineData("x > 1", 0)]
    [InlineData("x ≤ y", 1)]
    [InlineData("y = x", 1)]
    [InlineData("4 <= x <= y", 2)]
    [InlineData("1 ≥ y ≥ x", 2)]
    public void Satisfy_is_the_total_violation_at_x_3_and_y_2(string text, double violation) =>
        Assert.Equal(violation, Evaluation.OfPreference("satisfy", text, x: 3, y: 2));

    [Theory]
    [InlineData("", 1, "empty")]
    [InlineData("2x", 2, "write '2*x'")]
    [InlineData("2(x + 1)", 2, "write '2*('")]
    [InlineData("x(y + 1)", 1, "'x' is not a function")]
    [InlineData("0,5*x", 2, "decimal comma")]
    [InlineData("sqrt(0,5)", 1, "decimal comma")]
    [InlineData("x + ", 5, "the text ends")]
    [InlineData("x * (y + 1", 5, "never closed")]
    [InlineData("x + y)", 6, "no '('")]
    [InlineData("x + upp", 5, "Did you mean 'up'?")]
    [InlineData("X", 1, "Did you mean 'x'?")]
    [InlineData("b.x", 1, "Unknown player 'b'")]
    [InlineData("a.z", 3, "Known here: x, y")]
    [InlineData("sqr(x)", 1, "Did you mean 'sqrt'?")]
    [InlineData("ln(x)", 1, "Did you mean 'log'?")]
    [InlineData("sign(x)", 1, "tanh(100*x)")]
    [InlineData("1 + np.sin(x)", 5, "write 'sin(…)'")]
    [InlineData("x.^2", 3, "'^' without the dot")]
    [InlineData("e^x", 1, "exp(x)")]
    [InlineData("max(x)", 1, "two or more")]
    [InlineData("x + NaN", 5, "finite")]
    [InlineData("1e999*x", 1, "finite")]
    [InlineData("x*t", 3, "'horizon' and 'dt'")]
    [InlineData("|x|", 1, "abs(x)")]
    [InlineData("x <= 1", 3, "'satisfy'")]
    [InlineData("1 + x/(up + down)", 5, "divides by zero")]
    [InlineData("x + log(down)", 5, "no finite value")]
    [InlineData("x + down^0.5", 9, "no finite value")]
    public void A_wrong_expression_gives_the_column_and_the_cause(string text, int column, string cause)
    {
        var fault = Sample.OnlyFault(Sample.Static("minimize", text));
        Assert.StartsWith($"Column {column}: ", fault);
        Assert.Contains(cause, fault);
    }

    [Theory]
    [InlineData("x + y", "to make a relation")]
    [InlineData("x =< 1", "Write '<='")]
    [InlineData("x != 1", "cannot be required")]
    [InlineData("0 <= x >= 1", "one way")]
    [InlineData("x >= 0 and y >= 0", "as a list")]
    [InlineData("x >= 0, y >= 0", "JSON list")]
    [InlineData("x ? 1", "UTF-8")]
    public void A_wrong_relation_gives_the_cause(string text, string cause) =>
        Assert.Contains(cause, Sample.OnlyFault(Sample.Static("satisfy", text)));

    [Fact]
    public void The_advice_for_a_missing_function_computes_that_function()
    {
        var advice = Sample.OnlyFault(Sample.Static("minimize", "log10(x)")).Split(" Write ")[1];
        Assert.Equal(3, Evaluation.OfPreference("minimize", advice.TrimEnd('.'), x: 1000, y: 0), 1e-12);
    }

    [Fact]
    public void Every_unknown_name_in_one_expression_is_reported() =>
        Assert.Equal(2, Assert.Single(Sample.Faults(Sample.Static("minimize", "u + w*abs(x)"))).Value.Length);

    [Fact]
    public void A_parameter_hides_a_built_in_constant()
    {
        var game = GameReader.Parse(Sample.Static("minimize", "up*x").Replace("up", "pi"));
        Assert.Equal(6, Evaluation.OfPreference(game, x: 3, y: 0));
    }
}
