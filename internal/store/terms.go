package store

import (
	"context"
	"crypto/sha256"
	"fmt"
	"slices"
	"strings"

	"github.com/jackc/pgx/v5/pgtype"

	"github.com/kbctl/kbctl/internal/store/index"
	"github.com/kbctl/kbctl/internal/syntax/source"
	"github.com/kbctl/kbctl/kb"
)

// storedIRI returns an IRI as it stands in the stored form of a statement, without its brackets.
func storedIRI(iri string) string {
	if !strings.ContainsFunc(iri, func(r rune) bool { return r < ' ' || r == '<' || r == '>' || r == '\\' }) {
		return iri
	}
	written := kb.AppendIRI(nil, iri)
	return string(written[1 : len(written)-1])
}

func termKey(iri string) pgtype.UUID { return idOf(sha256.Sum256([]byte(storedIRI(iri)))) }

func each[T, U any](items []T, f func(T) U) []U {
	mapped := make([]U, len(items))
	for i, item := range items {
		mapped[i] = f(item)
	}
	return mapped
}

func parseAll(texts []string) (statements []kb.Term, err error) {
	statements = make([]kb.Term, len(texts))
	for i := 0; i < len(texts) && err == nil; i++ {
		statements[i], err = parseStored(texts[i])
	}
	return statements, err
}

// uses has an entry for each of the IRIs that the history of a revision has mentioned.
func (k *KB) uses(ctx context.Context, revision Revision, iris []string) (map[string]index.Uses, error) {
	if revision.Number == 0 {
		return nil, nil
	}
	rows, err := k.queries.TermUses(ctx, k.id, revision.Number, each(iris, termKey))
	uses := make(map[string]index.Uses, len(rows))
	for _, row := range rows {
		uses[iris[row.WantedN-1]] = index.UsesFrom(row.MUses)
	}
	return uses, err
}

// terms likewise.
func (k *KB) terms(ctx context.Context, revision Revision, iris []string) (map[string]index.Term, error) {
	if len(iris) == 0 || revision.Number == 0 {
		return nil, nil
	}
	rows, err := k.queries.TermDescriptions(ctx, k.id, revision.Number, each(iris, storedIRI))
	terms := make(map[string]index.Term, len(rows))
	for i := 0; i < len(rows) && err == nil; i++ {
		t := index.Term{IRI: iris[rows[i].WantedN-1]}
		for kind := kb.Class; kind < kb.IRI; kind++ {
			if slices.Contains(rows[i].TKinds, index.KindNames[kind]) {
				t.Kinds = append(t.Kinds, kind)
			}
		}
		t.Sources, err = parseAll(rows[i].Sources)
		terms[t.IRI] = t
	}
	return terms, err
}

// Naming returns declarations and labels by which some IRIs are known as a revision knows them.
func (k *KB) Naming(ctx context.Context, revision Revision, iris []string) (statements []kb.Term, err error) {
	terms, err := k.terms(ctx, revision, iris)
	for _, t := range terms {
		statements = append(statements, t.Naming()...)
	}
	return statements, err
}

// Spelt returns the IRIs that have had one of some words for a label or a local name, on whatever branch.
func (k *KB) Spelt(ctx context.Context, words []string) ([]string, error) {
	wanted := map[string]bool{}
	for _, word := range words {
		wanted[word] = true
	}
	return k.spelt(ctx, each(words, index.Bucket), func(word string) bool { return wanted[word] })
}

// SpeltLike is [KB.Spelt], and also takes each word for a slip of the hand. Wanted picks among the spellings that are near.
func (k *KB) SpeltLike(ctx context.Context, words []string, wanted func(spelling string) bool) ([]string, error) {
	return k.spelt(ctx, slices.Concat(each(words, index.BucketsNear)...), wanted)
}

