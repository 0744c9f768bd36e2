-- A change goes straight into the history, in parts, ahead of its revision. A deferred key sees to it that the revision
-- follows in the same transaction, and once that is written nothing can be added to it.

-- +goose Up
DROP FUNCTION kb_private.stage, kb_private.is_staged, kb_private.unstage;

ALTER TABLE kb_private.changes
    ADD part integer NOT NULL DEFAULT 0,
    DROP CONSTRAINT changes_pkey,
    ADD PRIMARY KEY (kb_id, revision, box, op, part),
    ALTER CONSTRAINT changes_kb_id_revision_fkey DEFERRABLE INITIALLY DEFERRED;

-- Puts the next revision on the line of its base, if that ends there and is of the same branch. A result has no branch.
-- +goose StatementBegin
CREATE FUNCTION kb_private.line_insert(kb integer, number bigint, base_revision bigint, branch_name text) RETURNS void
LANGUAGE plpgsql SET search_path = kb_private, pg_temp AS $$
BEGIN
    INSERT INTO lines VALUES (kb, number, base_revision, coalesce((
        SELECT l.line FROM lines l JOIN revisions r USING (kb_id, revision)
        WHERE kb_id = kb AND revision = base_revision AND r.branch = coalesce(branch_name, r.branch)
          AND revision = (SELECT max(o.revision) FROM lines o WHERE o.kb_id = kb AND o.line = l.line)), number));
END $$;
-- +goose StatementEnd

-- +goose StatementBegin
CREATE FUNCTION kb_private.stage_begin(kb integer, base bigint, branch text) RETURNS void
LANGUAGE plpgsql SECURITY DEFINER SET search_path = kb_private, pg_temp AS $$
BEGIN
    PERFORM take_turn(kb, 'writer', 'commit');
    -- The loser of a race should not keep others waiting while it writes in vain.
    IF EXISTS (SELECT FROM refs WHERE kb_id = kb AND name = branch AND revision IS DISTINCT FROM base) THEN
        RAISE 'branch % has moved', branch USING ERRCODE = 'KB001';
    END IF;
    PERFORM line_insert(kb, (SELECT coalesce(max(revision), 0) + 1 FROM revisions WHERE kb_id = kb), base, branch);
END $$;
-- +goose StatementEnd

-- The place that is being staged. The owner may also fill in the last one, to index a revision from before the index.
-- +goose StatementBegin
CREATE FUNCTION kb_private.staged(kb integer, indexing boolean) RETURNS bigint
LANGUAGE plpgsql SET search_path = kb_private, pg_temp AS $$
DECLARE
    l lines;
BEGIN
    SELECT * INTO l FROM lines WHERE kb_id = kb ORDER BY revision DESC LIMIT 1;
    IF NOT FOUND OR EXISTS (SELECT FROM revisions WHERE kb_id = kb AND revision = l.revision)
                    AND NOT (indexing AND pg_has_role(acting_role(), current_user, 'USAGE')) THEN
        RAISE insufficient_privilege USING MESSAGE = 'no revision is being staged';
    END IF;
    RETURN place(l.line, l.revision);
END $$;
-- +goose StatementEnd

-- The keys come along, since to check them is quicker than to make them. In their order, the index fills much faster too.
-- +goose StatementBegin
CREATE FUNCTION kb_private.stage_statements(kb integer, is_added boolean, ids uuid[], boxes text[], texts bytea[]) RETURNS void
LANGUAGE plpgsql SECURITY DEFINER SET search_path = kb_private, pg_temp AS $$
DECLARE
    next bigint := revision_at(staged(kb, false));
    parts integer := (SELECT count(*) FROM changes WHERE kb_id = kb AND revision = next);
BEGIN
    IF EXISTS (SELECT FROM (SELECT unnest(ids) AS id, unnest(texts) AS owl) s WHERE (uuid_send(id) = substr(sha256(owl), 1, 16)) IS NOT TRUE) THEN
        RAISE 'a statement does not match its key';
    END IF;
    IF next = 1 THEN -- much quicker, and nothing can conflict
        INSERT INTO statements SELECT kb, unnest(ids), next, unnest(boxes), convert_from(unnest(texts), 'UTF8');
    ELSE
        INSERT INTO statements SELECT kb, unnest(ids), next, unnest(boxes), convert_from(unnest(texts), 'UTF8') ON CONFLICT DO NOTHING;
    END IF;
    INSERT INTO changes
    SELECT kb, next, box, CASE WHEN is_added THEN 'add' ELSE 'remove' END, array_agg(id), parts
    FROM (SELECT unnest(ids) AS id, unnest(boxes) COLLATE "C" AS box) s GROUP BY box;
    IF 'inferred' = ANY (boxes) THEN
        INSERT INTO subsumptions
        SELECT kb, next, is_added, split_part(split_part(t, '<', 2), '>', 1), split_part(split_part(t, '<', 3), '>', 1)
        FROM (SELECT convert_from(unnest(texts), 'UTF8') COLLATE "C" AS t OFFSET 0) i
        WHERE t LIKE 'Inferred(SubClassOf(<%> <%>))';
    END IF;
