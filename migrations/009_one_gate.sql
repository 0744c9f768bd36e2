-- Every revision that moves a branch has a verdict, actions too, and is written by its author or on their mandate.

-- +goose Up
CREATE FUNCTION kb_private.is_protected(kb integer, branch_name text) RETURNS boolean LANGUAGE sql STABLE AS $$
    SELECT EXISTS (SELECT FROM kb_private.policies WHERE kb_id = kb AND policy = kb_private.policy_of(kb, branch_name)
                   AND branch = branch_name AND settings ->> 'protected' = 'true')
$$;

DROP FUNCTION kb_private.policy_apply;
-- +goose StatementBegin
CREATE FUNCTION kb_private.policy_apply(r kb_private.revisions) RETURNS void
LANGUAGE plpgsql SET search_path = kb_private, pg_temp AS $$
BEGIN
    IF is_protected(r.kb_id, r.branch) THEN
        PERFORM demand(r.kb_id, 'maintainer', format('move the protected branch %s (others propose, with commit or run --queue)', r.branch));
    END IF;
    PERFORM job_insert(jsonb_populate_record(NULL::jobs, jsonb_build_object(
        'kb_id', r.kb_id, 'kind', 'run', 'branch', r.branch, 'revision', r.revision, 'title', line,
        'request', jsonb_build_object('line', line), 'by_policy', true, 'author', r.author)))
    FROM policies, string_to_table(settings ->> 'queue', E'\n') AS line
    WHERE kb_id = r.kb_id AND policy = policy_of(r.kb_id, r.branch);
END $$;
-- +goose StatementEnd
REVOKE EXECUTE ON FUNCTION kb_private.policy_apply FROM PUBLIC;

-- +goose StatementBegin
CREATE OR REPLACE FUNCTION kb_private.revision_append(kb integer, revision jsonb, pack_boxes text[], pack_data bytea[]) RETURNS bigint
LANGUAGE plpgsql SECURITY DEFINER SET search_path = kb_private, pg_temp AS $$
DECLARE
    r revisions := jsonb_populate_record(NULL::revisions, revision);
    allowed text[] := CASE r.kind WHEN 'result' THEN ARRAY['inferred'] WHEN 'action' THEN ARRAY['abox', 'fuzzy', 'agent', 'declaration'] END;
    m mandate;
BEGIN
    PERFORM take_turn(kb, 'writer', 'commit');
    IF cardinality(r.parents) <> (SELECT count(*) FROM revisions v WHERE kb_id = kb AND v.revision = ANY (r.parents) AND kind <> 'result') THEN
        RAISE 'the parents of a revision must exist, differ, and not be results';
    END IF;
    IF r.kind = 'result' AND EXISTS (SELECT FROM revisions v WHERE kb_id = kb AND v.revision = r.base AND kind <> 'result') THEN
        RAISE 'a result can be a difference only from another result';
    END IF;
    -- The loser of a race should not keep others waiting while it writes in vain.
    IF r.kind <> 'result' AND r.parents[1] IS DISTINCT FROM (SELECT f.revision FROM refs f WHERE kb_id = kb AND name = r.branch) THEN
        RAISE 'branch % has moved', r.branch USING ERRCODE = 'KB001';
    END IF;
    m := mandate_of(kb);
    r.kb_id := kb;
    r.author := coalesce(m.author, session_user);
    r.committer := CASE WHEN m.kind IS NOT NULL THEN session_user END;
    r.committed_at := clock_timestamp();
    r.revision := revision_insert(kb, to_jsonb(r), pack_boxes, pack_data);
    IF EXISTS (SELECT FROM changes c WHERE kb_id = kb AND c.revision = r.revision AND box <> ALL (allowed)) THEN
        RAISE 'a revision of kind % may change only these boxes: %', r.kind, array_to_string(allowed, ', ');
    END IF;
    IF m.kind IS NOT NULL THEN
        PERFORM check_mandate(m, r);
    END IF;
    IF r.kind <> 'result' THEN
        PERFORM branch_advance(kb, r.branch, r.parents[1], r.revision);
        PERFORM policy_apply(r);
    END IF;
    RETURN r.revision;
END $$;
-- +goose StatementEnd

-- +goose StatementBegin
CREATE OR REPLACE FUNCTION kb_private.verdict_record(kb integer, verdict jsonb) RETURNS bigint
LANGUAGE plpgsql SECURITY DEFINER SET search_path = kb_private, pg_temp AS $$
DECLARE
    v verdicts := jsonb_populate_record(NULL::verdicts, verdict);
    m mandate;
