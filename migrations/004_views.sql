-- Schema kb: what users query. Views and functions run with the caller's rights, so the row
-- policies apply. The set-returning functions are plain SQL, so that filters reach inside them.

-- +goose Up
CREATE SCHEMA kb;

CREATE FUNCTION kb_private.id_of(kb_name text) RETURNS integer LANGUAGE sql STABLE AS $$
    SELECT id FROM kb_private.kbs WHERE name = kb_name
$$;

-- A revision and those that it is a difference from, whose changes add up to its content.
CREATE FUNCTION kb_private.bases(kb integer, newest bigint) RETURNS bigint[] LANGUAGE sql STABLE AS $$
    WITH RECURSIVE chain (revision) AS (
        SELECT newest
        UNION ALL
        SELECT (SELECT base FROM kb_private.revisions r WHERE r.kb_id = kb AND r.revision = chain.revision)
        FROM chain WHERE revision IS NOT NULL
    )
    SELECT array_agg(revision) FROM chain WHERE revision IS NOT NULL
$$;

-- +goose StatementBegin
CREATE FUNCTION kb.revision(kb text, name text) RETURNS bigint LANGUAGE plpgsql STABLE STRICT AS $$
DECLARE
    k integer := kb_private.id_of(kb);
    parts text[] := regexp_match(name, '^([^~]+)(~([0-9]{0,9}))?$');
    back integer := CASE WHEN parts[2] IS NULL THEN 0 ELSE coalesce(nullif(parts[3], '')::integer, 1) END;
    at bigint;
BEGIN
    IF parts[1] ~ '^[0-9]{1,18}$' THEN
        at := (SELECT r.revision FROM kb_private.revisions r WHERE r.kb_id = k AND r.revision = parts[1]::bigint);
    ELSE
        at := (SELECT r.revision FROM kb_private.refs r WHERE r.kb_id = k AND r.name = parts[1]);
    END IF;
    WHILE back > 0 AND at IS NOT NULL LOOP
        at := (SELECT r.parents[1] FROM kb_private.revisions r WHERE r.kb_id = k AND r.revision = at);
        back := back - 1;
    END LOOP;
    RETURN at;
END $$;
-- +goose StatementEnd
COMMENT ON FUNCTION kb.revision IS 'The number of a revision given as a number, a branch, a tag or main~2; null if there is none.';

CREATE FUNCTION kb.ancestors(kb text, revision bigint) RETURNS SETOF bigint LANGUAGE sql STABLE AS $$
    WITH RECURSIVE found (revision) AS (
        SELECT r.revision FROM kb_private.revisions r WHERE r.kb_id = kb_private.id_of($1) AND r.revision = $2
        UNION
        SELECT unnest((SELECT parents FROM kb_private.revisions r
                       WHERE r.kb_id = (SELECT kb_private.id_of($1)) AND r.revision = found.revision))
        FROM found
    )
    SELECT found.revision FROM found
$$;
COMMENT ON FUNCTION kb.ancestors IS 'A revision and all that it descends from.';

-- A statement cut into literals, IRIs and the rest.
CREATE FUNCTION kb_private.tokens(statement text) RETURNS TABLE (token text, place bigint) LANGUAGE sql IMMUTABLE AS $$
    SELECT m[1], n FROM regexp_matches(statement, E'"(?:[^"\\\\]|\\\\.)*"|<[^>]*>|[^"<]+', 'g') WITH ORDINALITY AS found (m, n)
$$;

CREATE FUNCTION kb.terms(statement text) RETURNS text[] LANGUAGE sql IMMUTABLE STRICT COST 1000 AS $$
    SELECT ARRAY(SELECT DISTINCT btrim(token, '<>') FROM kb_private.tokens(statement) WHERE token LIKE '<%' ORDER BY 1)
$$;
COMMENT ON FUNCTION kb.terms IS 'The IRIs that a statement mentions.';

