package saturation

import (
	"github.com/kbctl/kbctl/internal/reason/datatype"
	"github.com/kbctl/kbctl/kb"
)

type conceptID int32

const (
	top conceptID = iota + 1
	bottom
	// unverifiable stands for whatever the canonical model cannot be checked against.
	unverifiable
)

// A concept is a class expression or a data value, with the rules that it takes part in.
type concept struct {
	term kb.Term
	// The context that derives this concept also derives told.
	told []conceptID
	*structure
	// An existential on the right of an axiom links by role to target, or to its own context if it loops.
	role   roleID
	target conceptID
	loops  bool
	// check says that the rules do not make the concept true, so the model must be checked for it.
	check bool
	// onLeft and onRight say where it has occurred; exact, that it is derived wherever it is true in the model.
	onLeft, onRight, exact bool
}

// A structure relates a concept to its operands, and to the concepts that it is an operand of.
// Most have neither, and share noStructure; [index.structureOf] gives one that may be changed.
type structure struct {
	// The context that derives the concept also derives parts, unless it derived it from them.
	parts []conceptID
	// conjunctions and existentials are those on the left of an axiom that have the concept as an operand.
	conjunctions []conjunction
	existentials []existentialOf // sorted by role
}

var noStructure structure

func (x *index) structureOf(id conceptID) *structure {
	if x.concepts[id].structure == &noStructure {
		x.concepts[id].structure = &structure{}
	}
	return x.concepts[id].structure
}

// A conjunction is, for one of its two operands, the other and the whole.
type conjunction struct{ other, whole conceptID }

// An existentialOf is, for its filler, the role and the whole.
type existentialOf struct {
	role  roleID
	whole conceptID
}

// An index holds the axioms in the form that the rules look up.
type index struct {
	hierarchy
	concepts  []concept
	conceptOf table
	wholeOf   map[[2]conceptID]conceptID
	data      *datatype.Map

	individuals []conceptID
	// hasNominals says that a class axiom names an individual, so that facts bear on classes.
	hasNominals bool
	// hasRules says that there are SWRL rules, which are left to the tableau with all that leads to an individual.
	hasRules  bool
	hasChecks bool
	// unfit are roles that the canonical model is right about only while it has no link in them.
	unfit []roleID
}

func (x *index) newConcept(term kb.Term) conceptID {
	x.concepts = append(x.concepts, concept{term: term, structure: &noStructure})
	return conceptID(len(x.concepts) - 1)
}

func (x *index) concept(term kb.Term) conceptID {
	id := x.conceptOf.get(term)
	if id == 0 {
		id = x.newConcept(term)
		x.conceptOf.put(term, id)
	}
	return id
}

func (x *index) role(term kb.Term) roleID {
	id, ok := x.roleOf[term]
	if !ok {
		id = x.newRole(term)
		x.roleOf[term] = id
		if term.Kind() == kb.ObjectInverseOf {
			x.unfit = append(x.unfit, id, x.role(term.Arg(0)))
		}
	}
	return id
}

func (x *index) tell(sub, super conceptID) {
	x.concepts[sub].told = append(x.concepts[sub].told, super)
}

func nominal(individual kb.Term) kb.Term { return kb.New(kb.ObjectOneOf, individual) }

func isNominal(c kb.Term) bool { return c.Kind() == kb.ObjectOneOf && len(c.Args()) == 1 }

// existential returns the property and filler of an expression that says just "some", and otherwise zeros.
// A data value is its own filler.
func existential(c kb.Term) (property, filler kb.Term) {
	switch args := c.Args(); c.Kind() {
	case kb.ObjectSomeValuesFrom:
		return args[0], args[1]
	case kb.ObjectHasValue:
		return args[0], nominal(args[1])
	case kb.DataHasValue:
		return args[0], datatype.Canonical(args[1])
	case kb.DataSomeValuesFrom:
		if args[1] == kb.RDFSLiteral {
			return args[0], kb.Thing
		}
	case kb.ObjectMinCardinality:
		if args[0].Int() == 1 {
			return args[1], args[2]
		}
	}
	return 0, 0
}

// weaken returns an EL expression that is true wherever the non-EL expression c is.
func weaken(c kb.Term) kb.Term {
	switch args := c.Args(); c.Kind() {
	case kb.ObjectHasSelf:
		return kb.New(kb.ObjectSomeValuesFrom, args[0], kb.Thing)
	case kb.DataSomeValuesFrom:
		return kb.New(kb.DataSomeValuesFrom, args[0], kb.RDFSLiteral)
	case kb.ObjectMinCardinality, kb.ObjectExactCardinality:
		if args[0].Int() > 0 {
			return kb.New(kb.ObjectSomeValuesFrom, args[1], args[2])
		}
	case kb.DataMinCardinality, kb.DataExactCardinality:
		if args[0].Int() > 0 {
			return kb.New(kb.DataSomeValuesFrom, args[1], kb.RDFSLiteral)
		}
	}
	return kb.Thing
}

