namespace GoopService.Storage.Sqlite;

/// <summary>Who in this process is waiting for which job.</summary>
internal sealed class LocalWatches
{
    private readonly Lock gate = new();
    private readonly Dictionary<string, HashSet<Watch>> byJob = [];

    public IJobWatch Add(string id, bool endOnly)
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

    private sealed class Watch(LocalWatches owner, string id, bool endOnly) : IJobWatch
    {
        private readonly SemaphoreSlim changed = new(0);

        public bool EndOnly => endOnly;

        public void Signal()
        {
            if (changed.CurrentCount == 0)
            {
                changed.Release();
            }
        }

        public Task WaitAsync(TimeSpan patience, CancellationToken cancellation) =>
            changed.WaitAsync(patience, cancellation);

        public ValueTask DisposeAsync()
        {
            owner.Remove(id, this);
            changed.Dispose();
            return ValueTask.CompletedTask;
        }
    }
}
