-- The only ways to write. Each SECURITY DEFINER function checks the caller's role, and stamps
-- the author and time itself. Rows arrive as JSON, so a new column changes no signature.
-- Error KB001 means that the caller lost a race, and should look again.

-- +goose Up

-- Writers of one knowledge base take turns, which numbers its rows in order and without gaps.
-- +goose StatementBegin
CREATE FUNCTION kb_private.take_turn(kb integer, needed text, act text) RETURNS void
LANGUAGE plpgsql SET search_path = kb_private, pg_temp AS $$
BEGIN
    PERFORM demand(kb, needed, act);
    -- An older snapshot could hide a role that was taken away, or a newer policy.
    IF current_setting('transaction_isolation') <> 'read committed' THEN
        RAISE 'writing needs the isolation level READ COMMITTED';
    END IF;
    PERFORM FROM kbs WHERE id = kb FOR NO KEY UPDATE;
END $$;
-- +goose StatementEnd

-- +goose StatementBegin
CREATE FUNCTION kb_private.check_name(what text, name text) RETURNS void LANGUAGE plpgsql AS $$
BEGIN
    IF name ~ '^$|^[0-9]+$|^-|\.\.|[~^[:space:][:cntrl:]]' OR length(name) > 200 THEN
        RAISE '% cannot name a %: a name is not a number, does not start with "-", and has no space, "~", "^" or ".."',
            to_json(left(name, 60)), what;
    END IF;
END $$;
-- +goose StatementEnd

CREATE FUNCTION kb_private.audit(kb integer, action text, subject text, detail text) RETURNS void
LANGUAGE sql SET search_path = kb_private, pg_temp AS $$
    INSERT INTO events
    SELECT kb, coalesce(max(event), 0) + 1, $2, $3, $4, session_user, clock_timestamp() FROM events WHERE kb_id = kb
$$;

-- Creates a knowledge base, with the caller as its maintainer, unless they can already see it.
-- +goose StatementBegin
CREATE FUNCTION kb_private.kb_create(kb_name text) RETURNS void
LANGUAGE plpgsql SECURITY DEFINER SET search_path = kb_private, pg_temp AS $$
DECLARE
    kb integer;
BEGIN
    PERFORM check_name('knowledge base', kb_name);
    IF has_database_privilege(acting_role(), current_database(), 'CREATE') THEN
        INSERT INTO kbs (name) VALUES (kb_name) ON CONFLICT DO NOTHING RETURNING id INTO kb;
    END IF;
    IF kb IS NOT NULL THEN
        INSERT INTO members SELECT kb, oid, 'maintainer' FROM pg_roles WHERE rolname = acting_role();
        PERFORM audit(kb, 'grant', acting_role(), 'maintainer');
    ELSIF NOT EXISTS (SELECT FROM kbs WHERE name = kb_name AND role_in(id) IS NOT NULL) THEN
        RAISE insufficient_privilege USING MESSAGE = format(
            '%s has no role in a knowledge base "%s", and cannot create it: that takes a free name and the CREATE privilege on the database',
            acting_role(), kb_name);
    END IF;
END $$;
-- +goose StatementEnd

-- Reports whether stage() has made its table. One of the caller's own making could run their code with our rights.
-- +goose StatementBegin
CREATE FUNCTION kb_private.is_staged() RETURNS boolean
LANGUAGE plpgsql SET search_path = kb_private, pg_temp AS $$
DECLARE
    maker name := (SELECT pg_get_userbyid(relowner) FROM pg_class WHERE oid = to_regclass('pg_temp.incoming'));
BEGIN
    IF maker <> current_user THEN
        RAISE insufficient_privilege USING MESSAGE = 'pg_temp.incoming was not made by kb_private.stage()';
    END IF;
    RETURN maker IS NOT NULL;
END $$;
-- +goose StatementEnd

-- Makes the table into which the caller copies the change of the next revision.
-- +goose StatementBegin
CREATE FUNCTION kb_private.stage(kb integer) RETURNS void
LANGUAGE plpgsql SECURITY DEFINER SET search_path = kb_private, pg_temp AS $$
BEGIN
    PERFORM demand(kb, 'writer', 'commit');
    IF NOT is_staged() THEN
        CREATE TEMPORARY TABLE incoming (
            id    uuid GENERATED ALWAYS AS (encode(substr(sha256(owl), 1, 16), 'hex')::uuid) STORED,
            added boolean NOT NULL,
            box   text COLLATE "C" NOT NULL,
            owl   bytea NOT NULL
        ) ON COMMIT DROP;
        GRANT INSERT ON pg_temp.incoming TO PUBLIC;
    END IF;