// right indexes an expression that is derived and then taken apart. It only adds to concepts that
// no context has had to take apart, so questions may call it after saturation has begun.
func (x *index) right(c kb.Term) conceptID {
	id := x.concept(c)
	if x.concepts[id].onRight {
		return id
	}
	x.concepts[id].onRight = true
	var parts []conceptID
	check := false
	if property, filler := existential(c); property != 0 {
		parts, check = x.rightExistential(id, property, filler), !isPlain(property)
	} else {
		switch c.Kind() {
		case kb.Class:
		case kb.Literal:
			if x.data.Size([]kb.Term{kb.New(kb.DataOneOf, c)}, 1) == 0 {
				parts = []conceptID{bottom}
			}
		case kb.ObjectIntersectionOf:
			for _, operand := range c.Args() {
				parts = append(parts, x.right(operand))
			}
		case kb.ObjectHasSelf:
			r := x.role(c.Arg(0))
			x.concepts[id].role, x.concepts[id].loops = r, true
			parts, check = []conceptID{x.right(kb.New(kb.ObjectIntersectionOf, x.roles[r].ranges...))}, !isPlain(c.Arg(0))
		default:
			parts, check = []conceptID{x.right(weaken(c))}, true
		}
	}
	if x.concepts[id].check = check; parts != nil {
		x.structureOf(id).parts = parts
	}
	x.hasChecks = x.hasChecks || check
	return id
}

// isPlain reports whether the links of a property are all there is to it.
func isPlain(property kb.Term) bool {
	return property.Kind().IsEntity() && !property.IsBuiltIn()
}

// rightExistential gives an existential its link. The successor is in the role's ranges by being made so,
// except that an individual is what it is, and must be checked.
func (x *index) rightExistential(id conceptID, property, filler kb.Term) (parts []conceptID) {
	r := x.role(property)
	if ranges := x.roles[r].ranges; len(ranges) > 0 {
		if isNominal(filler) {
			parts = []conceptID{x.right(x.withinRanges(r))}
		} else {
			filler = kb.New(kb.ObjectIntersectionOf, append([]kb.Term{filler}, ranges...)...)
		}
	}
	target := x.right(filler)
	x.concepts[id].role, x.concepts[id].target = r, target
	return parts
}

func (x *index) withinRanges(r roleID) kb.Term {
	return kb.New(kb.ObjectAllValuesFrom, x.roles[r].term, kb.New(kb.ObjectIntersectionOf, x.roles[r].ranges...))
}

// left indexes an expression that is put together from what has been derived.
func (x *index) left(c kb.Term) conceptID {
	id := x.concept(c)
	if x.concepts[id].onLeft {
		return id
	}
	x.concepts[id].onLeft = true
	exact := true
	operand := func(c kb.Term) conceptID {
		id := x.left(c)
		exact = exact && x.concepts[id].exact
		return id
	}
	property, filler := existential(c)
	switch args := c.Args(); {
	case property != 0:
		f := x.structureOf(operand(filler))
		f.existentials = append(f.existentials, existentialOf{x.role(property), id})
	case c.Kind() == kb.Class, c.Kind() == kb.Literal, isNominal(c):
	case c.Kind() == kb.ObjectIntersectionOf:
		rest := operand(args[0])
		for _, arg := range args[1 : len(args)-1] {
			rest = x.conjoin(rest, operand(arg), 0)
		}
		x.conjoin(rest, operand(args[len(args)-1]), id)
	case c.Kind() == kb.ObjectUnionOf:
		for _, arg := range args {
			x.tell(operand(arg), id)
		}
	case c.Kind() == kb.ObjectOneOf:
		for _, arg := range args {
			x.tell(operand(nominal(arg)), id)
		}
	default:
		exact = false
	}
	x.concepts[id].exact = exact
	return id
}

// conjoin makes a and b together derive whole, or a nameless concept if whole is zero. It returns what they derive.
func (x *index) conjoin(a, b, whole conceptID) conceptID {
	key := [2]conceptID{min(a, b), max(a, b)}
	if known, ok := x.wholeOf[key]; ok {
		if whole != 0 {
			x.tell(known, whole)
		}
		return known
	}
	if whole == 0 {
		whole = x.newConcept(0)
	}
	x.wholeOf[key] = whole
	first, second := x.structureOf(a), x.structureOf(b)
	first.conjunctions = append(first.conjunctions, conjunction{b, whole})
	second.conjunctions = append(second.conjunctions, conjunction{a, whole})
	return whole
}
