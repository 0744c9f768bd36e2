-- Who may see what. Everyone may select from the tables, and sees the rows of the knowledge bases
-- where they have a role. No one is granted a write.

-- +goose Up

-- Rights follow SET ROLE. Authors do not: they are session_user, who logged in.
CREATE FUNCTION kb_private.acting_role() RETURNS name LANGUAGE sql STABLE AS $$
    SELECT coalesce(nullif(current_setting('role'), 'none')::name, session_user)
$$;

-- The owner of the schema, and so any superuser, maintains every knowledge base.
-- +goose StatementBegin
CREATE FUNCTION kb_private.role_in(kb integer) RETURNS text
LANGUAGE plpgsql STABLE SECURITY DEFINER SET search_path = kb_private, pg_temp AS $$
BEGIN
    IF pg_has_role(acting_role(), current_user, 'MEMBER') THEN
        RETURN 'maintainer';
    END IF;
    RETURN (SELECT role FROM members
            WHERE kb_id = kb AND pg_has_role(acting_role(), member, 'MEMBER')
            ORDER BY array_position(ARRAY['maintainer', 'writer', 'reader'], role) LIMIT 1);
END $$;
-- +goose StatementEnd

-- +goose StatementBegin
CREATE FUNCTION kb_private.visible() RETURNS integer[]
LANGUAGE plpgsql STABLE SECURITY DEFINER SET search_path = kb_private, pg_temp AS $$
BEGIN
    RETURN ARRAY(SELECT id FROM kbs WHERE role_in(id) IS NOT NULL);
END $$;
-- +goose StatementEnd

-- +goose StatementBegin
CREATE FUNCTION kb_private.demand(kb integer, needed text, act text) RETURNS void
LANGUAGE plpgsql SET search_path = kb_private, pg_temp AS $$
DECLARE
    held text := role_in(kb);
BEGIN
    IF (held IN (needed, 'maintainer')) IS NOT TRUE THEN
        RAISE insufficient_privilege USING MESSAGE = format('only a %s may %s; %s %s',
            needed, act, acting_role(), coalesce('is a ' || held, 'has no role here'));
    END IF;
END $$;
-- +goose StatementEnd

-- +goose StatementBegin
CREATE FUNCTION kb_private.refuse_rewrite() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    RAISE insufficient_privilege USING MESSAGE = format('history is append-only: no %s of %s', TG_OP, TG_TABLE_NAME);
END $$;
-- +goose StatementEnd

-- +goose StatementBegin
DO $$
DECLARE
    name text;
BEGIN
    FOREACH name IN ARRAY ARRAY['kbs', 'statements', 'revisions', 'changes', 'packs', 'subsumptions',
                                'refs', 'policies', 'verdicts', 'witnesses', 'runs', 'members', 'events'] LOOP
        EXECUTE format('ALTER TABLE kb_private.%I ENABLE ROW LEVEL SECURITY', name);
        EXECUTE format('CREATE POLICY visible ON kb_private.%I FOR SELECT
                        USING (%I = ANY ((SELECT kb_private.visible())::integer[]))',
                       name, CASE name WHEN 'kbs' THEN 'id' ELSE 'kb_id' END);
        EXECUTE format('GRANT SELECT ON kb_private.%I TO PUBLIC', name);
        -- This stops even the owner, short of dropping the trigger.
        IF name NOT IN ('refs', 'members') THEN
            EXECUTE format('CREATE TRIGGER append_only BEFORE UPDATE OR DELETE OR TRUNCATE ON kb_private.%I
                            EXECUTE FUNCTION kb_private.refuse_rewrite()', name);
        END IF;
    END LOOP;
END $$;
-- +goose StatementEnd

GRANT USAGE ON SCHEMA kb_private TO PUBLIC;
GRANT EXECUTE ON FUNCTION kb_private.schema_version, kb_private.acting_role, kb_private.role_in, kb_private.visible TO PUBLIC;
REVOKE EXECUTE ON FUNCTION kb_private.demand FROM PUBLIC;
