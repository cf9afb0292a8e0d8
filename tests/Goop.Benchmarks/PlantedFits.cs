using System.Text.Json;
using System.Text.Json.Nodes;
using Goop.Documents;
using Goop.Experiments;
using Goop.Results;
using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace Goop.Benchmarks;

/// <summary>
/// Highways on which the ambulance has a random order and a goal that it cannot reach within the speed limit. The fit
/// sees the positions of all vehicles, and is told neither.
/// </summary>
internal static class PlantedFits
{
    private static readonly int[] GoalRange = [35, 65];

    public static void Run(int count)
    {
        Console.WriteLine($"{"noise",6}{"first",7}{"tied",6}{"missed",8}{"plausible",11}{"determined",12}"
            + $"{"largest error",15}");
        foreach (var noise in (double[])[0.05, 0])
        {
            var solver = new GameSolver();
            var runs = Enumerable.Range(0, count).Select(seed => Recover(solver, new Random(seed), noise)).ToList();
            var errors = runs.Select(run => run.Error).OfType<double>().ToList();
            Console.WriteLine($"{noise,6}{runs.Count(run => run.Rank == 0),7}"
                + $"{runs.Count(run => run.Rank > 0 && run.IsPlausible),6}{runs.Count(run => !run.IsPlausible),8}"
                + $"{runs.Average(run => run.Plausible),11:f1}{errors.Count,12}{errors.DefaultIfEmpty().Max(),15:e1}");
        }
    }

    private static Recovery Recover(GameSolver solver, Random random, double noise)
    {
        var game = JsonSerializer.SerializeToNode(Families.Highway().Draw(random))!;
        var written = game["players"]![0]!["preferences"]!.AsArray();
        written[0]!["satisfy"] = "px >= goal";
        foreach (var (preference, name) in written.Zip(["goal", "speed limit", "effort"]))
        {
            preference!["name"] = name;
        }

        game["parameters"]!["goal"] = 50;
        var (truth, goal) = (game.DeepClone(), ContinuousUniform.Sample(random, 40, 60));
        var order = Combinatorics.GeneratePermutation(written.Count, random).Select(i => written[i]!).ToList();
        truth["players"]![0]!["preferences"] = new JsonArray([.. order.Select(preference => preference.DeepClone())]);
        truth["parameters"]!["goal"] = goal;
        var seen = solver.Solve(GameReader.Parse(truth.ToJsonString()));
        if (seen.Status != SolveStatus.Solved)
        {
            throw new InvalidOperationException($"A planted highway has no answer. {seen.Message}");
        }

        var observed = seen.Players.SelectMany(_ => (string[])["px", "py"], (player, axis) => (player, axis))
            .ToDictionary(
                each => $"{each.player.Name}.{each.axis}",
                each => each.player.States[each.axis][1..].Select(x => x + Normal.Sample(random, 0, noise)).ToList());
        var (ambulance, fit) = (seen.Players[0].Name, new { goal = GoalRange });
        var request = JsonSerializer.Serialize(new { game, observed, fit, reorder = ambulance });
        var orders = FitReader.Parse(request).Run(solver).Orders;
        var (rank, found) = orders.Index().Single(entry =>
            entry.Item.Preferences[ambulance].SequenceEqual(order.Select(preference => (string)preference["name"]!)));
        var error = found.Undetermined.Count == 0 ? Math.Abs(found.Parameters["goal"] - goal) : (double?)null;
        return new(rank, found.Plausible, orders.Count(other => other.Plausible), error);
    }

    /// <param name="Rank">Of the true order, from 0.</param>
    /// <param name="Plausible">How many orders are first, or tied for first.</param>
    /// <param name="Error">In the goal under the true order; null if the fit says that it is not determined.</param>
    private sealed record Recovery(int Rank, bool IsPlausible, int Plausible, double? Error);
}
