package gate

import (
	"context"
	"maps"
	"slices"
	"strings"

	"github.com/kbctl/kbctl/internal/reason/impact"
	"github.com/kbctl/kbctl/internal/syntax/source"
	"github.com/kbctl/kbctl/kb"
)

const obo = "http://purl.obolibrary.org/obo/"

var replacedBy = kb.Leaf(kb.AnnotationProperty, obo+"IAO_0100001")

// A renaming maps old terms to new ones, one to one.
type renaming map[kb.Term]kb.Term

// A pairing finds which of the terms that vanish have become which of those that are new.
type pairing struct {
	gone, fresh []kb.Term
	pairs       renaming
}

// renames returns the pairs that annotations state, and those whose axioms match.
func (s *steps) renames() (stated, matched renaming, err error) {
	edits := axiomsOf(s.at).Diff(axiomsOf(s.end))
	p := pairing{pairs: renaming{}}
	if p.gone = keep(namesOf(edits.Removed), func(name kb.Term) bool { return !s.next.terms().Has(name) }); len(p.gone) == 0 {
		return nil, nil, nil
	}
	known := impact.Terms(s.at.Axioms(kb.LogicalBoxes))
	if p.fresh = keep(namesOf(edits.Added), func(name kb.Term) bool { return !known.Has(name) && !s.old.terms().Has(name) }); len(p.fresh) == 0 {
		return nil, nil, nil
	}
	if err := p.byAnnotations(s.Old, s.New); err != nil {
		return nil, nil, err
	}
	stated = maps.Clone(p.pairs)
	p.byAxioms(edits)
	maps.DeleteFunc(p.pairs, func(old, _ kb.Term) bool { return stated[old] != 0 })
	return stated, p.pairs, nil
}

func (p *pairing) byAnnotations(old, next Version) error {
	successors, err := annotations(next, kb.AnnotationBox, replacedBy)
	if err != nil {
		return err
	}
	heading, err := next.Load(kb.PrefixBox)
	if err != nil {
		return err
	}
	prefixes := source.PrefixesOf(heading.Statements(kb.PrefixBox))
	p.pair(func(name kb.Term) (iris []string) {
		for _, value := range successors[name.Text()] {
			iris = append(iris, meanings(value, prefixes)...)
		}
		return iris
	}, func(name kb.Term) []string { return []string{name.Text()} })

	var labels [2]func(kb.Term) []string
	for i, version := range []Version{old, next} {
		values, err := annotations(version, kb.LabelBox, kb.Label)
		if err != nil {
			return err
		}
		labels[i] = func(name kb.Term) (texts []string) {
			for _, value := range keep(values[name.Text()], func(v kb.Term) bool { return v.Kind() == kb.Literal }) {
				texts = append(texts, value.Arg(0).Text())
			}
			return texts
		}
	}
	p.pair(labels[0], labels[1])
	return nil
}

// meanings returns the IRIs that a value may stand for: editors also write them as text, and as CURIEs.
func meanings(value kb.Term, prefixes source.Prefixes) []string {
	if value.Kind() != kb.Literal {
		return []string{value.Text()}
	}
	text := strings.TrimSpace(value.Arg(0).Text())
	return []string{Expand(text, prefixes), obo + strings.Replace(text, ":", "_", 1)}
}

// pair joins each old and new term of one kind that share a key with each other and with no third, and reports whether there were any.
func (p *pairing) pair(oldKeys, newKeys func(name kb.Term) []string) bool {
	holders := map[string][]kb.Term{}
	for _, name := range p.fresh {
		for _, key := range newKeys(name) {
			holders[key] = append(holders[key], name)
		}
	}
	suitors, wanted := map[kb.Term]int{}, renaming{}
	for _, old := range p.gone {
		var found []kb.Term
		for _, key := range oldKeys(old) {
			found = append(found, keep(holders[key], func(name kb.Term) bool { return name.Kind() == old.Kind() })...)
		}
		slices.Sort(found)
		if found = slices.Compact(found); len(found) == 1 {
			wanted[old] = found[0]
			suitors[found[0]]++
		}
	}
	maps.DeleteFunc(wanted, func(_, name kb.Term) bool { return suitors[name] > 1 })
	p.join(wanted)
	return len(wanted) > 0
}

func (p *pairing) join(pairs renaming) {
	maps.Copy(p.pairs, pairs)
	taken := pairs.inverse()
	p.gone = keep(p.gone, func(name kb.Term) bool { return pairs[name] == 0 })
	p.fresh = keep(p.fresh, func(name kb.Term) bool { return taken[name] == 0 })
}

func (r renaming) inverse() renaming {
	inverse := make(renaming, len(r))
	for old, name := range r {
		inverse[name] = old
	}
	return inverse
}

func (r renaming) apply(t kb.Term) kb.Term {
	if name := r[t]; name != 0 {
		return name
	}
	return t.Map(r.apply)
}

// dropMentioned takes out the pairs that the witnesses mention, and reports whether there were any.
func (r renaming) dropMentioned(witnesses []finding) bool {
	var axioms []kb.Term
	for _, w := range witnesses {
		axioms = append(axioms, w.Axiom)
	}
	mentioned, before := impact.Terms(axioms), len(r)
	maps.DeleteFunc(r, func(_, name kb.Term) bool { return mentioned.Has(name) })
	return len(r) < before
}

// rename replaces terms. The new names are unused, so the version says of each just what it said of the old one.
func (s *steps) rename(ctx context.Context, stated, matched renaming) {
	pairs := renaming{}
	maps.Copy(pairs, stated)
	maps.Copy(pairs, matched)
	// A term outside the vocabulary means nothing to a witness, by whatever name.
	visible := keep(slices.Collect(maps.Keys(pairs)), s.has)
	if !s.prove(ctx, Rename, visible, axiomsOf(s.at).Diff(axiomsOf(s.end))) {
		return
	}
	var edits kb.Change
	for _, statement := range s.at.Statements(kb.LogicalBoxes) {
		if mentions(statement.Bare(), func(name kb.Term) bool { return pairs[name] != 0 }) {
			edits.Removed, edits.Added = append(edits.Removed, statement), append(edits.Added, pairs.apply(statement.Bare()))
		}
	}
	s.at, s.formerly, s.renamed = s.at.Apply(edits), pairs.inverse(), pairs
	s.taken++
}
