using Goop.Documents;
using Goop.Tests.Solving;
using static Goop.Tests.Language.Written;

namespace Goop.Tests.Language;

public class ClauseTests
{
    private const string Data = """
        parameters: { n: 3, half: n/2, turn: 2*pi }
        data: { a: [5, 7, 11], order: [3, 1, 2], m: [[1, 2, 3], [4, 5, 6]], ragged: [[2], [1, 3]] }
        """;

    [Theory]
    [InlineData("sum(a[j] for j in 1..n)", 23)]
    [InlineData("sum(a) + max(m) - min(m[2])", 25)]
    [InlineData("sum(a*order)", 44)]
    [InlineData("sum(j for i in 1..n for j in 1..i)", 10)]
    [InlineData("sum(m[i, j]*m[i][j] for i in 1..2, j in 2..n)", 74)]
    [InlineData("sum(a[j + 1] - a[j] for j in 1..n-1)", 6)]
    [InlineData("a[order[1]] + sum(a[j] for j in ragged[2])", 27)]
    [InlineData("sum(1 for i in 1..n for j in 1..n if j > i) + sum(j for j in 1..n if j != 2)", 7)]
    [InlineData("sum(sum(i*j for j in 1..i) for i in 1..2)", 7)]
    [InlineData("sum(j for j in 2..1)", 0)]
    [InlineData("max(0, -a[j] for j in 1..n) + min(a[j] for j in 2..2)", 7)]
    [InlineData("norm(j for j in 3..4) + hypot(5, 12) + pos(-1) + pos(half)", 19.5)]
    [InlineData("cos(turn) + asin(1)/acos(0) + atan2(1, -1)/pi + cosh(1)^2 - sinh(1)^2", 3.75)]
    [InlineData("erf(0.5)", 0.5204998778130465)]
    public void An_expression_has_its_value(string expression, double value) =>
        Assert.Equal(value, ValueOf(Data, expression), 1e-12);

    [Theory]
    [InlineData("x[j + 1] >= 0 for j in 1..n", "4 is out of range: 'x' runs from 1 to 3. Here j = 3.")]
    [InlineData("x[0] >= 0", "index 0 is out of range")]
    [InlineData("x[1] >= m[2, 4]", "Column 14: The index 4 is out of range: 'm[2]' runs from 1 to 3")]
    [InlineData("x[half] >= 0", "whole number, and this is 1.5")]
    [InlineData("x[x[1]] >= 0", "cannot depend on a decision")]
    [InlineData("x[1, 1] >= 0", "one index too many")]
    [InlineData("x[j] >= 0", "'for j in 1..n'")]
    [InlineData("x[j] >= 0 for j in 1..count", "Column 23: Unknown name 'count'")]
    [InlineData("x[j] >= 0 for j in 1:n", "1..n")]
    [InlineData("x[j] >= 0 for j = 1..n", "Expected 'in'")]
    [InlineData("x[j] >= 0 for j in n", "runs over a range")]
    [InlineData("x(1) >= 0", "square brackets")]
    [InlineData("n[1] >= 0", "single number")]
    [InlineData("sum(a*x[j] for j in 1..n) <= 1", "'a' is a list of 3")]
    [InlineData("x >= m", "differ in size")]
    [InlineData("(x[j] for j in 1..n) >= 0", "A clause ends a whole relation")]
    [InlineData("max(x[j] for j in 1..0) <= 1", "nothing to choose")]
    [InlineData("o.y >= 0 for o in players", "'p' has no state, control, variable or other name 'y'")]
    [InlineData("total(x[1]) >= 0", "needs a game with a 'horizon'")]
    public void A_wrong_relation_gives_the_place_and_the_cause(string relation, string words) => AssertRefused(
        Data,
        $"variables: ['x[n]']\nconstraints: ['{relation}']\npreferences: [{{ minimize: sum(x) }}]",
        "players[0].constraints[0]",
        words);

