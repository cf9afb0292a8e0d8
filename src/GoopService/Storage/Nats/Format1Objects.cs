using System.Text;
using NATS.Client.JetStream;
using NATS.Client.ObjectStore;

namespace GoopService.Storage.Nats;

/// <summary>The object store in which format 1 kept large payloads. They stay there until their jobs go.</summary>
internal sealed class Format1Objects(INatsObjStore? objects, INatsJSStream? stream)
{
    private static readonly TimeSpan TransferTime = TimeSpan.FromMinutes(1);

    public bool MayExist => stream is not null;

    public static async Task<Format1Objects> OpenAsync(INatsJSContext jetStream, string prefix) =>
        await jetStream.FindStreamAsync($"OBJ_{prefix}-large") is { Info.State.Messages: > 0 } stream
            ? new(await new NatsObjContext(jetStream).GetObjectStoreAsync($"{prefix}-large"), stream)
            : new(null, null);

    public async Task<byte[]?> ReadAsync(string name)
    {
        using var timeout = new CancellationTokenSource(TransferTime);
        try
        {
            return objects is null ? null : await objects.GetBytesAsync(name, timeout.Token);
        }
        catch (NatsObjNotFoundException)
        {
            return null;
        }
    }

    /// <summary>The store's own delete is a purge.</summary>
    public async Task RemoveAsync(string name)
    {
        try
        {
            var info = await objects!.GetInfoAsync(name, showDeleted: true);
            var encoded = Convert.ToBase64String(Encoding.UTF8.GetBytes(name));
            await stream!.RemoveAllAsync($"$O.{info.Bucket}.C.{info.Nuid}", erase: true);
            await stream!.RemoveAllAsync($"$O.{info.Bucket}.M.{encoded.Replace('+', '-').Replace('/', '_')}");
        }
        catch (NatsObjNotFoundException)
        {
            // Its name was noted, and its node died before writing it; or an earlier removal got this far.
        }
    }
}
