using Goop.Documents;
using Goop.Equations;
using Goop.Methods.Nested;
using Goop.Numerics;
using Goop.Numerics.Complementarity;

namespace Goop.Tests.Transcription;

/// <summary>
/// One player chooses x ≥ 1 to minimize x², then x³, then x. With scales s and t on the inner costs:
/// <code>
/// level 1   multiplier a         L₁ = s x² − a (x − 1)
///           adds                 2 s x − a = 0,   a ≥ 0,   σ − a (x − 1) ≥ 0
/// level 2   multipliers b c d e  L₂ = t x³ − b (x − 1) − c (2 s x − a) − d a − e (σ − a (x − 1))
///           adds                 3 t x² − b − 2 s c + e a = 0,   c − d + e (x − 1) = 0,   b, d, e ≥ 0,
///                                σ − b (x − 1) − d a − e (σ − a (x − 1)) ≥ 0
/// </code>
/// </summary>
public class NestedSystemTests
{
    private const string ThreeLevels = """
        { "players": [{ "name": "p", "variables": ["x"], "constraints": ["x >= 1"],
          "preferences": [{ "minimize": "x^2" }, { "minimize": "x^3" }, { "minimize": "x" }] }] }
        """;

    private const string Vehicle = """
        "dynamics": "doubleIntegrator", "initialState": { "px": 0, "py": 0, "vx": 5, "vy": 0 },
        "constraints": ["-3 <= ax <= 3", "-3 <= ay <= 3", "-6.5 <= py <= 6.5"]
        """;

    private const string Goal = """{ "satisfy": "px >= 56", "at": "final" }""";
    private const string Limit = """{ "satisfy": ["-5.6 <= vx <= 5.6", "-5.6 <= vy <= 5.6"] }""";
    private const string Effort = """{ "minimize": "ax^2 + ay^2" }""";

    private const string Highway = $$"""
        { "horizon": 10, "dt": 0.5, "minDistance": 5.6, "players": [
          { "name": "ambulance", {{Vehicle}}, "preferences": [{{Goal}}, {{Limit}}, {{Effort}}] },
          { "name": "car1", {{Vehicle}}, "preferences": [{{Limit}}, {{Goal}}, {{Effort}}] },
          { "name": "car2", {{Vehicle}}, "preferences": [{{Limit}}, {{Goal}}, {{Effort}}] }] }
        """;

    [Fact]
    public void Three_levels_give_the_rows_worked_out_above()
    {
        var game = GameReader.Parse(ThreeLevels);
        var model = ModelBuilder.Build(game, new(game), CompileBudget.Unlimited);
        var system = new NestedSystem(model);
        var (x, a, b, c, d, e) = (1.7, 0.3, 0.5, -1.1, 1.3, 1.9);
        var (sigma, s, t) = (0.01, 0.7, 0.2);
        var inputs = new double[system.InputCount];
        model.Inputs.WriteData(game, new(game), inputs);
        (inputs[system.Sigma], inputs[system.Scales[0][0]], inputs[system.Scales[0][1]]) = (sigma, s, t);
        var evaluator = new Evaluator(system.Problem);
        evaluator.Load(inputs);
        evaluator.MoveTo([x, a, b, c, d, e]);

        var firstGap = sigma - (a * (x - 1));
        (NestedRowKind Kind, bool IsEquality, double Value)[] expected =
        [
            (NestedRowKind.Original, false, x - 1),
            (NestedRowKind.Stationarity, true, (2 * s * x) - a),
            (NestedRowKind.Sign, false, a),
            (NestedRowKind.Gap, false, firstGap),
            (NestedRowKind.Stationarity, true, (3 * t * x * x) - b - (2 * s * c) + (e * a)),
            (NestedRowKind.Stationarity, true, c - d + (e * (x - 1))),
            (NestedRowKind.Sign, false, b),
            (NestedRowKind.Sign, false, d),
            (NestedRowKind.Sign, false, e),
            (NestedRowKind.Gap, false, sigma - (b * (x - 1)) - (d * a) - (e * firstGap)),
        ];
        Assert.Equal(6, system.Problem.VariableCount);
        Assert.Equal(
            expected.Select(row => (row.Kind, row.IsEquality)), system.Rows.Select(row => (row.Kind, row.IsEquality)));
        Assert.All(expected, (row, r) => Assert.Equal(row.Value, evaluator.Values[r], 1e-12));
        Assert.Equal(-x, evaluator.Values[expected.Length]);
    }

    [Fact]
    public void Each_inner_level_has_its_own_multiplier_for_a_shared_row()
    {
        var system = Transcribe("""
            { "sharedConstraints": ["deep.x + flat.y <= 1"],
              "players": [
                { "name": "deep", "variables": ["x"],
                  "preferences": [{ "maximize": "x" }, { "minimize": "x^2" }, { "minimize": "x" }] },
                { "name": "flat", "variables": ["y"], "preferences": [{ "maximize": "y" }] }] }
            """);

        var shared = Assert.Single(system.Rows.Index(), row => row.Item.Owner == NashProblem.Shared).Index;
        Assert.Equal(
            [(0, 0), (0, 1)],
            system.Induced.Where(primal => primal.Row == shared).Select(primal => (primal.Player, primal.Level)));
        Assert.DoesNotContain(system.Induced, primal => primal.Player == 1);
    }

    [Theory]
    [InlineData(ThreeLevels, 16)]
    [InlineData(Highway, 5058)]
    public void The_size_that_is_promised_is_the_size_that_is_built(string document, int unknowns)
    {
        Assert.Equal(unknowns, Transcribe(document).Unknowns);
        Assert.Equal(unknowns, GameSizes.Of(GameReader.Parse(document)).Nested);
    }

    private static NestedSystem Transcribe(string document)
    {
        var game = GameReader.Parse(document);
        return new(ModelBuilder.Build(game, new(game), CompileBudget.Unlimited));
    }
}
