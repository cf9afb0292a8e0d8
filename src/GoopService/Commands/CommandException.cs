namespace GoopService.Commands;

/// <summary>Ends a command with lines for its user, and without a stack trace.</summary>
internal sealed class CommandException(ExitCode code, params IReadOnlyList<string> lines)
    : Exception(string.Join('\n', lines))
{
    public ExitCode Code => code;

    public IReadOnlyList<string> Lines => lines;
}
