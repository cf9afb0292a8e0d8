using Microsoft.Data.Sqlite;

namespace GoopService.Storage.Sqlite;

/// <summary>The tables, and the steps that bring an older file up to date.</summary>
internal static class SqliteSchema
{
    /// <summary>Step n leads from <c>user_version</c> n to n + 1. A released step never changes.</summary>
    private static readonly string[] Steps =
    [
        """
        CREATE TABLE jobs (
            id TEXT PRIMARY KEY,
            owner TEXT NOT NULL,
            idempotency_key TEXT,
            state TEXT NOT NULL,
            finished_at INTEGER,
            record BLOB NOT NULL
        ) WITHOUT ROWID;
        CREATE INDEX jobs_by_owner ON jobs (owner, id);
        CREATE INDEX jobs_by_state ON jobs (state, owner, id);
        CREATE INDEX jobs_by_end ON jobs (finished_at) WHERE finished_at IS NOT NULL;
        CREATE UNIQUE INDEX jobs_by_key ON jobs (idempotency_key) WHERE idempotency_key IS NOT NULL;

        CREATE TABLE documents (
            job TEXT NOT NULL REFERENCES jobs ON DELETE CASCADE,
            role TEXT NOT NULL,
            body BLOB NOT NULL,
            PRIMARY KEY (job, role)
        );
        CREATE TABLE events (
            job TEXT NOT NULL REFERENCES jobs ON DELETE CASCADE,
            number INTEGER NOT NULL,
            type TEXT NOT NULL,
            data BLOB NOT NULL,
            PRIMARY KEY (job, number)
        );
        CREATE TABLE probe (id INTEGER PRIMARY KEY, body BLOB NOT NULL);
        """,
    ];

    public static int Version => Steps.Length;

    /// <summary>Looks through a read-only connection, so that a file which is refused stays as it is.</summary>
    public static void RefuseIfNewer(string path)
    {
        if (!File.Exists(path))
        {
            return;
        }

        using var session = new SqliteSession(path, SqliteOpenMode.ReadOnly);
        var version = session.Number("PRAGMA user_version");
        if (version > Version)
        {
            throw new StoreRefusedException(
                $"{path} was written by a newer version (storage format {version}; this one knows up to {Version}). "
                + "Upgrade the service, or set Goop:DataDirectory to another directory.");
        }
    }

    public static void Upgrade(SqliteSession session)
    {
        for (var version = session.Number("PRAGMA user_version"); version < Version; version++)
        {
            session.Execute($"BEGIN IMMEDIATE; {Steps[version]} PRAGMA user_version = {version + 1}; COMMIT;");
        }
    }
}
