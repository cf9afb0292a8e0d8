"""Running jobs: the connection, the local service, and the client."""
