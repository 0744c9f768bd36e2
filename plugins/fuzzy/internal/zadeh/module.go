package zadeh

import (
	"maps"
	"slices"

	"github.com/kbctl/kbctl/internal/reason/module"
	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins/fuzzy/internal/cuts"
)

// Module returns the axioms that can matter to a statement. A name that a module leaves out is empty, or holds everything,
// at all levels alike, so the module can be taken with the cuts removed. A name that a label defines is not free to be either.
func (t *Theory) Module(all []kb.Term, statement kb.Term) (axioms []kb.Term) {
	sources := map[kb.Term][]kb.Term{}
	var uncut []kb.Term
	for _, source := range all {
		axiom := source
		if axiom.Kind() == kb.ForEvery {
			axiom = axiom.Arg(2).Bare()
		}
		if axiom = cuts.Map(axiom, cuts.NameOf); sources[axiom] == nil {
			uncut = append(uncut, axiom)
		}
		sources[axiom] = append(sources[axiom], source)
	}
	defined := slices.DeleteFunc(kb.Signature(uncut...), func(name kb.Term) bool { return t.Definitions[name] == nil })
	for _, axiom := range module.NewIndex(uncut).Star(t.Dependencies(append(defined, statement)...)) {
		axioms = append(axioms, sources[axiom]...)
	}
	return axioms
}

// Unfold returns the theory in which the acyclic equivalences among some axioms define their classes, as labels do,
// and the other axioms. A defined class then needs no degrees of its own, and costs nothing where it is not used.
func (t *Theory) Unfold(axioms []kb.Term) (*Theory, []kb.Term) {
	var equivalences []kb.Term
	var kept, used kb.Set
	for _, axiom := range axioms {
		if axiom.Kind() == kb.ForEvery {
			for _, name := range kb.Signature(axiom) {
				kept.Add(name)
			}
		} else if axiom.Kind() == kb.EquivalentClasses && len(axiom.Args()) == 2 && t.Grades(axiom) && t.Degrees[axiom] == nil {
			equivalences = append(equivalences, axiom)
		}
	}
	if len(equivalences) == 0 {
		return t, axioms
	}
	unfolded := *t
	unfolded.Definitions = maps.Clone(t.Definitions)
	slices.SortFunc(equivalences, kb.Compare)
	for _, axiom := range equivalences {
		for i, name := range axiom.Args() {
			body := axiom.Arg(1 - i)
			isFree := name.Kind() == kb.Class && !name.IsBuiltIn() && !kept.Has(name) && unfolded.Definitions[name] == nil
			if isFree && !slices.Contains(unfolded.Dependencies(body), name) {
				unfolded.Definitions[name] = &Definition{Function: identity, Base: body}
				used.Add(axiom)
				break
			}
		}
	}
	return &unfolded, slices.DeleteFunc(slices.Clone(axioms), used.Has)
}
