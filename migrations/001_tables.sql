-- The private tables. Users read the views in schema kb, and write through functions.

-- +goose Up
CREATE SCHEMA IF NOT EXISTS kb_private;

-- +goose StatementBegin
DO $$ BEGIN
    IF current_setting('server_version_num')::int < 150000 THEN
        RAISE 'kbctl needs PostgreSQL 15 or later, not %', current_setting('server_version');
    END IF;
    IF getdatabaseencoding() <> 'UTF8' THEN
        RAISE 'kbctl needs a database with the encoding UTF8, not %', getdatabaseencoding();
    END IF;
END $$;
-- +goose StatementEnd

CREATE TABLE kb_private.kbs (
    id         integer GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    name       text NOT NULL UNIQUE,
    -- Survives a dump and restore, so that working folders still know their knowledge base.
    lineage    uuid NOT NULL DEFAULT gen_random_uuid()
);

-- Each statement once. It has no foreign key, which would be checked row by row in bulk writes.
CREATE TABLE kb_private.statements (
    kb_id integer NOT NULL,
    id    uuid NOT NULL,   -- the first half of the SHA-256 of owl
    since bigint NOT NULL, -- the revision that first used it
    box   text COLLATE "C" NOT NULL,
    owl   text COLLATE "C" NOT NULL, -- functional syntax with full IRIs, and \0 for NUL
    PRIMARY KEY (kb_id, id)
);

CREATE TABLE kb_private.revisions (
    kb_id        integer NOT NULL REFERENCES kb_private.kbs,
    revision     bigint NOT NULL CHECK (revision > 0),
    kind         text NOT NULL CHECK (kind IN ('edit', 'merge', 'action', 'result')),
    branch       text,
    parents      bigint[] NOT NULL CHECK ((revision > ALL (parents)) IS TRUE),
    -- What its changes are a difference from: the first parent or, for a result, an earlier result.
    -- A result holds only its conclusions, and takes the rest from its parent.
    base         bigint CHECK (base < revision),
    author       text NOT NULL,
    committed_at timestamptz NOT NULL,
    message      text NOT NULL,
    action       text,
    arguments    text[],
    added        bigint NOT NULL,
    removed      bigint NOT NULL,
    size         bigint NOT NULL,
    -- The sum, modulo 2^256, of the SHA-256 of each statement.
    content      text NOT NULL CHECK (content ~ '^[0-9a-f]*$' AND length(content) = 64),
    -- What its packs are a difference from, and how many statements they hold. See packs.
    pack_base    bigint CHECK (pack_base < revision),
    pack_size    bigint NOT NULL,
    PRIMARY KEY (kb_id, revision),
    FOREIGN KEY (kb_id, base) REFERENCES kb_private.revisions,
    FOREIGN KEY (kb_id, pack_base) REFERENCES kb_private.revisions,
    CHECK (CASE kind WHEN 'edit' THEN cardinality(parents) <= 1
                     WHEN 'merge' THEN cardinality(parents) = 2
                     ELSE cardinality(parents) = 1 END),
    CHECK (kind = 'result' OR branch IS NOT NULL AND base IS NOT DISTINCT FROM parents[1])
);

-- What a revision adds to and removes from its base. This is the history.
CREATE TABLE kb_private.changes (
    kb_id      integer NOT NULL,
    revision   bigint NOT NULL,
    box        text COLLATE "C" NOT NULL,
    op         text NOT NULL CHECK (op IN ('add', 'remove')),
    statements uuid[] NOT NULL,
    PRIMARY KEY (kb_id, revision, box, op),
    FOREIGN KEY (kb_id, revision) REFERENCES kb_private.revisions
);
ALTER TABLE kb_private.changes ALTER statements SET STORAGE EXTERNAL;

-- The same history in a form that loads quickly: a revision's net difference from its pack_base,
-- in binary. With no pack_base it is a checkpoint of the whole content.
CREATE TABLE kb_private.packs (
    kb_id    integer NOT NULL,
    revision bigint NOT NULL,
    box      text COLLATE "C" NOT NULL,
    data     bytea NOT NULL,
    PRIMARY KEY (kb_id, revision, box),
    FOREIGN KEY (kb_id, revision) REFERENCES kb_private.revisions
);
ALTER TABLE kb_private.packs ALTER data SET STORAGE EXTERNAL;

-- The changes of results that are subsumptions between names, indexed for walking upwards.
CREATE TABLE kb_private.subsumptions (
    kb_id    integer NOT NULL,
    revision bigint NOT NULL,
    added    boolean NOT NULL,
    sub      text NOT NULL,
    super    text NOT NULL
);
CREATE INDEX ON kb_private.subsumptions USING hash (sub); -- a B-tree would limit the length of an IRI

-- Branches and tags, which share one set of names.
CREATE TABLE kb_private.refs (
    kb_id      integer NOT NULL,
    name       text NOT NULL,
    kind       text NOT NULL CHECK (kind IN ('branch', 'tag')),
    revision   bigint NOT NULL,
    author     text NOT NULL,
    created_at timestamptz NOT NULL,
    PRIMARY KEY (kb_id, name),
    FOREIGN KEY (kb_id, revision) REFERENCES kb_private.revisions
);

