using System.CommandLine;
using Goop.Documents;
using GoopService.Api;
using GoopService.Commands.Text;

namespace GoopService.Commands;

/// <summary><c>goop examples</c>.</summary>
internal sealed class ExamplesCommand : ToolCommand
{
    private readonly Argument<string?> name = new("name")
    {
        Description = "The example to print, as in: goop examples highway | goop solve -",
        Arity = ArgumentArity.ZeroOrOne,
    };

    public ExamplesCommand()
        : base("examples", "List the example games, or print one")
    {
        Add(name);
    }

    public override ExitCode Run(ParseResult arguments, Terminal terminal, CancellationToken cancellation)
    {
        if (arguments.GetValue(name) is not { } wanted)
        {
            var rows = Examples.All.Select(each => new[] { each.Name, each.Description });
            terminal.Print(TextTable.Lines([new("Name"), new("What happens")], rows));
            return ExitCode.Success;
        }

        var hint = Spelling.Hint(wanted, Examples.All.Select(each => each.Name));
        var example = Examples.Find(wanted) ?? throw new CommandException(
            ExitCode.WrongArguments, $"There is no example {Spelling.Quote(wanted)}.{hint}");
        terminal.Output.Write(example.Document);
        return ExitCode.Success;
    }
}
