/** "Frng", in the header of every project's database. */
export const APPLICATION_ID = 0x46726e67;

/**
 * Step n takes a database from `user_version` n to n + 1. A released step is never edited.
 * Times are ISO 8601 in UTC. Ids are never used again, since saved state refers to them.
 */
export const MIGRATIONS = [
  `
  CREATE TABLE runs (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    task TEXT NOT NULL,
    parameters TEXT NOT NULL,   -- JSON; paths inside the project are relative to it
    overwrite INTEGER NOT NULL,
    version TEXT NOT NULL,
    state TEXT NOT NULL,        -- running, done, failed, cancelled or interrupted
    started_at TEXT NOT NULL,
    ended_at TEXT,
    result TEXT,                -- JSON
    error TEXT,
    host TEXT NOT NULL,
    process_id INTEGER NOT NULL,
    seen_at TEXT NOT NULL,      -- renewed while its process lives
    progress TEXT               -- JSON, for other processes to show
  ) STRICT;

  -- What a run read and wrote, as it was then. Lineage follows paths and fingerprints.
  CREATE TABLE run_files (
    run_id INTEGER NOT NULL REFERENCES runs ON DELETE CASCADE,
    role TEXT NOT NULL,         -- input or output
    position INTEGER NOT NULL,
    path TEXT NOT NULL,         -- relative if inside the project
    size_bytes INTEGER,         -- these two are known once the run has ended
    fingerprint TEXT,
    PRIMARY KEY (run_id, role, position)
  ) STRICT;
  CREATE INDEX run_files_by_path ON run_files (path);

  CREATE TABLE run_log (
    id INTEGER PRIMARY KEY,
    run_id INTEGER NOT NULL REFERENCES runs ON DELETE CASCADE,
    time TEXT NOT NULL,
    level TEXT NOT NULL,        -- info, warning or error
    message TEXT NOT NULL
  ) STRICT;
  CREATE INDEX run_log_by_run ON run_log (run_id);

  -- One file, or many that open as one dataset.
  CREATE TABLE files (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    name TEXT NOT NULL,
    summary TEXT,               -- JSON, as from the info command
    remarks TEXT NOT NULL DEFAULT '[]',   -- JSON: warnings from reading it
    findings TEXT NOT NULL DEFAULT '[]',  -- JSON, as from the check command
    run_id INTEGER REFERENCES runs ON DELETE SET NULL,
    added_at TEXT NOT NULL
  ) STRICT;

  CREATE TABLE file_paths (
    file_id INTEGER NOT NULL REFERENCES files ON DELETE CASCADE,
    position INTEGER NOT NULL,
    relative_path TEXT NOT NULL,
    absolute_path TEXT,         -- only for a file outside the project
    size_bytes INTEGER NOT NULL,
    modified_ms REAL NOT NULL,
    fingerprint TEXT NOT NULL,
    PRIMARY KEY (file_id, position)
  ) STRICT;

  CREATE TABLE flag_layers (
    file_id INTEGER NOT NULL REFERENCES files ON DELETE CASCADE,
    position INTEGER NOT NULL,
    reason TEXT NOT NULL,
    enabled INTEGER NOT NULL,
    rules TEXT NOT NULL,        -- JSON; masks' paths are relative to the project
    PRIMARY KEY (file_id, position)
  ) STRICT;

  CREATE TABLE interface_state (
    key TEXT PRIMARY KEY,
    value TEXT NOT NULL         -- JSON
  ) STRICT;
  `,
];
