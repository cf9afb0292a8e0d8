using Goop;
using GoopService.Jobs;
using GoopService.Storage;
using GoopService.Storage.Sqlite;
using GoopService.Workers;

namespace GoopService.Hosting;

/// <summary>Wires the store, the queue and the workers.</summary>
internal static class JobsSetup
{
    public static void AddJobs(this IServiceCollection services)
    {
        services.AddSingleton(TimeProvider.System);
        services.AddSingleton<GameSolver>();
        services.AddSingleton<StoreHealth>();
        services.AddSingleton<WorkReader>();
        services.AddSingleton<Admission>();
        services.AddSingleton<JobIntake>();
        services.AddSingleton<JobDesk>();
        services.AddSingleton<JobCloser>();
        services.AddSingleton<Workshop>();
        services.AddSingleton<JobRunner>();

        services.AddSingleton<MemoryWorkQueue>();
        services.AddSingleton<IWorkQueue>(provider => provider.GetRequiredService<MemoryWorkQueue>());
        services.AddSingleton<IJobStore>(provider => new SqliteJobStore(
            Path.GetFullPath(provider.Settings().DataDirectory), provider.GetRequiredService<MemoryWorkQueue>()));

        // They start in this order.
        services.AddHostedService<Startup>();
        services.AddHostedService<WorkerPool>();
        services.AddHostedService<Retention>();
        services.Configure<HostOptions>(host => host.ShutdownTimeout = TimeSpan.FromSeconds(5));
    }
}
