using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;
using Goop.Documents.Json;

namespace Goop.Documents;

/// <summary>How results are written as JSON and read back.</summary>
public static class GoopJson
{
    /// <summary>
    /// camelCase fields and enum values, with the user's names untouched. A number that is not finite is written
    /// as null, and null is read back as NaN.
    /// </summary>
    public static JsonSerializerOptions Options { get; } = CreateOptions();

    /// <summary>Gives a host's own options the settings of <see cref="Options"/>.</summary>
    public static void Configure(JsonSerializerOptions options)
    {
        options.PropertyNamingPolicy = JsonNamingPolicy.CamelCase;
        options.DictionaryKeyPolicy = null;

        // Constraints are named by their text, and "py \u003C= 6.5" is hard to read.
        options.Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping;
        options.Converters.Add(new JsonStringEnumConverter(JsonNamingPolicy.CamelCase));
        options.Converters.Add(new FiniteOrNullConverter());
        options.Converters.Add(new SeriesConverter());
    }

    private static JsonSerializerOptions CreateOptions()
    {
        var options = new JsonSerializerOptions();
        Configure(options);
        options.MakeReadOnly(populateMissingResolver: true);
        return options;
    }
}
