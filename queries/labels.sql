-- name: PreferredLabelCount :one
SELECT count(*) FROM kb_private.statements
WHERE kb_id = @kb AND box = 'annotation' AND strpos(owl, 'skos/core#prefLabel> <') > 0;
