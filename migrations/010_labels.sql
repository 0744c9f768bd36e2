-- kb.label gives the label that is in force, not the one that was stored last, and takes skos:prefLabel too.

-- +goose Up

-- A statement of skos:prefLabel as if it were one of rdfs:label, and null for any other annotation.
CREATE FUNCTION kb_private.as_label(box text, statement text) RETURNS text LANGUAGE sql IMMUTABLE AS $$
    SELECT CASE WHEN box = 'label' THEN statement
                WHEN box = 'annotation' AND strpos(statement, 'skos/core#prefLabel> <') > 0
                THEN replace(statement, 'skos/core#prefLabel> <', 'rdf-schema#label> <') END
$$;
CREATE INDEX statements_preferred ON kb_private.statements USING hash (kb_private.labelled(kb_private.as_label(box, owl)))
WHERE box = 'annotation' AND strpos(owl, 'skos/core#prefLabel> <') > 0;
CREATE INDEX statements_any_preferred ON kb_private.statements (kb_id) WHERE box = 'annotation' AND strpos(owl, 'skos/core#prefLabel> <') > 0;

-- Each time that a label was removed, or added again. It was first added by the revision in statements.since.
CREATE TABLE kb_private.relabellings (
    kb_id    integer NOT NULL,
    id       uuid NOT NULL,
    revision bigint NOT NULL,
    added    boolean NOT NULL,
    PRIMARY KEY (kb_id, id, revision)
);
CALL kb_private.secure('relabellings', true);

CREATE FUNCTION kb_private.relabellings_note(c kb_private.changes) RETURNS void LANGUAGE sql AS $$
    INSERT INTO kb_private.relabellings
    SELECT c.kb_id, listed.id, c.revision, c.op = 'add' FROM unnest(c.statements) AS listed (id)
    WHERE (SELECT s.since < c.revision AND kb_private.as_label(s.box, s.owl) IS NOT NULL
           FROM kb_private.statements s WHERE s.kb_id = c.kb_id AND s.id = listed.id)
$$;
SELECT kb_private.relabellings_note(c) FROM kb_private.changes c WHERE revision > 1 AND box IN ('label', 'annotation');

-- +goose StatementBegin
CREATE FUNCTION kb_private.relabellings_keep() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    PERFORM kb_private.relabellings_note(NEW);
    RETURN NULL;
END $$;
-- +goose StatementEnd
CREATE TRIGGER relabellings AFTER INSERT ON kb_private.changes
FOR EACH ROW WHEN (NEW.revision > 1 AND NEW.box IN ('label', 'annotation')) EXECUTE FUNCTION kb_private.relabellings_keep();

-- Ranks the labels of one term, highest first: in force on main; in force where it was last touched; the others.
-- +goose StatementBegin
CREATE FUNCTION kb_private.label_standing(kb integer, label uuid, since bigint) RETURNS integer LANGUAGE plpgsql STABLE AS $$
BEGIN
    RETURN (SELECT CASE WHEN (array_agg(e.added ORDER BY e.revision DESC) FILTER (WHERE r.branch = 'main'))[1] THEN 2
                        WHEN (array_agg(e.added ORDER BY e.revision DESC))[1] THEN 1 ELSE 0 END
            FROM (SELECT since AS revision, true AS added
                  UNION ALL SELECT l.revision, l.added FROM kb_private.relabellings l WHERE l.kb_id = kb AND l.id = label) e
            JOIN kb_private.revisions r ON r.kb_id = kb AND r.revision = e.revision);
END $$;
-- +goose StatementEnd

CREATE OR REPLACE FUNCTION kb_private.label_of(kb integer, iri text) RETURNS TABLE (label text) LANGUAGE sql STABLE AS $$
    SELECT kb_private.label_in(kb_private.as_label(box, owl))
    FROM (SELECT *, count(*) OVER () AS rivals
          FROM ((SELECT * FROM kb_private.statements WHERE box = 'label' AND kb_private.labelled(owl) = iri OFFSET 0)
                UNION ALL
                (SELECT * FROM kb_private.statements WHERE box = 'annotation' AND strpos(owl, 'skos/core#prefLabel> <') > 0
                 AND kb_private.labelled(kb_private.as_label(box, owl)) = iri OFFSET 0)) found
          WHERE kb_id = kb) s
    ORDER BY CASE WHEN rivals > 1 THEN kb_private.label_standing(kb, id, since) END DESC,
             box = 'label' DESC, owl ~ '"(@en[-a-z]*)?[)]+$' DESC, since DESC, owl
    LIMIT 1
$$;
COMMENT ON FUNCTION kb.label IS 'The label that an IRI has on main or, failing that, on another branch or in the past; in English if there is one.';

-- +goose StatementBegin
CREATE OR REPLACE FUNCTION kb.iri(kb text, name text) RETURNS text LANGUAGE plpgsql STABLE STRICT AS $$
DECLARE
    k integer := kb_private.id_of(kb);
    quoted text := '"' || regexp_replace(name, E'(["\\\\])', E'\\\\\\1', 'g') || '"';
    iris text[];
    labels text;
BEGIN
    FOREACH labels IN ARRAY ARRAY['label', 'annotation'] LOOP
        iris := ARRAY(SELECT DISTINCT kb_private.labelled(kb_private.as_label(box, owl)) FROM kb_private.statements
                      WHERE kb_id = k AND box = labels AND strpos(owl, quoted) > 0 AND kb_private.label_in(kb_private.as_label(box, owl)) = name);
        EXIT WHEN iris <> '{}';
    END LOOP;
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

REVOKE EXECUTE ON FUNCTION kb_private.relabellings_note, kb_private.relabellings_keep FROM PUBLIC;
GRANT EXECUTE ON FUNCTION kb_private.as_label TO PUBLIC;
