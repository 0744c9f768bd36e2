package edit

import (
	"fmt"
	"maps"
	"slices"

	"github.com/kbctl/kbctl/internal/syntax/source"
	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins"
	"github.com/kbctl/kbctl/plugins/internal/answer"
	"github.com/kbctl/kbctl/plugins/internal/names"
)

// A draft is an edit in the making.
type draft struct {
	*plugins.Request
	names    *names.Index
	change   kb.Change
	warnings []string
	// renamedTo is an IRI that is new, but of no new entity.
	renamedTo string
}

func newDraft(request *plugins.Request) (*draft, error) {
	d := &draft{Request: request, names: names.New(request.Base)}
	for _, declaration := range request.Values["prefix"].Texts {
		if err := d.names.DeclarePrefix(declaration); err != nil {
			return nil, err
		}
	}
	return d, nil
}

func (d *draft) warn(format string, args ...any) {
	d.warnings = append(d.warnings, fmt.Sprintf(format, args...))
}

// term returns the entity of the ontology that a parameter names.
func (d *draft) term(param string) (kb.Term, error) {
	name := d.Values[param].Text
	iri, err := d.names.Find(name, names.Any)
	switch entities := d.names.Entities(iri); {
	case err != nil:
		return 0, d.names.WithHint(err)
	case len(entities) == 0:
		return 0, &names.Unknown{Name: name}
	default:
		return entities[0], nil
	}
}

// isOwn reports whether a statement may be changed.
func (d *draft) isOwn(statement kb.Term) bool {
	return statement.Kind() != kb.Imported || d.Editable != nil && d.Editable(statement.Arg(0).Text())
}

// uses returns the own statements that mention a term, in canonical order, and warns of the others.
func (d *draft) uses(term kb.Term) (own []kb.Term) {
	upstream, sought := map[string]int{}, leavesOf(term.Text())
	for _, s := range d.Base.Statements(kb.AllBoxes &^ kb.PrefixBox) {
		switch kind := s.Bare().Kind(); {
		case kind == kb.Ontology || kind == kb.Import || !mentions(local(s), sought) && !refersByID(s.Bare(), term):
		case d.isOwn(s):
			own = append(own, s)
		default:
			upstream[s.Arg(0).Text()]++
		}
	}
	for _, iri := range slices.Sorted(maps.Keys(upstream)) {
		d.warn("the import <%s> is left as it is, and has %s about %s", iri, answer.Count(upstream[iri], "statement", "statements"), d.Show(term))
	}
	slices.SortFunc(own, kb.Compare)
	return own
}

// leavesOf returns all that an IRI can be.
func leavesOf(iri string) (leaves []kb.Term) {
	for kind := kb.Class; kind <= kb.IRI; kind++ {
		leaves = append(leaves, kb.Leaf(kind, iri))
	}
	return leaves
}

func mentions(t kb.Term, leaves []kb.Term) bool {
	if t.Kind().IsLeaf() {
		return slices.Contains(leaves, t)
	}
	return slices.ContainsFunc(t.Args(), func(arg kb.Term) bool { return mentions(arg, leaves) })
}

// local returns a statement as its own file has it.
func local(statement kb.Term) kb.Term {
	if statement.Kind() == kb.Imported {
		return statement.Arg(1)
	}
	return statement
}

// replace puts statements in the place of one, and in its file.
func (d *draft) replace(old kb.Term, with ...kb.Term) {
	d.change.Removed = append(d.change.Removed, old)
	for _, s := range with {
		if old.Kind() == kb.Imported {
			s = kb.New(kb.Imported, old.Arg(0), s)
		}
		d.add(s)
	}
}

// add leaves it to the host to find the file for a statement that is not marked as imported.
func (d *draft) add(statements ...kb.Term) { d.change.Added = append(d.change.Added, statements...) }

// result leaves out the additions that some file states already, be it with annotations, and declares the entities that are new.
func (d *draft) result() *plugins.Result {
	var stated, known kb.Set
	kept := d.Base.Apply(kb.Change{Removed: d.change.Removed})
	for _, s := range kept.Statements(kb.AllBoxes) {
		if s.Kind() != kb.Imported || s.Box() != kb.DeclarationBox {
			stated.Add(local(s))
			stated.Add(s.Bare())
		}
	}
	for _, entity := range kb.Signature(d.Base.Statements(kb.AllBoxes)...) {
		known.Add(entity)
	}
	for _, s := range d.change.Added {
		if local(s) != s.Bare() {
			stated.Add(s.Bare())
		}
	}
	added := slices.DeleteFunc(slices.Clone(d.change.Added), func(s kb.Term) bool { return stated.Has(local(s)) && !d.Base.Has(s) })
	declared := kb.NewBase(added...).Axioms(kb.DeclarationBox)
	for _, entity := range kb.Signature(added...) {
		declaration := kb.New(kb.Declaration, entity)
		if _, found := slices.BinarySearch(declared, declaration); !found && !known.Has(entity) && !entity.IsBuiltIn() && entity.Text() != d.renamedTo {
			added = append(added, declaration)
		}
	}
	change := d.Base.Diff(kept.Apply(kb.Change{Added: added}))
	source.Sort(change.Added)
	source.Sort(change.Removed)
	return &plugins.Result{Answer: plugins.Done, Warnings: d.warnings, Steps: []plugins.Step{{Change: change}}}
}
