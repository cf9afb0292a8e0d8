using Goop.Games;

namespace Goop.Benchmarks;

/// <summary>What the certificate and compilation add to a <c>staged</c> solve.</summary>
internal static class Costs
{
    public static Family[] Usual { get; } =
        [Families.Highway(), Families.Highway(50), Families.Intersection(), Families.Ladder(), Families.Swap()];

    public static void Run(int count)
    {
        Console.WriteLine($"{"",-22}{"ms",8}{"certified",12}{"first",8}{"failures",10}");
        foreach (var family in Usual)
        {
            var solver = new GameSolver();
            Measurement[][] rows = [.. family.Games(count).Select(game => Measure(solver, game))];
            var (repeat, certified, first) = (rows.Column(0), rows.Column(1), rows.Column(2));
            Console.WriteLine(
                $"{family.Name,-22}{repeat.Milliseconds(),8:f2}{certified.Over(repeat),12:f2}{first.Over(repeat),8:f1}"
                + $"{rows.SelectMany(row => row).Failures(),10}");
        }
    }

    public static void Repeat(int count)
    {
        var (solver, games) = (new GameSolver(), Families.Highway().Games(count));
        var runs = Enumerable.Repeat(games, 50)
            .SelectMany(all => all.Select(game => Measurement.Of(() => solver.Solve(game))))
            .ToList();
        Console.WriteLine($"{runs.Milliseconds():f2} ms, {runs.MicrosecondsPerIteration():f1} µs per iteration");
    }

    public static Game Certified(Game game) => game with { Options = game.Options with { Certify = true } };

    /// <summary>A repeat, a certified one and a first solve.</summary>
    private static Measurement[] Measure(GameSolver solver, Game game) => Measurement.InTurns(
        () => solver.Solve(game), () => solver.Solve(Certified(game)), () => new GameSolver().Solve(game));
}
