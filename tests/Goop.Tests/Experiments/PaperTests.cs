using Goop.Experiments;
using Goop.Results;
using Goop.Tests.Documents;
using Goop.Tests.Solving;

namespace Goop.Tests.Experiments;

/// <summary>The request files of examples/paper.</summary>
public class PaperTests
{
    [Fact]
    public void One_instance_of_each_highway_scenario_is_solved_and_a_weight_of_one_gives_up_the_goal()
    {
        var study = StudyReader.Parse(Sample.Example("paper/highway-study"));
        Assert.Equal(100, study.Count);
        Assert.All(Enumerable.Range(0, 10).Select(scenario => study.RunInstance(10 * scenario, Solves.Solver)), row =>
        {
            Assert.True(row.Status == SolveStatus.Solved, row.Message);
            Assert.All(row.Baselines, baseline => Assert.Equal(SolveStatus.Converged, baseline.Status));
            Assert.InRange(row.Baselines[0].Preferences[0].Value - row.Preferences[0].Value, 0.05, 0.3);
        });
    }

    [Fact]
    public void The_sweep_follows_its_closed_form()
    {
        var row = StudyReader.Parse(Sample.Example("paper/weight-sweep")).RunInstance(0, Solves.Solver);
        Assert.Equal(50, row.Baselines.Count);
        Assert.All(row.Baselines, baseline =>
            Assert.Equal(GoalGapOnAClearRoad(baseline.Alpha), baseline.Preferences[0].Gap!.Value, 1e-4));
    }

    [Fact]
    public void At_the_intersection_only_the_ambulance_speeds_and_both_arrive_unharmed()
    {
        var result = SimulationReader.Parse(Sample.Example("paper/intersection-loop")).Run(Solves.Solver);
        Assert.True(result.Status == SolveStatus.Solved, result.Message);
        Assert.Equal(15, result.Plans.Count);
        Assert.InRange(Traffic.LeastDistance(result.Players), 1.3 - 1e-6, 3);

        var (ambulance, car) = (result.Players[0].States, result.Players[1].States);
        Assert.InRange(ambulance["vx"].Max(), 1.7, 3);
        Assert.InRange(car["vy"].Max(), 1.4, 1.5 + 1e-4);
        Solves.AssertNear([6, 6], [ambulance["px"][^1], car["py"][^1]], 0.1);
    }

    // A unit of ax with n steps left adds 0.01 (n - 0.5) to the final px, and 0.1 n to the excess of speed. The
    // equilibrium takes the most there is, which is 2.
    private static double GoalGapOnAClearRoad(double alpha) => Enumerable.Range(1, 4).Sum(left =>
    {
        var reach = 0.01 * (left - 0.5);
        var push = Math.Min(2, ((alpha * alpha * reach) - (alpha * 0.1 * left)) / 2);
        return reach * (2 - push);
    });
}
