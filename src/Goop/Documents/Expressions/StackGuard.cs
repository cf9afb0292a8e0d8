using System.Runtime.CompilerServices;

namespace Goop.Documents.Expressions;

/// <summary>Lets a recursion go as deep as the nesting limit allows, whatever stack the caller's thread has.</summary>
internal static class StackGuard
{
    public static T Run<TState, T>(Func<TState, T> step, TState state) =>
        RuntimeHelpers.TryEnsureSufficientExecutionStack() ? step(state) : OnFreshStack(step, state);

    public static void Run(Action step) => Run(
        static action =>
        {
            action();
            return 0;
        },
        step);

    // A long-running task gets a thread of its own, and is never run inline by the thread that waits for it.
    private static T OnFreshStack<TState, T>(Func<TState, T> step, TState state) => Task.Factory
        .StartNew(() => step(state), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default)
        .GetAwaiter()
        .GetResult();
}