END $$;
-- +goose StatementEnd

-- Moves the staged change into the history.
-- +goose StatementBegin
CREATE FUNCTION kb_private.unstage(r kb_private.revisions) RETURNS void
LANGUAGE plpgsql SET search_path = kb_private, pg_temp AS $$
BEGIN
    IF r.revision = 1 THEN -- much quicker, and nothing can conflict
        INSERT INTO statements SELECT r.kb_id, id, r.revision, box, convert_from(owl, 'UTF8') FROM pg_temp.incoming;
    ELSE -- in order, so that each page of the index is visited once
        INSERT INTO statements SELECT r.kb_id, id, r.revision, box, convert_from(owl, 'UTF8') FROM pg_temp.incoming ORDER BY id
        ON CONFLICT DO NOTHING;
    END IF;
    INSERT INTO changes
    SELECT r.kb_id, r.revision, box, CASE WHEN added THEN 'add' ELSE 'remove' END, array_agg(id)
    FROM pg_temp.incoming GROUP BY box, added;
    IF r.kind = 'result' THEN
        INSERT INTO subsumptions
        SELECT r.kb_id, r.revision, added, split_part(split_part(t, '<', 2), '>', 1), split_part(split_part(t, '<', 3), '>', 1)
        FROM (SELECT added, convert_from(owl, 'UTF8') COLLATE "C" AS t FROM pg_temp.incoming OFFSET 0) i
        WHERE t LIKE 'Inferred(SubClassOf(<%> <%>))';
    END IF;
    TRUNCATE pg_temp.incoming;
END $$;
-- +goose StatementEnd

-- Stores a revision as it is given, with the staged change. Only the owner may call it, to restore a dump.
-- +goose StatementBegin
CREATE FUNCTION kb_private.revision_insert(kb integer, revision jsonb, pack_boxes text[], pack_data bytea[]) RETURNS bigint
LANGUAGE plpgsql SET search_path = kb_private, pg_temp AS $$
DECLARE
    r revisions := jsonb_populate_record(NULL::revisions, revision);
    staged boolean := is_staged();
BEGIN
    r.kb_id := kb;
    r.revision := (SELECT coalesce(max(v.revision), 0) + 1 FROM revisions v WHERE kb_id = kb);
    r.added := 0;
    r.removed := 0;
    IF staged THEN
        SELECT count(*) FILTER (WHERE added), count(*) FILTER (WHERE NOT added) INTO r.added, r.removed FROM pg_temp.incoming;
    END IF;
    INSERT INTO revisions SELECT r.*;
    INSERT INTO packs SELECT kb, r.revision, * FROM unnest(pack_boxes, pack_data);
    IF staged THEN
        PERFORM unstage(r);
    END IF;
    RETURN r.revision;
END $$;
-- +goose StatementEnd

-- Stores any other record of a dump, likewise.
-- +goose StatementBegin
CREATE FUNCTION kb_private.record_insert(kb integer, kind text, record jsonb) RETURNS void
LANGUAGE plpgsql SET search_path = kb_private, pg_temp AS $$
DECLARE
    target text := jsonb_build_object('policy', 'policies', 'verdict', 'verdicts', 'witness', 'witnesses',
                                      'run', 'runs', 'ref', 'refs', 'event', 'events') ->> kind;
BEGIN
    IF target IS NULL THEN
        RAISE 'unknown kind of record "%"', kind;
    END IF;
    EXECUTE format('INSERT INTO %1$I SELECT * FROM jsonb_populate_record(NULL::%1$I, $1)', target)
    USING record || jsonb_build_object('kb_id', kb);
END $$;
-- +goose StatementEnd

