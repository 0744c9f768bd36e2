-- The questions that people ask about terms. Those that may give many rows are plain SQL, so that filters reach the
-- indexes inside them, and a column that is not selected is not worked out. OFFSET 0 holds the planner to one probe a row.
-- The walks have little work_mem, or the planner's wild guess at their size would have them clear large hash tables.

-- +goose Up

-- +goose StatementBegin
CREATE FUNCTION kb_private.prefix_table(kb integer, chain int8multirange) RETURNS jsonb LANGUAGE plpgsql STABLE AS $$
BEGIN
    RETURN (SELECT jsonb_object_agg(prefix, namespace) FROM kb_private.prefixes(kb, chain));
END $$;
-- +goose StatementEnd

CREATE FUNCTION kb.terms_at(kb text, revision bigint)
RETURNS TABLE (kb text, iri text, curie text, kind text, label text, definition text, deprecated boolean) LANGUAGE sql STABLE AS $$
    WITH scope AS MATERIALIZED (
        SELECT kb_id, kb_private.chain(kb_id, $2) AS chain FROM kb_private.id_of($1) AS kb_id
    ), held AS NOT MATERIALIZED (
        SELECT t.* FROM kb_private.terms t
        WHERE t.kb_id = (SELECT kb_id FROM scope) AND t.place <@ (SELECT chain FROM scope) AND NOT EXISTS (
            SELECT FROM kb_private.terms later
            WHERE later.iri = t.iri AND later.kb_id = t.kb_id AND later.place > t.place AND later.place <@ (SELECT chain FROM scope) OFFSET 0)
    )
    SELECT $1, t.iri, t.curie, kind, t.label, t.definition, t.deprecated FROM (
        SELECT *, obo_id AS curie FROM held WHERE obo_id IS NOT NULL
        UNION ALL
        SELECT *, (SELECT p.key || ':' || substr(held.iri, length(p.value) + 1)
                   FROM jsonb_each_text((SELECT kb_private.prefix_table(kb_id, chain) FROM scope)) p
                   WHERE starts_with(held.iri, p.value) ORDER BY length(p.value) DESC, p.key = '', p.key LIMIT 1)
        FROM held WHERE obo_id IS NULL
    ) t, unnest(t.kinds) AS kind
$$;
COMMENT ON FUNCTION kb.terms_at IS 'The classes, properties, individuals and datatypes of a revision.';

CREATE FUNCTION kb.edges_at(kb text, revision bigint)
RETURNS TABLE (kb text, subject text, predicate text, object text) LANGUAGE sql STABLE AS $$
    SELECT $1, e.subject, e.predicate, e.object FROM kb_private.edges e
    WHERE e.kb_id = (SELECT kb_private.id_of($1)) AND e.place <@ (SELECT kb_private.chain(kb_private.id_of($1), $2))
    GROUP BY e.subject, e.predicate, e.object HAVING sum(CASE WHEN e.added THEN 1 ELSE -1 END) > 0
$$;
COMMENT ON FUNCTION kb.edges_at IS 'The stated subclasses, existential restrictions, types and facts between names.';

-- Each addition and removal of a statement that mentions a term, on whatever branch.
CREATE FUNCTION kb_private.mentioning(kb integer, iri text) RETURNS TABLE (place bigint, id uuid, sign integer) LANGUAGE sql STABLE AS $$
    SELECT m.place, listed.id, listed.sign
    FROM kb_private.mentions m, LATERAL (SELECT unnest(m.added), 1 UNION ALL SELECT unnest(m.removed), -1) AS listed (id, sign)
    WHERE m.kb_id = kb AND m.term = kb_private.key_of(convert_to(iri, 'UTF8'))
$$;

-- +goose StatementBegin
CREATE FUNCTION kb_private.focus(kb_name text, chain_end bigint, name text, OUT kb_id integer, OUT chain int8multirange, OUT iri text)
LANGUAGE plpgsql STABLE AS $$
BEGIN
    kb_id := kb_private.id_of(kb_name);
    chain := kb_private.chain(kb_id, chain_end);
    iri := kb_private.term_of(kb_id, chain, name);
END $$;
-- +goose StatementEnd

CREATE FUNCTION kb.axioms_at(kb text, revision bigint, iri text)
RETURNS TABLE (kb text, box text, statement text, readable text) LANGUAGE sql STABLE AS $$
    SELECT $1, s.box, s.owl, (SELECT r.readable FROM kb_private.readable_in(f.kb_id, f.chain, s.owl COLLATE "default") r)
    FROM kb_private.focus($1, $2, $3) f,
    LATERAL (SELECT m.id FROM kb_private.mentioning(f.kb_id, f.iri) m WHERE m.place <@ f.chain GROUP BY m.id HAVING sum(m.sign) > 0) held,
    LATERAL (SELECT box, owl FROM kb_private.statements WHERE kb_id = f.kb_id AND id = held.id OFFSET 0) s
