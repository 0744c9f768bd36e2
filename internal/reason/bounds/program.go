package bounds

import (
	"slices"

	"github.com/kbctl/kbctl/internal/reason/datatype"
	"github.com/kbctl/kbctl/kb"
)

// An atom is a class name, or a name that normalization gives to a class expression.
type atom int32

const (
	top atom = iota
	bottom
)

// A meaning is all that the axioms ask of the members of an atom.
type meaning struct {
	// class is zero unless the atom is a class name.
	class      kb.Term
	rules      []rule
	universals []universal
	demand
}

// A rule is a Horn clause. It is listed with each atom of its body.
type rule struct {
	body []atom
	head atom
}

type universal struct {
	role   role
	filler atom
}

// A demand is what rules and universal restrictions cannot say. An atom has at most one.
type demand struct {
	kind    demandKind
	n       int
	role    role
	filler  atom
	values  kb.Term // a data range
	options []atom
	who     int32
}

type demandKind uint8

const (
	nothing demandKind = iota
	atLeast
	atMost
	atLeastValues
	atMostValues
	loop
	nominal
	disjunction
)

// A trigger gives an atom to whatever meets a demand: a loop, or at least so many values.
type trigger struct {
	demand
	head atom
}

type key struct {
	class atom
	roles []role
}

// A program is an ontology in normal form, over small numbers.
type program struct {
	hierarchy
	facts
	atoms         []meaning
	loops, valued []trigger
	disjoint      [][2]role
	keys          []key
	datatypes     *datatype.Map
	// unsupported says that some axiom has no normal form, so that the rest is of no use.
	unsupported bool
	// Automata and labels can grow exponentially. Past these limits, which follow the input, the other engines do better.
	mostAtoms, mostWork int

	subs, supers map[kb.Term]atom
	automata     map[universal]atom
	expanding    map[role]bool
	memberships  map[[2]kb.Term]bool
}

// mostRoles bounds the table of which role implies which.
const mostRoles = 1 << 12

func compile(axioms []kb.Term) *program {
	p := &program{
		hierarchy: hierarchy{roles: map[kb.Term]role{}, told: map[role][]role{}},
		facts:     facts{numbers: map[kb.Term]int32{}},
		atoms:     make([]meaning, 2), datatypes: datatype.NewMap(axioms),
		subs: map[kb.Term]atom{kb.Thing: top, kb.Nothing: bottom}, supers: map[kb.Term]atom{kb.Thing: top, kb.Nothing: bottom},
		automata: map[universal]atom{}, expanding: map[role]bool{}, memberships: map[[2]kb.Term]bool{},
	}
	var rest []kb.Term
	var count [1 << 8]int
	for _, axiom := range axioms {
		if count[axiom.Kind()]++; axiom.Box() != kb.ABox && !p.inclusion(axiom) {
			rest = append(rest, axiom)
		}
	}
	if p.require(len(p.roles) <= mostRoles); p.unsupported {
		return p
	}
	p.mostAtoms, p.mostWork = 4096+16*len(rest)+count[kb.ClassAssertion], 100_000+100*len(axioms)
	p.closeHierarchy()
	for _, axiom := range rest {
		p.axiom(axiom)
	}
	p.links, p.values = make([]triple, 0, count[kb.ObjectPropertyAssertion]), make([]triple, 0, count[kb.DataPropertyAssertion])
	p.types = slices.Grow(p.types, count[kb.ClassAssertion]+len(p.subs))
	for _, axiom := range axioms {
		if axiom.Box() == kb.ABox && !p.unsupported {
			p.assertion(axiom)
		}
	}
	return p
}

func (p *program) require(supported bool) { p.unsupported = p.unsupported || !supported }

func (p *program) fresh() atom { return p.demanding(demand{}) }

func (p *program) demanding(d demand) atom {
	p.atoms = append(p.atoms, meaning{demand: d})
	p.require(len(p.atoms) < p.mostAtoms)
	return atom(len(p.atoms) - 1)
}

func (p *program) rule(head atom, body ...atom) {
	if len(body) > 1 {
		body = slices.DeleteFunc(body, func(a atom) bool { return a == top })
	}
	if len(body) == 0 {
		body = []atom{top}
	}
	for _, a := range body {
		p.atoms[a].rules = append(p.atoms[a].rules, rule{body, head})
	}
}

func (p *program) axiom(axiom kb.Term) {
	everything := func(kind kb.Kind, args ...kb.Term) { p.rule(p.sub(kb.New(kind, args...))) }
	switch args := axiom.Args(); axiom.Kind() {
	case kb.SubClassOf:
		p.subsume(args[0], p.sub(args[1]))
	case kb.EquivalentClasses:
		p.equate(args...)
	case kb.DisjointClasses:
		p.separate(args)
	case kb.DisjointUnion:
		p.equate(args[0], kb.New(kb.ObjectUnionOf, args[1:]...))
		p.separate(args[1:])
	case kb.ObjectPropertyDomain:
		p.restrict(top, p.role(args[0]).inverse(), p.sub(args[1]))
	case kb.ObjectPropertyRange:
		p.restrict(top, p.role(args[0]), p.sub(args[1]))
	case kb.DataPropertyDomain:
		p.subsume(kb.New(kb.DataSomeValuesFrom, args[0], kb.RDFSLiteral), p.sub(args[1]))
	case kb.DataPropertyRange:
		everything(kb.DataAllValuesFrom, args...)
	case kb.FunctionalObjectProperty:
		everything(kb.ObjectMaxCardinality, kb.Int(1), args[0], kb.Thing)
	case kb.InverseFunctionalObjectProperty:
		everything(kb.ObjectMaxCardinality, kb.Int(1), kb.New(kb.ObjectInverseOf, args[0]), kb.Thing)
	case kb.FunctionalDataProperty:
		everything(kb.DataMaxCardinality, kb.Int(1), args[0], kb.RDFSLiteral)
	case kb.ReflexiveObjectProperty:
		everything(kb.ObjectHasSelf, args[0])
	case kb.IrreflexiveObjectProperty:
		p.subsume(kb.New(kb.ObjectHasSelf, args[0]), bottom)
	case kb.AsymmetricObjectProperty:
		p.separateRoles(args[0], kb.New(kb.ObjectInverseOf, args[0]))
	case kb.DisjointObjectProperties:
		p.separateRoles(args...)
	case kb.HasKey:
		k := key{class: p.super(args[0])}
		for _, property := range args[1:] {
			k.roles = append(k.roles, p.simpleRole(property))
		}
		p.keys = append(p.keys, k)
	default:
		p.require(axiom.Kind() == kb.DatatypeDefinition)
	}
}

func (p *program) equate(classes ...kb.Term) {
	for i, class := range classes {
		p.subsume(class, p.sub(classes[(i+1)%len(classes)]))
	}
}

// separate needs no rule for each pair: a class is disjoint from the union of those before it.
func (p *program) separate(classes []kb.Term) {
	before := bottom
	for _, class := range classes {
		member, union := p.super(class), p.fresh()
		p.rule(bottom, before, member)
		p.rule(union, before)
		p.rule(union, member)
		before = union
	}
}

func (p *program) separateRoles(properties ...kb.Term) {
	for i, property := range properties {
		for _, other := range properties[:i] {
			r, s := p.simpleRole(property), p.simpleRole(other)
			p.disjoint = append(p.disjoint, [2]role{r, s}, [2]role{r.inverse(), s.inverse()})
		}
	}
}
