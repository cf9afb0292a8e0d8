using System.CommandLine;
using Goop;
using Goop.Experiments;
using GoopService.Commands.Text;

namespace GoopService.Commands;

/// <summary><c>goop study</c>.</summary>
internal sealed class StudyCommand()
    : JobCommand("study", "Solve many instances of a game, on all cores", "The study", "a row for each instance")
{
    protected override Report Run(
        DocumentFile document, ParseResult arguments, ProgressLine progress, CancellationToken cancellation)
    {
        var study = document.Read(StudyReader.Parse);
        var solver = new GameSolver();
        var result = study.Summarize(Instances.Run(
            study.Count, "instance", index => study.RunInstance(index, solver, cancellation), progress, cancellation));
        return new(result.Status, result.Message, result, StudyTables.Of(result), () => ResultCsv.Table(result));
    }
}
