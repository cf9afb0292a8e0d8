using GoopService.Commands;
using GoopService.Hosting;

if (CommandTree.Handles(args))
{
    return await CommandTree.RunAsync(args, Terminal.OfProcess());
}

if (CommandLine.Answer(args) is var (text, exitCode))
{
    await (exitCode == 0 ? Console.Out : Console.Error).WriteLineAsync(text);
    return exitCode;
}

try
{
    // Settings are read once, so the working directory, which may be huge, need not be watched for changes.
    var builder = WebApplication.CreateBuilder(["--hostBuilder:reloadConfigOnChange=false", .. args]);
    await builder.BuildService().RunAsync();
    return 0;
}
catch (OperationCanceledException)
{
    // It was told to stop before it had started.
    return 0;
}
catch (Exception error) when (StartupException.IsForTheOperator(error))
{
    await Console.Error.WriteLineAsync($"goop cannot start. {error.Message}");
    return (int)ExitCode.Failure;
}
