using System.Text;
using System.Text.RegularExpressions;
using System.Text.Unicode;

namespace Goop.Documents.Json;

/// <summary>Decodes a file as editors and shells save it.</summary>
internal static partial class DocumentText
{
    private static readonly Encoding BigEndianUtf32 = new UTF32Encoding(bigEndian: true, byteOrderMark: false);
    private static readonly Encoding Windows1252 = CodePagesEncodingProvider.Instance.GetEncoding(1252)!;

    /// <summary>The text, with its byte-order mark if it had one.</summary>
    public static string Decode(ReadOnlySpan<byte> bytes)
    {
        if (WideEncodingOf(bytes) is { } wide)
        {
            return wide.GetString(bytes);
        }

        if (Utf8.IsValid(bytes))
        {
            return Encoding.UTF8.GetString(bytes);
        }

        if (NotWestern().IsMatch(Encoding.Latin1.GetString(bytes)))
        {
            var valid = new char[bytes.Length];
            Utf8.ToUtf16(bytes, valid, out var offset, out var length, replaceInvalidSequences: false);
            throw MalformedJsonException.After(
                valid.AsSpan(0, length),
                $"The byte 0x{bytes[offset]:X2} is not UTF-8, and the file is not Windows-1252. Save it as UTF-8.");
        }

        return Windows1252.GetString(bytes);
    }

    // JSON starts with an ASCII character, so without a mark the zero bytes give the encoding away (RFC 4627).
    private static Encoding? WideEncodingOf(ReadOnlySpan<byte> bytes) => bytes switch
    {
        [0xFF, 0xFE, 0, 0, ..] or [not 0, 0, 0, 0, ..] => Encoding.UTF32,
        [0, 0, 0xFE, 0xFF, ..] or [0, 0, 0, not 0, ..] => BigEndianUtf32,
        [0xFF, 0xFE, ..] or [not 0, 0, ..] => Encoding.Unicode,
        [0xFE, 0xFF, ..] or [0, not 0, ..] => Encoding.BigEndianUnicode,
        _ => null,
    };

    // Any bytes can be read as Windows-1252, but these would give garbled names: a byte that it does not assign,
    // a common UTF-8 sequence in a damaged file, a run of high bytes such as other alphabets make, or Shift JIS kana.
    [GeneratedRegex(@"[\x81\x8D\x8F\x90\x9D]|[\xC2\xC3\xCE\xCF][\x80-\xBF]|[\xE2\xEF][\x80-\xBF]{2}|[\xA1-\xFF]{4}"
        + @"|\x82[\x9F-\xF1]|\x83.\x83")]
    private static partial Regex NotWestern();
}