-- Moves a branch by compare-and-swap. The first revision of a knowledge base creates its branch.
-- +goose StatementBegin
CREATE FUNCTION kb_private.branch_advance(kb integer, branch text, head bigint, next bigint) RETURNS void
LANGUAGE plpgsql SET search_path = kb_private, pg_temp AS $$
BEGIN
    IF head IS NULL THEN
        PERFORM check_name('branch', branch);
        INSERT INTO refs SELECT kb, branch, 'branch', next, session_user, clock_timestamp() WHERE next = 1;
    ELSE
        UPDATE refs SET revision = next WHERE kb_id = kb AND name = branch AND kind = 'branch' AND revision = head;
    END IF;
    IF NOT FOUND THEN
        RAISE 'branch % has moved', branch USING ERRCODE = 'KB001';
    END IF;
END $$;
-- +goose StatementEnd

-- Stores a revision with the staged change and, unless it is a result, makes it the head of its branch.
-- +goose StatementBegin
CREATE FUNCTION kb_private.revision_append(kb integer, revision jsonb, pack_boxes text[], pack_data bytea[]) RETURNS bigint
LANGUAGE plpgsql SECURITY DEFINER SET search_path = kb_private, pg_temp AS $$
DECLARE
    r revisions := jsonb_populate_record(NULL::revisions, revision);
    allowed text[] := CASE r.kind WHEN 'result' THEN ARRAY['inferred'] WHEN 'action' THEN ARRAY['abox', 'agent', 'declaration'] END;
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
    r.author := author_of(kb);
    r.committed_at := clock_timestamp();
    r.revision := revision_insert(kb, to_jsonb(r), pack_boxes, pack_data);
    IF EXISTS (SELECT FROM changes c WHERE kb_id = kb AND c.revision = r.revision AND box <> ALL (allowed)) THEN
        RAISE 'a revision of kind % passes no gate, so it may change only these boxes: %', r.kind, array_to_string(allowed, ', ');
    END IF;
    IF r.kind <> 'result' THEN
        PERFORM branch_advance(kb, r.branch, r.parents[1], r.revision);
        PERFORM policy_apply(kb, r.branch, r.revision);
    END IF;
    RETURN r.revision;
END $$;
-- +goose StatementEnd

-- The policy in force: the branch's own, or else that of main.
CREATE FUNCTION kb_private.policy_of(kb integer, branch_name text) RETURNS bigint LANGUAGE sql STABLE AS $$
    SELECT policy FROM kb_private.policies WHERE kb_id = kb AND branch IN (branch_name, 'main')
    ORDER BY branch = branch_name DESC, policy DESC LIMIT 1
$$;

-- +goose StatementBegin
CREATE FUNCTION kb_private.verdict_record(kb integer, verdict jsonb) RETURNS bigint
LANGUAGE plpgsql SECURITY DEFINER SET search_path = kb_private, pg_temp AS $$
DECLARE
    v verdicts := jsonb_populate_record(NULL::verdicts, verdict);
BEGIN
    PERFORM take_turn(kb, 'writer', 'commit');
    IF v.verdict = 'overridden' THEN
        PERFORM demand(kb, 'maintainer', 'override the gate');
    END IF;
    IF v.revision IS NOT NULL THEN
        SELECT branch, parents[1], message INTO v.branch, v.head, v.message
        FROM revisions WHERE kb_id = kb AND revision = v.revision AND kind IN ('edit', 'merge');
        IF NOT FOUND THEN
            RAISE 'only an edit or a merge has a verdict';
        END IF;
        IF v.policy IS DISTINCT FROM policy_of(kb, v.branch) THEN
            RAISE 'the policy of branch % has changed', v.branch USING ERRCODE = 'KB001';
        END IF;
    END IF;
    v.kb_id := kb;
    v.attempt := (SELECT coalesce(max(attempt), 0) + 1 FROM verdicts WHERE kb_id = kb);
    v.author := author_of(kb);
    v.attempted_at := clock_timestamp();
    INSERT INTO verdicts SELECT v.*;
    INSERT INTO witnesses
    SELECT kb, v.attempt, n, w->>'change', w->>'axiom', w->>'owl', coalesce(w->'because', '[]'), coalesce((w->>'similar')::bigint, 0)
    FROM jsonb_array_elements(verdict->'witnesses') WITH ORDINALITY AS listed (w, n);
    RETURN v.attempt;
END $$;
-- +goose StatementEnd

