package store

import (
	"context"
	"crypto/sha256"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgtype"

	"github.com/kbctl/kbctl/internal/store/dbsqlc"
	"github.com/kbctl/kbctl/internal/store/index"
	"github.com/kbctl/kbctl/kb"
)

// An indexer writes the index of one change.
type indexer struct {
	base     Revision
	change   kb.Change
	keys     map[kb.Term][16]byte
	mentions []*index.Mention
	// writes are the rows, ready to be sent. Only a first revision has them before the base has been read.
	writes []func(context.Context, *KB) error
}

func newIndexer(base Revision, change kb.Change, added, removed []keyed) *indexer {
	x := &indexer{base: base, change: change, keys: make(map[kb.Term][16]byte, sizeOf(change)), mentions: index.Mentions(change)}
	for _, list := range [][]keyed{added, removed} {
		for _, s := range list {
			x.keys[s.statement] = s.key
		}
	}
	if base.Number == 0 {
		x.prepare(nil, nil)
	}
	return x
}

func (x *indexer) write(ctx context.Context, k *KB) error {
	if x.base.Number != 0 {
		iris := make([]string, len(x.mentions))
		for i, m := range x.mentions {
			iris[i] = m.IRI
		}
		uses, err := k.uses(ctx, x.base, iris)
		if err != nil {
			return err
		}
		iris = iris[:0]
		for _, m := range x.mentions {
			if before, known := uses[m.IRI]; known && redescribes(m, before) {
				iris = append(iris, m.IRI)
			}
		}
		terms, err := k.terms(ctx, x.base, iris)
		if err != nil {
			return err
		}
		x.prepare(uses, terms)
	}
	for _, write := range x.writes {
		if err := write(ctx, k); err != nil {
			return err
		}
	}
	return nil
}

func redescribes(m *index.Mention, before index.Uses) bool {
	return !m.Describing.IsEmpty() || !slices.Equal(before.Kinds(), before.Plus(m.Uses).Kinds())
}

// prepare makes the rows, from what the base has of the terms.
func (x *indexer) prepare(uses map[string]index.Uses, terms map[string]index.Term) {
	var described []index.Term
	spellings := index.Spellings{}
	for _, m := range x.mentions {
		before, known := uses[m.IRI]
		if m.IRI == index.Anywhere || known && !redescribes(m, before) {
			continue
		}
		term, had := terms[m.IRI].After(m, before.Plus(m.Uses)), terms[m.IRI].Spellings()
		described = append(described, term)
		for _, word := range term.Spellings() {
			if !slices.Contains(had, word) {
				spellings.Add(word, m.IRI)
			}
		}
	}
	for part := range slices.Chunk(x.mentions, partSize) {
		x.prepareMentions(part, uses)
	}
	for part := range slices.Chunk(described, partSize) {
		x.prepareTerms(part)
	}
	spellings.AddTexts(x.change.Added)
	x.prepareSpellings(spellings)
	x.prepareEdges(x.change.Added, true)
	x.prepareEdges(x.change.Removed, false)
}

func (x *indexer) prepareMentions(mentions []*index.Mention, uses map[string]index.Uses) {
	rows := dbsqlc.StageMentionsParams{Ids: []pgtype.UUID{}, Bounds: []int32{0}}
	for _, m := range mentions {
		rows.Keys, rows.Uses = append(rows.Keys, termKey(m.IRI)), append(rows.Uses, uses[m.IRI].Plus(m.Uses).Bytes())
		for _, list := range []index.List{m.Added, m.Removed} {
			rows.Ids = x.appendKeys(rows.Ids, list.Statements)
			rows.Bounds, rows.Triggered = append(rows.Bounds, int32(len(rows.Ids))), append(rows.Triggered, int32(list.Triggered))
		}
	}
	x.writes = append(x.writes, func(ctx context.Context, k *KB) error {
		rows.Kb = k.id
		return k.queries.StageMentions(ctx, rows)
	})
}

