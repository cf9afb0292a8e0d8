namespace Goop.Documents.Json;

/// <summary>Collects what is wrong with a document, so that the user sees every fault at once.</summary>
internal sealed class Faults
{
    // Beyond this nobody reads on, and a large wrong document would only cost time.
    private const int Most = 200;

    private readonly List<(string Path, string Message)> faults = [];

    public int Count => faults.Count;

    public void Add(string path, string message)
    {
        faults.Add((path.Length == 0 ? "$" : path, message));
        if (faults.Count >= Most)
        {
            throw Stop($"Reading stopped after {Most} faults.");
        }
    }

    public bool Has(string path, string message) => faults.Contains((path, message));

    /// <summary>The exception that ends the reading here, with the faults so far and the reason.</summary>
    public InvalidDocumentException Stop(string reason)
    {
        faults.Add(("$", reason));
        return ToException();
    }

    public InvalidDocumentException ToException() => new(faults
        .GroupBy(fault => fault.Path, fault => fault.Message)
        .ToDictionary(group => group.Key, group => group.Distinct().ToArray()));
}
