using GoopService.Load;

// Each measurement starts its own servers on loopback, does a bounded amount of work, and stops them.
switch (args)
{
    case ["first"]:
        await FirstRequest.MeasureAsync();
        return 0;
    case ["http"]:
        await Overhead.MeasureAsync();
        return 0;
    case ["workers"]:
        await Scaling.MeasureAsync();
        return 0;
    case ["load"]:
        return await LoadRun.RunAsync() ? 0 : 1;
    case ["queue"]:
        await QueueCost.MeasureAsync();
        return 0;
    default:
        await Console.Error.WriteLineAsync(
            """
            Usage: dotnet run --project tests/GoopService.Load -c Release -- COMMAND
              first     the first request after a start, with and without the warm-up
              http      a solve over HTTP against one in process
              workers   two workers against one
              load      10,000 small jobs from 64 clients with 200 event subscribers
              queue     the cost of a job on NATS, its throughput, and the time to take a job over
            """);
        return 2;
}
