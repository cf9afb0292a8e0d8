namespace GoopService.Storage.Sqlite;

/// <summary>The queue of a single process. It need not be stored: the SQLite store refills it from the jobs.</summary>
internal sealed class MemoryWorkQueue : IWorkQueue
{
    private readonly Dictionary<string, Line> lines = [];
    private readonly HashSet<Ticket> waitingOrClaimed = [];
    private long turns;

    public void Add(Ticket ticket)
    {
        lock (lines)
        {
            if (waitingOrClaimed.Add(ticket))
            {
                LineOf(ticket.Owner).Waiting.AddLast(ticket);
                Monitor.Pulse(lines);
            }
        }
    }

    public Task AddAsync(Ticket ticket)
    {
        Add(ticket);
        return Task.CompletedTask;
    }

    public IClaim Take(CancellationToken cancellation)
    {
        using var wakeUp = cancellation.Register(WakeAll);
        lock (lines)
        {
            while (true)
            {
                cancellation.ThrowIfCancellationRequested();
                if (lines.Values.Where(each => each.Waiting.Count > 0).MinBy(each => each.LastTurn) is { } line)
                {
                    var ticket = line.Waiting.First!.Value;
                    line.Waiting.RemoveFirst();
                    line.LastTurn = ++turns;
                    return new Claim(this, ticket);
                }

                Monitor.Wait(lines);
            }
        }
    }

    public Task WithdrawAsync(string job, string owner)
    {
        lock (lines)
        {
            var waiting = LineOf(owner).Waiting;
            foreach (var ticket in waiting.Where(ticket => ticket.Job == job).ToList())
            {
                waiting.Remove(ticket);
                waitingOrClaimed.Remove(ticket);
            }
        }

        return Task.CompletedTask;
    }

    public Task<long> CountAsync(string? owner = null)
    {
        lock (lines)
        {
            return Task.FromResult<long>(
                owner is null ? lines.Values.Sum(line => line.Waiting.Count) : LineOf(owner).Waiting.Count);
        }
    }

    public Task<long> CountWithClaimedAsync()
    {
        lock (lines)
        {
            return Task.FromResult<long>(waitingOrClaimed.Count);
        }
    }

    private Line LineOf(string owner) => lines.GetValueOrDefault(owner) ?? (lines[owner] = new());

    private void WakeAll()
    {
        lock (lines)
        {
            Monitor.PulseAll(lines);
        }
    }

    /// <summary>One owner's tickets.</summary>
    private sealed class Line
    {
        public LinkedList<Ticket> Waiting { get; } = [];

        public long LastTurn { get; set; }
    }

    private sealed class Claim(MemoryWorkQueue queue, Ticket ticket) : IClaim
    {
        private bool isSettled;

        public Ticket Ticket => ticket;

        public Task<bool> IsHeldElsewhereAsync(CancellationToken cancellation) => Task.FromResult(false);

        public Task CompleteAsync()
        {
            lock (queue.lines)
            {
                isSettled = true;
                queue.waitingOrClaimed.Remove(ticket);
            }

            return Task.CompletedTask;
        }

        public Task ReleaseAsync()
        {
            Dispose();
            return Task.CompletedTask;
        }

        public void Dispose()
        {
            lock (queue.lines)
            {
                if (!isSettled)
                {
                    isSettled = true;
                    queue.LineOf(ticket.Owner).Waiting.AddFirst(ticket);
                    Monitor.Pulse(queue.lines);
                }
            }
        }
    }
}
