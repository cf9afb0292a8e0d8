using Goop.Documents.Json;

namespace Goop.Experiments;

/// <summary>The object that wraps a game in a simulation, a study or a fit.</summary>
internal static class Request
{
    /// <summary>Null after a fault. A bare game gets one fault, and not one for each of its fields.</summary>
    public static Fields? FieldsOf(Node root, string expected, IReadOnlyCollection<string> known)
    {
        if (root.Has("players") && !root.Has("game"))
        {
            root.Fail("game", $"Expected {expected}, but found a bare game. Put it under the key 'game'.");
            return null;
        }

        return Fields.Of(root, expected, known);
    }
}