-- +goose StatementBegin
CREATE FUNCTION kb_private.run_record(kb integer, run jsonb, output bytea) RETURNS bigint
LANGUAGE plpgsql SECURITY DEFINER SET search_path = kb_private, pg_temp AS $$
DECLARE
    r runs := jsonb_populate_record(NULL::runs, run);
BEGIN
    PERFORM take_turn(kb, 'writer', 'record a run');
    IF NOT EXISTS (SELECT FROM revisions WHERE kb_id = kb AND revision = r.result_revision AND author = author_of(kb)
                   AND (kind = 'action' AND r.series IS NULL OR kind = 'result' AND parents[1] = r.revision)) THEN
        RAISE 'a run must end in a result or an action of its own';
    END IF;
    r.kb_id := kb;
    r.run := (SELECT coalesce(max(u.run), 0) + 1 FROM runs u WHERE kb_id = kb);
    r.author := author_of(kb);
    r.started_at := clock_timestamp() - r.duration;
    r.output := output;
    INSERT INTO runs SELECT r.*;
    RETURN r.run;
END $$;
-- +goose StatementEnd

-- +goose StatementBegin
CREATE FUNCTION kb_private.check_accounted_for() RETURNS trigger
LANGUAGE plpgsql SECURITY DEFINER SET search_path = kb_private, pg_temp AS $$
BEGIN
    IF NEW.kind = 'result' THEN
        PERFORM FROM runs WHERE kb_id = NEW.kb_id AND result_revision = NEW.revision;
    ELSE
        PERFORM FROM verdicts WHERE kb_id = NEW.kb_id AND revision = NEW.revision;
    END IF;
    IF NOT FOUND THEN
        RAISE 'a revision must be written together with its verdict or run';
    END IF;
    RETURN NULL;
END $$;
-- +goose StatementEnd

CREATE CONSTRAINT TRIGGER accounted_for AFTER INSERT ON kb_private.revisions DEFERRABLE INITIALLY DEFERRED
FOR EACH ROW WHEN (NEW.kind <> 'action') EXECUTE FUNCTION kb_private.check_accounted_for();

-- +goose StatementBegin
CREATE FUNCTION kb_private.ref_create(kb integer, ref_kind text, ref_name text, target bigint) RETURNS void
LANGUAGE plpgsql SECURITY DEFINER SET search_path = kb_private, pg_temp AS $$
BEGIN
    PERFORM take_turn(kb, 'writer', 'create a ' || ref_kind);
    PERFORM check_name(ref_kind, ref_name);
    IF EXISTS (SELECT FROM refs WHERE kb_id = kb AND name = ref_name) THEN
        RAISE 'there is already a branch or tag "%"', ref_name;
    END IF;
    IF ref_name = 'main' OR EXISTS (SELECT FROM policies WHERE kb_id = kb AND branch = ref_name) THEN
        PERFORM demand(kb, 'maintainer', 'create main, or a branch that has a policy');
    END IF;
    IF ref_kind = 'branch' AND EXISTS (SELECT FROM revisions WHERE kb_id = kb AND revision = target AND kind = 'result') THEN
        RAISE 'revision % is a result, from which no branch can start', target;
    END IF;
    INSERT INTO refs VALUES (kb, ref_name, ref_kind, target, session_user, clock_timestamp());
    PERFORM audit(kb, 'create ' || ref_kind, ref_name, target::text);
END $$;
-- +goose StatementEnd

-- +goose StatementBegin
CREATE FUNCTION kb_private.ref_delete(kb integer, ref_kind text, ref_name text) RETURNS bigint
LANGUAGE plpgsql SECURITY DEFINER SET search_path = kb_private, pg_temp AS $$
DECLARE
    ref refs;
BEGIN
    PERFORM take_turn(kb, 'writer', 'delete a ' || ref_kind);
    DELETE FROM refs WHERE kb_id = kb AND kind = ref_kind AND name = ref_name RETURNING * INTO ref;
    IF NOT FOUND THEN
        RAISE 'there is no % "%"', ref_kind, ref_name;
    ELSIF ref_kind = 'branch' AND ref_name = 'main' THEN
        RAISE 'main cannot be deleted';
    ELSIF ref_kind = 'tag' OR ref.author <> session_user OR EXISTS (SELECT FROM policies WHERE kb_id = kb AND branch = ref_name) THEN
        PERFORM demand(kb, 'maintainer', 'delete a tag, a branch that has a policy, or a branch that someone else created');
    END IF;
    PERFORM audit(kb, 'delete ' || ref_kind, ref_name, ref.revision::text);
    RETURN ref.revision;
