using System.CommandLine;

namespace GoopService.Commands;

/// <summary>One command of the tool. It refuses by throwing a <see cref="CommandException"/>.</summary>
internal abstract class ToolCommand(string name, string description) : Command(name, description)
{
    public abstract ExitCode Run(ParseResult arguments, Terminal terminal, CancellationToken cancellation);
}
