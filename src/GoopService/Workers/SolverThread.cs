namespace GoopService.Workers;

/// <summary>A thread outside the pool, with enough stack for the deepest expression that the limits allow.</summary>
internal static class SolverThread
{
    private const int StackBytes = 16 * 1024 * 1024;

    public static Task Run(string name, Action work)
    {
        var ended = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        new Thread(RunToTheEnd, StackBytes) { Name = name, IsBackground = true }.Start();
        return ended.Task;

        void RunToTheEnd()
        {
            try
            {
                work();
                ended.SetResult();
            }
            catch (Exception error)
            {
                ended.SetException(error);
            }
        }
    }
}
