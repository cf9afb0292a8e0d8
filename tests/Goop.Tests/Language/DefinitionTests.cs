using System.Text.Json;
using Goop.Documents;
using Goop.Equations;
using Goop.Results;
using Goop.Tests.Documents;
using Goop.Tests.Solving;
using static Goop.Tests.Language.Written;

namespace Goop.Tests.Language;

public class DefinitionTests
{
    private const string Cournot = """
        parameters: { cost: 10 }
        define: { price: 100 - supply, supply: sum(p.q for p in players) }
        players:
          - name: a
            description: The others copy it.
            variables: [q]
            define: { profit: (price - cost)*q, lead: abs(q - b.q) + b.cost }
            constraints: [q >= 0]
            preferences: [{ maximise: profit }]
          - { name: b, like: a, parameters: { cost: 16 } }
          - { name: c, like: b, constraints: [0 <= q <= 6], define: { lead: null } }
        """;

    [Theory]
    [MemberData(nameof(Solves.OrderedMethods), MemberType = typeof(Solves))]
    public void Copies_keep_what_they_do_not_replace_and_report_their_outputs(SolveMethod method)
    {
        var result = Solves.Solved(Cournot, method);
        Solves.AssertNear([30, 24, 6], result.Players.Select(firm => firm.Variables["q"]), 1e-4);
        Assert.Equal(40, result.Outputs!["price"].Values[0], 1e-4);
        Assert.Equal(6 + 16, result.Player("a").Output("lead")[0], 1e-4);
        Assert.Equal(24 * 6, Assert.Single(result.Player("c").Outputs!).Value.Values[0], 1e-3);
    }

    [Fact]
    public void An_output_is_a_number_or_a_list_in_JSON_and_is_read_back()
    {
        var result = Solve("horizon: 2\ndt: 1\ndefine: { once: 3, each: 1/(t - 1) }", Idle);
        var json = JsonSerializer.Serialize(result, GoopJson.Options);
        Assert.Contains("\"outputs\":{\"once\":3,\"each\":[null,1]}", json);
        var read = JsonSerializer.Deserialize<SolveResult>(json, GoopJson.Options)!;
        Assert.Equal([double.NaN, 1], read.Outputs!["each"].Values);
        Assert.False(read.Outputs["once"].IsPerStep);
    }

    [Theory]
    [InlineData("sum(p.q for p in players)", "price", "define.supply", "cycle: price → supply → price")]
    [InlineData("100 - supply", "100 - q", "define.price", "as in 'a.q'")]
    [InlineData("in players", "in others", "define.supply", "'others' belongs in a player")]
    [InlineData("maximise: profit", "maximise: lead", "players[0].preferences[0].maximise", "In 'lead': 'abs'")]
    [InlineData("cost: 16", "cost: q", "players[1].parameters.cost", "under 'define'")]
    [InlineData("like: b", "like: d", "players[2].like", "No player before this one")]
    [InlineData("[0 <= q <= 6]", "[], variables: [r]", "players[0].define.profit", "copy that 'c' has")]
    public void A_mistake_is_reported_where_it_is_written(string plain, string wrong, string path, string words) =>
        Assert.Contains(words, Sample.Faults(Cournot.Replace(plain, wrong))[path][0]);

    [Fact]
    public void A_fault_that_copies_share_is_reported_once() =>
        Assert.Contains("Unknown name 'qq'", Sample.OnlyFault(Cournot.Replace("[q >= 0]", "[qq >= 0]")));

    [Fact]
    public void A_definition_with_a_kink_has_one_slack_for_all_its_uses()
    {
        var game = Game("", """
            variables: [x]
            define: { far: abs(x - 9) }
            constraints: [far <= j for j in 4..8]
            preferences: [{ minimize: x + 0.1*far }]
            """);
        Assert.Equal(5, Solves.Solved(game, SolveMethod.Nested).Variable("p.x"), 1e-5);
        Assert.Equal(2, Model(game).Variables.Count(variable => variable.Kind == VariableKind.Slack));
        Assert.Equal(1 + 5 + (2 * 3), GameSizes.Of(GameReader.Parse(game)).Weighted);
    }

    [Fact]
    public void Ten_times_the_entries_and_uses_of_a_definition_take_ten_times_the_work()
    {
        static long Items(int count) => Model(Game($"parameters: {{ n: {count} }}", """
            variables: ["x[n]"]
            define: { mean: sum(x)/n }
            preferences: [{ minimize: "sum(mean/j + x[j]^2 for j in 1..n)" }]
            """)).Graph.Budget.Used;

        Assert.InRange((double)Items(2_000) / Items(200), 8, 12);
    }

    [Fact]
    public void A_long_chain_of_definitions_is_solved_on_a_small_stack()
    {
        var chain = Enumerable.Range(1, 2_000).Select(i => $"d{i}: d{i + 1} + 1");
        var game = Game("", $"variables: [x]\ndefine: {{ {string.Join(", ", chain)}, d2001: x }}\n"
            + "preferences: [{ minimize: d1^2 }]");
        SolveResult? result = null;
        var thread = new Thread(() => result = Solves.Run(game, SolveMethod.Staged), 256 * 1024);
        thread.Start();
        thread.Join();
        Assert.Equal(-2_000, result!.Variable("p.x"), 1e-3);
    }

    [Fact]
    public void Other_numbers_in_data_tables_and_shapes_compile_nothing_anew()
    {
        static string Place(double a, double b) => Game(
            $$"""
            data: { w: [{{a}}, {{b}}] }
            tables: { f: { x: [0, 1, 2], y: [{{a}}, {{a}}, {{a}}] } }
            shapes: { wall: { box: [{{b}}, -9, 19, 9] }, post: { circle: [{{a}}, 50, 1] } }
            """,
            """
            variables: [px, py]
            guess: { px: -5 }
            constraints: ["distance(wall) >= w[1] + f(px)", distance(post) >= 0]
            preferences: [{ minimize: py^2 - px }]
            """);

        var solver = new GameSolver();
        foreach (var (a, b) in new[] { (1.0, 1.0), (0.0, 7.0), (2.5, 3.0) })
        {
            Assert.Equal(b - (2 * a), solver.Solve(GameReader.Parse(Place(a, b))).Variable("p.px"), 1e-4);
        }

        Assert.Equal(1, solver.CacheMisses);
    }
}
