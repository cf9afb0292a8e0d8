using System.Buffers;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace Goop.Documents.Json;

/// <summary>
/// Arrays of numbers, which are most of a result. The text is what <see cref="FiniteOrNullConverter"/> would give, but
/// it is handed to the writer in one piece.
/// </summary>
internal sealed class SeriesConverter : JsonConverter<double[]>
{
    public override double[] Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
    {
        if (reader.TokenType != JsonTokenType.StartArray)
        {
            throw new JsonException("Expected a list of numbers.");
        }

        var series = new List<double>();
        while (reader.Read() && reader.TokenType != JsonTokenType.EndArray)
        {
            series.Add(FiniteOrNullConverter.ReadNumber(ref reader));
        }

        return [.. series];
    }

    public override void Write(Utf8JsonWriter writer, double[] value, JsonSerializerOptions options)
    {
        // A raw value would not be indented.
        if (writer.Options.Indented || value.Length == 0)
        {
            WriteOneByOne(writer, value);
            return;
        }

        var text = ArrayPool<byte>.Shared.Rent((value.Length * (ShortestDecimal.MostBytes + 1)) + 1);
        var length = 0;
        foreach (var number in value)
        {
            text[length++] = (byte)',';
            length += WriteNumber(number, text.AsSpan(length));
        }

        text[0] = (byte)'[';
        text[length++] = (byte)']';
        writer.WriteRawValue(text.AsSpan(0, length), skipInputValidation: true);
        ArrayPool<byte>.Shared.Return(text);
    }

    private static int WriteNumber(double number, Span<byte> text)
    {
        if (double.IsFinite(number))
        {
            return ShortestDecimal.Write(number, text);
        }

        "null"u8.CopyTo(text);
        return "null"u8.Length;
    }

    private static void WriteOneByOne(Utf8JsonWriter writer, double[] series)
    {
        writer.WriteStartArray();
        foreach (var number in series)
        {
            FiniteOrNullConverter.WriteNumber(writer, number);
        }

        writer.WriteEndArray();
    }
}
