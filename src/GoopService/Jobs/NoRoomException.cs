namespace GoopService.Jobs;

/// <summary>A job's outcome does not fit into the store, and waiting will not change that.</summary>
internal sealed class NoRoomException() : Exception(
    "The store had no room for this job's outcome, even once the earlier jobs had expired.");
