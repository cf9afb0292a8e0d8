namespace GoopService.Security;

/// <summary>What a page from this service may load: its own files, and no inline script.</summary>
internal static class ContentSecurityPolicy
{
    private const string Common =
        "default-src 'none'; script-src 'self'; connect-src 'self'; img-src 'self' data:; font-src 'self'; "
        + "base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

    private const string Viewer = $"{Common}; style-src 'self'";

    // Swagger UI sets styles inline.
    private const string Swagger = $"{Common}; style-src 'self' 'unsafe-inline'";

    public static string For(PathString path) => path.StartsWithSegments("/swagger") ? Swagger : Viewer;
}
