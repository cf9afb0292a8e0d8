using System.Buffers;
using System.Globalization;
using System.Text;
using System.Text.Json;

namespace Goop.Experiments;

/// <summary>Writes RFC 4180 text that pandas and spreadsheets both read.</summary>
internal static class CsvTable
{
    // Spreadsheets in some languages split at semicolons or tabs.
    private static readonly SearchValues<char> NeedQuotes = SearchValues.Create(",\";\t\r\n");

    /// <summary>UTF-8. A cell is text, a number or an enum value; null and NaN leave it empty.</summary>
    public static byte[] Write(IEnumerable<string> columns, IEnumerable<IEnumerable<object?>> rows)
    {
        var lines = rows.Prepend(Distinguished(columns)).Select(row => string.Join(',', row.Select(Cell)) + "\r\n");
        var bytes = Encoding.UTF8.GetBytes(string.Concat(lines));

        // Excel needs the mark to see UTF-8, and simple readers trip over it, so it is there only where it matters.
        return Ascii.IsValid(bytes) ? bytes : [.. Encoding.UTF8.Preamble, .. bytes];
    }

    // A user may call a state `step`, or give two preferences one name.
    private static IEnumerable<string> Distinguished(IEnumerable<string> columns)
    {
        var taken = new HashSet<string>();
        foreach (var column in columns)
        {
            var name = column;
            for (var copy = 2; !taken.Add(name); copy++)
            {
                name = $"{column}_{copy}";
            }

            yield return name;
        }
    }

    private static string Cell(object? value) => value switch
    {
        string text => Quoted(text is ['=' or '+' or '-' or '@' or '\t' or '\r', ..] ? "'" + text : text),
        double number when !double.IsFinite(number) => "",
        Enum choice => JsonNamingPolicy.CamelCase.ConvertName(choice.ToString()),
        _ => Convert.ToString(value, CultureInfo.InvariantCulture) ?? "",
    };

    private static string Quoted(string text) =>
        text.AsSpan().ContainsAny(NeedQuotes) ? $"\"{text.Replace("\"", "\"\"")}\"" : text;
}
