package repo

import (
	"context"
	"maps"
	"slices"
	"strings"

	"github.com/kbctl/kbctl/internal/ask"
	"github.com/kbctl/kbctl/internal/store"
	"github.com/kbctl/kbctl/internal/store/index"
	"github.com/kbctl/kbctl/internal/syntax/source"
	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins"
)

// Ancestry returns some revisions and all that they descend from, by number.
func (r *Repo) Ancestry(ctx context.Context, heads ...store.Revision) (map[int]store.Revision, error) {
	ancestry := map[int]store.Revision{}
	for revision, err := range r.Ancestors(ctx, heads...) {
		if err != nil {
			return nil, err
		}
		ancestry[revision.Number] = revision
	}
	return ancestry, nil
}

// Since returns the revisions that last has in its history and first has not, oldest first.
func (r *Repo) Since(ctx context.Context, first, last store.Revision) ([]store.Revision, error) {
	if first.Number == last.Number {
		return nil, nil
	}
	later, err := r.Ancestry(ctx, last)
	if err != nil {
		return nil, err
	}
	earlier, err := r.Ancestry(ctx, first)
	maps.DeleteFunc(later, func(number int, _ store.Revision) bool { return earlier[number].Number != 0 })
	return oldestFirst(later), err
}

func oldestFirst(revisions map[int]store.Revision) []store.Revision {
	return slices.SortedFunc(maps.Values(revisions), func(a, b store.Revision) int { return a.Number - b.Number })
}

// forks returns the common ancestors of two sides from which no other one descends, oldest first.
func (r *Repo) forks(ctx context.Context, ours []store.Revision, theirs store.Revision) ([]store.Revision, error) {
	common, err := r.Ancestry(ctx, ours...)
	if err != nil {
		return nil, err
	}
	other, err := r.Ancestry(ctx, theirs)
	maps.DeleteFunc(common, func(number int, _ store.Revision) bool { return other[number].Number == 0 })
	for _, revision := range oldestFirst(common) {
		for _, parent := range revision.Parents {
			delete(common, parent)
		}
	}
	return oldestFirst(common), err
}

// A Credit names the revision that brought a statement in.
type Credit struct {
	Statement kb.Term
	Revision  store.Revision
}

// Blame credits, in the order of a file, the statements of a revision that mention a term, or that say what a statement says.
func (r *Repo) Blame(ctx context.Context, revision store.Revision, text string) ([]Credit, error) {
	asked, err := r.readTyped(ctx, revision, text, func(host *ask.Host) (kb.Term, error) {
		iri, notTerm := IRIOf(ctx, host, text)
		if notTerm == nil {
			return kb.Leaf(kb.IRI, iri), nil
		}
		statement, err := Parse(ctx, host, "statement", plugins.StatementParam, text)
		if err != nil && !strings.ContainsAny(text, " (") {
			return 0, notTerm
		}
		return statement, err
	})
	if err != nil {
		return nil, err
	}
	var statements []kb.Term
	if asked.Kind() == kb.IRI {
		statements, err = r.About(ctx, revision, asked.Text())
	} else {
		statements, err = r.stating(ctx, revision, asked.Bare())
	}
	if err != nil {
		return nil, err
	}
	source.Sort(statements)
	return r.blamer(revision)(ctx, statements)
}

// stating returns the statements of a revision that are an axiom, but for their annotations and their source.
func (r *Repo) stating(ctx context.Context, revision store.Revision, axiom kb.Term) ([]kb.Term, error) {
	if len(index.Names(axiom)) == 0 { // what wraps it may have names, and it is filed under those
		all, err := r.Load(ctx, revision, axiom.Box())
		if err != nil {
			return nil, err
		}
		return drop(all.Statements(kb.AllBoxes), func(s kb.Term) bool { return s.Bare() != axiom }), nil
	}
	statements, err := r.About(ctx, revision, store.FiledUnder(axiom))
	return drop(statements, func(s kb.Term) bool { return s.Bare() != axiom }), err
}

// readTyped reads a line that the user typed, in the names of a revision.
func (r *Repo) readTyped(ctx context.Context, revision store.Revision, text string, read func(*ask.Host) (kb.Term, error)) (kb.Term, error) {
	if strings.Contains(text, `\`) {
		return read(r.Host(ctx, revision))
	}
	terms, err := r.ReadWithNames(ctx, revision, text+"\n'"+text+"'", func(vocabulary *kb.Base) ([]kb.Term, error) {
		term, err := read(ask.NewHost(func() (*kb.Base, error) { return vocabulary, nil }, nil, nil))
		return []kb.Term{term}, err
	})
	if err != nil {
		return 0, err
	}
	return terms[0], nil
}

// EverNamed returns the IRI that a name has in a revision or, if it has none there, had in any other.
func (r *Repo) EverNamed(ctx context.Context, revision store.Revision, name string) (string, error) {
	term, err := r.readTyped(ctx, revision, name, func(host *ask.Host) (kb.Term, error) {
		iri, err := IRIOf(ctx, host, name)
		return kb.Leaf(kb.IRI, iri), err
	})
	if err != nil {
		if former, failure := r.IRI(ctx, strings.Trim(name, "'")); failure == nil {
			return former, nil
		}
	}
	return term.Text(), err
}

// blamer returns a function that credits statements which the revision has.
func (r *Repo) blamer(revision store.Revision) func(context.Context, []kb.Term) ([]Credit, error) {
	var ancestry map[int]store.Revision
	return func(ctx context.Context, statements []kb.Term) (_ []Credit, err error) {
		if ancestry == nil {
			if ancestry, err = r.Ancestry(ctx, revision); err != nil {
				return nil, err
			}
		}
		adders, err := r.Additions(ctx, statements)
		if err != nil {
			return nil, err
		}
		credits := make([]Credit, len(statements))
		for i, s := range statements {
			credits[i] = Credit{s, introducer(ancestry, revision, adders[s])}
		}
		return credits, nil
	}
}

// introducer follows first parents to the revision that last added a statement. If that is a merge,
// the statement came from the other side, and the search goes on there.
func introducer(ancestry map[int]store.Revision, at store.Revision, adders []int) (found store.Revision) {
	if adders = slices.DeleteFunc(slices.Clone(adders), func(n int) bool { return ancestry[n].Number == 0 }); len(adders) == 1 {
		return ancestry[adders[0]]
	}
	for at.Number != 0 {
		parents := at.Parents
		if slices.Contains(adders, at.Number) {
			found, parents = at, parents[min(1, len(parents)):]
		}
		if len(parents) == 0 {
			break
		}
		at = ancestry[parents[0]]
	}
	return found
}

// PlainContent returns the statements of a revision, with the conclusions of a result as plain statements.
// It also returns the revision that a result is a result of, or else the revision itself.
func (r *Repo) PlainContent(ctx context.Context, revision store.Revision) (content *kb.Base, stated store.Revision, err error) {
	var conclusions []kb.Term
	if stated = revision; revision.Kind == store.Result {
		if conclusions, err = r.Conclusions(ctx, revision.Number); err != nil {
			return nil, stated, err
		}
		if stated, err = r.Revision(ctx, revision.Parents[0]); err != nil {
			return nil, stated, err
		}
	}
	r.report("loading")
	if content, err = r.Load(ctx, stated, kb.AllBoxes); err != nil {
		return nil, stated, err
	}
	return WithConclusions(content, conclusions), stated, nil
}