func (x *indexer) prepareTerms(terms []index.Term) {
	rows := dbsqlc.StageTermsParams{Ids: []pgtype.UUID{}, Bounds: []int32{0}}
	for _, t := range terms {
		var kinds []string
		for _, kind := range t.Kinds {
			kinds = append(kinds, index.KindNames[kind])
		}
		labels, others := t.Labels(), ""
		if len(labels) > 1 {
			others = string(toJSON(labels[1:]))
		}
		rows.Iris, rows.OboIds = append(rows.Iris, storedIRI(t.IRI)), append(rows.OboIds, storedIRI(t.OBOID()))
		rows.Kinds, rows.Deprecations = append(rows.Kinds, strings.Join(kinds, ",")), append(rows.Deprecations, t.IsDeprecated())
		rows.Labels, rows.OtherLabels = append(rows.Labels, firstText(labels)), append(rows.OtherLabels, others)
		rows.Definitions = append(rows.Definitions, firstText(t.Definitions()))
		rows.Ids = x.appendKeys(rows.Ids, t.Sources)
		rows.Bounds = append(rows.Bounds, int32(len(rows.Ids)))
	}
	x.writes = append(x.writes, func(ctx context.Context, k *KB) error {
		rows.Kb = k.id
		return k.queries.StageTerms(ctx, rows)
	})
}

func (x *indexer) prepareSpellings(spellings index.Spellings) {
	for buckets := range slices.Chunk(slices.Sorted(maps.Keys(spellings)), partSize) {
		packs := make([][]byte, len(buckets))
		for i, bucket := range buckets {
			packs[i] = compressor().EncodeAll(spellings[bucket], nil)
		}
		x.writes = append(x.writes, func(ctx context.Context, k *KB) error { return k.queries.StageSpellings(ctx, k.id, buckets, packs) })
	}
}

func (x *indexer) prepareEdges(statements []kb.Term, added bool) {
	var edges []index.Edge
	for _, s := range statements {
		if edge, ok := index.EdgeOf(s); ok {
			edges = append(edges, edge)
		}
	}
	for part := range slices.Chunk(edges, partSize) {
		rows := dbsqlc.StageEdgesParams{Added: added}
		for _, edge := range part {
			rows.Subjects, rows.Objects = append(rows.Subjects, storedIRI(edge.Subject)), append(rows.Objects, storedIRI(edge.Object))
			rows.Predicates = append(rows.Predicates, storedIRI(edge.Predicate))
		}
		x.writes = append(x.writes, func(ctx context.Context, k *KB) error {
			rows.Kb = k.id
			return k.queries.StageEdges(ctx, rows)
		})
	}
}

func (x *indexer) appendKeys(keys []pgtype.UUID, statements []kb.Term) []pgtype.UUID {
	for _, s := range statements {
		key, known := x.keys[s]
		if !known {
			key = idOf(sha256.Sum256(storedForm(nil, s))).Bytes
		}
		keys = append(keys, pgtype.UUID{Bytes: key, Valid: true})
	}
	return keys
}

// firstText returns the first of some texts as PostgreSQL can hold it, or "".
func firstText(texts []string) string {
	if len(texts) == 0 {
		return ""
	}
	return strings.ReplaceAll(texts[0], "\x00", `\0`)
}

// indexOldRevisions indexes those that were written before there was an index. It can be stopped, and goes on from there.
func indexOldRevisions(ctx context.Context, conn *pgx.Conn) error {
	rows, err := dbsqlc.New(conn).UnindexedList(ctx)
	for i := 0; i < len(rows) && err == nil; i++ {
		id, r := rows[i].Revision.KB, revisionOf(rows[i].Revision)
		err = pgx.BeginFunc(ctx, conn, func(tx pgx.Tx) error {
			k := &KB{id: id, queries: dbsqlc.New(tx)}
			if err := k.queries.LineInsert(ctx, id, r.Number, r.Base, r.lineBranch()); err != nil || r.Kind == Result {
				return err
			}
			change, err := k.readableChange(ctx, r.Number)
			if err != nil {
				return err
			}
			return newIndexer(Revision{Number: r.Base}, change, nil, nil).write(ctx, k)
		})
		if err != nil {
			err = fmt.Errorf("indexing revision %d: %w", r.Number, err)
		}
	}
	return err
}

// readableChange leaves out damaged statements: those are for [KB.Verify] to name, and must not keep the database shut.
func (k *KB) readableChange(ctx context.Context, revision int) (change kb.Change, err error) {
	rows, err := k.queries.ChangeList(ctx, k.id, revision)
	for _, row := range rows {
		if statement, damage := parseStored(row.Owl); damage == nil && row.Added {
			change.Added = append(change.Added, statement)
		} else if damage == nil {
			change.Removed = append(change.Removed, statement)
		}
	}
	return change, err
}
