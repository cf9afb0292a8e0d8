using Goop.Documents;
using Goop.Games;
using Goop.Results;

namespace Goop.Benchmarks;

/// <summary>What ten sensitivities add to a <c>staged</c> solve, and how far they are from differences.</summary>
internal static class SensitivityCost
{
    private const int Count = 10;
    private const double Step = 1e-4;

    public static void Run(int count)
    {
        Console.WriteLine($"{"",-22}{"ms",8}{"added",8}{"uncertified",13}{"smooth",10}{"largest error",15}");
        foreach (var family in Costs.Usual)
        {
            var (solver, games) = (new GameSolver(), family.Games(count));
            Measurement[][] rows = [.. games.Select(game => Measure(solver, game))];
            var errors = games.SelectMany(game => Errors(solver, Costs.Certified(game))).ToList();
            var asked = count * Differentiated(games[0]).Options.Sensitivities.Count;
            Console.WriteLine(
                $"{family.Name,-22}{rows.Column(0).Milliseconds(),8:f2}{rows.Column(1).Over(rows.Column(0)) - 1,8:f2}"
                + $"{rows.Column(3).Over(rows.Column(2)) - 1,13:f2}{$"{errors.Count}/{asked}",10}"
                + $"{errors.DefaultIfEmpty(double.NaN).Max(),15:e1}");
        }
    }

    private static Measurement[] Measure(GameSolver solver, Game game)
    {
        Game[] variants = [Costs.Certified(game), Differentiated(Costs.Certified(game)), game, Differentiated(game)];
        return Measurement.InTurns([.. variants.Select(Func<SolveResult> (variant) => () => solver.Solve(variant))]);
    }

    /// <summary>By its first parameters and initial states. The intersection has only nine.</summary>
    private static Game Differentiated(Game game)
    {
        var states = game.Players
            .SelectMany(player => player.Dynamics.States, (player, state) => $"{player.Name}.{state}");
        string[] names = [.. game.Parameters.Select(parameter => parameter.Name).Concat(states).Take(Count)];
        return game with { Options = game.Options with { Sensitivities = names } };
    }

    /// <summary>For each smooth one, over all states, as a share of the largest difference or of 1.</summary>
    private static IEnumerable<double> Errors(GameSolver solver, Game game)
    {
        var answer = solver.Solve(Differentiated(game));
        var nearby = new SolveContext { WarmStart = new(answer.Players) };
        foreach (var sensitivity in answer.Sensitivities?.Where(each => each.Smooth) ?? [])
        {
            var factor = new Factors(game).Find(sensitivity.To, Console.Error.WriteLine)[0];
            double[] differences = [.. States(Step).Zip(States(-Step), (above, below) => (above - below) / (2 * Step))];
            var rates = sensitivity.Players.SelectMany(player => player.States.Values).SelectMany(series => series);
            yield return rates.Zip(differences, (rate, difference) => Math.Abs(rate - difference)).Max()
                / Math.Max(1, differences.Max(Math.Abs));

            IEnumerable<double> States(double change) => solver
                .Solve(Factor.Apply(game, [(factor, factor.Default + change)]), nearby)
                .Players.SelectMany(player => player.States.Values).SelectMany(series => series);
        }
    }
}
