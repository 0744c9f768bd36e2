-- name: RunNearest :one
-- Among the last runs of a series, the one on the nearest ancestor of a revision or, failing that, on the newest revision.
SELECT r.run, r.revision, r.result_revision, r.output FROM kb_private.runs r WHERE r.kb_id = @kb AND r.run = (
    SELECT recent.run
    FROM (SELECT u.run, u.revision FROM kb_private.runs u WHERE u.kb_id = @kb AND u.series = @series::text AND u.question IS NOT NULL
          ORDER BY u.run DESC LIMIT 200) recent
    ORDER BY (SELECT kb_private.place(l.line, l.revision) FROM kb_private.lines l WHERE l.kb_id = @kb AND l.revision = recent.revision)
             <@ (SELECT kb_private.chain(@kb, @revision)) DESC, recent.revision DESC, recent.run DESC LIMIT 1);

-- name: HierarchyPairs :many
-- What the result of a classification says of some classes.
SELECT ('SubClassOf(<' || wanted.iri || '> <' || parent.iri || '>)')::text
FROM kb_private.hierarchy(@kb_name::text, @result::bigint) AS results, unnest(@iris::text[]) AS wanted (iri),
     LATERAL kb_private.parents(@kb, results, wanted.iri) AS parent (iri);

-- name: TermAxioms :many
-- A row for each statement of a revision that mentions some terms, up to a number. It is empty unless that is a logical axiom,
-- and all are empty if the number is reached.
SELECT coalesce(CASE WHEN count(*) OVER () < @most::bigint THEN (
    SELECT CASE WHEN s.box IN ('tbox', 'rbox', 'abox') THEN s.owl END FROM kb_private.statements s WHERE s.kb_id = @kb AND s.id = held.id) END, '')::text
FROM (
    SELECT listed.id FROM unnest(@keys::uuid[]) AS wanted (key), LATERAL (
        SELECT added, removed FROM kb_private.mentions
        WHERE kb_id = @kb AND term = wanted.key AND place <@ (SELECT kb_private.chain(@kb, @revision)) OFFSET 0) m,
        LATERAL (SELECT unnest(m.added) AS id, 1 AS sign UNION ALL SELECT unnest(m.removed), -1) listed
    GROUP BY listed.id HAVING sum(listed.sign) > 0 LIMIT @most::bigint) held;
