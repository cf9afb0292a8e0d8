using System.Text.Json;

namespace Goop.Documents.Json;

/// <summary>
/// A JSON value that knows its path. A reading that fails records a fault there and returns null or nothing, so
/// that the rest of the document is still checked.
/// </summary>
internal sealed class Node(JsonElement value, string path, Faults faults)
{
    private const int LongestKeyInPath = 120;

    /// <summary>The value; R writes every single value as a list of one, which stands for its item.</summary>
    public JsonElement Single { get; } =
        value.ValueKind == JsonValueKind.Array && value.GetArrayLength() == 1 ? value[0] : value;

    public bool IsList => value.ValueKind == JsonValueKind.Array;

    public bool IsObject => Single.ValueKind == JsonValueKind.Object;

    public bool IsNull => Single.ValueKind == JsonValueKind.Null;

    /// <summary>MATLAB writes a missing value as <c>[]</c>, and R as <c>{}</c>.</summary>
    public bool IsEmpty => IsList ? Count == 0 : IsObject && value.GetPropertyCount() == 0;

    /// <summary>The number of <see cref="Items"/>.</summary>
    public int Count => IsList ? value.GetArrayLength() : 1;

    /// <summary>The faults so far in the whole document.</summary>
    public int FaultCount => faults.Count;

    /// <summary>Parses a document and reads its root. The reading may give null only after a fault.</summary>
    public static T ReadDocument<T>(string text, Func<Node, T?> read)
        where T : class
    {
        using var document = JsonSyntax.Parse(text);
        var faults = new Faults();
        var result = read(new Node(document.RootElement, "", faults));
        return faults.Count == 0 && result is not null ? result : throw faults.ToException();
    }

    /// <summary>Whether this is an object with the field, whose name is given in lower case.</summary>
    public bool Has(string field) => IsObject && Single.EnumerateObject().Any(key => Spelling.Fold(key.Name) == field);

    public void Fail(string message) => faults.Add(path, message);

    /// <summary>Records a fault at a field of this object, which need not be present.</summary>
    public void Fail(string key, string message) => faults.Add(PathOf(key), message);

    /// <inheritdoc cref="Faults.Stop"/>
    public InvalidDocumentException Stop(string reason) => faults.Stop(reason);

    public void FailExpecting(string expected) => Fail($"Expected {expected}, but found {Describe()}.");

    /// <summary>Whether an amount is within a limit, which has the given name in <see cref="GameLimits"/>.</summary>
    public bool IsWithin(string limitName, double limit, double asked, string unit)
    {
        if (asked > limit)
        {
            Fail($"This asks for {asked:#,0.###} {unit}, and the limit ({limitName}) is {limit:#,0.###}.");
        }

        return asked <= limit;
    }

    /// <summary>The items of a list. Anything else is a list of one, as MATLAB and R write it.</summary>
    public IEnumerable<Node> Items() => IsList
        ? value.EnumerateArray().Select((item, index) => new Node(item, $"{path}[{index}]", faults))
        : [this];

    /// <summary>The entries of an object whose keys are the user's own names.</summary>
    public IEnumerable<(string Key, Node Value)> Entries(string expected)
    {
        if (!IsObject)
        {
            FailExpecting(expected);
            yield break;
        }

        var seen = new HashSet<string>();
        foreach (var property in Single.EnumerateObject())
        {
            var key = property.Name.Trim();
            var entry = new Node(property.Value, PathOf(property.Name), faults);
            if (seen.Add(key))
            {
                yield return (key, entry);
            }
            else
            {
                entry.Fail($"The key {Spelling.Quote(key)} is repeated. Keep one.");
            }
        }
    }

    private string PathOf(string key) =>
        (path.Length == 0 ? "" : path + ".") + Spelling.Shorten(key, LongestKeyInPath);

    private string Describe() => Single.ValueKind switch
    {
        JsonValueKind.Object => "an object",
        JsonValueKind.Array => Count == 0 ? "an empty list" : "a list",
        JsonValueKind.String => $"the text {Spelling.Quote(Single.GetString()!)}",
        _ => Spelling.Shorten(Single.GetRawText(), 40),
    };
}
