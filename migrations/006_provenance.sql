-- More of where a revision comes from: its files, its git commit, its cause, who landed it, and the kinds of its change.

-- +goose Up
ALTER TABLE kb_private.revisions
    ADD committer  text, -- the login that landed it for its author
    ADD cause      text, -- of an action revision, in functional syntax: what a merge executes again
    ADD layout     text, -- the SHA-256 of its row in layouts, if it has one
    ADD git_commit text,
    ADD git_author text,
    ADD git_date   timestamptz;
CREATE INDEX ON kb_private.revisions (kb_id, git_commit) WHERE git_commit IS NOT NULL;

ALTER TABLE kb_private.verdicts ADD kinds text[];
ALTER TABLE kb_private.witnesses ADD kind text;

-- Makes a table readable by those with a role in each row's knowledge base and, if it is history, unalterable.
-- +goose StatementBegin
CREATE PROCEDURE kb_private.secure(name text, is_history boolean) LANGUAGE plpgsql AS $$
BEGIN
    EXECUTE format('ALTER TABLE kb_private.%I ENABLE ROW LEVEL SECURITY', name);
    EXECUTE format('CREATE POLICY visible ON kb_private.%I FOR SELECT USING (kb_id = ANY ((SELECT kb_private.visible())::integer[]))', name);
    EXECUTE format('GRANT SELECT ON kb_private.%I TO PUBLIC', name);
    IF is_history THEN
        EXECUTE format('CREATE TRIGGER append_only BEFORE UPDATE OR DELETE OR TRUNCATE ON kb_private.%I
                        EXECUTE FUNCTION kb_private.refuse_rewrite()', name);
    END IF;
END $$;
-- +goose StatementEnd
REVOKE EXECUTE ON PROCEDURE kb_private.secure FROM PUBLIC;

-- The files that a revision was committed from, in a form that only kbctl reads. Content and its hash ignore them.
CREATE TABLE kb_private.layouts (
    kb_id    integer NOT NULL,
    revision bigint NOT NULL,
    data     bytea NOT NULL,
    PRIMARY KEY (kb_id, revision),
    FOREIGN KEY (kb_id, revision) REFERENCES kb_private.revisions
);
ALTER TABLE kb_private.layouts ALTER data SET STORAGE EXTERNAL;
CALL kb_private.secure('layouts', true);

-- Takes only the layout whose hash the revision has, so it needs no check of who is calling.
-- +goose StatementBegin
CREATE FUNCTION kb_private.layout_insert(kb integer, number bigint, data bytea) RETURNS void
LANGUAGE plpgsql SECURITY DEFINER SET search_path = kb_private, pg_temp AS $$
BEGIN
    INSERT INTO layouts
    SELECT kb, number, data FROM revisions WHERE kb_id = kb AND revision = number AND layout = encode(sha256(data), 'hex');
    IF NOT FOUND THEN
        RAISE 'the layout of revision % does not match its hash', number;
    END IF;
END $$;
-- +goose StatementEnd
GRANT EXECUTE ON FUNCTION kb_private.layout_insert TO PUBLIC;

CREATE OR REPLACE VIEW kb.revisions WITH (security_invoker) AS
SELECT k.name AS kb, revision, kind, branch, parents, author, committed_at, message,
       added, removed, size, content, base, action, arguments, committer, git_commit, git_author, git_date
FROM kb_private.revisions JOIN kb_private.kbs k ON k.id = kb_id;

CREATE OR REPLACE VIEW kb.verdicts WITH (security_invoker) AS
SELECT k.name AS kb, attempt, verdict, branch, head, revision, author, attempted_at, message, objection, reason, policy, details, kinds
FROM kb_private.verdicts JOIN kb_private.kbs k ON k.id = kb_id;

CREATE OR REPLACE VIEW kb.witnesses WITH (security_invoker) AS
SELECT k.name AS kb, w.attempt, witness, change, axiom, owl, because, others, verdict, revision, author, reason, w.kind
FROM kb_private.witnesses w JOIN kb_private.verdicts USING (kb_id, attempt) JOIN kb_private.kbs k ON k.id = w.kb_id;
