-- Labels, CURIEs and readable statements, from the index.

-- +goose Up

-- The label that a term has in a chain or, failing that, had there or has elsewhere.
DROP FUNCTION kb_private.label_of;
CREATE FUNCTION kb_private.label_of(kb integer, chain int8multirange, term text) RETURNS TABLE (label text) LANGUAGE sql STABLE AS $$
    SELECT t.label FROM kb_private.terms t WHERE t.iri = term AND t.kb_id = kb AND t.label IS NOT NULL
    ORDER BY t.place <@ chain DESC, kb_private.revision_at(t.place) DESC LIMIT 1
$$;
DROP INDEX kb_private.statements_labelled;
DROP FUNCTION kb_private.labelled, kb_private.label_in;

-- The chain of main or, where there is no such branch, of nothing.
-- +goose StatementBegin
CREATE FUNCTION kb_private.main_chain(kb integer) RETURNS int8multirange LANGUAGE plpgsql STABLE AS $$
BEGIN
    RETURN coalesce((SELECT kb_private.chain(kb, revision) FROM kb_private.refs WHERE kb_id = kb AND name = 'main'), '{}');
END $$;
-- +goose StatementEnd

-- +goose StatementBegin
CREATE OR REPLACE FUNCTION kb.label(kb text, iri text) RETURNS text
LANGUAGE plpgsql STABLE STRICT SECURITY DEFINER SET search_path = kb_private, pg_temp SET plan_cache_mode = force_generic_plan AS $$
BEGIN
    RETURN (SELECT CASE WHEN min(t.label) <> max(t.label) THEN (SELECT l.label FROM label_of(k.id, main_chain(k.id), $2) l) ELSE min(t.label) END
            FROM kbs k, LATERAL (SELECT * FROM terms WHERE terms.iri = $2 OFFSET 0) t
            WHERE k.name = kb AND role_in(k.id) IS NOT NULL AND t.kb_id = k.id GROUP BY k.id);
END $$;
-- +goose StatementEnd
COMMENT ON FUNCTION kb.label IS 'The label that an IRI has on main or, failing that, on another branch or in the past; in English if there is one.';

-- A statement cut before each IRI, whose "<" is dropped. Only one with "<" in a literal needs the slower way.
CREATE FUNCTION kb_private.pieces_slowly(statement text) RETURNS text[] LANGUAGE sql IMMUTABLE AS $$
    SELECT ARRAY(SELECT m[1] FROM regexp_matches('<' || statement, E'<((?:[^"<]|"(?:[^"\\\\]|\\\\.)*")*)', 'g') AS m)
$$;
CREATE FUNCTION kb_private.pieces(statement text) RETURNS text[] LANGUAGE sql IMMUTABLE AS $$
    SELECT CASE WHEN strpos(statement, '"') = 0 OR statement ~ E'^(?:[^"]|"(?:[^"\\\\<]|\\\\.)*")*$' THEN string_to_array(statement, '<')
                ELSE kb_private.pieces_slowly(statement) END
$$;

CREATE FUNCTION kb_private.local_name(iri text) RETURNS text LANGUAGE sql IMMUTABLE AS $$
    SELECT split_part(translate(iri, '#:', '//'), '/', -1)
$$;

