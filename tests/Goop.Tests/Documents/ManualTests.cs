using System.Text.RegularExpressions;
using Goop.Experiments;
using Goop.Results;
using Goop.Tests.Solving;

namespace Goop.Tests.Documents;

/// <summary>The requests printed in the docs give what the docs say.</summary>
public partial class ManualTests
{
    [Fact]
    public void The_bakery_keeps_its_promise()
    {
        var result = Solves.Solved(Request("games", 0), SolveMethod.Auto);
        Solves.AssertNear([5, 3], result.Player("bakery").Variables.Values, 1e-4);
    }

    [Fact]
    public void The_bakery_and_the_cafe_split_what_is_left_of_the_oven()
    {
        var result = Solves.Solved(Request("games", 1), SolveMethod.Auto);
        Solves.AssertNear([5, 2, 2], result.Players.SelectMany(player => player.Variables.Values), 1e-4);
    }

    [Fact]
    public void The_courier_speeds_to_be_on_time_and_can_pass_on_either_side()
    {
        var result = Solves.Run(Request("games", 2), new SolverOptions { Starts = 8 }).Expect(SolveStatus.Solved);
        Solves.AssertNear([0, 8], result.Player("courier").Values().Take(2), 1e-3);
        var sides = result.Alternatives.Select(alternative => alternative.Players).Prepend(result.Players)
            .Select(players => Math.Sign(players[0].States["py"][4]));
        Assert.Equal([-1, 1], sides.Distinct().Order());
    }

    [Fact]
    public void The_two_firms_each_sell_all_that_they_may()
    {
        var result = Solves.Solved(Request("modelling", 0), SolveMethod.Auto);
        Solves.AssertNear([300, 300], result.Players.Select(firm => firm.Controls["q"].Sum()), 1e-3);
        Assert.Equal(660 - 300, result.Outputs!["price"].Values.Sum(), 1e-3);
    }

    [Fact]
    public void The_cart_sets_off_early()
    {
        var result = SimulationReader.Parse(Request("experiments", 0)).Run(Solves.Solver);
        Solves.AssertNear([0, 1, 3, 5, 7, 7], result.Players[0].States["x"], 1e-3);
    }

    [Fact]
    public void The_study_gives_its_table()
    {
        var study = StudyReader.Parse(Request("experiments", 1));
        var rows = Enumerable.Range(0, study.Count).Select(index => study.RunInstance(index, Solves.Solver));
        var gaps = study.Summarize(rows).Baselines.SelectMany(baseline => baseline.Gaps);
        Solves.AssertNear([10.50, -11.34, 5.47, -7.59, 0, 0], gaps.Select(gap => gap.Mean), 0.005);
    }

    internal static string Request(string page, int index)
    {
        var text = File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "docs", page + ".md"));
        return JsonBlock().Matches(text)[index].Groups[1].Value;
    }

    [GeneratedRegex(@"```(?:json|yaml)\s(.*?)```", RegexOptions.Singleline)]
    private static partial Regex JsonBlock();
}
