using System.Text.Json;
using Goop.Results;
using Goop.Tests.Documents;
using MathNet.Numerics.LinearAlgebra;

namespace Goop.Tests.Solving;

/// <summary>Games whose answers linear algebra gives, each written in random units and about a random origin.</summary>
public class ExactOrderTests
{
    private const int Size = 4;

    private static readonly int[] Seeds = [.. Enumerable.Range(0, 8)];

    public static TheoryData<SolveMethod, int> Cases { get; } = new()
    {
        { SolveMethod.Staged, 0 }, { SolveMethod.Staged, 3 }, { SolveMethod.Nested, 0 }, { SolveMethod.Nested, 3 },
    };

    [Theory]
    [MemberData(nameof(Solves.OrderedMethods), MemberType = typeof(Solves))]
    public void The_bakery_keeps_its_promise_to_the_last_digits(SolveMethod method) => Solves.AssertNear(
        [5, 3], Solves.Solved(ManualTests.Request("games", 0), method).Players[0].Variables.Values, 1e-12);

    [Theory]
    [MemberData(nameof(Cases))]
    public void A_plane_that_touches_a_tilted_cylinder_leaves_only_its_axis(SolveMethod method, int orders) =>
        Assert.All(Seeds, seed =>
        {
            var game = new Writer(new(seed), players: 1, orders);
            var (shape, wanted) = (game.Rows(2), game.Numbers(Size));
            var slope = game.Numbers(2).Normalize(2);
            var disc = string.Join(" + ", shape.EnumerateRows().Select(row => $"({game.Affine(row, 0)})^2")) + " <= 1";
            object[] preferences = [new { maximize = game.Affine(slope * shape, 0) }, game.Nearest(0, wanted)];
            game.Add(0, [disc], preferences);
            game.Check(method, wanted + (shape.PseudoInverse() * (slope - (shape * wanted))));
        });

    [Theory]
    [MemberData(nameof(Cases))]
    public void Tasks_that_contradict_themselves_and_follow_each_other_are_fitted_in_turn(
        SolveMethod method, int orders) => Assert.All(Seeds, seed =>
        {
            // Each player wants one form at 1 and at 3, less twice a decision of the other. Taking turns may diverge.
            var game = new Writer(new(seed), players: 2, orders);
            var (system, side) = (Matrix<double>.Build.DenseIdentity(2 * Size), game.Numbers(2 * Size));
            for (var player = 0; player < 2; player++)
            {
                var (form, own) = (Vector<double>.Build.Dense(2 * Size), game.Numbers(Size));
                var (first, other) = (player * Size, (1 - player) * Size);
                var wanted = side.SubVector(first, Size);
                form.SetSubVector(first, Size, own);
                form[other] = 2;
                var task = new { minimize = $"({game.Affine(form, -1)})^2 + ({game.Affine(form, -3)})^2" };
                game.Add(player, [], [task, game.Nearest(player, wanted)]);
                var along = own / (own * own);
                system.SetColumn(other, first, Size, 2 * along);
                side.SetSubVector(first, Size, wanted + (along * (2 - (own * wanted))));
            }

            game.Check(method, system.Solve(side));
        });

    [Theory]
    [MemberData(nameof(Cases))]
    public void Needs_that_grow_with_what_others_take_are_covered_first(SolveMethod method, int orders) =>
        Assert.All(Seeds, seed =>
        {
            var game = new Writer(new(seed), players: 2, orders);
            var (needs, answer) = (1.5 + game.Numbers(2 * Size), Vector<double>.Build.Dense(2 * Size));
            for (var round = 0; round < 400; round++)
            {
                answer = needs.MapIndexed((j, need) => Math.Clamp(need + (0.8 * answer[Rival(j)]), 0, 6));
            }

            foreach (var own in Enumerable.Range(0, 2 * Size).Chunk(Size))
            {
                var wishes = own.Select(j =>
                    game.Affine(game.Axis(j) - (0.8 * game.Axis(Rival(j))), -needs[j]) + " >= 0");
                var total = game.Affine(own.Select(game.Axis).Aggregate((a, b) => a + b), 0);
                game.Add(
                    own[0] / Size,
                    [.. own.Select(j => $"0 <= {game.Affine(game.Axis(j), 0)} <= 6")],
                    [new { satisfy = wishes }, new { minimize = total }]);
            }

            game.Check(method, answer);

            static int Rival(int j) => (j + Size) % (2 * Size);
        });