$$;
COMMENT ON FUNCTION kb.axioms_at IS 'The statements of a revision that mention a term.';

CREATE FUNCTION kb.term_history(kb text, iri text)
RETURNS TABLE (kb text, revision bigint, op text, box text, statement text, readable text, author text, branch text, committed_at timestamptz, message text)
LANGUAGE sql STABLE AS $$
    SELECT $1, r.revision, CASE m.sign WHEN 1 THEN 'add' ELSE 'remove' END, s.box, s.owl,
           (SELECT w.readable FROM kb_private.readable_in(f.kb_id, f.chain, s.owl COLLATE "default") w), r.author, r.branch, r.committed_at, r.message
    FROM kb_private.focus($1, coalesce(kb.revision($1, 'main'), 1), $2) f,
    LATERAL (SELECT * FROM kb_private.mentioning(f.kb_id, f.iri) ORDER BY kb_private.revision_at(place), sign) m,
    LATERAL (SELECT * FROM kb_private.revisions WHERE kb_id = f.kb_id AND revision = kb_private.revision_at(m.place) OFFSET 0) r,
    LATERAL (SELECT box, owl FROM kb_private.statements WHERE kb_id = f.kb_id AND id = m.id OFFSET 0) s
$$;
COMMENT ON FUNCTION kb.term_history IS 'Every addition and removal of a statement that mentions a term, on all branches.';

-- The results whose changes add up to the hierarchy of a revision. To give no rows for lack of one would be a wrong answer.
-- +goose StatementBegin
CREATE FUNCTION kb_private.hierarchy(kb_name text, classified bigint) RETURNS int8multirange LANGUAGE plpgsql STABLE AS $$
DECLARE
    k integer := kb_private.id_of(kb_name);
    result bigint := (SELECT max(result_revision) FROM kb_private.runs
                      WHERE kb_id = k AND (revision = classified OR result_revision = classified)
                        AND plugin = 'owl' AND task = 'classify' AND answer = 'done');
    start kb_private.lines;
    results int8multirange := '{}';
BEGIN
    IF result IS NULL THEN
        PERFORM kb_private.chain(k, classified);
        RAISE 'revision % has not been classified; run: kbctl run owl classify --rev % --kb %', classified, classified, kb_name;
    END IF;
    WHILE result IS NOT NULL LOOP
        SELECT * INTO STRICT start FROM kb_private.lines
        WHERE kb_id = k AND revision = (SELECT line FROM kb_private.lines WHERE kb_id = k AND revision = result);
        results := results + (SELECT range_agg(int8range(revision, revision, '[]')) FROM kb_private.lines
                              WHERE kb_id = k AND line = start.line AND revision <= result);
        result := start.base;
    END LOOP;
    RETURN results;
END $$;
-- +goose StatementEnd

CREATE FUNCTION kb_private.parents(kb integer, results int8multirange, class text) RETURNS TABLE (iri text) LANGUAGE sql STABLE AS $$
    SELECT super FROM (SELECT * FROM kb_private.subsumptions WHERE sub = class OFFSET 0) e
    WHERE kb_id = kb AND revision <@ results GROUP BY super HAVING sum(CASE WHEN added THEN 1 ELSE -1 END) > 0
$$;

CREATE FUNCTION kb_private.children(kb integer, results int8multirange, class text) RETURNS TABLE (iri text) LANGUAGE sql STABLE AS $$
    SELECT sub FROM (SELECT * FROM kb_private.subsumptions WHERE super = class OFFSET 0) e
    WHERE kb_id = kb AND revision <@ results GROUP BY sub HAVING sum(CASE WHEN added THEN 1 ELSE -1 END) > 0
$$;

-- +goose StatementBegin
CREATE FUNCTION kb_private.relatives(kb_name text, classified bigint, name text, downward boolean) RETURNS TABLE (iri text, direct boolean)
LANGUAGE plpgsql STABLE SET jit = off SET enable_seqscan = off SET enable_bitmapscan = off
SET plan_cache_mode = force_generic_plan SET work_mem = '1MB' AS $$
DECLARE
    f record := kb_private.focus(kb_name, classified, name);
    results int8multirange := kb_private.hierarchy(kb_name, classified);