END $$;
-- +goose StatementEnd

-- The lists of all rows come end to end in ids. Row n has those from bounds[2n-1] to bounds[2n] added, and removed from there.
-- +goose StatementBegin
CREATE FUNCTION kb_private.stage_mentions(kb integer, keys uuid[], ids uuid[], bounds integer[], triggered integer[], counts bytea[]) RETURNS void
LANGUAGE plpgsql SECURITY DEFINER SET search_path = kb_private, pg_temp AS $$
DECLARE
    at bigint := staged(kb, true);
BEGIN
    INSERT INTO mentions
    SELECT kb, keys[n], at, ids[bounds[2 * n - 1] + 1 : bounds[2 * n]], ids[bounds[2 * n] + 1 : bounds[2 * n + 1]], triggered[2 * n - 1], triggered[2 * n], uses
    FROM (SELECT generate_subscripts(keys, 1) AS n, unnest(counts) AS uses) listed;
END $$;
-- +goose StatementEnd

-- An empty text stands for null.
-- +goose StatementBegin
CREATE FUNCTION kb_private.stage_terms(kb integer, iris text[], obo_ids text[], kind_lists text[], labels text[], others text[],
                                       definitions text[], deprecations boolean[], ids uuid[], bounds integer[]) RETURNS void
LANGUAGE plpgsql SECURITY DEFINER SET search_path = kb_private, pg_temp AS $$
DECLARE
    at bigint := staged(kb, true);
BEGIN
    INSERT INTO terms
    SELECT kb, at, deprecations[n], iri, nullif(obo_id, ''), string_to_array(kinds, ','), nullif(label, ''), nullif(other, '')::jsonb,
           nullif(definition, ''), ids[bounds[n] + 1 : bounds[n + 1]]
    FROM (SELECT generate_subscripts(iris, 1) AS n, unnest(iris) AS iri, unnest(obo_ids) AS obo_id, unnest(kind_lists) AS kinds,
                 unnest(labels) AS label, unnest(others) AS other, unnest(definitions) AS definition) listed;
END $$;
-- +goose StatementEnd

-- +goose StatementBegin
CREATE FUNCTION kb_private.stage_spellings(kb integer, buckets text[], packs bytea[]) RETURNS void
LANGUAGE plpgsql SECURITY DEFINER SET search_path = kb_private, pg_temp AS $$
DECLARE
    at bigint := staged(kb, true);
BEGIN
    INSERT INTO spellings SELECT kb, unnest(buckets), at, unnest(packs);
END $$;
-- +goose StatementEnd

-- +goose StatementBegin
CREATE FUNCTION kb_private.stage_edges(kb integer, is_added boolean, subjects text[], predicates text[], objects text[]) RETURNS void
LANGUAGE plpgsql SECURITY DEFINER SET search_path = kb_private, pg_temp AS $$
DECLARE
    at bigint := staged(kb, true);
BEGIN
    INSERT INTO edges SELECT kb, is_added, at, unnest(subjects), unnest(predicates), unnest(objects);
END $$;
-- +goose StatementEnd

-- +goose StatementBegin
CREATE OR REPLACE FUNCTION kb_private.revision_insert(kb integer, revision jsonb, pack_boxes text[], pack_data bytea[]) RETURNS bigint
LANGUAGE plpgsql SET search_path = kb_private, pg_temp AS $$
DECLARE
    r revisions := jsonb_populate_record(NULL::revisions, revision);
    staged lines;
BEGIN
    r.kb_id := kb;
    r.revision := (SELECT coalesce(max(v.revision), 0) + 1 FROM revisions v WHERE kb_id = kb);
    SELECT * INTO staged FROM lines l WHERE kb_id = kb AND l.revision = r.revision;
    IF NOT FOUND THEN
        PERFORM line_insert(kb, r.revision, r.base, CASE WHEN r.kind <> 'result' THEN r.branch END);
    ELSIF staged.base IS DISTINCT FROM r.base THEN
        RAISE 'the change was staged for another base';
    END IF;
    SELECT coalesce(sum(cardinality(statements)) FILTER (WHERE op = 'add'), 0), coalesce(sum(cardinality(statements)) FILTER (WHERE op = 'remove'), 0)
    INTO r.added, r.removed FROM changes c WHERE kb_id = kb AND c.revision = r.revision;
    INSERT INTO revisions SELECT r.*;
    INSERT INTO packs SELECT kb, r.revision, * FROM unnest(pack_boxes, pack_data);
    RETURN r.revision;
END $$;
-- +goose StatementEnd

REVOKE EXECUTE ON FUNCTION kb_private.line_insert, kb_private.staged FROM PUBLIC;
GRANT EXECUTE ON FUNCTION kb_private.stage_begin, kb_private.stage_statements, kb_private.stage_mentions, kb_private.stage_terms,
    kb_private.stage_spellings, kb_private.stage_edges TO PUBLIC;
