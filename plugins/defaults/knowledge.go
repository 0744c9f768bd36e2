package defaults

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/kbctl/kbctl/internal/reason"
	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins"
	"github.com/kbctl/kbctl/plugins/internal/island"
)

// knowledge is a knowledge base, prepared for default reasoning.
type knowledge struct {
	// defaults are in order of name.
	defaults []kb.Term
	axioms   []kb.Term
	islands  *island.Map
	// whole reasons with all the axioms, and schema with all but the facts.
	whole, schema   *reason.Reasoner
	connectionGraph *connectionGraph
	// asserted are the classes that facts put individuals in, and stated the restrictions in the axioms.
	asserted, stated []kb.Term
	// entailed remembers what the schema was asked.
	entailed map[kb.Term]bool
}

// readDefaults returns the rules in order of name.
func readDefaults(request *plugins.Request) ([]kb.Term, error) {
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

// read prepares the axioms that can say something of the individuals, the rules or the question.
func read(request *plugins.Request) (*knowledge, error) {
	defaults, err := readDefaults(request)
	if err != nil {
		return nil, err
	}
	terms := slices.Concat(defaults, request.Values["class"].Terms, request.Values["statement"].Terms)
	k := prepare(defaults, newModules(request.Base.Axioms(kb.LogicalBoxes)).upward(terms))
	k.whole.Progress = request.Progress
	return k, nil
}

func prepare(defaults, axioms []kb.Term) *knowledge {
	k := &knowledge{defaults: defaults, axioms: axioms, entailed: map[kb.Term]bool{}}
	k.islands, k.connectionGraph = island.Split(k.axioms), newGraph(k.axioms)
	k.whole, k.schema = reason.New(k.axioms), reason.New(k.islands.Schema)
	if len(k.islands.Schema) == len(k.axioms) {
		k.schema = k.whole
	}
	k.stated = slices.Clone(k.connectionGraph.restrictions)
	var seen kb.Set
	for _, axiom := range k.axioms {
		if seen.Add(kindOfFact(axiom)) {
			classesIn(axiom, func(_, class kb.Term) { k.asserted = append(k.asserted, class) })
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

// classesIn yields what a fact says of each individual on its own.
func classesIn(fact kb.Term, yield func(individual, class kb.Term)) {
	switch args := fact.Args(); fact.Kind() {
	case kb.ClassAssertion:
		yield(args[1], args[0])
	case kb.DataPropertyAssertion:
		yield(args[1], kb.New(kb.DataHasValue, args[0], args[2]))
	case kb.NegativeDataPropertyAssertion:
		yield(args[1], not(kb.New(kb.DataHasValue, args[0], args[2])))
	case kb.ObjectPropertyAssertion:
		yield(args[1], hasAny(args[0]))
		yield(args[2], hasAny(inverse(args[0])))
	}
}

// isLink reports whether a fact says more than [classesIn] does.
func isLink(fact kb.Term) bool {
	kind := fact.Kind()
	return kind != kb.ClassAssertion && kind != kb.DataPropertyAssertion && kind != kb.NegativeDataPropertyAssertion
}

// isNormal reports whether a rule has the complement of its conclusion as an exception, and so never causes a clash.
func isNormal(d kb.Term) bool { return slices.Contains(d.Arg(2).Args(), not(d.Arg(3))) }

// addDeclared gives an island to each individual that no fact mentions.
func (k *knowledge) addDeclared(base *kb.Base) {
	for _, individual := range named(kb.Signature(base.Axioms(kb.TBox | kb.RBox | kb.DefaultBox | kb.DeclarationBox)...)) {
		k.islands.Of(individual)
	}
}
