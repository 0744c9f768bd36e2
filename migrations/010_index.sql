-- An index by terms, so that a question about one term costs what the term has, and not what the knowledge base has.
-- kbctl derives it from each change as it writes that, like the packs, and from older revisions once it has migrated.

-- +goose Up

-- A line is a run of revisions on one branch, each the base of the next. It has the number of its first.
CREATE TABLE kb_private.lines (
    kb_id    integer NOT NULL,
    revision bigint NOT NULL,
    base     bigint,
    line     bigint NOT NULL,
    PRIMARY KEY (kb_id, revision),
    FOREIGN KEY (kb_id, revision) REFERENCES kb_private.revisions DEFERRABLE INITIALLY DEFERRED
);
CREATE INDEX ON kb_private.lines (kb_id, line, revision);
CALL kb_private.secure('lines', true);

-- The rows of the index have a place instead of a revision. The revisions of a line are one range of places.
CREATE FUNCTION kb_private.place(line bigint, revision bigint) RETURNS bigint LANGUAGE sql IMMUTABLE AS $$ SELECT line << 32 | revision $$;
CREATE FUNCTION kb_private.revision_at(place bigint) RETURNS bigint LANGUAGE sql IMMUTABLE AS $$ SELECT place & 4294967295 $$;

-- The places whose changes add up to the content of a revision. A result counts as the revision that it read.
-- +goose StatementBegin
CREATE FUNCTION kb_private.chain(kb integer, newest bigint) RETURNS int8multirange LANGUAGE plpgsql STABLE AS $$
DECLARE
    at bigint := (SELECT CASE kind WHEN 'result' THEN parents[1] ELSE revision END FROM kb_private.revisions WHERE kb_id = kb AND revision = newest);
    start kb_private.lines;
    chain int8multirange := '{}';
BEGIN
    IF at IS NULL THEN
        RAISE no_data_found USING MESSAGE = 'there is no such knowledge base or revision, or you have no role there';
    END IF;
    WHILE at IS NOT NULL LOOP
        SELECT * INTO STRICT start FROM kb_private.lines
        WHERE kb_id = kb AND revision = (SELECT line FROM kb_private.lines WHERE kb_id = kb AND revision = at);
        chain := chain + multirange(int8range(kb_private.place(start.line, start.line), kb_private.place(start.line, at), '[]'));
        at := start.base;
    END LOOP;
    RETURN chain;
END $$;
-- +goose StatementEnd

-- The key of a statement, or of an IRI.
CREATE FUNCTION kb_private.key_of(written bytea) RETURNS uuid LANGUAGE sql IMMUTABLE AS $$
    SELECT encode(substr(sha256(written), 1, 16), 'hex')::uuid
$$;

-- The statements of a change that mention an IRI. The empty IRI stands for those that mention none, or are in every module.
CREATE TABLE kb_private.mentions (
    kb_id   integer NOT NULL,
    term    uuid NOT NULL,
    place   bigint NOT NULL,
    added   uuid[] NOT NULL,
    removed uuid[] NOT NULL,
    -- So many at the start of each list are axioms that the term may bring into a locality module.
    added_triggered   integer NOT NULL,
    removed_triggered integer NOT NULL,
    uses    bytea NOT NULL, -- how often the revision uses the term, for each kind of use
    PRIMARY KEY (kb_id, term, place)
);
ALTER TABLE kb_private.mentions ALTER added SET STORAGE EXTERNAL, ALTER removed SET STORAGE EXTERNAL;
CALL kb_private.secure('mentions', true);

-- What a term is, from this place until its next row.
CREATE TABLE kb_private.terms (
    kb_id        integer NOT NULL,
    place        bigint NOT NULL,
    deprecated   boolean NOT NULL,
    iri          text NOT NULL,
    obo_id       text,
    kinds        text[] NOT NULL,
    label        text,
    other_labels jsonb,
    definition   text,
    sources      uuid[] NOT NULL -- the annotations that say all this
);
-- A B-tree would limit the length of an IRI or a label.
CREATE INDEX ON kb_private.terms USING hash (iri);
CREATE INDEX ON kb_private.terms USING hash (label);
CREATE INDEX ON kb_private.terms (obo_id text_pattern_ops);
CALL kb_private.secure('terms', true);

-- Every name that a term has had, packed together with those that a slip of the hand could turn it into.
CREATE TABLE kb_private.spellings (
    kb_id  integer NOT NULL,
    bucket text COLLATE "C" NOT NULL,
    place  bigint NOT NULL,
    data   bytea NOT NULL,
    PRIMARY KEY (kb_id, bucket, place)
);
ALTER TABLE kb_private.spellings ALTER data SET STORAGE EXTERNAL;
CALL kb_private.secure('spellings', true);

-- The changes of statements that link two names.
CREATE TABLE kb_private.edges (
    kb_id     integer NOT NULL,
    added     boolean NOT NULL,
    place     bigint NOT NULL,
    subject   text NOT NULL,
    predicate text NOT NULL,
    object    text NOT NULL
);
CREATE INDEX ON kb_private.edges USING hash (subject);
CREATE INDEX ON kb_private.edges USING spgist (object); -- a hash index slows down with each repeat of a value
CALL kb_private.secure('edges', true);

CREATE INDEX ON kb_private.subsumptions USING spgist (super);
-- The condition keeps this from queries that do not ask for it, where a planner without statistics would prefer it to that on sub.
CREATE INDEX ON kb_private.subsumptions (kb_id, revision) WHERE revision > 0;
CREATE INDEX ON kb_private.changes (kb_id, revision) WHERE box = 'prefix';

-- Lets a client see that no revision awaits indexing.
-- +goose StatementBegin
CREATE FUNCTION kb_private.is_indexed() RETURNS boolean
LANGUAGE plpgsql STABLE SECURITY DEFINER SET search_path = kb_private, pg_temp AS $$
BEGIN
    RETURN NOT EXISTS (SELECT FROM kbs WHERE (SELECT max(revision) FROM revisions WHERE kb_id = id)
                                           > (SELECT coalesce(max(revision), 0) FROM lines WHERE kb_id = id));
END $$;
-- +goose StatementEnd

GRANT EXECUTE ON FUNCTION kb_private.place, kb_private.revision_at, kb_private.chain, kb_private.key_of, kb_private.is_indexed TO PUBLIC;
