namespace GoopService.Storage;

/// <summary>The store cannot be reached or written now, and may be later.</summary>
internal class StoreUnavailableException(string message, Exception? cause = null) : Exception(message, cause);

/// <summary>The store must not be used, and waiting will not change that. At start-up, it stops the start.</summary>
internal sealed class StoreRefusedException(string message) : StoreUnavailableException(message);
