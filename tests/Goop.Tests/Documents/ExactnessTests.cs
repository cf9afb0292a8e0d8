using Goop.Documents;

namespace Goop.Tests.Documents;

public class ExactnessTests
{
    [Theory]
    [InlineData("minimize", "max(0, 56 - x)")]
    [InlineData("minimize", "3 * max(0, x - 5)^2")]
    [InlineData("minimize", "down^2 * max(0, up*(y - x))")]
    [InlineData("minimize", "max(x, 2*max(y, abs(x)))")]
    [InlineData("minimize", "abs(x)^2 + sqrt(abs(y) + 1)")]
    [InlineData("minimize", "exp(max(x, y)) + 2^max(x, y) + max(x, y)^3")]
    [InlineData("minimize", "min(0, x)^2")]
    [InlineData("minimize", "down*min(x, y) - min(x, 1)/up")]
    [InlineData("minimize", "(1 + y^2) * abs(x) * max(0, y)")]
    [InlineData("minimize", "x*min(up, 3) - abs(down)")]
    [InlineData("maximize", "min(x, y) - abs(x)")]
    [InlineData("maximize", "1/(1 + abs(x))")]
    [InlineData("satisfy", "abs(x) <= min(y, 2)")]
    [InlineData("satisfy", "x == abs(down)")]
    public void A_use_that_a_slack_makes_exact_is_accepted(string goal, string text) =>
        Assert.Single(GameReader.Parse(Sample.Static(goal, text)).Players[0].Preferences[0].Terms);

    [Theory]
    [InlineData("maximize", "1 + abs(x)", "Column 5: 'abs' cannot be made exact here: it is pushed up")]
    [InlineData("minimize", "min(x, y)", "'min' cannot be made exact here: it is pushed down")]
    [InlineData("minimize", "down*max(x, y)", "pushed up")]
    [InlineData("minimize", "max(x, 0) - max(y, 0)", "Column 13")]
    [InlineData("minimize", "max(0, min(x, y))", "Column 8: 'min'")]
    [InlineData("minimize", "y*abs(x)", "sign can change")]
    [InlineData("minimize", "max(x, y)^2", "both rise and fall")]
    [InlineData("minimize", "(abs(x) - 1)^2", "both rise and fall")]
    [InlineData("minimize", "0.5^abs(x)", "pushed up")]
    [InlineData("minimize", "abs(abs(x) - 1)", "inside an abs")]
    [InlineData("minimize", "sin(abs(x))", "periodic")]
    [InlineData("satisfy", "abs(x) >= 1", "pushed up")]
    [InlineData("satisfy", "1 <= abs(x) <= 2", "pushed up")]
    [InlineData("satisfy", "abs(x) == 1", "equality")]
    [InlineData("satisfy", "0*abs(x) == y", "equality")]
    public void Any_other_use_is_refused_with_the_reason(string goal, string text, string reason) =>
        Assert.Contains(reason, Sample.OnlyFault(Sample.Static(goal, text)));

    [Fact]
    public void A_weight_for_each_step_must_keep_its_sign()
    {
        var game = Sample.RoadWith("2*(py - lane)^2", "lane*abs(py)");
        GameReader.Parse(game.Replace("[1, 2, 3]", "[0, 0, 1]"));
        Assert.Contains("sign can change", Sample.OnlyFault(game.Replace("[1, 2, 3]", "[1, -1, 1]")));
    }

    [Fact]
    public void In_every_accepted_random_expression_the_play_of_a_slack_gains_nothing()
    {
        var random = new Random(11);
        var withPlay = 0;
        for (var trial = 0; trial < 3000; trial++)
        {
            var text = RandomExpression(random, depth: 4);
            if (Record.Exception(() => GameReader.Parse(Sample.Static("minimize", text))) is InvalidDocumentException)
            {
                continue;
            }

            var game = GameReader.Parse(Sample.Static("minimize", text));
            for (var point = 0; point < 5; point++)
            {
                var (x, y) = (6 * random.NextDouble() - 3, 6 * random.NextDouble() - 3);
                var exact = Evaluation.OfPreference(game, x, y);
                var relaxed = Evaluation.OfPreference(game, x, y, play: () => 3 * random.NextDouble());
                Assert.False(relaxed < exact - 1e-9 * (1 + Math.Abs(exact)), $"{text} at x = {x}, y = {y}");
                withPlay += relaxed > exact ? 1 : 0;
            }
        }

        Assert.InRange(withPlay, 500, int.MaxValue);
    }

    private static string RandomExpression(Random random, int depth)
    {
        string[] leaves = ["x", "y", "x", "y", "up", "down", "0", "1", "0.5"];
        string[] shapes =
        [
            "({0} + {1})", "({0} - {1})", "({0} * {1})", "({0} / {1})", "({0})^2", "({0})^3", "({0})^-1", "({0})^-2",
            "({0})^0.5", "({0})^({1})", "max({0}, {1})", "max(0, {0})", "min({0}, {1})", "min(0, {0})", "abs({0})",
            "exp({0})", "log({0})", "sqrt({0})", "tanh({0})", "cos({0})", "(-{0})",
        ];
        return depth == 0 || random.Next(4) == 0
            ? leaves[random.Next(leaves.Length)]
            : shapes[random.Next(shapes.Length)]
                .Replace("{0}", RandomExpression(random, depth - 1))
                .Replace("{1}", RandomExpression(random, depth - 1));
    }
}
