namespace GoopService.Commands;

/// <summary>How the tool ends. Scripts depend on these numbers.</summary>
internal enum ExitCode
{
    Success = 0,

    /// <summary>A file cannot be read or written, or the service cannot start.</summary>
    Failure = 1,

    WrongArguments = 2,
    WrongDocument = 3,
    Unsolved = 4,

    /// <summary>What a shell reports after SIGINT.</summary>
    Interrupted = 130,
}
