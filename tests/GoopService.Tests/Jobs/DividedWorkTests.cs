using System.Text;
using Goop;
using Goop.Results;
using GoopService.Jobs;
using GoopService.Jobs.Kinds;

namespace GoopService.Tests.Jobs;

public sealed class DividedWorkTests
{
    [Theory]
    [InlineData(nameof(JobKind.Study))]
    [InlineData(nameof(JobKind.Fit))]
    public void Instances_AreSolvedInTheWorkersContext(string kind)
    {
        var request = kind == nameof(JobKind.Fit) ? Requests.Fit() : Requests.Study(instances: 2);
        var bytes = Encoding.UTF8.GetBytes(request.ToJsonString());
        var work = (DividedWork)Work.Read(Enum.Parse<JobKind>(kind), bytes, new());
        var phases = new List<string>();
        var context = new SolveContext { OnProgress = progress => phases.Add(progress.Phase) };
        var solver = new GameSolver();

        var rows = Enumerable.Range(0, work.Instances)
            .Select(index => work.RunInstance(index, solver, context, default)!);

        Assert.Equal(SolveStatus.Solved, work.Conclude([.. rows]).Status);
        Assert.Contains("certify", phases);
    }
}
