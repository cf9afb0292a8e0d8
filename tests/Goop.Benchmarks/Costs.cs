using Goop.Games;
using Goop.Results;

namespace Goop.Benchmarks;

/// <summary>What the certificate and compilation add to a <c>staged</c> solve, and what a warm start saves.</summary>
internal static class Costs
{
    public static Family[] Usual { get; } =
        [Families.Highway(), Families.Highway(50), Families.Intersection(), Families.Ladder(), Families.Swap()];

    public static void Run(int count)
    {
        Console.WriteLine(
            $"{"",-22}{"ms",8}{"certified",12}{"first",8}{"warm/cold",12}{"certified",12}{"failures",10}");
        foreach (var family in Usual)
        {
            var (solver, games) = (new GameSolver(), family.Games(count));
            var repeat = Measurement.Of(solver, games);
            var certified = Measurement.Of(solver, games.Select(Certified));
            Measurement[] first = [.. games.Select(game => Measurement.Of(() => new GameSolver().Solve(game)))];
            var (warm, cold) = OneStepLater(solver, games);
            var (warmCertified, coldCertified) = OneStepLater(solver, games.Select(Certified));
            Measurement[] all =
                [.. repeat, .. certified, .. first, .. warm, .. cold, .. warmCertified, .. coldCertified];
            Console.WriteLine(
                $"{family.Name,-22}{repeat.Milliseconds(),8:f2}{certified.Over(repeat),12:f2}{first.Over(repeat),8:f1}"
                + $"{warm.Over(cold),12:f2}{warmCertified.Over(coldCertified),12:f2}{all.Failures(),10}");
        }
    }

    public static void Repeat(int count)
    {
        var (solver, games) = (new GameSolver(), Families.Highway().Games(count));
        var runs = Measurement.Of(solver, Enumerable.Repeat(games, 50).SelectMany(all => all));
        Console.WriteLine($"{runs.Milliseconds():f2} ms, {runs.MicrosecondsPerIteration():f1} µs per iteration");
    }

    public static Game Certified(Game game) => game with { Options = game.Options with { Certify = true } };

    private static (List<Measurement> Warm, List<Measurement> Cold) OneStepLater(
        GameSolver solver, IEnumerable<Game> games)
    {
        var (warm, cold) = (new List<Measurement>(), new List<Measurement>());
        foreach (var game in games)
        {
            var plan = solver.Solve(game).Players;
            var later = game with { ElapsedSteps = 1, Players = [.. game.Players.Zip(plan, Advance)] };
            warm.Add(Measurement.Of(() => solver.Solve(later, new() { WarmStart = new(plan, Shift: 1) })));
            cold.Add(Measurement.Of(() => solver.Solve(later)));
        }

        return (warm, cold);
    }

    private static Player Advance(Player player, PlayerResult plan) =>
        player with { InitialState = [.. player.Dynamics.States.Select(state => plan.States[state][1])] };
}