func (k *KB) spelt(ctx context.Context, buckets []string, wanted func(string) bool) (iris []string, err error) {
	packs, err := k.queries.SpellingList(ctx, slices.Compact(slices.Sorted(slices.Values(buckets))), k.id)
	if err != nil {
		return nil, err
	}
	var data []byte
	for _, pack := range packs {
		if data, err = decompressor().DecodeAll(pack, data[:0]); err != nil {
			return nil, fmt.Errorf("the index of names is damaged: %w", err)
		}
		for word, iri := range index.Entries(data) {
			if wanted(source.View(word)) {
				iris = append(iris, string(iri))
			}
		}
	}
	return slices.Compact(slices.Sorted(slices.Values(iris))), nil
}

// worthLookingUp is how many statements cost, one by one, about what loading a whole revision does.
func worthLookingUp(revision Revision) int { return max(100, revision.Size/20) }

// About returns the statements of a revision that mention an IRI.
func (k *KB) About(ctx context.Context, revision Revision, iri string) ([]kb.Term, error) {
	uses, err := k.uses(ctx, revision, []string{iri})
	if len(uses) == 0 || err != nil {
		return nil, err
	}
	if count := uses[iri]; slices.Max(count[:]) > worthLookingUp(revision) {
		all, err := k.Load(ctx, revision, kb.AllBoxes&^kb.InferredBox)
		if err != nil {
			return nil, err
		}
		return slices.DeleteFunc(all.Statements(kb.AllBoxes), func(s kb.Term) bool {
			return !slices.ContainsFunc(index.Names(s), func(name kb.Term) bool { return name.Text() == iri })
		}), nil
	}
	texts, err := k.queries.TermStatements(ctx, k.id, storedIRI(iri), revision.Number)
	if err != nil {
		return nil, err
	}
	return parseAll(texts)
}

// FiledUnder returns an IRI that a statement is found under, and which few other statements are likely to mention.
func FiledUnder(statement kb.Term) string {
	if subject := source.Subject(statement); subject != 0 && subject.Kind() <= kb.IRI {
		return subject.Text()
	}
	if names := index.Names(statement); len(names) > 0 {
		return names[len(names)-1].Text()
	}
	return index.Anywhere
}

// held returns those of some statements that a revision has.
func (k *KB) held(ctx context.Context, revision Revision, statements []kb.Term) (*kb.Base, error) {
	if revision.Number == 0 || len(statements) == 0 {
		return kb.NewBase(), nil
	}
	places, err := k.queries.StatementHeld(ctx, idsOf(statements), each(each(statements, FiledUnder), termKey), k.id, revision.Number)
	return kb.NewBase(each(places, func(place int) kb.Term { return statements[place-1] })...), err
}

// Additions returns, for each of the statements, the revisions that added it, on whatever branch.
func (k *KB) Additions(ctx context.Context, statements []kb.Term) (map[kb.Term][]int, error) {
	byID, adders := map[pgtype.UUID]kb.Term{}, map[kb.Term][]int{}
	for i, id := range idsOf(statements) {
		byID[id] = statements[i]
	}
	iris := slices.Compact(slices.Sorted(slices.Values(each(statements, FiledUnder))))
	rows, err := k.queries.TermChanges(ctx, each(iris, termKey), k.id)
	for _, row := range rows {
		for _, id := range row.MAdded {
			if s := byID[id]; s != 0 && !slices.Contains(adders[s], row.Revision) {
				adders[s] = append(adders[s], row.Revision)
			}
		}
	}
	return adders, err
}

// Mentioning returns the revisions that add or remove a statement in which an IRI occurs, on whatever branch.
// To look through results too takes much longer.
func (k *KB) Mentioning(ctx context.Context, iri string, results bool) (revisions []int, err error) {
	if results {
		if revisions, err = k.queries.ResultsMentioning(ctx, k.id, storedIRI(iri)); err != nil {
			return nil, err
		}
	}
	rows, err := k.queries.TermChanges(ctx, []pgtype.UUID{termKey(iri)}, k.id)
	for _, row := range rows {
		revisions = append(revisions, row.Revision)
	}
	return revisions, err
}

// IRI returns the one IRI that has ever had a label or, failing that, has that CURIE or ends in that name.
func (k *KB) IRI(ctx context.Context, name string) (string, error) {
	iri, err := k.queries.TermFind(ctx, k.Name, name)
	return iri, explain(err)
}
