using GoopService.Storage;

namespace GoopService.Api;

/// <summary>Liveness and readiness, for probes. Neither needs a key.</summary>
internal static class HealthApi
{
    public static void MapHealth(this IEndpointRouteBuilder routes)
    {
        string[] methods = [HttpMethods.Get, HttpMethods.Head];
        routes.MapMethods("/healthz", methods, () => "Healthy").ExcludeFromDescription();
        routes.MapMethods("/readyz", methods, CheckReadinessAsync).ExcludeFromDescription();
    }

    private static async Task<IResult> CheckReadinessAsync(StoreHealth store, IHostApplicationLifetime lifetime)
    {
        if (lifetime.ApplicationStopping.IsCancellationRequested)
        {
            return NotReady("The service is stopping.");
        }

        return await store.CheckAsync() ? TypedResults.Text("Ready") : NotReady("The job store takes no writes.");
    }

    private static IResult NotReady(string reason) =>
        Results.Text(reason, statusCode: StatusCodes.Status503ServiceUnavailable);
}
