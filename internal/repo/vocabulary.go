package repo

import (
	"context"
	"slices"
	"strings"
	"unicode"

	"github.com/kbctl/kbctl/internal/ask"
	"github.com/kbctl/kbctl/internal/store"
	"github.com/kbctl/kbctl/internal/store/index"
	"github.com/kbctl/kbctl/internal/syntax/kbl"
	"github.com/kbctl/kbctl/kb"
)

// Vocabulary loads the boxes of a revision that its names and labels are found in. Annotations are most of a
// large ontology, so there they are left out, but for those that serve as labels.
func (r *Repo) Vocabulary(ctx context.Context, revision store.Revision) (*kb.Base, error) {
	base, err := r.Load(ctx, revision, namingBoxes(revision))
	if namingBoxes(revision)&kb.AnnotationBox != 0 || err != nil {
		return base, err
	}
	var further []kb.Term
	for _, property := range index.FurtherLabels() {
		statements, err := r.About(ctx, revision, property.Text())
		if err != nil {
			return nil, err
		}
		further = append(further, statements...)
	}
	return base.Apply(kb.Change{Added: further}), nil
}

func namingBoxes(revision store.Revision) kb.Box {
	const large = 20_000
	boxes := kb.AllBoxes &^ kb.InferredBox
	if revision.Size > large || revision.Kind == store.Result {
		boxes &^= kb.AnnotationBox | kb.TripleBox
	}
	return boxes
}

// ReadWithNames calls read with as much of a revision's vocabulary as its text needs, and returns what that gives.
// The text has no escapes. Read may be called again: with names that only reading showed to be meant, or with all, to
// have the best message for a fault or a new property.
func (r *Repo) ReadWithNames(ctx context.Context, revision store.Revision, text string, read func(vocabulary *kb.Base) ([]kb.Term, error)) ([]kb.Term, error) {
	iris, err := r.SpeltLike(ctx, wordsOf(text), kbl.MayMean(text+" "+strings.ReplaceAll(text, ":", "_")))
	if err != nil {
		return nil, err
	}
	vocabulary, err := r.vocabularyOf(ctx, revision, iris)
	if err != nil {
		return nil, err
	}
	terms, fault := read(vocabulary)
	if fault == nil {
		named, err := r.Spelt(ctx, index.SpellingsIn(terms))
		if err != nil {
			return nil, err
		}
		missed, err := r.Naming(ctx, revision, without(append(named, irisOf(terms)...), iris))
		if err != nil {
			return nil, err
		}
		if len(missed) > 0 {
			vocabulary = vocabulary.Apply(kb.Change{Added: missed})
			terms, fault = read(vocabulary)
		}
	}
	isNewProperty := func(t kb.Term) bool {
		return (t.Kind() == kb.ObjectProperty || t.Kind() == kb.DataProperty) && !t.IsBuiltIn() && !vocabulary.Has(kb.New(kb.Declaration, t))
	}
	if fault == nil && !slices.ContainsFunc(kb.Signature(terms...), isNewProperty) {
		return terms, nil
	}
	if vocabulary, err = r.Vocabulary(ctx, revision); err != nil {
		return nil, err
	}
	return read(vocabulary)
}

// wordsOf returns what is likely to be a name in a text: each word, its last part, its form as an OBO term, and what lies between quotes.
func wordsOf(text string) []string {
	var words []string
	for line := range strings.Lines(text) {
		words = append(words, strings.Split(strings.TrimRight(line, "\r\n"), "'")...)
	}
	for _, word := range strings.FieldsFunc(text, func(r rune) bool { return unicode.IsSpace(r) || strings.ContainsRune(`()[]{}<>,;|&!*=^@"`, r) }) {
		words = append(words, word[strings.LastIndexAny(word, "#/:")+1:], strings.ReplaceAll(word, ":", "_"))
	}
	return words
}

func irisOf(terms []kb.Term) (iris []string) {
	var seen kb.Set
	for _, t := range terms {
		for _, name := range index.Names(t) {
			if seen.Add(name) && !name.IsBuiltIn() {
				iris = append(iris, name.Text())
			}
		}
	}
	return slices.Compact(slices.Sorted(slices.Values(iris)))
}

// without leaves out the IRIs of a sorted list.
func without(iris, sorted []string) []string {
	return slices.DeleteFunc(iris, func(iri string) bool {
		_, found := slices.BinarySearch(sorted, iri)
		return found
	})
}

// vocabularyOf returns the prefixes of a revision, and what it calls some IRIs.
func (r *Repo) vocabularyOf(ctx context.Context, revision store.Revision, iris []string) (*kb.Base, error) {
	prefixes, err := r.Load(ctx, revision, kb.PrefixBox|kb.HeaderBox)
	if err != nil {
		return nil, err
	}
	naming, err := r.Naming(ctx, revision, iris)
	return prefixes.Apply(kb.Change{Added: naming}), err
}

// vocabularyToShow returns enough of a revision's vocabulary to show some terms just as all of it would: their own
// names and labels, and those of the others that are spelt alike. Further statements give names as in [WithNames].
func (r *Repo) vocabularyToShow(ctx context.Context, revision store.Revision, terms, further []kb.Term) (*kb.Base, error) {
	iris := irisOf(terms)
	if len(iris) > max(100, revision.Size/100) {
		return r.Vocabulary(ctx, revision)
	}
	own, err := r.vocabularyOf(ctx, revision, iris)
	if err != nil {
		return nil, err
	}
	rivals, err := r.Spelt(ctx, index.SpellingsIn(slices.Concat(own.Statements(kb.AllBoxes), further)))
	if err != nil {
		return nil, err
	}
	naming, err := r.Naming(ctx, revision, without(rivals, iris))
	return own.Apply(kb.Change{Added: naming}), err
}

// HostFor is [Repo.Host] for showing only the given statements, of the revision or not. It loads no other names than it must.
func (r *Repo) HostFor(ctx context.Context, revision store.Revision, shown []kb.Term, further ...kb.Term) *ask.Host {
	return ask.NewHost(func() (*kb.Base, error) {
		ctx, cancel := store.Overtime(ctx, revision.Size)
		defer cancel()
		base, err := r.vocabularyToShow(ctx, revision, shown, further)
		if err != nil {
			return nil, err
		}
		return WithNames(base, further), nil
	}, r.origins(ctx, revision), r.Progress)
}
