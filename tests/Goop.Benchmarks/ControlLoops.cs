using Goop.Documents;
using Goop.Experiments;
using Goop.Games;
using Goop.Results;
using MathNet.Numerics.Statistics;

namespace Goop.Benchmarks;

/// <summary>What a warm start saves, and how the examples behave in a loop. The certificate is on.</summary>
internal static class ControlLoops
{
    private const int Steps = 40;
    private const int Runs = 3;

    public static void WarmStarts(int count)
    {
        Console.WriteLine($"{"warm over cold",-22}{"a tenth of a step",20}{"a step",10}{"failures",10}");
        foreach (var family in Costs.Usual)
        {
            var solver = new GameSolver();
            Measurement[][] rows = [.. family.Games(count).Select(game => Replan(solver, Costs.Certified(game)))];
            Console.WriteLine($"{family.Name,-22}{rows.Column(0).Over(rows.Column(1)),20:f2}"
                + $"{rows.Column(2).Over(rows.Column(3)),10:f2}{rows.SelectMany(row => row).Failures(),10}");
        }
    }

    /// <summary>Reads the folder <c>examples</c> of the working directory.</summary>
    public static void Examples()
    {
        Console.WriteLine($"{"",-18}{"staged, ms",12}{"auto over it",14}{"median plan",13}{"slowest",10}");
        foreach (var file in Directory.GetFiles("examples", "*.json").Order())
        {
            var (solver, game) = (new GameSolver(), GameReader.Parse(File.ReadAllText(file)));
            var staged = game with { Options = game.Options with { Method = SolveMethod.Staged } };
            var solves = Measurement.InTurns(() => solver.Solve(staged), () => solver.Solve(game));
            var plans = game.Horizon == 0 ? [] : PlanMilliseconds(solver, staged);
            Console.WriteLine($"{Path.GetFileNameWithoutExtension(file),-18}{1e3 * solves[0].Seconds,12:f2}"
                + $"{solves[1].Seconds / solves[0].Seconds,14:f1}{plans.Median(),13:f2}{plans.Maximum(),10:f2}");
        }
    }

    /// <summary>Each plan but the first, as the fastest of a few runs.</summary>
    private static double[] PlanMilliseconds(GameSolver solver, Game game)
    {
        var runs = Enumerable.Range(0, Runs).Select(_ => new Simulation(null, game, Steps).Run(solver)).ToList();
        return runs[0].Status == SolveStatus.Solved
            ? [.. Enumerable.Range(1, Steps - 1).Select(step => runs.Min(run => 1e3 * run.Plans[step].Seconds))]
            : throw new InvalidOperationException(runs[0].Message);
    }

    /// <summary>A tenth of a step later and a whole one, each warm and cold.</summary>
    private static Measurement[] Replan(GameSolver solver, Game game)
    {
        var plan = solver.Solve(game).Players;
        var (soon, later) = (After(game, plan, share: 0.1), After(game, plan, share: 1) with { ElapsedSteps = 1 });
        return Measurement.InTurns(
            () => solver.Solve(soon, new() { WarmStart = new(plan) }),
            () => solver.Solve(soon),
            () => solver.Solve(later, new() { WarmStart = new(plan, Shift: 1) }),
            () => solver.Solve(later));
    }

    /// <summary>The game from that share of the way to the plan's next states.</summary>
    private static Game After(Game game, IReadOnlyList<PlayerResult> plan, double share) => game with
    {
        Players = [.. game.Players.Zip(plan, (player, planned) => player with
        {
            InitialState = [.. player.Dynamics.States.Select(state =>
                double.Lerp(planned.States[state][0], planned.States[state][1], share))],
        })],
    };
}
