-- A member is a role's OID on the server that gave it, so that a renamed login keeps its role and a new login with an
-- old name gets none. On any other server, where a dump has taken it, that OID means nothing, and the name counts.

-- +goose Up
CREATE FUNCTION kb_private.this_server() RETURNS bigint LANGUAGE sql STABLE AS $$
    SELECT system_identifier FROM pg_catalog.pg_control_system()
$$;

DROP VIEW kb.users;
DELETE FROM kb_private.members WHERE member NOT IN (SELECT oid FROM pg_roles);
ALTER TABLE kb_private.members DROP CONSTRAINT members_pkey, ALTER member TYPE oid, ADD name text, ADD server bigint;
UPDATE kb_private.members SET name = pg_get_userbyid(member), server = kb_private.this_server();
ALTER TABLE kb_private.members ALTER name SET NOT NULL, ALTER server SET NOT NULL, ADD PRIMARY KEY (kb_id, server, member);

-- The role that a member stands for here and now, or null if that is gone.
-- +goose StatementBegin
CREATE FUNCTION kb_private.member_oid(m kb_private.members) RETURNS oid LANGUAGE plpgsql STABLE AS $$
BEGIN
    IF m.server = kb_private.this_server() THEN
        RETURN (SELECT oid FROM pg_catalog.pg_roles WHERE oid = m.member);
    END IF;
    RETURN pg_catalog.to_regrole(pg_catalog.quote_ident(m.name));
END $$;
-- +goose StatementEnd

CREATE VIEW kb.users WITH (security_invoker) AS
SELECT k.name AS kb, rolname::text AS name, role
FROM kb_private.members m JOIN pg_catalog.pg_roles u ON u.oid = kb_private.member_oid(m) JOIN kb_private.kbs k ON k.id = kb_id;
GRANT SELECT ON kb.users TO PUBLIC;

-- Whether one role has, or can take on, the rights of another. Since PostgreSQL 16 membership alone does not
-- give that: whoever creates a role becomes a member of it, only to administer it.
CREATE FUNCTION kb_private.stands_for(who name, other oid) RETURNS boolean LANGUAGE sql STABLE AS $$
    SELECT pg_catalog.pg_has_role(who, other, CASE WHEN pg_catalog.current_setting('server_version_num')::int < 160000 THEN 'MEMBER' ELSE 'USAGE, SET' END)
$$;

-- +goose StatementBegin
CREATE FUNCTION kb_private.role_of(kb integer, who name) RETURNS text
LANGUAGE plpgsql STABLE SET search_path = kb_private, pg_temp AS $$
BEGIN
    IF to_regrole(quote_ident(who)) IS NULL THEN
        RETURN NULL;
    ELSIF stands_for(who, quote_ident(current_user)::regrole) THEN
        RETURN 'maintainer';
    END IF;
    RETURN (SELECT role FROM members m WHERE kb_id = kb AND stands_for(who, member_oid(m))
            ORDER BY array_position(ARRAY['maintainer', 'writer', 'reader'], role) LIMIT 1);
END $$;
-- +goose StatementEnd

-- +goose StatementBegin
CREATE OR REPLACE FUNCTION kb_private.role_in(kb integer) RETURNS text
LANGUAGE plpgsql STABLE SECURITY DEFINER SET search_path = kb_private, pg_temp AS $$
BEGIN
    RETURN role_of(kb, acting_role());
END $$;
-- +goose StatementEnd

-- Forgets the members whose logins are gone, and notes the present OID and name of the others.
-- +goose StatementBegin
CREATE FUNCTION kb_private.members_refresh(kb integer) RETURNS void
LANGUAGE plpgsql SET search_path = kb_private, pg_temp AS $$
DECLARE
    m members;
    who oid;
BEGIN
    FOR m IN SELECT * FROM members WHERE kb_id = kb AND (server <> this_server() OR name <> pg_get_userbyid(member)::text) LOOP
        DELETE FROM members WHERE kb_id = kb AND server = m.server AND member = m.member;
        who := member_oid(m);
        IF who IS NULL THEN
            PERFORM audit(kb, 'revoke', m.name, 'the login is gone');
        ELSE
            PERFORM member_insert(kb, who, m.role);
        END IF;
    END LOOP;
END $$;
-- +goose StatementEnd

