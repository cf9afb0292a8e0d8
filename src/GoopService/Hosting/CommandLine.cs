using GoopService.Commands;

namespace GoopService.Hosting;

/// <summary>The service's arguments that are not settings. Configuration would skip them without a word.</summary>
internal static class CommandLine
{
    private static string Usage =>
        $"""
        goop solves games of ordered preference.

        Usage: goop COMMAND [--help]
               goop [--urls URL] [--Goop:SETTING VALUE]...

        {string.Join('\n', CommandTree.All().Select(command => $"  {command.Name,-10}{command.Description}"))}

        With no command it serves the viewer at / and the API at /swagger.

          --urls URL                  where to listen; http://localhost:5080 by default
          --Goop:Workers N            jobs solved at once; one for each core by default
          --Goop:DataDirectory PATH   where jobs are kept
          --Goop:ApiKeys:NAME KEY     ask every caller for a key
          --Goop:Nats:Url URL         join a cluster
          --version, --help

        Each setting is also an environment variable, as in Goop__Workers=4. docs/operations.md lists them all.
        """;

    /// <summary>What to print in place of starting, or null to start.</summary>
    public static (string Text, int ExitCode)? Answer(string[] arguments)
    {
        for (var index = 0; index < arguments.Length; index++)
        {
            switch (arguments[index])
            {
                case "--help" or "-h" or "-?":
                    return (Usage, 0);
                case "--version":
                    return (typeof(CommandLine).Assembly.GetName().Version!.ToString(3), 0);
                case var setting when setting.Contains('='):
                    break;
                case ['-', '-', ..] when index + 1 < arguments.Length:
                    index++;
                    break;
                default:
                    // It is not quoted, since it may be a key.
                    var expected = index == 0 ? "a command, nor a setting" : "a setting";
                    var fault = $"Argument {index + 1} is not {expected} with its value.";
                    return ($"{fault}\n\n{Usage}", (int)ExitCode.WrongArguments);
            }
        }

        return null;
    }
}
