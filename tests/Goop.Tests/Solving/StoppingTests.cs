using Goop.Documents;
using Goop.Results;
using Goop.Tests.Documents;

namespace Goop.Tests.Solving;

/// <summary>Time limits and cancelling. The tests stop a solve from its own callbacks, so none races a clock.</summary>
public class StoppingTests
{
    private static readonly string Highway = Sample.Example("highway");

    [Theory]
    [InlineData("start")]
    [InlineData("stage")]
    [InlineData("certify")]
    [InlineData("anneal")]
    public void Cancelling_keeps_the_best_point_so_far(string phase)
    {
        using var cancellation = new CancellationTokenSource();
        int? iterations = null;
        var context = When(phase, progress =>
        {
            iterations ??= progress.Iteration;
            cancellation.Cancel();
        });

        var result = Solves.Run(Highway, new() { Method = SolveMethod.Nested }, context, cancellation.Token);
        result.Expect(SolveStatus.Cancelled);
        Assert.InRange(result.Statistics.Iterations, iterations!.Value, iterations.Value + 1);
        Assert.Equal(3, result.Players.Count);
        Assert.All(result.Players.SelectMany(player => player.Values()), value => Assert.True(double.IsFinite(value)));
    }

    [Fact]
    public void A_warm_solve_that_is_stopped_gives_a_plan_that_is_feasible_from_the_new_state()
    {
        using var cancellation = new CancellationTokenSource();
        var staged = new SolverOptions { Method = SolveMethod.Staged };
        var earlier = Solves.Run(Car(py: 0), staged).Players;
        var context = When("stage", _ => cancellation.Cancel()) with { WarmStart = new(earlier) };
        var result = Solves.Run(Car(py: 0.3), staged, context, cancellation.Token).Expect(SolveStatus.Cancelled);
        Assert.InRange(result.Residuals.Feasibility, 0, 1e-9);
        Solves.AssertNear(earlier[0].Controls["steer"], result.Players[0].Controls["steer"], 1e-9);

        static string Car(double py) => $$"""
            { "horizon": 20, "dt": 0.2, "players": [{ "name": "car", "dynamics": "bicycle",
              "initialState": { "px": 0, "py": {{py}}, "v": 5, "heading": 0 }, "constraints": ["-4 <= py <= 4"],
              "preferences": [{ "minimize": "(py - 2)^2 + a^2 + 10 * steer^2" }] }] }
            """;
    }

    [Fact]
    public void Cancelling_holds_during_compilation_and_spoils_no_later_solve()
    {
        using var cancellation = new CancellationTokenSource();
        var (solver, game) = (new GameSolver(), LongHighway(new() { Method = SolveMethod.Weighted }));
        var result = solver.Solve(game, When("compile", _ => cancellation.Cancel()), cancellation.Token);
        Assert.Empty(result.Expect(SolveStatus.Cancelled).Players);
        solver.Solve(game).Expect(SolveStatus.Converged);
    }

    [Fact]
    public void The_time_limit_holds_during_compilation()
    {
        var result = new GameSolver().Solve(LongHighway(new() { TimeLimit = 1e-9 }));
        Assert.Empty(result.Expect(SolveStatus.TimeLimit).Players);
        Assert.Contains("timeLimit", result.Message);
    }

    [Fact]
    public void The_time_limit_keeps_the_best_point_so_far()
    {
        var known = KnownGame.All["basics/full-throttle"];
        known.Check(Solves.Run(known.Document, SolveMethod.Staged));

        var options = new SolverOptions { Method = SolveMethod.Staged, TimeLimit = 0.5 };
        var result = Solves.Run(known.Document, options, When("start", _ => Thread.Sleep(600)));
        Assert.Equal(5, result.Expect(SolveStatus.TimeLimit).Player("a").States["px"].Length);
        Assert.Contains("timeLimit", result.Message);
    }

    [Fact]
    public void Progress_passes_through_the_phases_and_never_falls()
    {
        var reports = new List<SolveProgress>();
        Solves.Run(Highway, new() { Method = SolveMethod.Nested }, new() { OnProgress = reports.Add });
        Assert.Equal(
            ["anneal", "certify", "compile", "stage", "start"],
            reports.Select(report => report.Phase).Distinct().Order());
        Assert.Equal(reports.OrderBy(report => report.Fraction).ThenBy(report => report.Iteration), reports);
        Assert.All(reports, report => Assert.InRange(report.Fraction, 0, 1));
    }

    private static Games.Game LongHighway(SolverOptions options) =>
        GameReader.Parse(Sample.Edited(Highway, game => game["horizon"] = 40)) with { Options = options };

    private static SolveContext When(string phase, Action<SolveProgress> act) => new()
    {
        OnProgress = progress =>
        {
            if (progress.Phase == phase)
            {
                act(progress);
            }
        },
    };
}
