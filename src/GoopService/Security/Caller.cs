using Microsoft.AspNetCore.Http.Features;

namespace GoopService.Security;

/// <summary>Who made a request: the name of its API key. A route takes it as a parameter.</summary>
internal sealed record Caller(string Name)
{
    /// <summary>The one caller of a service without keys.</summary>
    public static Caller Anyone { get; } = new("");

    public static ValueTask<Caller?> BindAsync(HttpContext context) =>
        new(context.Features.GetRequiredFeature<Caller>());
}
