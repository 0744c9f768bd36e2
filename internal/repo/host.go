package repo

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"sync"

	"github.com/kbctl/kbctl/internal/ask"
	"github.com/kbctl/kbctl/internal/store"
	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins"
)

// Host speaks in the names of a revision and of some further statements, and says which revision each axiom
// comes from. It loads nothing until it is asked.
func (r *Repo) Host(ctx context.Context, revision store.Revision, further ...kb.Term) *ask.Host {
	return r.host(ctx, revision, further, r.origins(ctx, revision))
}

// host takes an axiom's origin from the first of origins that knows it.
func (r *Repo) host(ctx context.Context, revision store.Revision, further []kb.Term, origins ...func(kb.Term) string) *ask.Host {
	vocabulary := func() (*kb.Base, error) {
		// What is in doubt when the time is up has yet to be named.
		ctx, cancel := store.Overtime(ctx, revision.Size)
		defer cancel()
		base, err := r.Vocabulary(ctx, revision)
		if err != nil {
			return nil, err
		}
		return WithNames(base, further), nil
	}
	return ask.NewHost(vocabulary, func(axiom kb.Term) string {
		for _, origin := range origins {
			if origin == nil {
				continue
			}
			if place := origin(axiom); place != "" {
				return place
			}
		}
		return ""
	}, r.Progress)
}

// WithNames adds statements to a vocabulary. Their labels and prefixes replace those that it had.
func WithNames(vocabulary *kb.Base, statements []kb.Term) *kb.Base {
	if len(statements) == 0 {
		return vocabulary
	}
	const naming = kb.LabelBox | kb.AnnotationBox | kb.PrefixBox
	taken := slotsOf(within(kb.Change{Added: statements}, naming).Added)
	replaced := drop(vocabulary.Statements(naming), func(s kb.Term) bool { return taken[slotOf(s)] == nil })
	return vocabulary.Apply(kb.Change{Added: statements, Removed: replaced})
}

// origins returns a function that says who brought a bare axiom into a revision, or "" if it is not there.
// An origin is an aid to reading, so a failure to find one is no error.
func (r *Repo) origins(ctx context.Context, revision store.Revision) func(kb.Term) string {
	if revision.Number == 0 {
		return nil
	}
	var mu sync.Mutex
	places, blame := map[kb.Term]string{}, r.blamer(revision)
	return func(axiom kb.Term) string {
		mu.Lock()
		defer mu.Unlock()
		if place, known := places[axiom]; known {
			return place
		}
		ctx, cancel := store.Overtime(ctx, revision.Size)
		defer cancel()
		places[axiom] = ""
		if statements, err := r.stating(ctx, revision, axiom); err == nil && len(statements) > 0 {
			if credits, err := blame(ctx, []kb.Term{slices.MinFunc(statements, kb.Compare)}); err == nil {
				places[axiom] = fmt.Sprintf("revision %d, %s", credits[0].Revision.Number, credits[0].Revision.By())
			}
		}
		return places[axiom]
	}
}

// Parse reads one value as a task's parameter of the given type is read. Errors call it by the title.
func Parse(ctx context.Context, host *ask.Host, title string, as plugins.ParamType, text string) (kb.Term, error) {
	question, err := ask.New(plugins.Task{Params: []plugins.Param{{Name: title, Type: as}}}, []string{text}, nil)
	if err != nil {
		return 0, err
	}
	request, err := question.Request(ctx, nil, host, nil)
	if err != nil {
		return 0, err
	}
	return request.Term(title), nil
}

// IRIOf returns the IRI of a term that the user names. A full IRI may lack its brackets, and a label its quotes.
func IRIOf(ctx context.Context, host *ask.Host, name string) (string, error) {
	bare := strings.TrimSuffix(strings.TrimPrefix(name, "<"), ">")
	if !strings.ContainsAny(bare, " \t\n<") && (name == "<"+bare+">" || strings.Contains(name, "://")) {
		return bare, nil
	}
	entity, err := Parse(ctx, host, "term", plugins.EntityParam, name)
	if err != nil && !strings.HasPrefix(name, "'") {
		quoted := "'" + strings.NewReplacer(`\`, `\\`, `'`, `\'`).Replace(name) + "'"
		if entity, failure := Parse(ctx, host, "term", plugins.EntityParam, quoted); failure == nil {
			return entity.Text(), nil
		}
	}
	return entity.Text(), err
}
