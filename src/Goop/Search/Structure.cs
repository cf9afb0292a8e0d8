using System.Collections.Concurrent;
using Goop.Documents;
using Goop.Equations;
using Goop.Faces;
using Goop.Games;
using Goop.Methods.Nested;
using Goop.Numerics;

namespace Goop.Search;

/// <summary>One compiled structure, with the work arrays of the solves that have used it.</summary>
internal sealed class Structure
{
    // Stands for the objects that even the smallest structure holds.
    private const int Overhead = 2000;

    private readonly ConcurrentStack<Solvers> spares = [];
    private readonly Part<NestedSystem> nested = new(model => new(model));
    private readonly Part<Subgame> cooperative = new(Subgame.Cooperative);
    private readonly long size;

    public Structure(Game game, GameSignature signature, CompileBudget budget)
    {
        Compiled = new(ModelBuilder.Build(game, signature, budget));
        Sizes = GameSizes.Of(game);
        size = Overhead + budget.Used;
    }

    public CompiledGame Compiled { get; }

    public GameSizes Sizes { get; }

    /// <summary>In the items of a <see cref="CompileBudget"/>.</summary>
    public long Size => size + nested.Size + cooperative.Size;

    public long LastUse { get; set; }

    public NestedSystem Nested(Game game, GameSignature signature, CompileBudget budget) =>
        nested.Get(game, signature, budget);

    public Subgame Cooperative(Game game, GameSignature signature, CompileBudget budget) =>
        cooperative.Get(game, signature, budget);

    public Solvers Rent() => spares.TryPop(out var solvers)
        ? solvers
        : new(Compiled.Model, Compiled.Joint, Compiled.Responses);

    public void Return(Solvers solvers)
    {
        if (spares.Count < Environment.ProcessorCount)
        {
            spares.Push(solvers);
        }
    }

    /// <summary>
    /// Compiled when it is first asked for, from a model of its own, since that model's graph grows. Of two threads
    /// that compile it together, the first wins.
    /// </summary>
    private sealed class Part<T>(Func<GameModel, T> compile)
        where T : class
    {
        private T? compiled;

        // The largest budget that it has outgrown. Finding that out again would take seconds.
        private long outgrown;

        public long Size { get; private set; }

        public T Get(Game game, GameSignature signature, CompileBudget budget)
        {
            if (compiled is null && budget.Capacity <= outgrown)
            {
                throw new TooLargeException(budget.Capacity);
            }

            try
            {
                if (compiled is null && Interlocked.CompareExchange(
                    ref compiled, compile(ModelBuilder.Build(game, signature, budget)), null) is null)
                {
                    Size = budget.Used;
                }
            }
            catch (TooLargeException)
            {
                outgrown = budget.Capacity;
                throw;
            }

            return compiled;
        }
    }
}