BEGIN
    RETURN QUERY
    WITH RECURSIVE nearest AS (
        SELECT * FROM kb_private.children(f.kb_id, results, f.iri) WHERE downward
        UNION ALL SELECT * FROM kb_private.parents(f.kb_id, results, f.iri) WHERE NOT downward
    ), walk AS (
        SELECT * FROM nearest UNION SELECT step.iri FROM walk, LATERAL (
            SELECT * FROM kb_private.children(f.kb_id, results, walk.iri) WHERE downward
            UNION ALL SELECT * FROM kb_private.parents(f.kb_id, results, walk.iri) WHERE NOT downward) step
    )
    SELECT walk.iri, walk.iri IN (SELECT * FROM nearest) FROM walk WHERE walk.iri <> f.iri;
END $$;
-- +goose StatementEnd

CREATE FUNCTION kb.descendants_at(kb text, revision bigint, iri text) RETURNS TABLE (kb text, iri text, direct boolean) LANGUAGE sql STABLE AS $$
    SELECT $1, * FROM kb_private.relatives($1, $2, $3, true)
$$;
COMMENT ON FUNCTION kb.descendants_at IS 'The classes below a class, in the inferred hierarchy of a classified revision.';

CREATE FUNCTION kb.ancestors_at(kb text, revision bigint, iri text) RETURNS TABLE (kb text, iri text, direct boolean) LANGUAGE sql STABLE AS $$
    SELECT $1, * FROM kb_private.relatives($1, $2, $3, false)
$$;
COMMENT ON FUNCTION kb.ancestors_at IS 'The classes above a class, in the inferred hierarchy of a classified revision.';

-- The subsumptions of one hierarchy that another lacks. A path that shows one has a first step that is new, from a class
-- that gains the same superclass. So only what lies below such a class is looked at.
-- +goose StatementBegin
CREATE FUNCTION kb_private.gains(kb integer, was int8multirange, now int8multirange) RETURNS TABLE (sub text, super text)
LANGUAGE plpgsql STABLE SET jit = off SET enable_seqscan = off SET enable_bitmapscan = off SET enable_nestloop = off
SET plan_cache_mode = force_generic_plan SET work_mem = '1MB' AS $$
#variable_conflict use_column
BEGIN
    RETURN QUERY
    WITH RECURSIVE steps AS (
        SELECT sub, super
        FROM unnest((now - was) + (was - now)) AS span,
             LATERAL (SELECT * FROM kb_private.subsumptions WHERE kb_id = kb AND revision > 0 AND revision >= lower(span) AND revision < upper(span) OFFSET 0) e
        GROUP BY sub, super HAVING sum(CASE WHEN added = (revision <@ now) THEN 1 ELSE -1 END) > 0
    ), above AS (
        SELECT * FROM steps UNION SELECT sub, p.iri FROM above, kb_private.parents(kb, now, super) p
    ), was_above AS (
        SELECT sub, sub AS super FROM steps UNION SELECT sub, p.iri FROM was_above, kb_private.parents(kb, was, super) p
    ), gained AS (
        SELECT * FROM above EXCEPT SELECT * FROM was_above
    ), below AS (
        SELECT sub AS top, sub FROM gained UNION SELECT top, c.iri FROM below, kb_private.children(kb, now, sub) c
    ), near AS (
        SELECT sub FROM below UNION SELECT p.iri FROM near, kb_private.parents(kb, was, sub) p
    ), old_steps AS MATERIALIZED (
        SELECT sub, p.iri AS super FROM near, kb_private.parents(kb, was, sub) p
    ), held AS (
        SELECT super AS sub, super FROM gained UNION SELECT s.sub, held.super FROM held JOIN old_steps s ON s.super = held.sub
    )
    SELECT below.sub, gained.super FROM below JOIN gained ON gained.sub = below.top EXCEPT SELECT * FROM held;
END $$;
-- +goose StatementEnd

CREATE FUNCTION kb.hierarchy_diff(kb text, old bigint, new bigint) RETURNS TABLE (kb text, change text, sub text, super text) LANGUAGE sql STABLE AS $$
    SELECT $1, side.change, g.sub, g.super
    FROM kb_private.hierarchy($1, $2) AS was, kb_private.hierarchy($1, $3) AS now,
         LATERAL (VALUES ('gained', was, now), ('lost', now, was)) AS side (change, lacks, has),
         kb_private.gains(kb_private.id_of($1), side.lacks, side.has) g
$$;
COMMENT ON FUNCTION kb.hierarchy_diff IS 'The subsumptions, direct or not, that one classified revision has and another has not.';

GRANT EXECUTE ON ALL FUNCTIONS IN SCHEMA kb TO PUBLIC;
GRANT EXECUTE ON FUNCTION kb_private.prefix_table, kb_private.mentioning, kb_private.focus, kb_private.hierarchy,
    kb_private.parents, kb_private.children, kb_private.relatives, kb_private.gains TO PUBLIC;
