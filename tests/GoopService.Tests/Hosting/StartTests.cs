using System.Net;
using System.Net.Sockets;
using GoopService.Hosting;
using GoopService.Storage.Sqlite;

namespace GoopService.Tests.Hosting;

/// <summary>The command line, and what happens before the port opens.</summary>
public sealed class StartTests : ServiceTest
{
    [Theory]
    [InlineData("--help", 0, "Usage: goop")]
    [InlineData("--Goop:Workers 2 --version", 0, "1.")]
    [InlineData("slove game.json", 2, "Argument 1 is not a command")]
    [InlineData("--urls=http://localhost:1 --Goop:Workers", 2, "Argument 2 is not a setting")]
    public void Argument_ThatIsNoSetting_IsAnswered(string arguments, int exitCode, string words)
    {
        var answer = CommandLine.Answer(arguments.Split(' '));

        Assert.Equal(exitCode, answer?.ExitCode);
        Assert.Contains(words, answer?.Text);
    }

    [Fact]
    public void Settings_InEitherForm_StartTheService() =>
        Assert.Null(CommandLine.Answer(["--Goop:Workers", "2", "--urls=http://localhost:1", "Goop:WarmUp=false"]));

    [SkippableFact]
    public async Task WarmUp_LeavesNoJobMetricOrLogLine()
    {
        var service = await LaunchAsync("WarmUp=true");

        Assert.Empty(await service.Client.ListAsync());
        Assert.Equal(0, await service.Client.MetricAsync("goop_jobs_submitted_total"));
        Assert.DoesNotMatch("WRN|ERR|ended as", service.Process.Output);
        Expect.TinySolved(1, await service.Client.RunAsync(Requests.Tiny()));
        Assert.Equal(1, await service.Client.MetricAsync("goop_jobs_submitted_total"));
    }

    [SkippableFact]
    public async Task Sigterm_DuringTheWarmUp_EndsItCleanly()
    {
        Needs.Linux();
        using var process = new ChildProcess(ServiceProcess.Command(Store, "WarmUp=true"));
        await Eventually.HoldsAsync(() => File.Exists(Data[SqliteDatabase.FileName]));

        await process.SignalAsync("TERM");

        Assert.Equal(0, await process.ExitCodeAsync());
        Assert.DoesNotContain("   at ", process.Output);
    }

    [Fact]
    public async Task PortInUse_IsRefusedInOneLine_AndBeginsNoJob()
    {
        var first = Host("Workers=0");
        var id = await first.Client.SubmitAsync(Requests.Tiny());
        await first.DisposeAsync();
        using var taken = new TcpListener(IPAddress.Loopback, 0);
        taken.Start();
        var address = $"--urls=http://{taken.LocalEndpoint}";

        using var process = new ChildProcess([.. ServiceProcess.Command(Store), address]);

        Assert.Equal(1, await process.ExitCodeAsync());
        Assert.Contains("address already in use", process.Output);
        Assert.DoesNotContain("   at ", process.Output);
        Assert.Null((await Start("Workers=0").JobAsync(id))["startedAt"]);
    }
}
