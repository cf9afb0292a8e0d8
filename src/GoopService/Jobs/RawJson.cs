using System.Text.Json;
using System.Text.Json.Serialization;

namespace GoopService.Jobs;

/// <summary>JSON that the service wrote earlier, and now copies into a larger document without reading it.</summary>
[JsonConverter(typeof(Converter))]
internal sealed class RawJson(byte[] utf8)
{
    private byte[] Utf8 => utf8;

    internal sealed class Converter : JsonConverter<RawJson>
    {
        public override RawJson Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            throw new NotSupportedException("Raw JSON is only written.");

        public override void Write(Utf8JsonWriter writer, RawJson value, JsonSerializerOptions options) =>
            writer.WriteRawValue(value.Utf8, skipInputValidation: true);
    }
}
