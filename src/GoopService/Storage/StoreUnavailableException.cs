namespace GoopService.Storage;

/// <summary>The store cannot be reached or written now, and may be later.</summary>
internal sealed class StoreUnavailableException(string message, Exception? cause = null) : Exception(message, cause);
