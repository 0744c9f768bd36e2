-- name: KBGet :one
SELECT id, lineage::text, kb_private.role_in(id)::text AS role FROM kb_private.kbs WHERE name = @name;

-- name: KBList :many
SELECT name FROM kb_private.kbs ORDER BY name;

-- name: KBCreate :exec
SELECT kb_private.kb_create(@name);

-- name: MemberList :many
SELECT name, role FROM kb.users WHERE kb = @kb ORDER BY name;

-- name: MemberSet :exec
SELECT kb_private.member_set(@kb, @name, @role);

-- name: LoginEnsure :one
SELECT kb_private.login_ensure(@name, @verifier)::boolean;

-- name: PolicyGet :one
SELECT policy, branch, settings, author, set_at FROM kb_private.policies
WHERE kb_id = @kb AND policy = kb_private.policy_of(@kb, @branch);

-- name: PolicySet :exec
SELECT kb_private.policy_set(@kb, @branch, @settings);
