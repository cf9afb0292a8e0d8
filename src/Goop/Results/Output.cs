using System.Text.Json;
using System.Text.Json.Serialization;

namespace Goop.Results;

/// <summary>The value of a definition. In JSON it is a number, or a list with one for each step.</summary>
/// <param name="Values">One number, or one for each step from the first; NaN where it is undefined.</param>
/// <param name="IsPerStep">Whether it changes over time.</param>
[JsonConverter(typeof(OutputConverter))]
public sealed record Output(IReadOnlyList<double> Values, bool IsPerStep);

internal sealed class OutputConverter : JsonConverter<Output>
{
    public override bool HandleNull => true;

    public override Output Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
        reader.TokenType == JsonTokenType.StartArray
            ? new(
                Array.ConvertAll(JsonSerializer.Deserialize<double?[]>(ref reader)!, value => value ?? double.NaN),
                true)
            : new([reader.TokenType == JsonTokenType.Null ? double.NaN : reader.GetDouble()], IsPerStep: false);

    public override void Write(Utf8JsonWriter writer, Output value, JsonSerializerOptions options)
    {
        var numbers = value.Values.Select(number => double.IsFinite(number) ? number : (double?)null).ToList();
        JsonSerializer.Serialize<object?>(writer, value.IsPerStep ? numbers : numbers[0]);
    }
}
