-- Store format 1. The columns are those that Akka.Persistence.Sql expects.
-- The journal stays in rollback mode, because WAL does not work across machines on a network file system.
PRAGMA auto_vacuum = FULL;
PRAGMA application_id = 0x53574550;
PRAGMA user_version = 1;

CREATE TABLE sweep_journal (
  ordering        INTEGER PRIMARY KEY,
  created         INTEGER NOT NULL,
  deleted         BIT     NOT NULL,
  persistence_id  TEXT    NOT NULL,
  sequence_number INTEGER NOT NULL,
  tags            TEXT,
  manifest        TEXT,
  identifier      INTEGER,
  writer_uuid     TEXT,
  message         BLOB    NOT NULL,
  UNIQUE (persistence_id, sequence_number)
);

CREATE TABLE sweep_snapshot (
  persistence_id  TEXT    NOT NULL,
  sequence_number INTEGER NOT NULL,
  created         INTEGER NOT NULL,
  manifest        TEXT,
  serializer_id   INTEGER,
  snapshot        BLOB,
  PRIMARY KEY (persistence_id, sequence_number)
);
