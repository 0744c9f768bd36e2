package oracle

import (
	"slices"
	"strconv"
	"strings"

	"github.com/kbctl/kbctl/internal/reason/tableau/sat"
	"github.com/kbctl/kbctl/kb"
)

// requireRule tries every element and value for every argument. A variable that stands for a value must be named v or w.
func (m *model) requireRule(rule kb.Term) {
	body, head := rule.Arg(0).Args(), rule.Arg(1).Args()
	var arguments []kb.Term
	for _, atom := range slices.Concat(body, head) {
		for _, arg := range atom.Args() {
			if (arg.Kind() == kb.Variable || arg.Is(kb.Individuals)) && !slices.Contains(arguments, arg) {
				arguments = append(arguments, arg)
			}
		}
	}
	place := map[kb.Term]int{}
	var bind func(rest []kb.Term, conditions []sat.Lit)
	bind = func(rest []kb.Term, conditions []sat.Lit) {
		if len(rest) == 0 {
			holds := func(atom kb.Term) sat.Lit { return m.atom(atom, place) }
			conclusion := m.and(append(each(head, holds), constant(len(head) > 0))...)
			m.solver.Add(append(each(slices.Concat(conditions, each(body, holds)), sat.Lit.Not), conclusion)...)
			return
		}
		arg, reach := rest[0], m.size
		isValue := arg.Kind() == kb.Variable && strings.ContainsAny(arg.Text()[len(arg.Text())-1:], "vw")
		if isValue {
			reach = values
		}
		for place[arg] = 0; place[arg] < reach; place[arg]++ {
			eligible := always
			if arg.Is(kb.Individuals) {
				eligible = m.is(arg, place[arg])
			} else if !isValue {
				eligible = m.or(each(m.named, func(name kb.Term) sat.Lit { return m.is(name, place[arg]) })...)
			}
			bind(rest[1:], append(slices.Clip(conditions), eligible))
		}
	}
	bind(arguments, nil)
}

func (m *model) atom(atom kb.Term, place map[kb.Term]int) sat.Lit {
	at := func(i int) int {
		if atom.Arg(i).Kind() == kb.Literal {
			return number(atom.Arg(i))
		}
		return place[atom.Arg(i)]
	}
	switch atom.Kind() {
	case kb.ClassAtom, kb.DataRangeAtom:
		return m.in(atom.Arg(0), at(1))
	case kb.ObjectPropertyAtom, kb.DataPropertyAtom:
		return m.related(atom.Arg(0), at(1), at(2))
	case kb.SameIndividualAtom, kb.DifferentIndividualsAtom:
		return constant((at(0) == at(1)) == (atom.Kind() == kb.SameIndividualAtom))
	}
	switch _, name, _ := strings.Cut(atom.Arg(0).Text(), "#"); name {
	case "lessThan":
		return constant(at(1) < at(2))
	case "notEqual":
		return constant(at(1) != at(2))
	case "add":
		return constant(at(1) == at(2)+at(3))
	}
	panic("oracle: no semantics for " + atom.String())
}

func variables(letters string) []kb.Term { return names(kb.Variable, letters) }

// rule returns a rule over two individuals and two values.
func (g *Generator) rule() kb.Term {
	x, y, v, w := variables("x")[0], variables("y")[0], variables("v")[0], variables("w")[0]
	who, data := g.oneOf(x, x, x, y, y, y, Individuals[0]), g.oneOf(DataProperties...)
	var body []kb.Term
	values := []kb.Term{g.literal()}
	atom := func(value func() kb.Term) kb.Term {
		return g.choose(
			g.of(0, 5, kb.ClassAtom, func() kb.Term { return g.Class(pick(g, 0, 0, 1)) }, who),
			g.of(0, 5, kb.ObjectPropertyAtom, g.property, who, who),
			g.of(0, 1, kb.SameIndividualAtom, who, who),
			g.of(0, 1, kb.DifferentIndividualsAtom, who, who),
			g.of(Data, 12, kb.DataPropertyAtom, data, who, value),
		)
	}
	for range pick(g, 1, 1, 2, 2, 3) {
		body = append(body, atom(g.oneOf(v, v, w, values[0])))
		if last := body[len(body)-1]; last.Kind() == kb.DataPropertyAtom {
			values = append(values, last.Arg(2), last.Arg(2))
		}
	}
	known := func() kb.Term { return pick(g, values...) }
	builtIn := func(name string) func() kb.Term {
		return g.oneOf(kb.Leaf(kb.IRI, "http://www.w3.org/2003/11/swrlb#"+name))
	}
	test := func() kb.Term {
		return g.choose(
			g.of(0, 1, kb.DataRangeAtom, g.dataRange, known),
			g.of(0, 1, kb.BuiltInAtom, builtIn("notEqual"), known, known),
			g.of(BuiltIns, 2, kb.BuiltInAtom, builtIn("lessThan"), known, known),
		)
	}
	if g.features&BuiltIns != 0 && g.random.IntN(3) == 0 {
		body = append(body, kb.New(kb.BuiltInAtom, builtIn("add")(), w, known(), known()))
		values = append(values, w, w)
	}
	if g.features&Data != 0 && g.random.IntN(2) == 0 {
		body = append(body, test())
	}
	var head []kb.Term
	for range pick(g, 0, 1, 1, 1, 1, 2) {
		head = append(head, g.choose(option{0, 8, func() kb.Term { return atom(known) }}, option{Data, 1, test}))
	}
	return kb.New(kb.DLSafeRule, kb.New(kb.Body, body...), kb.New(kb.Head, head...))
}

// fewValues returns axioms that keep all values so small that their sums are in the oracle's domain.
func fewValues() (axioms []kb.Term) {
	var few []kb.Term
	for n := range integers + 2 {
		few = append(few, kb.TypedLiteral(strconv.Itoa(n), xsdInteger))
	}
	for _, property := range DataProperties {
		axioms = append(axioms, kb.New(kb.DataPropertyRange, property, kb.New(kb.DataOneOf, few...)))
	}
	return axioms
}
