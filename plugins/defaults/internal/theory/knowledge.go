package theory

import (
	"context"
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
	*RuleBase
	precedence
	Axioms  []kb.Term
	Islands *island.Map
	// Whole reasons with all the axioms, and schema with all but the facts.
	Whole, Schema *reason.Reasoner
	Graph         *relevance.Graph
	// Asserted are the classes that facts put individuals in, and stated the restrictions in the axioms.
	Asserted, stated []kb.Term
	properties
	// entailed remembers what the schema was asked.
	entailed map[kb.Term]bool
}

// Read prepares the axioms that can say something of the individuals, the rules or the question.
func Read(request *plugins.Request) (*Knowledge, error) {
	rules, err := ReadRules(request)
	if err != nil {
		return nil, err
	}
	terms := slices.Concat(rules.Defaults, request.Values["class"].Terms, request.Values["statement"].Terms)
	individuals := dl.Named(kb.Signature(slices.Concat(terms, request.Base.Axioms(kb.TBox|kb.RBox|kb.DeclarationBox))...))
	k := Prepare(rules, NewModules(request.Base.Axioms(reason.Boxes)).Upward(terms), individuals...)
	k.Whole.Progress = request.Progress
	return k, nil
}

// Prepare takes rules, bare logical axioms, and individuals that get an island even if no fact mentions them.
func Prepare(rules *RuleBase, axioms []kb.Term, individuals ...kb.Term) *Knowledge {
	k := &Knowledge{RuleBase: rules, Axioms: axioms, entailed: map[kb.Term]bool{}}
	k.Islands, k.Graph = connect(axioms, rules.Defaults, individuals), relevance.NewGraph(k.Axioms)
	k.Whole, k.Schema = reason.New(k.Axioms), reason.New(k.Islands.Schema)
	if len(k.Islands.Schema) == len(k.Axioms) {
		k.Schema = k.Whole
	}
	k.stated = slices.Clone(k.Graph.Restrictions)
	var seen kb.Set
	for _, axiom := range k.Axioms {
		if k.noteProperty(axiom); seen.Add(kindOfFact(axiom)) {
			ClassesIn(axiom, func(_, class kb.Term) { k.Asserted = append(k.Asserted, class) })
		}
	}
	return k
}

// Ordering returns a session that can only tell which defaults precede which, and so needs no preparation.
func Ordering(ctx context.Context, rules *RuleBase, schema *reason.Reasoner) Session {
	return (&Knowledge{RuleBase: rules, Schema: schema, entailed: map[kb.Term]bool{}}).NewSession(ctx)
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
func IsNormal(d kb.Term) bool {
	return slices.ContainsFunc(d.Arg(2).Args(), func(exception kb.Term) bool { return dl.AreOpposite(exception, d.Arg(3)) })
}