CREATE FUNCTION kb.mentions(statement text, iri text) RETURNS boolean LANGUAGE sql IMMUTABLE AS $$
    SELECT CASE WHEN strpos(statement, '<' || iri || '>') = 0 THEN false
                WHEN strpos(statement, '"') = 0 THEN true
                ELSE iri = ANY (kb.terms(statement)) END
$$;
COMMENT ON FUNCTION kb.mentions IS 'Whether a statement mentions an IRI; much quicker than kb.terms.';

CREATE FUNCTION kb_private.labelled(statement text) RETURNS text LANGUAGE sql IMMUTABLE AS $$
    SELECT split_part(split_part(statement, 'rdf-schema#label> <', 2), '>', 1)
$$;
CREATE INDEX statements_labelled ON kb_private.statements USING hash (kb_private.labelled(owl)) WHERE box = 'label';

CREATE FUNCTION kb_private.label_in(statement text) RETURNS text LANGUAGE sql IMMUTABLE AS $$
    SELECT CASE WHEN strpos(statement, E'\\') = 0 THEN nullif(split_part(split_part(statement, 'rdf-schema#label> <', 2), '"', 2), '')
           ELSE regexp_replace(substring(statement FROM E'#label> <[^>]*> "((?:[^"\\\\]|\\\\.)*)"'), E'\\\\(["\\\\])', E'\\1', 'g') END
$$;

-- A row policy would keep the planner from the index, so the functions that call this check the role themselves.
CREATE FUNCTION kb_private.label_of(kb integer, iri text) RETURNS TABLE (label text) LANGUAGE sql STABLE AS $$
    SELECT kb_private.label_in(owl)
    FROM (SELECT * FROM kb_private.statements WHERE box = 'label' AND kb_private.labelled(owl) = iri OFFSET 0) s
    WHERE kb_id = kb ORDER BY owl ~ '"(@en[-a-z]*)?[)]+$' DESC, since DESC, owl LIMIT 1
$$;

-- +goose StatementBegin
CREATE FUNCTION kb.label(kb text, iri text) RETURNS text
LANGUAGE plpgsql STABLE STRICT SECURITY DEFINER SET search_path = kb_private, pg_temp AS $$
BEGIN
    RETURN (SELECT label FROM kbs, label_of(id, iri) WHERE name = kb AND role_in(id) IS NOT NULL);
END $$;
-- +goose StatementEnd
COMMENT ON FUNCTION kb.label IS 'The newest label that an IRI has been given, on any branch, in English if there is one.';

-- +goose StatementBegin
CREATE FUNCTION kb.iri(kb text, name text) RETURNS text LANGUAGE plpgsql STABLE STRICT AS $$
DECLARE
    k integer := kb_private.id_of(kb);
    quoted text := '"' || regexp_replace(name, E'(["\\\\])', E'\\\\\\1', 'g') || '"';
    iris text[];
BEGIN
    iris := ARRAY(SELECT DISTINCT kb_private.labelled(owl) FROM kb_private.statements
                  WHERE kb_id = k AND box = 'label' AND strpos(owl, quoted) > 0 AND kb_private.label_in(owl) = name);
    IF iris = '{}' THEN
        iris := ARRAY(SELECT DISTINCT term FROM kb_private.statements, unnest(kb.terms(owl)) AS term
                      WHERE kb_id = k AND strpos(owl, name || '>') > 0 AND right(term, length(name) + 1) IN ('#' || name, '/' || name, ':' || name));
    END IF;
    IF cardinality(iris) <> 1 THEN
        RAISE '"%" names %', name, coalesce('several terms: ' || nullif(array_to_string(iris, ', '), ''), 'no term');
    END IF;
    RETURN iris[1];
END $$;
-- +goose StatementEnd
COMMENT ON FUNCTION kb.iri IS 'The IRI that has had this label or, failing that, ends in this name.';

