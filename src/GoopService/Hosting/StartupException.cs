namespace GoopService.Hosting;

/// <summary>A reason not to start that the operator can remove. It is printed without a stack trace.</summary>
internal sealed class StartupException(string message) : Exception(message);
