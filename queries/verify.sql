-- name: HistoryGaps :many
-- What one table speaks of and another lacks, as after a restore that failed for some of them.
WITH r AS (SELECT * FROM kb_private.revisions x WHERE x.kb_id = @kb),
     v AS (SELECT * FROM kb_private.verdicts x WHERE x.kb_id = @kb),
     u AS (SELECT x.run, x.revision, x.result_revision FROM kb_private.runs x WHERE x.kb_id = @kb),
     p AS (SELECT x.policy FROM kb_private.policies x WHERE x.kb_id = @kb),
     f AS (SELECT * FROM kb_private.refs x WHERE x.kb_id = @kb),
     e AS (SELECT * FROM kb_private.events x WHERE x.kb_id = @kb),
     q AS (SELECT x.request, x.attempt FROM kb_private.requests x WHERE x.kb_id = @kb),
     -- The names that should exist: those whose last event created them, and the branch that the first revision began.
     named AS (
         SELECT DISTINCT ON (name) name, stands, since FROM (
             SELECT e.subject AS name, e.action LIKE 'create %' AS stands, e.happened_at AS since, e.event FROM e
             WHERE e.action IN ('create branch', 'create tag', 'delete branch', 'delete tag')
             UNION ALL SELECT r.branch, true, r.committed_at, 0 FROM r WHERE r.revision = 1
         ) n ORDER BY name, event DESC)
SELECT revision::bigint, problem::text FROM (
    SELECT min(m.revision) AS revision, 'it is missing, and so is all after it, though other records speak of it' AS problem FROM (
        SELECT s.since AS revision FROM kb_private.statements s WHERE s.kb_id = @kb
        UNION SELECT c.revision FROM kb_private.changes c WHERE c.kb_id = @kb
        UNION SELECT k.revision FROM kb_private.packs k WHERE k.kb_id = @kb
        UNION SELECT v.revision FROM v UNION SELECT u.result_revision FROM u UNION SELECT f.revision FROM f
    ) m WHERE m.revision > (SELECT coalesce(max(r.revision), 0) FROM r) HAVING count(*) > 0
    UNION ALL SELECT r.revision, 'its verdict is missing' FROM r
        WHERE r.kind IN ('edit', 'merge') AND NOT EXISTS (SELECT FROM v WHERE v.revision = r.revision)
    UNION ALL SELECT r.revision, 'its run is missing' FROM r
        WHERE r.kind = 'result' AND NOT EXISTS (SELECT FROM u WHERE u.result_revision = r.revision)
    UNION ALL SELECT r.revision, 'its layout is missing or altered' FROM r WHERE r.layout IS NOT NULL AND NOT EXISTS (
        SELECT FROM kb_private.layouts l WHERE l.kb_id = @kb AND l.revision = r.revision AND encode(sha256(l.data), 'hex') = r.layout)
    UNION ALL SELECT r.revision, 'the index of its hierarchy is missing' FROM r
        WHERE r.kind = 'result' AND r.revision NOT IN (SELECT h.revision FROM kb_private.subsumptions h WHERE h.kb_id = @kb) AND EXISTS (
            SELECT FROM kb_private.changes c, unnest(c.statements) AS listed (id), kb_private.statements s
            WHERE c.kb_id = @kb AND c.revision = r.revision AND s.kb_id = @kb AND s.id = listed.id AND s.owl LIKE 'Inferred(SubClassOf(<%> <%>))')
    UNION ALL SELECT min(r.revision), 'the index of its terms is missing; a dump and restore makes it again' FROM r
        WHERE r.revision NOT IN (SELECT l.revision FROM kb_private.lines l WHERE l.kb_id = @kb)
           OR r.kind <> 'result' AND r.added > 0 AND r.revision NOT IN (
               SELECT DISTINCT kb_private.revision_at(m.place) FROM kb_private.mentions m WHERE m.kb_id = @kb)
        HAVING count(*) > 0
    UNION ALL SELECT 0, 'the index of ' || lost.what || ' is missing; a dump and restore makes it again' FROM (
        SELECT 'terms' AS what, '%<%' AS sign WHERE NOT EXISTS (SELECT FROM kb_private.terms t WHERE t.kb_id = @kb)
        UNION ALL SELECT 'names', 'Declaration(%' WHERE NOT EXISTS (SELECT FROM kb_private.spellings n WHERE n.kb_id = @kb)
        UNION ALL SELECT 'names', 'SubClassOf(<%' WHERE NOT EXISTS (SELECT FROM kb_private.spellings n WHERE n.kb_id = @kb)
        UNION ALL SELECT 'edges', 'SubClassOf(<%> <%>)' WHERE NOT EXISTS (SELECT FROM kb_private.edges g WHERE g.kb_id = @kb)
    ) lost WHERE EXISTS (SELECT FROM kb_private.statements s WHERE s.kb_id = @kb AND s.box IN ('declaration', 'tbox') AND s.owl LIKE lost.sign)
    GROUP BY lost.what
    UNION ALL SELECT 0, 'the branch or tag ' || named.name || ' is missing' FROM named
        WHERE named.stands AND NOT EXISTS (SELECT FROM f WHERE f.name = named.name)
    UNION ALL SELECT max(r.revision), 'the branch ' || f.name || ' has fallen back from it' FROM f, r
        WHERE f.kind = 'branch' AND r.branch = f.name AND r.kind <> 'result' AND r.committed_at > f.created_at AND r.revision > f.revision GROUP BY f.name
    UNION ALL SELECT 0, 'the witnesses of attempt ' || v.attempt || ' are missing' FROM v
        WHERE v.objection = 'not-conservative' AND (v.kinds IS NULL OR v.kinds && ARRAY['own', 'upstream'])
          AND NOT EXISTS (SELECT FROM kb_private.witnesses w WHERE w.kb_id = @kb AND w.attempt = v.attempt)
    UNION ALL SELECT 0, 'some ' || counted.what || ' are missing' FROM (
        SELECT 'verdicts' AS what, count(*) AS held, greatest(max(v.attempt), (SELECT max(q.attempt) FROM q),
            (SELECT max(w.attempt) FROM kb_private.witnesses w WHERE w.kb_id = @kb)) AS highest FROM v
        UNION ALL SELECT 'runs', count(*), max(u.run) FROM u
        UNION ALL SELECT 'policies', count(*), greatest(max(p.policy), (SELECT max(v.policy) FROM v)) FROM p
        UNION ALL SELECT 'requests', count(*), greatest(max(q.request), (SELECT count(*) FROM e WHERE e.action = 'open request')) FROM q
        UNION ALL SELECT 'events', count(*), greatest(max(e.event), 1) FROM e
    ) counted WHERE counted.held < counted.highest
) gaps ORDER BY revision, problem;
