using System.Text;
using System.Text.Unicode;

namespace Goop.Documents.Json;

/// <summary>Decodes a file as editors and shells save it.</summary>
internal static class DocumentText
{
    private static readonly Encoding BigEndianUtf32 = new UTF32Encoding(bigEndian: true, byteOrderMark: false);
    private static readonly Encoding Windows1252 = CodePagesEncodingProvider.Instance.GetEncoding(1252)!;

    /// <summary>The text, with its byte-order mark if it had one.</summary>
    public static string Decode(ReadOnlySpan<byte> bytes) => Detect(bytes).GetString(bytes);

    // JSON starts with an ASCII character, so without a mark the zero bytes give the encoding away (RFC 4627).
    private static Encoding Detect(ReadOnlySpan<byte> bytes) => bytes switch
    {
        [0xEF, 0xBB, 0xBF, ..] => Encoding.UTF8,
        [0xFF, 0xFE, 0, 0, ..] or [not 0, 0, 0, 0, ..] => Encoding.UTF32,
        [0, 0, 0xFE, 0xFF, ..] or [0, 0, 0, not 0, ..] => BigEndianUtf32,
        [0xFF, 0xFE, ..] or [not 0, 0, ..] => Encoding.Unicode,
        [0xFE, 0xFF, ..] or [0, not 0, ..] => Encoding.BigEndianUnicode,
        _ => Utf8.IsValid(bytes) ? Encoding.UTF8 : Windows1252,
    };
}
