-- A database at schema version 1. Every later release must read it, so never edit this file.
CREATE TABLE IF NOT EXISTS sluice_migrations (
    version integer PRIMARY KEY, applied_at timestamptz NOT NULL DEFAULT now());
CREATE TABLE sluice_stores (
    id bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    name text NOT NULL UNIQUE,
    epoch bigint NOT NULL DEFAULT 0,
    last_write bigint NOT NULL DEFAULT 0,
    lease_until timestamptz NOT NULL DEFAULT '-infinity'
) WITH (fillfactor = 20);
CREATE TABLE sluice_values (
    store_id bigint NOT NULL,
    key text COLLATE "C" NOT NULL,
    value bytea NOT NULL,
    PRIMARY KEY (store_id, key)
) WITH (fillfactor = 70);
CREATE FUNCTION sluice_write(
    store bigint, own_epoch bigint, confirmed_write bigint, this_write bigint, lease_millis bigint,
    set_keys text[], set_values bytea[], deleted_keys text[]
) RETURNS boolean LANGUAGE plpgsql AS $$
BEGIN
    UPDATE sluice_stores
    SET last_write = this_write, lease_until = clock_timestamp() + lease_millis * interval '1 millisecond'
    WHERE id = store AND epoch = own_epoch AND last_write >= confirmed_write AND last_write < this_write;
    IF NOT FOUND THEN
        RETURN false;
    END IF;
    FOR i IN 1 .. cardinality(deleted_keys) LOOP
        DELETE FROM sluice_values WHERE store_id = store AND key = deleted_keys[i] COLLATE "C";
    END LOOP;
    INSERT INTO sluice_values (store_id, key, value)
    SELECT store, k, v FROM unnest(set_keys, set_values) AS change (k, v)
    ON CONFLICT (store_id, key) DO UPDATE SET value = excluded.value;
    RETURN true;
END $$;
INSERT INTO sluice_migrations (version) VALUES (1);
INSERT INTO sluice_stores (name, epoch, last_write) VALUES ('alice', 7, 3), ('bob', 2, 1);
INSERT INTO sluice_values VALUES (1, 'channel/01', '\x00ff10'), (1, 'empty', ''), (1, 'gone', '\x01'), (2, 'bob', '\x02');
