namespace GoopService.Storage.Sqlite;

/// <summary>Who in this process is waiting for which job.</summary>
internal sealed class LocalWatches
{
    private readonly Lock gate = new();
    private readonly Dictionary<string, HashSet<Watch>> byJob = [];

    public JobWatch Add(string id, bool endOnly)
    {
        var watch = new Watch(this, id, endOnly);
        lock (gate)
        {
            byJob.TryAdd(id, []);
            byJob[id].Add(watch);
        }

        return watch;
    }

    public void Signal(string id, bool isEnd)
    {
        lock (gate)
        {
            foreach (var watch in byJob.GetValueOrDefault(id, []).Where(watch => isEnd || !watch.EndOnly))
            {
                watch.Signal();
            }
        }
    }

    private void Remove(string id, Watch watch)
    {
        lock (gate)
        {
            if (byJob.TryGetValue(id, out var watches) && watches.Remove(watch) && watches.Count == 0)
            {
                byJob.Remove(id);
            }
        }
    }

    private sealed class Watch(LocalWatches owner, string id, bool endOnly) : JobWatch
    {
        public bool EndOnly => endOnly;

        public override ValueTask DisposeAsync()
        {
            owner.Remove(id, this);
            return ValueTask.CompletedTask;
        }
    }
}
