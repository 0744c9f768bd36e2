-- name: LayoutInsert :exec
SELECT kb_private.layout_insert(@kb, @revision, @data);

-- name: LayoutGet :one
SELECT data FROM kb_private.layouts WHERE kb_id = @kb AND revision = @revision;

-- name: LayoutNearest :one
WITH RECURSIVE line AS (
    SELECT r.revision, r.parents, r.layout FROM kb_private.revisions r WHERE r.kb_id = @kb AND r.revision = @revision
    UNION ALL
    SELECT parent.revision, parent.parents, parent.layout FROM line, LATERAL (
        SELECT r.revision, r.parents, r.layout FROM kb_private.revisions r
        WHERE r.kb_id = @kb AND r.revision = line.parents[1] LIMIT 1) parent
    WHERE line.layout IS NULL
)
SELECT coalesce(max(revision), 0)::bigint FROM line WHERE layout IS NOT NULL;

-- name: LayoutStart :one
SELECT substring(data FROM 1 FOR @size::integer)::bytea FROM kb_private.layouts WHERE kb_id = @kb AND revision = @revision;

-- name: LayoutLine :many
WITH RECURSIVE line AS (
    SELECT r.revision, r.parents, (r.layout IS NOT NULL)::integer AS found FROM kb_private.revisions r
    WHERE r.kb_id = @kb AND r.revision = @revision
    UNION ALL
    SELECT parent.revision, parent.parents, line.found + (parent.layout IS NOT NULL)::integer FROM line, LATERAL (
        SELECT r.revision, r.parents, r.layout FROM kb_private.revisions r
        WHERE r.kb_id = @kb AND r.revision = line.parents[1] LIMIT 1) parent
    WHERE line.found < @most::integer
)
SELECT l.revision, l.data FROM kb_private.layouts l WHERE l.kb_id = @kb AND l.revision = ANY (ARRAY(SELECT revision FROM line));
