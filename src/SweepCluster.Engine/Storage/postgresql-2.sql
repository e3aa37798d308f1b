-- From store format 1 to 2. The statements of one command are one transaction, so a kill leaves either format whole.
SELECT pg_advisory_xact_lock(hashtext('sweep_format'))::text;

CREATE TABLE IF NOT EXISTS sweep_remote_workers (campaign text PRIMARY KEY, workers bigint[] NOT NULL);

UPDATE sweep_format SET version = 2 WHERE version < 2;