    [Fact]
    public void Entries_are_named_in_results_guesses_and_prices()
    {
        var player = Solve(Data, """
            variables: ["x[2, 2]", "y[2]"]
            guess: { x: [[-1, 1], [1, -1]], "x[2, 2]": 1, y: -1 }
            constraints: ["y[j] <= -j for j in 1..2"]
            preferences: [{ minimize: "sum((x^2 - 4)^2) - sum(y)" }]
            """).Players[0];
        Assert.Equal(["x[1,1]", "x[1,2]", "x[2,1]", "x[2,2]", "y[1]", "y[2]"], player.Variables.Keys);
        Solves.AssertNear([-2, 2, 2, 2, -1, -2], player.Variables.Values, 1e-4);
        Assert.Equal("y[j] <= -j for j = 2", player.Preferences[0].Multipliers!.Constraints[1].Name);
    }

    [Fact]
    public void The_new_words_may_still_be_names()
    {
        var player = Solve("", """
            variables: [sum, prev, in, for, if, clock, total, players]
            preferences:
              - minimize: (sum - 1)^2 + (prev - 2)^2 + (in - for)^2 + (for - 3)^2 + if^2 + clock^2 + total^2 + players^2
            """).Players[0];
        Solves.AssertNear([1, 2, 3, 3, 0, 0, 0, 0], player.Variables.Values, 1e-5);
    }

    [Fact]
    public void A_game_with_clauses_gives_the_same_answer_as_the_game_written_out()
    {
        var random = new Random(14);
        for (var trial = 0; trial < 12; trial++)
        {
            var (withClauses, writtenOut) = Markets(random, firms: random.Next(1, 4), goods: random.Next(2, 5));
            var method = trial % 3 == 0 ? SolveMethod.Nested : SolveMethod.Staged;
            var (first, second) = (Solves.Solved(withClauses, method), Solves.Solved(writtenOut, method));
            Assert.Equal(GameSizes.Of(GameReader.Parse(writtenOut)), GameSizes.Of(GameReader.Parse(withClauses)));
            Solves.AssertNear(
                second.Players.SelectMany(firm => firm.Variables.Values.Concat(firm.Values())),
                first.Players.SelectMany(firm => firm.Variables.Values.Concat(firm.Values())),
                1e-4);
        }
    }

    /// <summary>Firms that sell several goods, with limits on each running sum of them.</summary>
    private static (string WithClauses, string WrittenOut) Markets(Random random, int firms, int goods)
    {
        var (each, all) = (Enumerable.Range(1, goods).ToList(), Enumerable.Range(1, firms).ToList());
        var (top, cap) = (each.ConvertAll(_ => random.Next(20, 40)), each.ConvertAll(j => j * random.Next(3, 9)));
        var (wish, costs) = (each.ConvertAll(_ => random.Next(1, 3)), all.ConvertAll(_ => random.Next(1, 9)));
        var withClauses = $$"""
            parameters: { n: {{goods}} }
            data: { top: [{{Join(top)}}], cap: [{{Join(cap)}}], wish: [{{Join(wish)}}] }
            players:
              - name: f1
                parameters: { cost: {{costs[0]}} }
                variables: ["x[n]"]
                constraints: [x >= 0, "sum(x[i] for i in 1..j) <= cap[j] for j in 1..n"]
                preferences:
                  - satisfy: x[j] >= wish[j] for j in 1..n
                  - maximize: (top[j] - cost - x[j] - 0.5*sum(o.x[j] for o in others))*x[j] for j in 1..n
            {{string.Concat(all.Skip(1).Select(Copy))}}
            """;
        string Copy(int f) => $"  - {{ name: f{f}, like: f1, parameters: {{ cost: {costs[f - 1]} }} }}\n";
        string Rivals(int firm, int j) => string.Concat(all.Where(f => f != firm).Select(f => $" - 0.5*f{f}.x{j}"));
        string Firm(int f) => $"""
              - name: f{f}
                variables: [{Join(each.Select(j => $"x{j}"))}]
                constraints: [{Join(each.Select(j => $"x{j} >= 0"))},
                  {Join(each.Select(j => $"{string.Join(" + ", each.Take(j).Select(i => $"x{i}"))} <= {cap[j - 1]}"))}]
                preferences:
                  - satisfy: [{Join(each.Select(j => $"x{j} >= {wish[j - 1]}"))}]
                  - maximize: [{Join(each.Select(j => $"({top[j - 1] - costs[f - 1]} - x{j}{Rivals(f, j)})*x{j}"))}]

            """;
        return (withClauses, "players:\n" + string.Concat(all.Select(Firm)));

        static string Join<T>(IEnumerable<T> items) => string.Join(", ", items);
    }
}
