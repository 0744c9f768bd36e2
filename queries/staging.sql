-- name: StageBegin :exec
SELECT kb_private.stage_begin(@kb, nullif(@base::bigint, 0), nullif(@branch::text, ''));

-- name: StageStatements :exec
SELECT kb_private.stage_statements(@kb, @added, @ids::uuid[], @boxes::text[], @texts::bytea[]);

-- name: StageMentions :exec
SELECT kb_private.stage_mentions(@kb, @keys::uuid[], @ids::uuid[], @bounds::integer[], @triggered::integer[], @uses::bytea[]);

-- name: StageTerms :exec
SELECT kb_private.stage_terms(@kb, @iris::text[], @obo_ids::text[], @kinds::text[], @labels::text[], @other_labels::text[],
                              @definitions::text[], @deprecations::boolean[], @ids::uuid[], @bounds::integer[]);

-- name: StageSpellings :exec
SELECT kb_private.stage_spellings(@kb, @buckets::text[], @packs::bytea[]);

-- name: StageEdges :exec
SELECT kb_private.stage_edges(@kb, @added, @subjects::text[], @predicates::text[], @objects::text[]);

-- name: UnindexedList :many
-- The revisions from before the index, in order.
SELECT sqlc.embed(r) FROM kb_private.revisions r
WHERE revision > (SELECT coalesce(max(l.revision), 0) FROM kb_private.lines l WHERE l.kb_id = r.kb_id) ORDER BY kb_id, revision;

-- name: LineInsert :exec
SELECT kb_private.line_insert(@kb, @revision, nullif(@base::bigint, 0), nullif(@branch::text, ''));
