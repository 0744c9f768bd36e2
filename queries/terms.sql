-- name: TermUses :many
-- How a revision uses each of some terms, by their places in the list, from 1.
SELECT wanted.n::bigint, m.uses::bytea
FROM kb_private.chain(@kb, @revision) AS chain, unnest(@keys::uuid[]) WITH ORDINALITY AS wanted (key, n), LATERAL (
    SELECT uses FROM kb_private.mentions WHERE kb_id = @kb AND term = wanted.key AND place < upper(chain) AND place <@ chain
    ORDER BY place DESC LIMIT 1) m;

-- name: TermDescriptions :many
-- The kinds of each of some terms in a revision, and the annotations that describe it.
SELECT wanted.n::bigint, t.kinds::text[], ARRAY(
    SELECT (SELECT owl FROM kb_private.statements s WHERE s.kb_id = @kb AND s.id = source.id) FROM unnest(t.sources) AS source (id))::text[] AS sources
FROM kb_private.chain(@kb, @revision) AS chain, unnest(@iris::text[]) WITH ORDINALITY AS wanted (iri, n), LATERAL (
    SELECT kinds, sources FROM (SELECT * FROM kb_private.terms WHERE iri = wanted.iri OFFSET 0) versions
    WHERE kb_id = @kb AND place <@ chain ORDER BY place DESC LIMIT 1) t;

-- name: TermChanges :many
-- What each revision, on whatever branch, did to the statements that mention some terms.
SELECT kb_private.revision_at(m.place)::bigint AS revision, m.added::uuid[]
FROM unnest(@keys::uuid[]) AS wanted (key),
     LATERAL (SELECT place, added FROM kb_private.mentions WHERE kb_id = @kb AND term = wanted.key OFFSET 0) m;

-- name: TermStatements :many
SELECT (SELECT owl FROM kb_private.statements s WHERE s.kb_id = @kb AND s.id = m.id)::text
FROM kb_private.mentioning(@kb, @iri::text) AS m (place, id, sign) WHERE m.place <@ (SELECT kb_private.chain(@kb, @revision))
GROUP BY m.id HAVING sum(m.sign) > 0;

-- name: TermsStatements :many
-- The statements of a revision that mention any of some terms, up to a number.
SELECT (SELECT owl FROM kb_private.statements s WHERE s.kb_id = @kb AND s.id = held.id)::text FROM (
    SELECT listed.id FROM unnest(@keys::uuid[]) AS wanted (key), LATERAL (
        SELECT added, removed FROM kb_private.mentions
        WHERE kb_id = @kb AND term = wanted.key AND place <@ (SELECT kb_private.chain(@kb, @revision)) OFFSET 0) m,
        LATERAL (SELECT unnest(m.added) AS id, 1 AS sign UNION ALL SELECT unnest(m.removed), -1) listed
    GROUP BY listed.id HAVING sum(listed.sign) > 0 LIMIT @most::bigint) held;

-- name: StatementHeld :many
-- The places, from 1, of those that a revision has. Each comes with the key of a term that it is filed under.
SELECT wanted.n::bigint FROM unnest(@ids::uuid[]) WITH ORDINALITY AS wanted (id, n)
WHERE (SELECT sum((wanted.id = ANY (m.added))::integer - (wanted.id = ANY (m.removed))::integer) FROM kb_private.mentions m
       WHERE m.term = (@keys::uuid[])[wanted.n] AND m.kb_id = @kb AND m.place <@ (SELECT kb_private.chain(@kb, @revision))) > 0;

-- name: TermTriggered :many
-- The axioms of a revision that some terms may bring into a module, up to a number.
SELECT (SELECT owl FROM kb_private.statements s WHERE s.kb_id = @kb AND s.id = held.id)::text FROM (
    SELECT listed.id FROM unnest(@keys::uuid[]) AS wanted (key), LATERAL (
        SELECT added[1 : added_triggered] AS added, removed[1 : removed_triggered] AS removed FROM kb_private.mentions
        WHERE kb_id = @kb AND term = wanted.key AND added_triggered + removed_triggered > 0
          AND place <@ (SELECT kb_private.chain(@kb, @revision)) OFFSET 0) m,
        LATERAL (SELECT unnest(m.added) AS id, 1 AS sign UNION ALL SELECT unnest(m.removed), -1) listed
    GROUP BY listed.id HAVING sum(listed.sign) > 0 LIMIT @most::bigint) held;

-- name: SpellingList :many
SELECT s.data::bytea FROM unnest(@buckets::text[]) AS wanted (bucket),
    LATERAL (SELECT data FROM kb_private.spellings WHERE kb_id = @kb AND bucket = wanted.bucket OFFSET 0) s;

-- name: TermFind :one
SELECT kb.iri(@kb::text, @name::text)::text;

-- name: ResultsMentioning :many
-- Results are not in the index.
SELECT DISTINCT c.revision FROM kb_private.changes c, unnest(c.statements) AS listed (id)
WHERE c.kb_id = @kb AND c.box = 'inferred'
  AND (listed.id IN (SELECT s.id FROM kb_private.statements s WHERE s.kb_id = @kb AND s.box = 'inferred' AND kb.mentions(s.owl, @iri::text))) IS TRUE;
