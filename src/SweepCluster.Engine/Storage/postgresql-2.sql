-- From store format 1 to 2. The statements of one command are one transaction, so a kill leaves either format whole.
SELECT pg_advisory_xact_lock(hashtext('sweep_format'))::text;

CREATE TABLE IF NOT EXISTS sweep_remote_workers (campaign text PRIMARY KEY, workers bigint[] NOT NULL);

-- The holder is now the first word of the application_name, and the fence sets what a pooler refuses as an option of
-- the connection: a coordinator that freezes in mid-write must not hold up its standby.
CREATE OR REPLACE FUNCTION sweep_fence() RETURNS trigger LANGUAGE plpgsql AS $$
DECLARE
  writer text := split_part(current_setting('application_name'), ' ', 1);
BEGIN
  IF writer LIKE 'sweepcluster-%' THEN
    PERFORM set_config('idle_in_transaction_session_timeout', '15s', true);
    PERFORM FROM sweep_lease
      WHERE campaign = coalesce(NEW.persistence_id, OLD.persistence_id) AND holder = writer FOR KEY SHARE;
    IF NOT FOUND THEN
      RAISE EXCEPTION 'another coordinator holds the lease' USING ERRCODE = 'SC001';
    END IF;
  END IF;
  RETURN NULL;
END $$;

UPDATE sweep_format SET version = 2 WHERE version < 2;