-- The newest row of a branch is its policy.
CREATE TABLE kb_private.policies (
    kb_id    integer NOT NULL REFERENCES kb_private.kbs,
    policy   bigint NOT NULL,
    branch   text NOT NULL,
    settings jsonb NOT NULL CHECK (jsonb_typeof(settings) = 'object'),
    author   text NOT NULL,
    set_at   timestamptz NOT NULL,
    PRIMARY KEY (kb_id, policy)
);

-- Every attempt to commit.
CREATE TABLE kb_private.verdicts (
    kb_id        integer NOT NULL REFERENCES kb_private.kbs,
    attempt      bigint NOT NULL,
    verdict      text NOT NULL CHECK (verdict IN ('accepted', 'overridden', 'refused')),
    branch       text NOT NULL,
    head         bigint, -- what the change was judged against
    revision     bigint, -- what it became
    policy       bigint,
    author       text NOT NULL,
    attempted_at timestamptz NOT NULL,
    message      text NOT NULL,
    objection    text, -- the answer of the guard that objected
    reason       text, -- why it was refused or overridden
    details      jsonb,
    PRIMARY KEY (kb_id, attempt),
    UNIQUE (kb_id, revision),
    FOREIGN KEY (kb_id, head) REFERENCES kb_private.revisions,
    FOREIGN KEY (kb_id, revision) REFERENCES kb_private.revisions,
    FOREIGN KEY (kb_id, policy) REFERENCES kb_private.policies,
    CHECK ((verdict = 'refused') = (revision IS NULL)),
    CHECK (verdict <> 'accepted' OR objection IS NULL),
    CHECK (verdict <> 'overridden' OR coalesce(reason, '') <> '')
);

CREATE TABLE kb_private.witnesses (
    kb_id   integer NOT NULL,
    attempt bigint NOT NULL,
    witness bigint NOT NULL,
    change  text NOT NULL CHECK (change IN ('gained', 'lost')),
    axiom   text NOT NULL,
    owl     text NOT NULL,
    because jsonb NOT NULL, -- objects with axiom, owl and origin
    others  bigint NOT NULL, -- further consequences of the same edits
    PRIMARY KEY (kb_id, attempt, witness),
    FOREIGN KEY (kb_id, attempt) REFERENCES kb_private.verdicts
);

CREATE TABLE kb_private.runs (
    kb_id           integer NOT NULL,
    run             bigint NOT NULL,
    revision        bigint NOT NULL,
    result_revision bigint NOT NULL, -- of a task that acts, the last action revision
    plugin          text NOT NULL,
    task            text NOT NULL,
    arguments       text[] NOT NULL,
    answer          text NOT NULL,
    author          text NOT NULL,
    started_at      timestamptz NOT NULL,
    duration        interval NOT NULL,
    details         jsonb,
    -- Names the results that are stored as differences from one another.
    series          text,
    -- Names the content, question and program, if the answer may be given again from output.
    question        text,
    output          bytea,
    PRIMARY KEY (kb_id, run),
    UNIQUE (kb_id, result_revision),
    FOREIGN KEY (kb_id, revision) REFERENCES kb_private.revisions,
    FOREIGN KEY (kb_id, result_revision) REFERENCES kb_private.revisions
);
CREATE INDEX ON kb_private.runs (kb_id, revision);
CREATE INDEX ON kb_private.runs (kb_id, series, run) WHERE series IS NOT NULL;
CREATE INDEX ON kb_private.runs (kb_id, question) WHERE question IS NOT NULL;
ALTER TABLE kb_private.runs ALTER output SET STORAGE EXTERNAL;

CREATE TABLE kb_private.members (
    kb_id  integer NOT NULL REFERENCES kb_private.kbs,
    -- By identity, so that a new role with an old name inherits nothing.
    member regrole NOT NULL,
    role   text NOT NULL CHECK (role IN ('reader', 'writer', 'maintainer')),
    PRIMARY KEY (kb_id, member)
);

-- The audit trail of refs and members, the two tables whose rows change.
CREATE TABLE kb_private.events (
    kb_id       integer NOT NULL REFERENCES kb_private.kbs,
    event       bigint NOT NULL,
    action      text NOT NULL,
    subject     text NOT NULL,
    detail      text,
    author      text NOT NULL,
    happened_at timestamptz NOT NULL,
    PRIMARY KEY (kb_id, event)
);

-- Lets a client see, without starting goose, that there is nothing to migrate.
-- +goose StatementBegin
CREATE FUNCTION kb_private.schema_version() RETURNS bigint
LANGUAGE plpgsql STABLE SECURITY DEFINER SET search_path = kb_private, pg_temp AS $$
BEGIN
    RETURN (SELECT max(version_id) FROM migrations);
END $$;
-- +goose StatementEnd
