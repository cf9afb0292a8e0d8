using System.Text;
using Goop.Documents;
using Goop.Experiments;
using Goop.Results;
using Goop.Tests.Documents;
using Goop.Tests.Solving;
using MathNet.Numerics.Statistics;

namespace Goop.Tests.Experiments;

/// <summary>Noisy loops, and experiments with relaxed answers.</summary>
public class NoiseTests
{
    [Fact]
    public void Disturbances_have_the_deviation_asked_for_and_follow_the_seed()
    {
        var disturbances = Disturbances(seed: 1);

        // Four standard errors of 2,000 draws.
        Assert.Equal(0, disturbances.Mean(), 0.045);
        Assert.Equal(0.5, disturbances.StandardDeviation(), 0.032);
        Assert.Equal(0, Correlation.Pearson(disturbances[1..], disturbances[..^1]), 0.09);
        Assert.Equal(disturbances, Disturbances(seed: 1));
        Assert.Empty(disturbances.Intersect(Disturbances(seed: 2)));
    }

    [Theory]
    [InlineData("""{ "x": 1 }""", "Did you mean 'cart.x'?")]
    [InlineData("""{ "cart.v": 1 }""", "'cart.v' is not a state")]
    [InlineData("""{ "cart.x": -1 }""", "a standard deviation of 0 or more")]
    [InlineData("0.01", "an object of states and standard deviations")]
    public void Wrong_noise_is_refused(string noise, string cause)
    {
        var request = $$"""{ "steps": 2, "noise": {{noise}}, "game": {{Scripted.Cart()}} }""";

        var (path, faults) = Assert.Single(
            Assert.Throws<InvalidDocumentException>(() => SimulationReader.Parse(request)).Errors);

        Assert.StartsWith("noise", path);
        Assert.Contains(cause, faults[0]);
    }

    [Fact]
    public void The_robot_of_the_manual_rounds_the_pillar_only_when_relaxed()
    {
        var request = ManualTests.Request("experiments", 2);

        var strict = SimulationReader.Parse(request.Replace("true", "false")).Run(Solves.Solver);
        var relaxed = SimulationReader.Parse(request).Run(Solves.Solver);

        Assert.Equal((SolveStatus.Infeasible, SolveStatus.Relaxed), (strict.Status, relaxed.Status));
        Assert.Equal(70, relaxed.Plans.Count);
        Assert.Equal(strict.Plans.Count, relaxed.Plans.First(plan => plan.Broken is not null).Step);
        Assert.All(relaxed.Plans.SelectMany(plan => plan.Broken ?? []), broken => Assert.InRange(broken.By, 0, 0.05));
        var robot = relaxed.Players[0];
        Assert.InRange(robot.Controls.Values.SelectMany(series => series).Max(Math.Abs), 0, 1 + 1e-6);
        Assert.True(robot.States["px"][^1] > 2, "It has left the pillar behind.");
    }

    [Fact]
    public void A_study_keeps_relaxed_instances_and_names_what_they_break()
    {
        var game = RelaxTests.Cart(0).Replace("\"dt\"", "\"solver\": { \"relax\": true }, \"dt\"");
        var study = StudyReader.Parse($$"""{ "cases": [{ "cart.x": 5 }, { "cart.x": 8 }], "game": {{game}} }""");

        var result = study.Summarize([study.RunInstance(0, Solves.Solver), study.RunInstance(1, Solves.Solver)]);

        Assert.Equal((SolveStatus.Relaxed, 1), (result.Status, result.Solved));
        Assert.Contains("Instance 1 breaks most: the constraint \"wall\" of cart at step 1 by 2", result.Message);
        Assert.Equal(23, result.Instances[1].Preferences[0].Value, 1e-4);
        Assert.Matches(
            @",broken,brokenBy\r?\n0,5,solved,.*,,\r?\n1,8,relaxed,.*,cart: wall,(2|1\.99999)",
            Encoding.UTF8.GetString(ResultCsv.Table(result)));
    }

    /// <summary>Each driven state, less where the plan put it.</summary>
    private static double[] Disturbances(int seed)
    {
        var simulation = SimulationReader.Parse(
            $$"""{ "steps": 2000, "seed": {{seed}}, "noise": { "cart.x": 0.5 }, "game": {{Scripted.Cart()}} }""");
        var result = simulation.Run((game, _) => Scripted.Answer(game, SolveStatus.Solved), null, null, default);
        var driven = result.Players[0].States["x"];
        return [.. result.Plans.Select(plan => driven[plan.Step] - plan.Players[0].States["x"][1])];
    }
}
