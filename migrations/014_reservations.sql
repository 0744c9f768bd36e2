-- An identifier is minted only if no revision mentions it. While its change waits as a proposal or a request, it is reserved.

-- +goose Up

CREATE TABLE kb_private.reservations (
    kb_id integer NOT NULL REFERENCES kb_private.kbs,
    term  uuid NOT NULL, -- the key of its IRI
    PRIMARY KEY (kb_id, term)
);
CALL kb_private.secure('reservations', true);

-- The places, from 1, of those terms that some revision mentions or that are reserved.
CREATE FUNCTION kb_private.taken(kb integer, keys uuid[]) RETURNS SETOF bigint LANGUAGE sql STABLE AS $$
    SELECT wanted.n FROM unnest(keys) WITH ORDINALITY AS wanted (key, n), LATERAL (
        SELECT FROM kb_private.mentions WHERE kb_id = kb AND term = wanted.key
        UNION ALL SELECT FROM kb_private.reservations WHERE kb_id = kb AND term = wanted.key LIMIT 1) found
$$;

-- Returns false if a term is taken. Otherwise none can be until the transaction ends or, if they are kept, ever.
-- +goose StatementBegin
CREATE FUNCTION kb_private.reserve(kb integer, keys uuid[], keep boolean) RETURNS boolean
LANGUAGE plpgsql SECURITY DEFINER SET search_path = kb_private, pg_temp AS $$
BEGIN
    PERFORM take_turn(kb, 'writer', 'mint an identifier');
    IF EXISTS (SELECT FROM taken(kb, keys)) THEN
        RETURN false;
    END IF;
    INSERT INTO reservations SELECT kb, unnest(keys) WHERE keep;
    RETURN true;
END $$;
-- +goose StatementEnd

-- +goose StatementBegin
CREATE OR REPLACE FUNCTION kb_private.record_insert(kb integer, kind text, record jsonb) RETURNS void
LANGUAGE plpgsql SET search_path = kb_private, pg_temp AS $$
DECLARE
    target text := jsonb_build_object('policy', 'policies', 'verdict', 'verdicts', 'witness', 'witnesses', 'run', 'runs',
                                      'ref', 'refs', 'event', 'events', 'request', 'requests', 'reservation', 'reservations') ->> kind;
BEGIN
    IF target IS NULL THEN
        RAISE 'unknown kind of record "%"', kind;
    END IF;
    EXECUTE format('INSERT INTO %1$I SELECT * FROM jsonb_populate_record(NULL::%1$I, $1)', target)
    USING record || jsonb_build_object('kb_id', kb);
END $$;
-- +goose StatementEnd

GRANT EXECUTE ON FUNCTION kb_private.taken, kb_private.reserve TO PUBLIC;
