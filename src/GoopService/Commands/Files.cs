namespace GoopService.Commands;

/// <summary>Reads and writes the files that a command names, and words their failures.</summary>
internal static class Files
{
    public static byte[] Read(string path) => Use("read", path, () => File.ReadAllBytes(path));

    /// <summary>Fails now, and not after a long job, if the file cannot be written. It changes nothing.</summary>
    public static void CheckWritable(string path) => Use("write", path, () =>
    {
        // Opening a named pipe twice would end its reader, so only a new file is tried.
        if (!File.Exists(path))
        {
            new FileStream(path, FileMode.CreateNew, FileAccess.Write, FileShare.None, 1, FileOptions.DeleteOnClose)
                .Dispose();
        }

        return path;
    });

    public static void Write(string path, byte[] bytes) => Use("write", path, () =>
    {
        File.WriteAllBytes(path, bytes);
        return path;
    });

    private static T Use<T>(string verb, string path, Func<T> use)
    {
        try
        {
            return use();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            var cause = error switch
            {
                _ when Directory.Exists(path) => "It is a directory.",
                FileNotFoundException => "There is no such file.",
                DirectoryNotFoundException => "There is no such directory.",
                UnauthorizedAccessException => "Permission is denied.",
                _ => error.Message,
            };
            throw new CommandException(ExitCode.Failure, $"Cannot {verb} '{path}'. {cause}");
        }
    }
}