CREATE FUNCTION kb_private.member_insert(kb integer, who oid, new_role text) RETURNS void
LANGUAGE sql SET search_path = kb_private, pg_temp AS $$
    INSERT INTO members VALUES (kb, who, new_role, pg_get_userbyid(who), this_server()) ON CONFLICT DO NOTHING
$$;

-- +goose StatementBegin
CREATE OR REPLACE FUNCTION kb_private.take_turn(kb integer, needed text, act text) RETURNS void
LANGUAGE plpgsql SET search_path = kb_private, pg_temp AS $$
BEGIN
    PERFORM demand(kb, needed, act);
    -- An older snapshot could hide a role that was taken away, or a newer policy.
    IF current_setting('transaction_isolation') <> 'read committed' THEN
        RAISE 'writing needs the isolation level READ COMMITTED';
    END IF;
    PERFORM FROM kbs WHERE id = kb FOR NO KEY UPDATE;
    PERFORM demand(kb, needed, act); -- the writer before may have taken the role away
    PERFORM members_refresh(kb);
END $$;
-- +goose StatementEnd

-- +goose StatementBegin
CREATE OR REPLACE FUNCTION kb_private.kb_create(kb_name text) RETURNS void
LANGUAGE plpgsql SECURITY DEFINER SET search_path = kb_private, pg_temp AS $$
DECLARE
    kb integer;
BEGIN
    PERFORM check_name('knowledge base', kb_name);
    IF has_database_privilege(acting_role(), current_database(), 'CREATE') THEN
        INSERT INTO kbs (name) VALUES (kb_name) ON CONFLICT DO NOTHING RETURNING id INTO kb;
    END IF;
    IF kb IS NOT NULL THEN
        PERFORM member_insert(kb, quote_ident(acting_role())::regrole, 'maintainer');
        PERFORM audit(kb, 'grant', acting_role(), 'maintainer');
    ELSIF NOT EXISTS (SELECT FROM kbs WHERE name = kb_name AND role_in(id) IS NOT NULL) THEN
        RAISE insufficient_privilege USING MESSAGE = format(
            '%s has no role in a knowledge base "%s", and cannot create it: that takes a free name and the CREATE privilege on the database',
            acting_role(), kb_name);
    END IF;
END $$;
-- +goose StatementEnd

-- +goose StatementBegin
CREATE OR REPLACE FUNCTION kb_private.member_set(kb integer, user_name text, new_role text) RETURNS void
LANGUAGE plpgsql SECURITY DEFINER SET search_path = kb_private, pg_temp AS $$
DECLARE
    who oid := (SELECT oid FROM pg_roles WHERE rolname::text = user_name);
    held text;
BEGIN
    PERFORM take_turn(kb, 'maintainer', 'manage users');
    DELETE FROM members WHERE kb_id = kb AND member = who RETURNING role INTO held;
    IF who IS NULL OR new_role = '' AND held IS NULL THEN
        RAISE 'there is no user "%" here', user_name;
    ELSIF new_role <> '' THEN
        PERFORM member_insert(kb, who, new_role);
    END IF;
    IF held = 'maintainer' AND NOT EXISTS (SELECT FROM members WHERE kb_id = kb AND role = 'maintainer') THEN
        RAISE 'that would leave no maintainer';
    END IF;
    PERFORM audit(kb, CASE new_role WHEN '' THEN 'revoke' ELSE 'grant' END, user_name, nullif(new_role, ''));
END $$;
-- +goose StatementEnd

-- +goose StatementBegin
CREATE OR REPLACE FUNCTION kb_private.login_ensure(user_name text, verifier text) RETURNS boolean LANGUAGE plpgsql AS $$
DECLARE
    missing boolean := NOT EXISTS (SELECT FROM pg_roles WHERE rolname::text = user_name);
BEGIN
    IF octet_length(user_name) NOT BETWEEN 1 AND 63 THEN
        RAISE 'the name of a user has 1 to 63 bytes';
    END IF;
    -- Some hosts set this so that whoever creates a login gets all its rights, now and later.
    IF current_setting('createrole_self_grant', true) <> '' THEN
        PERFORM set_config('createrole_self_grant', '', true);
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

REVOKE EXECUTE ON FUNCTION kb_private.role_of, kb_private.members_refresh, kb_private.member_insert FROM PUBLIC;
GRANT EXECUTE ON FUNCTION kb_private.this_server, kb_private.member_oid, kb_private.stands_for TO PUBLIC;
