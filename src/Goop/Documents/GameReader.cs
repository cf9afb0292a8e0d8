using Goop.Documents.Json;
using Goop.Documents.Sections;
using Goop.Documents.Yaml;
using Goop.Games;

namespace Goop.Documents;

/// <summary>Turns a game document into a valid <see cref="Game"/>, or says everything that is wrong with it.</summary>
public static class GameReader
{
    /// <summary>Reads a file's bytes: UTF-8, UTF-16, UTF-32 or Windows-1252.</summary>
    /// <exception cref="MalformedJsonException">The bytes are neither JSON nor YAML.</exception>
    /// <exception cref="InvalidDocumentException">The JSON is not a valid game, or exceeds a limit.</exception>
    public static Game Read(ReadOnlySpan<byte> document, GameLimits? limits = null) =>
        Parse(DocumentText.Decode(document), limits);

    /// <summary>Reads a document's text.</summary>
    /// <exception cref="MalformedJsonException">The text is neither JSON nor YAML.</exception>
    /// <exception cref="InvalidDocumentException">The JSON is not a valid game, or exceeds a limit.</exception>
    public static Game Parse(string document, GameLimits? limits = null) =>
        Node.ReadDocument(document, root => ReadRoot(root, limits ?? new GameLimits()));

    /// <summary>Whether a request that has been read was YAML.</summary>
    internal static bool IsYaml(ReadOnlySpan<byte> document) =>
        YamlSyntax.Matches(DocumentText.Decode(document).TrimStart('\uFEFF'));

    private static Game? ReadRoot(Node root, GameLimits limits)
    {
        if (root.Has("game") && !root.Has("players"))
        {
            root.Fail("game", "Only a simulation, study or fit has a 'game'. Send it as one, or send the game alone.");
            return null;
        }

        return GameSection.Read(root, limits);
    }
}
