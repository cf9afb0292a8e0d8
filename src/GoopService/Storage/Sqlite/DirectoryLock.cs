namespace GoopService.Storage.Sqlite;

/// <summary>Keeps a second process out of a data directory. The system lifts it however this one ends.</summary>
internal static class DirectoryLock
{
    private const int HeldOnLinux = 11;
    private const int HeldOnMac = 35;
    private const int HeldOnWindows = unchecked((int)0x80070020);

    public static IDisposable Acquire(string directory)
    {
        if (OperatingSystem.IsWindows())
        {
            Directory.CreateDirectory(directory);
        }
        else
        {
            // On a shared machine, other accounts must not read what the API keys protect.
            Directory.CreateDirectory(
                directory, UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute);
        }

        try
        {
            var path = Path.Combine(directory, "goop.lock");
            return new FileStream(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);
        }
        catch (IOException error) when (error.HResult is HeldOnLinux or HeldOnMac or HeldOnWindows)
        {
            throw new StoreRefusedException(
                $"The data directory {directory} is in use by another process. Stop that one, give this one its own "
                + "Goop:DataDirectory, or set Goop:Nats:Url to let several share their jobs.");
        }
    }
}
