using System.CommandLine;
using Goop.Documents;
using Goop.Experiments;
using Goop.Games;
using GoopService.Commands.Text;

namespace GoopService.Commands;

/// <summary><c>goop validate</c>.</summary>
internal sealed class ValidateCommand : ToolCommand
{
    private readonly Argument<string> file = DocumentFile.NewArgument("The game, simulation, study or fit");

    public ValidateCommand()
        : base("validate", "List every fault in a document, without solving it")
    {
        Add(file);
    }

    public override ExitCode Run(ParseResult arguments, Terminal terminal, CancellationToken cancellation)
    {
        var document = DocumentFile.Open(arguments.GetRequiredValue(file), terminal, cancellation);
        terminal.Print($"valid: {Describe(document)}.");
        return ExitCode.Success;
    }

    private static string Describe(DocumentFile document)
    {
        if (document.Has("players") || !document.Has("game"))
        {
            return Describe(document.Read(GameReader.Parse));
        }

        if (document.Has("steps"))
        {
            var simulation = document.Read(SimulationReader.Parse);
            return $"a simulation that drives {Format.Count(simulation.Steps, "step")} of {Describe(simulation.Game)}";
        }

        if (document.Has("observed") || document.Has("fit") || document.Has("reorder"))
        {
            var fit = document.Read(FitReader.Parse);
            return $"a fit that tries {Format.Count(fit.Count, "order")} of {Describe(fit.Game)}";
        }

        var study = document.Read(StudyReader.Parse);
        return $"a study with {Format.Count(study.Count, "instance")} of {Describe(study.Game)}";
    }

    private static string Describe(Game game) => $"a game of {Format.Count(game.Players.Count, "player")}"
        + (game.Horizon > 0 ? $" over {Format.Count(game.Horizon, "step")}" : "");
}
