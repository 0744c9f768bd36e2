-- name: DumpRecords :many
-- All but revisions, in an order in which they can be restored. Remembered output is left behind.
SELECT kind::text, (record - 'kb_id')::jsonb AS record FROM (
    SELECT 1 AS step, 'policy' AS kind, policy AS n, to_jsonb(p) AS record FROM kb_private.policies p WHERE p.kb_id = @kb
    UNION ALL SELECT 2, 'verdict', attempt, to_jsonb(v) FROM kb_private.verdicts v WHERE v.kb_id = @kb
    UNION ALL SELECT 3, 'witness', attempt, to_jsonb(w) FROM kb_private.witnesses w WHERE w.kb_id = @kb
    UNION ALL SELECT 4, 'run', run, to_jsonb(r) - 'question' - 'output' FROM kb_private.runs r WHERE r.kb_id = @kb
    UNION ALL SELECT 5, 'ref', revision, to_jsonb(f) FROM kb_private.refs f WHERE f.kb_id = @kb
    UNION ALL SELECT 6, 'event', event, to_jsonb(e) FROM kb_private.events e WHERE e.kb_id = @kb
    UNION ALL SELECT 7, 'request', request, to_jsonb(q) - 'closed_in' FROM kb_private.requests q WHERE q.kb_id = @kb
    UNION ALL SELECT 8, 'reservation', 0, to_jsonb(t) FROM kb_private.reservations t WHERE t.kb_id = @kb
) records ORDER BY step, n, record->'witness', record->'name', record->'term';

-- name: RestoreKB :one
INSERT INTO kb_private.kbs (name, lineage)
SELECT @name::text, (@lineage::text)::uuid FROM kb_private.check_name('knowledge base', @name::text)
ON CONFLICT DO NOTHING RETURNING id;

-- name: RestoreRevision :one
SELECT kb_private.revision_insert(@kb, @revision, @pack_boxes::text[], @pack_data::bytea[])::bigint;

-- name: RestoreRecord :exec
SELECT kb_private.record_insert(@kb, @kind, @record);

-- name: RestoreFinish :exec
SELECT kb_private.member_insert(@kb, quote_ident(current_user)::regrole, 'maintainer'), kb_private.audit(@kb, 'restore', @name::text, NULL);
