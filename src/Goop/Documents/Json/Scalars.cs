using System.Globalization;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace Goop.Documents.Json;

/// <summary>Reads single values. Each method returns null after it has recorded a fault.</summary>
internal static partial class Scalars
{
    /// <summary>Text, or a number as it was written.</summary>
    public static string? Text(this Node node, string expected = "text")
    {
        var text = RawText(node);
        if (text is null)
        {
            node.FailExpecting(expected);
        }

        return text;
    }

    /// <summary>Whether it is text that is not meant as a plain number.</summary>
    public static bool IsExpression(this Node node) =>
        node.Single.ValueKind == JsonValueKind.String
        && NumberText(node) is var text
        && !double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out _)
        && !NumberWithComma().IsMatch(text);

    /// <summary>A finite number, also in quotes.</summary>
    public static double? Number(this Node node)
    {
        var text = NumberText(node);
        var isNumber = double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number);
        if (isNumber && double.IsFinite(number))
        {
            return number;
        }

        if (NumberWithComma().IsMatch(text))
        {
            node.Fail($"{Spelling.Quote(text)} has a comma. Write a decimal comma as a point, and no thousands mark.");
        }
        else
        {
            node.FailExpecting(isNumber ? "a finite number" : "a number");
        }

        return null;
    }

    /// <summary>A number that meets a rule, which <paramref name="expected"/> puts into words.</summary>
    public static double? Number(this Node node, Func<double, bool> rule, string expected)
    {
        var number = node.Number();
        if (number is { } value && !rule(value))
        {
            node.FailExpecting(expected);
            return null;
        }

        return number;
    }

    public static double? Positive(this Node node) => node.Number(value => value > 0, "a number above 0");

    public static double? NotNegative(this Node node) => node.Number(value => value >= 0, "a number of 0 or more");

    public static int? Integer(this Node node, int least = int.MinValue, int most = int.MaxValue) => (int?)node.Number(
        value => double.IsInteger(value) && value >= least && value <= most,
        $"a whole number from {least} to {most}");

    /// <summary>A count from 1 up to the limit of that name.</summary>
    public static int? CountUpTo(this Node node, string limitName, int limit, string unit)
    {
        var count = node.Number(value => double.IsInteger(value) && value >= 1, "a whole number of 1 or more");
        return count is { } asked && node.IsWithin(limitName, limit, asked, unit) ? (int)asked : null;
    }

    /// <summary>The numbers of a list.</summary>
    public static double[]? Numbers(this Node node)
    {
        double[] numbers = [.. node.Items().Select(item => item.Number() ?? double.NaN)];
        return numbers.Any(double.IsNaN) ? null : numbers;
    }

    public static bool? Boolean(this Node node)
    {
        switch (node.Single.ValueKind, RawText(node)?.Trim().ToLowerInvariant())
        {
            case (JsonValueKind.True, _) or (_, "true" or "1"):
                return true;
            case (JsonValueKind.False, _) or (_, "false" or "0"):
                return false;
            default:
                node.FailExpecting("true or false");
                return null;
        }
    }

    /// <summary>One of some words, in any letter case or in snake_case.</summary>
    public static string? Choice(this Node node, string what, IReadOnlyCollection<string> choices)
    {
        if (node.Text($"one of {string.Join(", ", choices)}") is not { } text)
        {
            return null;
        }

        var folded = Spelling.Fold(text);
        var choice = choices.FirstOrDefault(choice => Spelling.Fold(choice) == folded);
        if (choice is null)
        {
            node.Fail($"Unknown {what} {Spelling.Quote(text)}.{Spelling.Hint(text, choices)}");
        }

        return choice;
    }

    public static TEnum? Choice<TEnum>(this Node node, string what)
        where TEnum : struct, Enum
    {
        var choice = node.Choice(what, [.. Enum.GetNames<TEnum>().Select(JsonNamingPolicy.CamelCase.ConvertName)]);
        return choice is null ? null : Enum.Parse<TEnum>(choice, ignoreCase: true);
    }

    private static string NumberText(Node node) => RawText(node)?.Trim().Replace('−', '-') ?? "";

    private static string? RawText(Node node) => node.Single.ValueKind switch
    {
        JsonValueKind.String => node.Single.GetString(),
        JsonValueKind.Number => node.Single.GetRawText(),
        _ => null,
    };

    [GeneratedRegex(@"^[-+]?[\d.]*,\d[\d,.]*$", RegexOptions.NonBacktracking)]
    private static partial Regex NumberWithComma();
}
