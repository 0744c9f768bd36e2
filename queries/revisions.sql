-- name: RevisionResolve :one
SELECT r.* FROM kb_private.revisions r
WHERE kb_id = @kb AND revision = (SELECT kb.revision(@kb_name::text, @name::text));

-- name: RevisionGet :one
SELECT * FROM kb_private.revisions WHERE kb_id = @kb AND revision = @revision;

-- name: RevisionAny :one
SELECT EXISTS (SELECT FROM kb_private.revisions WHERE kb_id = @kb);

-- name: RevisionPage :many
SELECT * FROM kb_private.revisions
WHERE kb_id = @kb AND revision <= @newest AND (kind <> 'result' OR @results::boolean)
ORDER BY revision DESC LIMIT @most::bigint;

-- name: RevisionLayers :many
-- The revisions whose packs add up to the content of one, oldest first.
WITH RECURSIVE layers AS (
    SELECT r.revision, r.pack_base, r.pack_size FROM kb_private.revisions r WHERE r.kb_id = @kb AND r.revision = @revision
    UNION ALL
    SELECT below.revision, below.pack_base, below.pack_size FROM layers, LATERAL (
        SELECT r.revision, r.pack_base, r.pack_size FROM kb_private.revisions r
        WHERE r.kb_id = @kb AND r.revision = layers.pack_base LIMIT 1) below
)
SELECT revision, pack_size FROM layers ORDER BY revision;

-- name: PackList :many
SELECT revision, box, data FROM kb_private.packs
WHERE kb_id = @kb AND revision = ANY (@revisions::bigint[]) AND box = ANY (@boxes::text[]);

-- name: RevisionAppend :one
SELECT kb_private.revision_append(@kb, @revision, @pack_boxes::text[], @pack_data::bytea[])::bigint;

-- name: ChangeList :many
SELECT (c.op = 'add')::boolean AS added, c.box, listed.id::uuid AS id,
       coalesce((SELECT s.owl FROM kb_private.statements s WHERE s.kb_id = c.kb_id AND s.id = listed.id), '')::text AS owl
FROM kb_private.changes c, unnest(c.statements) AS listed (id)
WHERE c.kb_id = @kb AND c.revision = @revision;

-- name: RefList :many
SELECT name, kind, revision, author, created_at FROM kb_private.refs WHERE kb_id = @kb ORDER BY name;

-- name: BranchHead :one
SELECT r.* FROM kb_private.revisions r JOIN kb_private.refs b ON b.kb_id = r.kb_id AND b.revision = r.revision
WHERE b.kb_id = @kb AND b.name = @name AND b.kind = 'branch';

-- name: RefCreate :exec
SELECT kb_private.ref_create(@kb, @kind, @name, @revision);

-- name: RefDelete :one
SELECT kb_private.ref_delete(@kb, @kind, @name)::bigint;
