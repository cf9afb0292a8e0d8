using System.Collections.Concurrent;
using Goop.Equations;
using Goop.Games;
using Goop.Methods.Nested;
using Goop.Numerics;

namespace Goop.Methods;

/// <summary>One compiled structure, with the work arrays of the solves that have used it.</summary>
internal sealed class Structure
{
    // Stands for the objects that even the smallest structure holds.
    private const int Overhead = 2000;

    private readonly ConcurrentStack<Workspace> workspaces = [];
    private NestedSystem? nested;

    // The largest budget that the nested system has outgrown. Finding that out again would take seconds.
    private long outgrown;

    public Structure(Game game, GameSignature signature, CompileBudget budget)
    {
        Compiled = new(ModelBuilder.Build(game, signature, budget));
        Size = Overhead + budget.Used;
    }

    public CompiledGame Compiled { get; }

    /// <summary>In the items of a <see cref="CompileBudget"/>.</summary>
    public long Size { get; private set; }

    public long LastUse { get; set; }

    /// <summary>Compiled when it is first asked for. Of two threads that compile it together, the first wins.</summary>
    public NestedSystem Nested(Game game, GameSignature signature, CompileBudget budget)
    {
        if (nested is null)
        {
            var compiled = CompileNested(game, signature, budget);
            if (Interlocked.CompareExchange(ref nested, compiled, null) is null)
            {
                Size += budget.Used;
            }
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

    private NestedSystem CompileNested(Game game, GameSignature signature, CompileBudget budget)
    {
        if (budget.Capacity <= outgrown)
        {
            throw new TooLargeException(budget.Capacity);
        }

        try
        {
            return new(ModelBuilder.Build(game, signature, budget));
        }
        catch (TooLargeException)
        {
            outgrown = budget.Capacity;
            throw;
        }
    }
}