END $$;
-- +goose StatementEnd

-- Lays settings over those in force on a branch. An empty one goes back to its default.
-- +goose StatementBegin
CREATE FUNCTION kb_private.policy_set(kb integer, branch_name text, changed jsonb) RETURNS void
LANGUAGE plpgsql SECURITY DEFINER SET search_path = kb_private, pg_temp AS $$
BEGIN
    PERFORM take_turn(kb, 'maintainer', 'set a policy');
    changed := coalesce((SELECT settings - CASE branch WHEN branch_name THEN '' ELSE 'protected' END
                         FROM policies WHERE kb_id = kb AND policy = policy_of(kb, branch_name)), '{}') || changed;
    changed := (SELECT coalesce(jsonb_object_agg(key, value), '{}') FROM jsonb_each_text(changed) WHERE value <> '');
    INSERT INTO policies
    SELECT kb, coalesce(max(policy), 0) + 1, branch_name, changed, session_user, clock_timestamp() FROM policies WHERE kb_id = kb;
END $$;
-- +goose StatementEnd

-- Gives a user or group a role; the empty role takes it away.
-- +goose StatementBegin
CREATE FUNCTION kb_private.member_set(kb integer, user_name text, new_role text) RETURNS void
LANGUAGE plpgsql SECURITY DEFINER SET search_path = kb_private, pg_temp AS $$
DECLARE
    who regrole := (SELECT oid FROM pg_roles WHERE rolname::text = user_name);
BEGIN
    PERFORM take_turn(kb, 'maintainer', 'manage users');
    DELETE FROM members WHERE kb_id = kb AND member = who;
    IF who IS NULL OR new_role = '' AND NOT FOUND THEN
        RAISE 'there is no user "%" here', user_name;
    ELSIF new_role <> '' THEN
        INSERT INTO members VALUES (kb, who, new_role);
    END IF;
    IF NOT EXISTS (SELECT FROM members WHERE kb_id = kb AND role = 'maintainer') THEN
        RAISE 'that would leave no maintainer';
    END IF;
    PERFORM audit(kb, CASE new_role WHEN '' THEN 'revoke' ELSE 'grant' END, user_name, nullif(new_role, ''));
END $$;
-- +goose StatementEnd

-- Creates a login, or sets its password from a SCRAM verifier. This runs with the caller's own rights.
-- +goose StatementBegin
CREATE FUNCTION kb_private.login_ensure(user_name text, verifier text) RETURNS boolean LANGUAGE plpgsql AS $$
DECLARE
    missing boolean := NOT EXISTS (SELECT FROM pg_roles WHERE rolname::text = user_name);
BEGIN
    IF octet_length(user_name) NOT BETWEEN 1 AND 63 THEN
        RAISE 'the name of a user has 1 to 63 bytes';
    END IF;
    IF missing THEN
        EXECUTE format('CREATE ROLE %I LOGIN PASSWORD %L', user_name, nullif(verifier, ''));
    ELSIF verifier <> '' THEN
        EXECUTE format('ALTER ROLE %I PASSWORD %L', user_name, verifier);
    END IF;
    RETURN missing;
EXCEPTION WHEN insufficient_privilege THEN
    RAISE insufficient_privilege USING MESSAGE = format(
        '%s may not create the login "%s" or set its password: that takes PostgreSQL''s CREATEROLE', current_user, user_name);
END $$;
-- +goose StatementEnd

REVOKE EXECUTE ON FUNCTION kb_private.take_turn, kb_private.audit, kb_private.is_staged, kb_private.unstage,
    kb_private.revision_insert, kb_private.record_insert, kb_private.branch_advance, kb_private.check_accounted_for FROM PUBLIC;
GRANT EXECUTE ON FUNCTION kb_private.kb_create, kb_private.stage, kb_private.revision_append, kb_private.policy_of,
    kb_private.verdict_record, kb_private.run_record, kb_private.ref_create, kb_private.ref_delete,
    kb_private.policy_set, kb_private.member_set, kb_private.login_ensure TO PUBLIC;
