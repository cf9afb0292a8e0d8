using GoopService.Storage.Sqlite;
using Microsoft.Data.Sqlite;

namespace GoopService.Tests.Storage;

/// <summary>Each released storage format has a dump in <c>Formats/</c>, never edited, that must still open.</summary>
public sealed class StoredFormatTests : ServiceTest
{
    [Fact]
    public void CurrentFormat_HasItsDump() => Assert.True(File.Exists(Dump(SqliteSchema.Version)));

    [Fact]
    public async Task Format1_KeepsItsResultsAndFinishesItsJobs()
    {
        using (var file = new SqliteSession(Data[SqliteDatabase.FileName], SqliteOpenMode.ReadWriteCreate))
        {
            file.Execute(await File.ReadAllTextAsync(Dump(1)));
        }

        var client = Host("Retention=36500.00:00:00", "ApiKeys:lab=key").ClientWith("key");

        var ids = (await client.ListAsync()).ToDictionary(job => job.Text("name"), job => job.Text("id"));
        await Expect.OneResultEachAsync(client, [new(ids["done"], 2), new(ids["queued"], 3)]);
        Assert.Equal(["queued", "running", "done"], Expect.States(await client.EventsAsync(ids["done"]).ToListAsync()));
        var request = (await client.GetAsync($"/v1/jobs/{ids["done"]}/request")).Body;
        var repeat = await client.PostAsync("/v1/jobs", request, "Idempotency-Key: kept");
        Assert.Equal(ids["done"], repeat.Json.Text("id"));
        var study = await client.FinishedAsync(ids["half a study"]);
        Assert.Equal(4, study.Number("result.solved"));
        Assert.Equal(4, await client.EventsAsync(ids["half a study"]).CountAsync(each => each.Type == "instance"));
    }

    private static string Dump(int version) =>
        Path.Combine(AppContext.BaseDirectory, "Storage", "Formats", $"sqlite-{version}.sql");
}
