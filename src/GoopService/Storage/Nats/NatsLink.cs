using GoopService.Hosting;
using NATS.Client.Core;

namespace GoopService.Storage.Nats;

/// <summary>
/// The connection to NATS. It connects when first used and again whenever it has to, and turns every failure into
/// <see cref="StoreUnavailableException"/>.
/// </summary>
internal sealed class NatsLink(NatsSettings settings, IReadOnlyCollection<string> owners) : IAsyncDisposable
{
    public static readonly TimeSpan Timeout = TimeSpan.FromSeconds(3);

    private readonly NatsConnection connection = new(OptionsFrom(settings));
    private readonly Lock gate = new();
    private Task<NatsLayout>? opening;

    public async Task<T> UseAsync<T>(Func<NatsLayout, Task<T>> work)
    {
        var attempt = Open();
        try
        {
            var layout = await attempt;

            // The client would hold the commands until it reconnects, and the caller would wait for a time-out.
            return connection.ConnectionState == NatsConnectionState.Open
                ? await work(layout)
                : throw new StoreUnavailableException("The connection to NATS is lost.");
        }
        catch (Exception error) when (error is NatsException or TimeoutException or OperationCanceledException
            or ObjectDisposedException or StoreUnavailableException && !IsOnlyFull(error))
        {
            // The servers may come back empty, so the next call looks for the streams again.
            lock (gate)
            {
                opening = opening == attempt ? null : opening;
            }

            throw error as StoreUnavailableException ?? new($"NATS cannot be used: {Explain(error)}", error);
        }

        bool IsOnlyFull(Exception error) => error is StoreFullException && attempt.IsCompletedSuccessfully;
    }

    public Task UseAsync(Func<NatsLayout, Task> work) => UseAsync(async layout =>
    {
        await work(layout);
        return true;
    });

    public ValueTask DisposeAsync() => connection.DisposeAsync();

    private static string Explain(Exception error) =>
        error.InnerException is null ? error.Message : $"{error.Message} ({error.GetBaseException().Message})";

    private static NatsOpts OptionsFrom(NatsSettings settings) => new()
    {
        Url = string.Join(',', settings.Url!.Split(',', StringSplitOptions.TrimEntries)),
        Name = $"goop on {Environment.MachineName}",
        RequestTimeout = Timeout,
        CommandTimeout = Timeout,
        PingInterval = TimeSpan.FromSeconds(3),
        ReconnectWaitMin = TimeSpan.FromMilliseconds(200),
        ReconnectWaitMax = TimeSpan.FromSeconds(1),
        IgnoreAuthErrorAbort = true,
        AuthOpts = new()
        {
            Username = NullIfEmpty(settings.User),
            Password = NullIfEmpty(settings.Password),
            Token = NullIfEmpty(settings.Token),
            CredsFile = NullIfEmpty(settings.CredentialsFile),
        },
        TlsOpts = new()
        {
            Mode = settings.RequireTls ? TlsMode.Require : TlsMode.Auto,
            CaFile = NullIfEmpty(settings.CaFile),
            CertFile = NullIfEmpty(settings.CertificateFile),
            KeyFile = NullIfEmpty(settings.KeyFile),
        },
    };

    private static string? NullIfEmpty(string? text) => string.IsNullOrEmpty(text) ? null : text;

    private Task<NatsLayout> Open()
    {
        lock (gate)
        {
            return opening ??= Task.Run(OpenAsync);
        }
    }

    private async Task<NatsLayout> OpenAsync()
    {
        if (connection.ConnectionState == NatsConnectionState.Reconnecting)
        {
            throw new StoreUnavailableException("The connection to NATS is lost.");
        }

        await connection.ConnectAsync().AsTask().WaitAsync(Timeout * 2);
        return await NatsLayout.OpenAsync(connection, settings, owners);
    }
}
