using System.Text.Json;

namespace GoopService.Api;

/// <summary>The games in <c>examples/</c>, which the build embeds.</summary>
internal static class Examples
{
    private const string Prefix = "examples/";

    public static IReadOnlyList<Example> All { get; } =
    [
        .. typeof(Examples).Assembly.GetManifestResourceNames()
            .Where(resource => resource.StartsWith(Prefix, StringComparison.Ordinal))
            .Order(StringComparer.Ordinal)
            .Select(Load),
    ];

    /// <summary>The one that the warm-up solves and Swagger UI shows first.</summary>
    public static Example Showcase => Find("highway")!;

    public static Example? Find(string name) => All.FirstOrDefault(example => example.Name == name);

    private static Example Load(string resource)
    {
        using var stream = typeof(Examples).Assembly.GetManifestResourceStream(resource)!;
        var document = new byte[stream.Length];
        stream.ReadExactly(document);
        using var json = JsonDocument.Parse(document);
        return new(resource[Prefix.Length..], json.RootElement.GetProperty("description").GetString()!, document);
    }
}

internal sealed record Example(string Name, string Description, byte[] Document);

/// <summary>A game that comes with the service.</summary>
/// <param name="Name">Names it in <c>/v1/examples/{name}</c>.</param>
/// <param name="Description">What it shows, in a line.</param>
internal sealed record ExampleSummary(string Name, string Description);
