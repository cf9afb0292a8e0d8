using GoopService.Storage.Sqlite;
using Microsoft.Data.Sqlite;

namespace GoopService.Tests.Processes;

/// <summary>A real process on a data directory that it cannot, or must not, use.</summary>
public sealed class DiskTests : ServiceTest
{
    [SkippableFact]
    public async Task FullDisk_Gives503_AndLosesNothingThatWasAccepted()
    {
        var service = await LaunchOnOwnDiskAsync("size=32m");
        var client = service.Client;
        var accepted = new Dictionary<string, double> { [await client.SubmitAsync(Requests.Tiny(1))] = 1 };
        var ballast = $"/proc/{service.Process.Id}/root{Data["ballast"]}";
        using var filling = new ChildProcess(["dd", "if=/dev/zero", $"of={ballast}", "bs=64k", "count=1024"]);
        Assert.NotEqual(0, await filling.ExitCodeAsync());

        // Room that the database had already taken may hold a few more.
        var reply = await client.PostAsync("/v1/jobs", Requests.Tiny(2));
        while (reply.Status == Accepted && accepted.Count < 500)
        {
            accepted[reply.Json.Text("id")] = 2;
            reply = await client.PostAsync("/v1/jobs", Requests.Tiny(2));
        }

        Expect.Problem(ServiceUnavailable, reply);
        await Eventually.HoldsAsync(async () => (await client.GetAsync("/readyz")).Status == ServiceUnavailable);
        (await client.GetAsync("/healthz")).Expect(OK);
        Assert.Equal(accepted.Count, (await client.ListAsync()).Count);
        await service.Process.AwaitOutputAsync("disk is full");

        File.Delete(ballast);

        await client.ReadyAsync();
        await Expect.OneResultEachAsync(client, accepted);
    }

    [SkippableFact]
    public async Task ReadOnlyDisk_Gives503()
    {
        var service = await LaunchOnOwnDiskAsync("ro");

        var reply = await service.Client.PostAsync("/v1/jobs", Requests.Tiny());

        Expect.Problem(ServiceUnavailable, reply);
        Assert.Equal("2", reply.Headers["Retry-After"]);
        (await service.Client.GetAsync("/readyz")).Expect(ServiceUnavailable);
        (await service.Client.GetAsync("/healthz")).Expect(OK);
        await service.Process.AwaitOutputAsync("Read-only file system");
    }

    [Fact]
    public async Task NewerDatabase_IsRefusedUntouched()
    {
        var path = Data[SqliteDatabase.FileName];
        using (var newer = new SqliteSession(path, SqliteOpenMode.ReadWriteCreate))
        {
            newer.Execute("PRAGMA journal_mode = WAL; CREATE TABLE future (x); PRAGMA user_version = 99");
        }

        var before = await File.ReadAllBytesAsync(path);

        Assert.Contains("written by a newer version (storage format 99", await RefusalAsync());
        Assert.Equal(before, await File.ReadAllBytesAsync(path));
    }

    [Fact]
    public async Task FileThatIsNoDatabase_IsRefused()
    {
        await File.WriteAllTextAsync(Data[SqliteDatabase.FileName], new string('x', 1000));

        Assert.Contains("not a database", await RefusalAsync());
    }

    [Fact]
    public async Task SecondProcess_OnOneDirectory_IsRefused()
    {
        var first = Start();

        Assert.Contains("in use by another process", await RefusalAsync());
        Expect.TinySolved(1, await first.RunAsync(Requests.Tiny()));
    }

    private async Task<string> RefusalAsync()
    {
        using var process = new ChildProcess(ServiceProcess.Command(Store));
        Assert.Equal(1, await process.ExitCodeAsync());
        Assert.DoesNotContain("   at ", process.Output);
        return process.Output;
    }
}
