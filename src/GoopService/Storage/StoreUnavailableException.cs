namespace GoopService.Storage;

/// <summary>The store cannot be reached or written now, and may be later.</summary>
internal class StoreUnavailableException(string message, Exception? cause = null) : Exception(message, cause);

/// <summary>The store must not be used, and waiting will not change that. At start-up, it stops the start.</summary>
internal sealed class StoreRefusedException(string message) : StoreUnavailableException(message);

/// <summary>The store has no room for a write, and has kept none of it. Reads and deletes go on.</summary>
internal sealed class StoreFullException(string message, Exception? cause = null)
    : StoreUnavailableException(message, cause);
