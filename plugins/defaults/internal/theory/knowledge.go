package theory

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/kbctl/kbctl/internal/reason"
	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins"
	"github.com/kbctl/kbctl/plugins/defaults/internal/dl"
	"github.com/kbctl/kbctl/plugins/defaults/internal/relevance"
	"github.com/kbctl/kbctl/plugins/internal/island"
)

// Knowledge is a knowledge base, prepared for default reasoning.
type Knowledge struct {
	// Defaults are in order of name.
	Defaults []kb.Term
	Axioms   []kb.Term
	Islands  *island.Map
	// Whole reasons with all the axioms, and schema with all but the facts.
	Whole, Schema *reason.Reasoner
	Graph         *relevance.Graph
	// Asserted are the classes that facts put individuals in, and stated the restrictions in the axioms.
	Asserted, stated []kb.Term
	// entailed remembers what the schema was asked.
	entailed map[kb.Term]bool
}

// ReadDefaults returns the rules in order of name.
func ReadDefaults(request *plugins.Request) ([]kb.Term, error) {
	defaults := request.Base.Axioms(kb.DefaultBox)
	slices.SortFunc(defaults, kb.Compare)
	for i, d := range defaults {
		where := func(d kb.Term) string { return cmp.Or(request.Origin(d), request.Show(d)) }
		if d.Kind() == kb.Priority {
			return nil, fmt.Errorf("%s: priorities are not reasoned with", where(d))
		}
		if d.HasCut() {
			return nil, fmt.Errorf("%s: a default rule cannot have a fuzzy cut", where(d))
		}
		if i > 0 && d.Arg(0) == defaults[i-1].Arg(0) {
			return nil, fmt.Errorf("%s: there is another default rule named %q (%s)", where(d), d.Arg(0).Text(), where(defaults[i-1]))
		}
	}
	return defaults, nil
}

// Read prepares the axioms that can say something of the individuals, the rules or the question.
func Read(request *plugins.Request) (*Knowledge, error) {
	defaults, err := ReadDefaults(request)
	if err != nil {
		return nil, err
	}
	terms := slices.Concat(defaults, request.Values["class"].Terms, request.Values["statement"].Terms)
	k := Prepare(defaults, NewModules(request.Base.Axioms(kb.LogicalBoxes)).Upward(terms))
	k.Whole.Progress = request.Progress
	return k, nil
}

// Prepare takes rules and bare logical axioms.
func Prepare(defaults, axioms []kb.Term) *Knowledge {
	k := &Knowledge{Defaults: defaults, Axioms: axioms, entailed: map[kb.Term]bool{}}
	k.Islands, k.Graph = island.Split(k.Axioms), relevance.NewGraph(k.Axioms)
	k.Whole, k.Schema = reason.New(k.Axioms), reason.New(k.Islands.Schema)
	if len(k.Islands.Schema) == len(k.Axioms) {
		k.Schema = k.Whole
	}
	k.stated = slices.Clone(k.Graph.Restrictions)
	var seen kb.Set
	for _, axiom := range k.Axioms {
		if seen.Add(kindOfFact(axiom)) {
			ClassesIn(axiom, func(_, class kb.Term) { k.Asserted = append(k.Asserted, class) })
		}
	}
	return k
}

// kindOfFact returns a term that two axioms share only if they put individuals in the same classes.
func kindOfFact(axiom kb.Term) kb.Term {
	if axiom.Kind() == kb.ClassAssertion || axiom.Kind() == kb.ObjectPropertyAssertion {
		return axiom.Arg(0)
	}
	return axiom
}

// ClassesIn yields what a fact says of each individual on its own.
func ClassesIn(fact kb.Term, yield func(individual, class kb.Term)) {
	switch args := fact.Args(); fact.Kind() {
	case kb.ClassAssertion:
		yield(args[1], args[0])
	case kb.DataPropertyAssertion:
		yield(args[1], kb.New(kb.DataHasValue, args[0], args[2]))
	case kb.NegativeDataPropertyAssertion:
		yield(args[1], dl.Not(kb.New(kb.DataHasValue, args[0], args[2])))
	case kb.ObjectPropertyAssertion:
		yield(args[1], dl.HasAny(args[0]))
		yield(args[2], dl.HasAny(dl.Inverse(args[0])))
	}
}

// IsLink reports whether a fact says more than [classesIn] does.
func IsLink(fact kb.Term) bool {
	kind := fact.Kind()
	return kind != kb.ClassAssertion && kind != kb.DataPropertyAssertion && kind != kb.NegativeDataPropertyAssertion
}

// IsNormal reports whether a rule has the complement of its conclusion as an exception, and so never causes a clash.
func IsNormal(d kb.Term) bool { return slices.Contains(d.Arg(2).Args(), dl.Not(d.Arg(3))) }

// AddDeclared gives an island to each individual that no fact mentions.
func (k *Knowledge) AddDeclared(base *kb.Base) {
	for _, individual := range dl.Named(kb.Signature(base.Axioms(kb.TBox | kb.RBox | kb.DefaultBox | kb.DeclarationBox)...)) {
		k.Islands.Of(individual)
	}
}
