using Microsoft.Extensions.Time.Testing;

namespace GoopService.Tests.Support;

/// <summary>Gives each test a store of its own, and stops whatever the test started on it.</summary>
public abstract class ServiceTest(bool onNats = false) : IAsyncLifetime
{
    private readonly Stack<IDisposable> started = [];
    private TimeProvider clock = TimeProvider.System;

    static ServiceTest()
    {
        // Starting and stopping a host blocks a thread, and the pool would take seconds to notice.
        ThreadPool.SetMinThreads(32, 32);

        // The processes that tests start end before optimized code would repay its compilation.
        Environment.SetEnvironmentVariable("DOTNET_TC_QuickJit", "1");
    }

    internal Scratch Data => field ??= Own(new Scratch());

    internal NatsServer Nats => field ??= Own(new NatsServer());

    /// <summary>The setting that names this test's store.</summary>
    protected string Store => onNats ? $"Nats:Url={Nats.Url}" : $"DataDirectory={Data.Path}";

    public virtual async Task InitializeAsync()
    {
        if (onNats)
        {
            Needs.Nats();
            await Nats.StartAsync();
        }
    }

    public virtual async Task DisposeAsync()
    {
        while (started.TryPop(out var thing))
        {
            await Task.Run(thing.Dispose);
        }
    }

    internal T Own<T>(T thing)
        where T : IDisposable
    {
        lock (started)
        {
            started.Push(thing);
        }

        return thing;
    }

    /// <summary>Services that start after this call see time pass only when the test says so.</summary>
    internal FakeTimeProvider StopTheClock() => (FakeTimeProvider)(clock = new FakeTimeProvider(clock.GetUtcNow()));

    internal TestService Host(params string[] settings) => Own(new TestService(clock, [Store, .. settings]));

    internal GoopClient Start(params string[] settings) => Host(settings).Client;

    internal async Task<ServiceProcess> LaunchAsync(params string[] settings)
    {
        Needs.Linux();
        return Own(await ServiceProcess.StartAsync([Store, "Workers=1", Requests.RoomForEndless, .. settings]));
    }

    /// <summary>The data directory is a small file system that only this process sees.</summary>
    internal async Task<ServiceProcess> LaunchOnOwnDiskAsync(string options, params string[] settings)
    {
        Needs.Linux();
        var mount = $"mount -t tmpfs -o {options} tmpfs \"$0\" && exec \"$@\"";
        string[] onOwnDisk = ["unshare", "--map-root-user", "--mount", "sh", "-c", mount, Data.Path];
        using var trial = new ChildProcess([.. onOwnDisk, "true"]);
        Needs.That(await trial.ExitCodeAsync() == 0, "This user may not mount a file system of its own.");
        var command = ServiceProcess.Command([Store, "Workers=1", .. settings]);
        return Own(await ServiceProcess.RunAsync([.. onOwnDisk, .. command]));
    }

    /// <summary>Starts a server with this configuration file, and returns the setting that names it.</summary>
    internal async Task<string> StartNatsWithAsync(string configuration)
    {
        Needs.Nats();
        await File.WriteAllTextAsync(Data["nats.conf"], configuration);
        var server = Own(new NatsServer($"--config={Data["nats.conf"]}"));
        await server.StartAsync();
        return $"Nats:Url={server.Url}";
    }
}
