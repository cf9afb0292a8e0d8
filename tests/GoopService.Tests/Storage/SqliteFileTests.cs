using GoopService.Storage.Sqlite;

namespace GoopService.Tests.Storage;

/// <summary>What a deleted job leaves in the data directory.</summary>
public sealed class SqliteFileTests : ServiceTest
{
    [SkippableFact]
    public async Task ADeletedJob_CannotBeRead_WhileNoRowHasMoved()
    {
        var client = Start();
        var id = await client.SubmitAsync(Requests.Tiny().With("name", "a-secret"));
        await client.FinishedAsync(id);

        (await client.DeleteAsync(id)).Expect(NoContent);

        await Expect.NoFileHoldsAsync("a-secret", Data.Path);
    }

    /// <summary>SQLite may leave a copy of what a row keeps in a shared page, at most its first 4 kB.</summary>
    [SkippableFact]
    public async Task DeletedRequests_CannotBeReadBeyondTheirFirstPage_AndTheFileShrinks()
    {
        var client = Start();
        var random = new Random(1);
        var jobs = new List<(string Id, string Secret)>();
        for (var number = 0; number < 150; number++)
        {
            // Rows of all sizes share pages, and move between them as others come and go.
            var secret = $"secret-{number}-";
            var text = string.Concat(Enumerable.Repeat(secret, 1 + (int)Math.Pow(3000, random.NextDouble())));
            var game = Requests.Tiny().With("description", new string('.', 4096) + text);
            jobs.Add((await client.SubmitAsync(game), secret));
        }

        await client.FinishedAsync(jobs[^1].Id);

        foreach (var (id, secret) in jobs.OrderBy(_ => random.Next()))
        {
            (await client.DeleteAsync(id)).Expect(NoContent);
            await Expect.NoFileHoldsAsync(secret, Data.Path);
        }

        Assert.InRange(new FileInfo(Data[SqliteDatabase.FileName]).Length, 0, 200_000);
    }
}