-- +goose StatementBegin
CREATE FUNCTION kb.readable(kb text, statement text) RETURNS text
LANGUAGE plpgsql STABLE STRICT COST 5000 SECURITY DEFINER SET search_path = kb_private, pg_temp SET plan_cache_mode = force_generic_plan AS $$
DECLARE
    k integer := (SELECT id FROM kbs WHERE name = kb AND role_in(id) IS NOT NULL);
BEGIN
    RETURN (SELECT string_agg(CASE WHEN token NOT LIKE '<%' THEN token
                                   ELSE coalesce((SELECT '''' || label || '''' FROM label_of(k, btrim(token, '<>'))),
                                                 nullif(split_part(translate(btrim(token, '<>'), '#:', '//'), '/', -1), ''), token)
                              END, '' ORDER BY place)
            FROM tokens(statement));
END $$;
-- +goose StatementEnd
COMMENT ON FUNCTION kb.readable IS 'A statement with labels or short names in place of IRIs.';

CREATE VIEW kb.knowledge_bases WITH (security_invoker) AS
SELECT name AS kb, kb_private.role_in(id) AS role FROM kb_private.kbs;

CREATE VIEW kb.revisions WITH (security_invoker) AS
SELECT k.name AS kb, revision, kind, branch, parents, author, committed_at, message,
       added, removed, size, content, base, action, arguments
FROM kb_private.revisions JOIN kb_private.kbs k ON k.id = kb_id;

CREATE VIEW kb.changes WITH (security_invoker) AS
SELECT k.name AS kb, c.revision, c.op, c.box, s.owl AS statement, kb.readable(k.name, s.owl) AS readable
FROM kb_private.changes c
JOIN kb_private.kbs k ON k.id = c.kb_id
CROSS JOIN unnest(c.statements) AS listed (id)
JOIN kb_private.statements s ON s.kb_id = c.kb_id AND s.id = listed.id;

CREATE FUNCTION kb.statements_at(kb text, revision bigint)
RETURNS TABLE (kb text, box text, statement text, readable text) LANGUAGE sql STABLE AS $$
    SELECT $1, held.box, s.owl, kb.readable($1, s.owl)
    FROM (SELECT c.box, listed.id
          FROM kb_private.revisions r
          JOIN kb_private.changes c ON c.kb_id = r.kb_id AND c.revision = ANY (
              kb_private.bases(r.kb_id, r.revision) || CASE r.kind WHEN 'result' THEN kb_private.bases(r.kb_id, r.parents[1]) END)
          CROSS JOIN unnest(c.statements) AS listed (id)
          WHERE r.kb_id = (SELECT kb_private.id_of($1)) AND r.revision = $2
          GROUP BY c.box, listed.id
          HAVING sum(CASE c.op WHEN 'add' THEN 1 ELSE -1 END) > 0) held
    JOIN kb_private.statements s ON s.kb_id = (SELECT kb_private.id_of($1)) AND s.id = held.id
$$;
COMMENT ON FUNCTION kb.statements_at IS 'The content of a revision.';

CREATE VIEW kb.runs WITH (security_invoker) AS
SELECT k.name AS kb, run, revision, result_revision, plugin, task, arguments, answer, author, started_at, duration, details
FROM kb_private.runs JOIN kb_private.kbs k ON k.id = kb_id;

-- The results whose changes add up to the hierarchy of a revision.
-- +goose StatementBegin
CREATE FUNCTION kb_private.classification(kb_name text, classified bigint) RETURNS bigint[] LANGUAGE plpgsql STABLE STRICT AS $$
DECLARE
    k integer := kb_private.id_of(kb_name);
    result bigint := (SELECT max(result_revision) FROM kb_private.runs
                      WHERE kb_id = k AND classified IN (revision, result_revision)
                        AND plugin = 'owl' AND task = 'classify' AND answer = 'done');
BEGIN
    IF result IS NULL THEN
        RAISE WARNING 'revision % has not been classified; run: kbctl run owl classify --rev %', classified, classified;
    END IF;
    RETURN kb_private.bases(k, result);
END $$;
-- +goose StatementEnd

-- Each class has a walk of its own, so that a filter on sub or direct saves all the others.
CREATE FUNCTION kb.subclasses_at(kb text, revision bigint)
RETURNS TABLE (kb text, sub text, super text, direct boolean) LANGUAGE sql STABLE AS $$
    WITH RECURSIVE wanted AS MATERIALIZED (
        SELECT kb_private.id_of($1) AS kb_id, kb_private.classification($1, $2) AS results
    ), edges AS NOT MATERIALIZED (
        SELECT e.sub, e.super FROM kb_private.subsumptions e
        WHERE e.kb_id = (SELECT kb_id FROM wanted) AND e.revision = ANY ((SELECT results FROM wanted)::bigint[])
        GROUP BY e.sub, e.super HAVING sum(CASE WHEN added THEN 1 ELSE -1 END) > 0
    )
    SELECT $1, edges.sub, edges.super, true FROM edges
    UNION ALL
    SELECT $1, class.sub, above.super, false
    FROM (SELECT edges.sub, array_agg(edges.super) AS supers FROM edges GROUP BY edges.sub) class,
    LATERAL (
        WITH RECURSIVE walk (super) AS (
            SELECT unnest(class.supers)
            UNION
            SELECT step.super FROM walk, LATERAL (SELECT edges.super FROM edges WHERE edges.sub = walk.super OFFSET 0) step
        )
        SELECT walk.super FROM walk WHERE walk.super <> class.sub AND walk.super <> ALL (class.supers)
    ) above
$$;
COMMENT ON FUNCTION kb.subclasses_at IS 'The inferred hierarchy of a classified revision, or of its result revision.';

CREATE VIEW kb.verdicts WITH (security_invoker) AS
SELECT k.name AS kb, attempt, verdict, branch, head, revision, author, attempted_at, message, objection, reason, policy, details
FROM kb_private.verdicts JOIN kb_private.kbs k ON k.id = kb_id;

CREATE VIEW kb.witnesses WITH (security_invoker) AS
SELECT k.name AS kb, w.attempt, witness, change, axiom, owl, because, others, verdict, revision, author, reason
FROM kb_private.witnesses w JOIN kb_private.verdicts USING (kb_id, attempt) JOIN kb_private.kbs k ON k.id = w.kb_id;

CREATE VIEW kb.branches WITH (security_invoker) AS
SELECT k.name AS kb, r.name AS branch, revision, author, created_at
FROM kb_private.refs r JOIN kb_private.kbs k ON k.id = kb_id WHERE kind = 'branch';

CREATE VIEW kb.tags WITH (security_invoker) AS
SELECT k.name AS kb, r.name AS tag, revision, author, created_at
FROM kb_private.refs r JOIN kb_private.kbs k ON k.id = kb_id WHERE kind = 'tag';

CREATE VIEW kb.policies WITH (security_invoker) AS
SELECT k.name AS kb, policy, branch, settings, author, set_at
FROM kb_private.policies JOIN kb_private.kbs k ON k.id = kb_id;

CREATE VIEW kb.users WITH (security_invoker) AS
SELECT k.name AS kb, rolname::text AS name, role
FROM kb_private.members JOIN pg_catalog.pg_roles u ON u.oid = member JOIN kb_private.kbs k ON k.id = kb_id;

CREATE VIEW kb.events WITH (security_invoker) AS
SELECT k.name AS kb, event, action, subject, detail, author, happened_at
FROM kb_private.events JOIN kb_private.kbs k ON k.id = kb_id;

GRANT USAGE ON SCHEMA kb TO PUBLIC;
GRANT SELECT ON ALL TABLES IN SCHEMA kb TO PUBLIC;
GRANT EXECUTE ON ALL FUNCTIONS IN SCHEMA kb TO PUBLIC;
GRANT EXECUTE ON FUNCTION kb_private.id_of, kb_private.bases, kb_private.tokens, kb_private.labelled,
    kb_private.label_in, kb_private.classification TO PUBLIC;
