using System.Collections.Concurrent;
using Goop.Equations;
using Goop.Games;
using Goop.Methods;
using Goop.Methods.Nested;
using Goop.Numerics;

namespace Goop;

/// <summary>Compiled structures, shared by all solves. The least recently used go when their sizes pass a limit.</summary>
/// <param name="capacity">In the items of a <see cref="CompileBudget"/>.</param>
internal sealed class StructureCache(long capacity)
{
    private readonly Dictionary<GameSignature, Structure> structures = [];
    private readonly Lock gate = new();
    private long clock;

    public long Hits { get; private set; }

    public long Misses { get; private set; }

    public int Count => structures.Count;

    /// <summary>Two threads that miss together both compile: neither waits on the other's time limit.</summary>
    public Structure Get(Game game, GameSignature signature, CompileBudget budget)
    {
        lock (gate)
        {
            if (structures.TryGetValue(signature, out var known))
            {
                Hits++;
                known.LastUse = ++clock;
                return known;
            }

            Misses++;
        }

        var structure = new Structure(game, signature, budget);
        lock (gate)
        {
            structure.LastUse = ++clock;
            structures[signature] = structure;
        }

        return structure;
    }

    /// <summary>Called after a solve, by when its structure has grown to its full size.</summary>
    public void Trim()
    {
        lock (gate)
        {
            var size = structures.Values.Sum(structure => structure.Size);
            foreach (var (signature, structure) in size > capacity ? structures.OrderBy(entry => entry.Value.LastUse).ToList() : [])
            {
                if (size > capacity && structures.Remove(signature))
                {
                    size -= structure.Size;
                }
            }
        }
    }
}

/// <summary>One compiled structure, with the work arrays of the solves that have used it.</summary>
internal sealed class Structure
{
    // Stands for the objects that even the smallest structure holds.
    private const int Overhead = 2000;

    private readonly ConcurrentStack<Workspace> workspaces = [];
    private NestedSystem? nested;

    public Structure(Game game, GameSignature signature, CompileBudget budget)
    {
        Compiled = new(ModelBuilder.Build(game, signature, budget));
        Size = Overhead + budget.Used;
    }

    public CompiledGame Compiled { get; }

    public long Size { get; private set; }

    public long LastUse { get; set; }

    /// <summary>Compiled when it is first asked for.</summary>
    public NestedSystem Nested(Game game, GameSignature signature, CompileBudget budget)
    {
        if (nested is null && Interlocked.CompareExchange(ref nested, new(ModelBuilder.Build(game, signature, budget)), null) is null)
        {
            Size += budget.Used;
        }

        return nested;
    }

    public Workspace Rent() => workspaces.TryPop(out var workspace) ? workspace : new(Compiled);

    public void Return(Workspace workspace)
    {
        if (workspaces.Count < Environment.ProcessorCount)
        {
            workspaces.Push(workspace);
        }
    }
}
