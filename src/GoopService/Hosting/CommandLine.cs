namespace GoopService.Hosting;

/// <summary>The arguments that are not settings. Configuration would skip them without a word.</summary>
internal static class CommandLine
{
    private const int Misuse = 2;

    private const string Usage =
        """
        goop serves a solver for games of ordered preference, with its viewer at / and its API at /swagger.

        Usage: goop [--urls URL] [--Goop:SETTING VALUE]...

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
                    return ($"Argument {index + 1} is not a setting with its value.\n\n{Usage}", Misuse);
            }
        }

        return null;
    }
}
