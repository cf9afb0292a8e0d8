using System.CommandLine;
using Goop;
using Goop.Experiments;
using GoopService.Commands.Text;

namespace GoopService.Commands;

/// <summary><c>goop fit</c>.</summary>
internal sealed class FitCommand()
    : JobCommand("fit", "Learn parameters and orders from what was observed", "The fit", "the fitted trajectories")
{
    protected override Report Run(
        DocumentFile document, ParseResult arguments, ProgressLine progress, CancellationToken cancellation)
    {
        var fit = document.Read(FitReader.Parse);
        var solver = new GameSolver();
        var result = fit.Summarize(Instances.Run(
            fit.Count, "order", index => fit.RunOrder(index, solver, cancellation), progress, cancellation));
        return new(result.Status, result.Message, result, FitTables.Of(result), Csv) { Warnings = result.Warnings };

        byte[] Csv() => ResultCsv.Trajectories(fit.Game, result.Players, result.Outputs);
    }
}