CREATE FUNCTION kb_private.readable_in(kb integer, chain int8multirange, statement text) RETURNS TABLE (readable text) LANGUAGE sql STABLE AS $$
    SELECT string_agg(CASE n WHEN 1 THEN piece ELSE coalesce(
               (SELECT '''' || label || '''' FROM kb_private.label_of(kb, chain, split_part(piece, '>', 1))),
               nullif(kb_private.local_name(split_part(piece, '>', 1)), ''),
               '<' || split_part(piece, '>', 1) || '>') || substr(piece, strpos(piece, '>') + 1) END, '')
    FROM unnest(kb_private.pieces(statement)) WITH ORDINALITY AS cut (piece, n)
$$;

-- +goose StatementBegin
CREATE OR REPLACE FUNCTION kb.readable(kb text, statement text) RETURNS text
LANGUAGE plpgsql STABLE STRICT COST 5000 SECURITY DEFINER SET search_path = kb_private, pg_temp SET plan_cache_mode = force_generic_plan AS $$
DECLARE
    k integer := (SELECT id FROM kbs WHERE name = kb AND role_in(id) IS NOT NULL);
    chain int8multirange := main_chain(k);
BEGIN
    RETURN (SELECT r.readable FROM readable_in(k, chain, statement) r);
END $$;
-- +goose StatementEnd

-- The prefixes that a chain declares, and those that need no declaration. Each name has one namespace.
CREATE FUNCTION kb_private.prefixes(kb integer, chain int8multirange) RETURNS TABLE (prefix text, namespace text) LANGUAGE sql STABLE AS $$
    SELECT DISTINCT ON (prefix) prefix, namespace FROM (
        SELECT split_part(s.owl, '"', 2) COLLATE "default" AS prefix, split_part(split_part(s.owl, '<', 2), '>', 1) COLLATE "default" AS namespace, 1 AS rank
        FROM (SELECT listed.id FROM kb_private.changes c, unnest(c.statements) AS listed (id)
              WHERE c.kb_id = kb AND c.box = 'prefix'
                AND (SELECT kb_private.place(l.line, l.revision) FROM kb_private.lines l WHERE l.kb_id = kb AND l.revision = c.revision) <@ chain
              GROUP BY listed.id HAVING sum(CASE c.op WHEN 'add' THEN 1 ELSE -1 END) > 0) held,
             LATERAL (SELECT owl FROM kb_private.statements WHERE kb_id = kb AND id = held.id OFFSET 0) s
        WHERE s.owl LIKE 'Prefix(%'
        UNION ALL VALUES ('owl', 'http://www.w3.org/2002/07/owl#', 2), ('rdf', 'http://www.w3.org/1999/02/22-rdf-syntax-ns#', 2),
                         ('rdfs', 'http://www.w3.org/2000/01/rdf-schema#', 2), ('xsd', 'http://www.w3.org/2001/XMLSchema#', 2)
    ) known ORDER BY prefix, rank, namespace COLLATE "C"
$$;

-- The IRI that a CURIE or a full IRI stands for, if that has ever been mentioned.
-- +goose StatementBegin
CREATE FUNCTION kb_private.spelt_out(kb integer, chain int8multirange, name text) RETURNS text LANGUAGE plpgsql STABLE AS $$
DECLARE
    colon integer := strpos(name, ':');
BEGIN
    IF colon = 0 THEN
        RETURN NULL;
    END IF;
    RETURN (SELECT iri FROM unnest(ARRAY[
                regexp_replace(name, '^<(.*)>$', E'\\1'),
                (SELECT namespace || substr(name, colon + 1) FROM kb_private.prefixes(kb, chain) WHERE prefix = left(name, colon - 1)),
                'http://purl.obolibrary.org/obo/' || overlay(name PLACING '_' FROM colon)]) WITH ORDINALITY AS tried (iri, n)
            WHERE (SELECT true FROM kb_private.terms t WHERE t.iri = tried.iri AND t.kb_id = kb LIMIT 1) ORDER BY n LIMIT 1);
END $$;
-- +goose StatementEnd

-- The one term that has a label at the end of a chain or, failing that, has ever had it, or ends in that name.
-- +goose StatementBegin
CREATE FUNCTION kb_private.named(kb integer, chain int8multirange, name text) RETURNS text LANGUAGE plpgsql STABLE AS $$
DECLARE
    iris text[] := ARRAY(SELECT DISTINCT iri FROM (SELECT * FROM kb_private.terms WHERE label = name OFFSET 0) t WHERE kb_id = kb);
    in_force text[];
BEGIN
    IF cardinality(iris) > 1 THEN
        in_force := ARRAY(SELECT found FROM unnest(iris) AS found WHERE name = (
            SELECT label FROM kb_private.terms WHERE iri = found AND kb_id = kb AND place <@ chain ORDER BY place DESC LIMIT 1));
        iris := coalesce(nullif(in_force, '{}'), iris);
    END IF;
    IF iris = '{}' THEN
        iris := array_remove(ARRAY[kb_private.spelt_out(kb, chain, name)], NULL);
    END IF;
    IF iris = '{}' THEN
        iris := ARRAY(SELECT DISTINCT iri FROM kb_private.terms WHERE kb_id = kb AND jsonb_exists(other_labels, name));
    END IF;
    IF iris = '{}' THEN
        iris := ARRAY(SELECT DISTINCT iri FROM kb_private.terms
                      WHERE kb_id = kb AND right(iri, length(name) + 1) IN ('#' || name, '/' || name, ':' || name));
    END IF;
    IF cardinality(iris) <> 1 THEN
        RAISE '"%" names %', name, coalesce('several terms: ' || nullif(array_to_string(iris, ', '), ''), 'no term');
    END IF;
    RETURN iris[1];
END $$;
-- +goose StatementEnd

-- What the functions that take an IRI make of theirs. Here a CURIE or an IRI is never taken for a label.
-- +goose StatementBegin
CREATE FUNCTION kb_private.term_of(kb integer, chain int8multirange, name text) RETURNS text LANGUAGE plpgsql STABLE STRICT AS $$
BEGIN
    RETURN coalesce(kb_private.spelt_out(kb, chain, name), kb_private.named(kb, chain, name));
END $$;
-- +goose StatementEnd

-- +goose StatementBegin
CREATE OR REPLACE FUNCTION kb.iri(kb text, name text) RETURNS text LANGUAGE plpgsql STABLE STRICT AS $$
DECLARE
    k integer := kb_private.id_of(kb);
BEGIN
    RETURN kb_private.named(k, kb_private.main_chain(k), name);
END $$;
-- +goose StatementEnd
COMMENT ON FUNCTION kb.iri IS 'The IRI that has had this label or, failing that, has this CURIE or ends in this name.';

GRANT EXECUTE ON FUNCTION kb_private.label_of, kb_private.main_chain, kb_private.pieces, kb_private.pieces_slowly,
    kb_private.local_name, kb_private.readable_in, kb_private.prefixes, kb_private.spelt_out, kb_private.named, kb_private.term_of TO PUBLIC;