    [Theory]
    [InlineData("\"minimize\": \"(px - 6)^2 + (py - 1)^2\"", 1e-16)]
    [InlineData("\"satisfy\": [\"px == 6\", \"py == 1\"]", 1e-9)]
    public void None_of_a_goal_is_given_up_for_effort_however_it_is_written(string goal, double most)
    {
        var robot = Solves.Solved($$"""
            { "horizon": 8, "dt": 0.5, "players": [{ "name": "a", "dynamics": "unicycle",
              "initialState": { "px": 0, "py": 0, "v": 1, "heading": 0 },
              "constraints": ["-2 <= a <= 2", "-1.5 <= omega <= 1.5"],
              "preferences": [{ {{goal}}, "at": "final" }, { "satisfy": "v <= 1.2" },
                { "minimize": "a^2 + omega^2" }] }] }
            """, SolveMethod.Staged);
        Assert.InRange(robot.Player("a").Values()[0], 0, most);
        Assert.Empty(robot.Warnings);
    }

    [Theory]
    [MemberData(nameof(Solves.OrderedMethods), MemberType = typeof(Solves))]
    public void A_tolerance_lets_the_levels_below_spend_just_that_much(SolveMethod method)
    {
        // Profit is at most 9, at x = b.y = 3. Spending 4 of it lets x fall to 1.
        var result = Solves.Solved("""
            { "players": [
              { "name": "a", "variables": ["x"],
                "preferences": [{ "maximize": "2*b.y*x - x^2", "tolerance": 4 }, { "minimize": "x" }] },
              { "name": "b", "variables": ["y"], "preferences": [{ "satisfy": "y >= 3" }, { "minimize": "y" }] }] }
            """, method);
        var (profit, size) = (result.Player("a").Preferences[0], result.Player("a").Preferences[1]);
        Solves.AssertNear([1, 5, 9], [result.Variable("a.x"), profit.Value, profit.Best!.Value], 1e-8);
        Assert.Null(size.Best);

        // x is 3 less the root of the tolerance.
        Assert.Equal(0.25, size.Multipliers!.Preferences[0].Value, 1e-8);
    }

    /// <summary>Writes a game in z as one in x, where z = x / unit − origin.</summary>
    private sealed class Writer(Random random, int players, int orders)
    {
        private readonly double[] units = [.. Enumerable.Range(0, players * Size)
            .Select(_ => Math.Pow(10, random.Next(-orders, orders + 1)))];

        private readonly double[] origins = [.. Enumerable.Range(0, players * Size)
            .Select(_ => 10.0 * random.Next(-orders, orders + 1))];

        private readonly List<object> written = [];

        public Vector<double> Numbers(int count) => Vector<double>.Build.Dense(
            count, _ => (random.Next(2) == 0 ? -1 : 1) * (0.5 + (1.5 * random.NextDouble())));

        public Matrix<double> Rows(int count) =>
            Matrix<double>.Build.DenseOfRowVectors(Enumerable.Range(0, count).Select(_ => Numbers(Size)));

        public Vector<double> Axis(int index) => Vector<double>.Build.Dense(units.Length, j => j == index ? 1 : 0);

        public string Affine(Vector<double> row, double constant) => string.Join(" + ", row
            .Select((slope, j) => $"{slope:r}*(p{j / Size}.x{j % Size}/{units[j]:r} - ({origins[j]}))")
            .Where((_, j) => row[j] != 0)
            .Append($"{constant:r}"));

        public object Nearest(int player, Vector<double> wanted) =>
            new { minimize = wanted.Select((z, j) => $"({Affine(Axis((player * Size) + j), -z)})^2").ToList() };

        public void Add(int player, string[] constraints, object[] preferences) => written.Add(new
        {
            name = $"p{player}",
            variables = Enumerable.Range(0, Size).Select(j => $"x{j}"),
            constraints,
            preferences,
        });

        public void Check(SolveMethod method, Vector<double> answer)
        {
            var result = Solves.Solved(JsonSerializer.Serialize(new { players = written }), method);
            var found = result.Players.SelectMany(player => player.Variables.Values);
            var errors = found.Select((x, j) => Math.Abs((x / units[j]) - origins[j] - answer[j]));
            Assert.True(errors.Max() <= 1e-7, $"Off by {errors.Max()}: {JsonSerializer.Serialize(written)}");
            Assert.All(result.Players.SelectMany(player => player.Preferences), level =>
                Assert.Equal(Proof.Global, level.Proof));
        }
    }
}
