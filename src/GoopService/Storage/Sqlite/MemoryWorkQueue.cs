namespace GoopService.Storage.Sqlite;

/// <summary>The queue of a single process. It need not be stored: the SQLite store refills it from the jobs.</summary>
internal sealed class MemoryWorkQueue : IWorkQueue
{
    private readonly LinkedList<Ticket> waiting = [];
    private readonly HashSet<Ticket> waitingOrClaimed = [];

    public void Add(Ticket ticket)
    {
        lock (waiting)
        {
            if (waitingOrClaimed.Add(ticket))
            {
                waiting.AddLast(ticket);
                Monitor.Pulse(waiting);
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
        lock (waiting)
        {
            while (waiting.First is null && !cancellation.IsCancellationRequested)
            {
                Monitor.Wait(waiting);
            }

            cancellation.ThrowIfCancellationRequested();
            var ticket = waiting.First!.Value;
            waiting.RemoveFirst();
            return new Claim(this, ticket);
        }
    }

    public Task WithdrawAsync(string job)
    {
        lock (waiting)
        {
            foreach (var ticket in waiting.Where(ticket => ticket.Job == job).ToList())
            {
                waiting.Remove(ticket);
                waitingOrClaimed.Remove(ticket);
            }
        }

        return Task.CompletedTask;
    }

    public Task<long> CountAsync()
    {
        lock (waiting)
        {
            return Task.FromResult<long>(waiting.Count);
        }
    }

    private void WakeAll()
    {
        lock (waiting)
        {
            Monitor.PulseAll(waiting);
        }
    }

    private sealed class Claim(MemoryWorkQueue queue, Ticket ticket) : IClaim
    {
        private bool isSettled;

        public Ticket Ticket => ticket;

        public Task CompleteAsync()
        {
            lock (queue.waiting)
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
            lock (queue.waiting)
            {
                if (!isSettled)
                {
                    isSettled = true;
                    queue.waiting.AddFirst(ticket);
                    Monitor.Pulse(queue.waiting);
                }
            }
        }
    }
}