BEGIN
    PERFORM take_turn(kb, 'writer', 'commit');
    m := mandate_of(kb);
    IF v.revision IS NOT NULL THEN
        SELECT branch, parents[1], message INTO v.branch, v.head, v.message
        FROM revisions WHERE kb_id = kb AND revision = v.revision AND kind <> 'result' AND committed_at >= now();
        IF NOT FOUND THEN
            RAISE 'a verdict is written together with its edit, merge or action';
        END IF;
        IF v.policy IS DISTINCT FROM policy_of(kb, v.branch) THEN
            RAISE 'the policy of branch % has changed', v.branch USING ERRCODE = 'KB001';
        END IF;
    END IF;
    IF v.verdict = 'overridden' THEN
        PERFORM demand(kb, 'maintainer', 'override the gate');
    END IF;
    IF v.objection = 'unchecked' AND is_protected(kb, v.branch) THEN
        RAISE insufficient_privilege USING MESSAGE = format('the protected branch %s takes no change that the gate has not judged', v.branch);
    END IF;
    IF m.kind IN ('run', 'proposal') AND (v.verdict = 'overridden' OR v.branch <> m.branch OR CASE m.kind WHEN 'run' THEN m.may_act IS NOT TRUE
        ELSE v.message <> m.title OR EXISTS (SELECT FROM jobs WHERE kb_id = kb AND job = m.number AND attempt IS NOT NULL) END) THEN
        RAISE insufficient_privilege USING MESSAGE = format('this is not what %s asked for, so it cannot be written in their name', m.author);
    END IF;
    v.kb_id := kb;
    v.attempt := (SELECT coalesce(max(attempt), 0) + 1 FROM verdicts WHERE kb_id = kb);
    v.author := CASE WHEN m.kind IN ('run', 'proposal') THEN m.author ELSE session_user END; -- an approval is its reviewer's
    v.attempted_at := clock_timestamp();
    v.kinds := coalesce(v.kinds, '{}');
    INSERT INTO verdicts SELECT v.*;
    INSERT INTO witnesses
    SELECT kb, v.attempt, n, w->>'change', w->>'axiom', w->>'owl', coalesce(w->'because', '[]'), coalesce((w->>'similar')::bigint, 0), w->>'kind'
    FROM jsonb_array_elements(verdict->'witnesses') WITH ORDINALITY AS listed (w, n);
    UPDATE jobs SET attempt = v.attempt WHERE kb_id = kb AND job = m.number AND m.kind <> 'request';
    RETURN v.attempt;
END $$;
-- +goose StatementEnd

-- +goose StatementBegin
CREATE OR REPLACE FUNCTION kb_private.run_record(kb integer, run jsonb, output bytea) RETURNS bigint
LANGUAGE plpgsql SECURITY DEFINER SET search_path = kb_private, pg_temp AS $$
DECLARE
    r runs := jsonb_populate_record(NULL::runs, run);
    m mandate;
BEGIN
    PERFORM take_turn(kb, 'writer', 'record a run');
    m := mandate_of(kb);
    r.author := coalesce(m.author, session_user);
    IF NOT EXISTS (SELECT FROM revisions WHERE kb_id = kb AND revision = r.result_revision AND author = r.author AND committed_at >= now()
                   AND (kind <> 'result' AND r.series IS NULL OR kind = 'result' AND parents[1] = r.revision)) THEN
        RAISE 'a run must end in a revision of its own';
    END IF;
    r.kb_id := kb;
    r.run := (SELECT coalesce(max(u.run), 0) + 1 FROM runs u WHERE kb_id = kb);
    IF m.kind IS NOT NULL THEN
        UPDATE jobs j SET run = r.run WHERE kb_id = kb AND job = m.number AND m.kind = 'run' AND j.run IS NULL
            AND r.revision = m.base AND starts_with(btrim(m.line) || ' ', r.plugin || ' ' || r.task || ' ');
        IF NOT FOUND THEN
            RAISE insufficient_privilege USING MESSAGE = format('this is not what %s asked for, so it cannot be written in their name', m.author);
        END IF;
    END IF;
    r.started_at := clock_timestamp() - r.duration;
    r.output := output;
    INSERT INTO runs SELECT r.*;
    RETURN r.run;
END $$;
-- +goose StatementEnd

DROP TRIGGER link_job ON kb_private.runs;
DROP TRIGGER link_job ON kb_private.verdicts;
DROP FUNCTION kb_private.link_job, kb_private.author_of;

-- +goose StatementBegin
CREATE OR REPLACE FUNCTION kb_private.check_accounted_for() RETURNS trigger
LANGUAGE plpgsql SECURITY DEFINER SET search_path = kb_private, pg_temp AS $$
BEGIN
    IF NEW.kind = 'result' THEN
        PERFORM FROM runs WHERE kb_id = NEW.kb_id AND result_revision = NEW.revision;
    ELSE
        PERFORM FROM verdicts WHERE kb_id = NEW.kb_id AND revision = NEW.revision;
    END IF;
    -- A dump may hold actions from before those had verdicts.
    IF NOT FOUND AND (NEW.kind <> 'action' OR NEW.committed_at >= now()) THEN
        RAISE 'a revision must be written together with its verdict or run';
    END IF;
    IF NEW.layout IS NOT NULL AND NOT EXISTS (SELECT FROM layouts WHERE kb_id = NEW.kb_id AND revision = NEW.revision) THEN
        RAISE 'a revision must be written together with its layout';
    END IF;
    RETURN NULL;
END $$;
-- +goose StatementEnd

DROP TRIGGER accounted_for ON kb_private.revisions;
CREATE CONSTRAINT TRIGGER accounted_for AFTER INSERT ON kb_private.revisions DEFERRABLE INITIALLY DEFERRED
FOR EACH ROW EXECUTE FUNCTION kb_private.check_accounted_for();

-- +goose StatementBegin
CREATE OR REPLACE FUNCTION kb_private.record_insert(kb integer, kind text, record jsonb) RETURNS void
LANGUAGE plpgsql SET search_path = kb_private, pg_temp AS $$
DECLARE
    target text := jsonb_build_object('policy', 'policies', 'verdict', 'verdicts', 'witness', 'witnesses',
                                      'run', 'runs', 'ref', 'refs', 'event', 'events', 'request', 'requests') ->> kind;
BEGIN
    IF target IS NULL THEN
        RAISE 'unknown kind of record "%"', kind;
    END IF;
    EXECUTE format('INSERT INTO %1$I SELECT * FROM jsonb_populate_record(NULL::%1$I, $1)', target)
    USING record || jsonb_build_object('kb_id', kb);
END $$;
-- +goose StatementEnd
