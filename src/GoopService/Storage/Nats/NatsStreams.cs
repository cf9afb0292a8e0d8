using NATS.Client.JetStream;
using NATS.Client.JetStream.Models;

namespace GoopService.Storage.Nats;

/// <summary>Finds streams, and makes those that are missing.</summary>
internal static class NatsStreams
{
    private const int StreamNotFound = 10059;

    public static async Task<INatsJSStream?> FindStreamAsync(this INatsJSContext jetStream, string name)
    {
        try
        {
            return await jetStream.GetStreamAsync(name);
        }
        catch (NatsJSApiException error) when (error.Error.ErrCode == StreamNotFound)
        {
            return null;
        }
    }

    /// <summary>A stream that exists keeps its settings, which operators may tune.</summary>
    public static async Task<INatsJSStream> OpenStreamAsync(this INatsJSContext jetStream, StreamConfig config) =>
        await jetStream.FindStreamAsync(config.Name!) ?? await jetStream.CreateStreamAsync(config);
}
