package datatype

import (
	"math/big"
	"strings"

	"github.com/kbctl/kbctl/kb"
)

// A formula is a data range, reduced to tests of a value.
type formula struct {
	op       op
	operands []*formula

	space    space
	grain    grain
	position *big.Rat
	lower    bool
	open     bool
	pattern  *pattern
	language string
	members  map[kb.Term]value
	name     kb.Term
}

type op uint8

const (
	opAll op = iota
	opAny
	opNot
	opSpace    // in space, and no finer than grain
	opBound    // in space, and on one side of position
	opPattern  // matches pattern
	opLanguage // has a tag in the range language
	opOneOf    // one of members
	opOpaque   // in the range, or equal to the literal, called name, of which nothing is known
)

func allOf(operands ...*formula) *formula { return &formula{op: opAll, operands: operands} }
func anyOf(operands ...*formula) *formula { return &formula{op: opAny, operands: operands} }
func not(operand *formula) *formula       { return &formula{op: opNot, operands: []*formula{operand}} }
func opaque(name kb.Term) *formula        { return &formula{op: opOpaque, name: name} }
func in(s space) *formula                 { return &formula{op: opSpace, space: s, grain: irrational} }

func bound(s space, position *big.Rat, lower, open bool) *formula {
	return &formula{op: opBound, space: s, position: position, lower: lower, open: open}
}

type truth int8

const (
	no truth = iota - 1
	maybe
	yes
)

// A guess settles some opaque tests.
type guess struct {
	truths map[kb.Term]truth
	// missing is the last opaque test that contains found unsettled and decisive.
	missing kb.Term
}

func (f *formula) contains(v *value, g *guess) truth {
	switch f.op {
	case opAll, opAny:
		decisive := no
		if f.op == opAny {
			decisive = yes
		}
		result := -decisive
		for _, operand := range f.operands {
			switch operand.contains(v, g) {
			case decisive:
				return decisive
			case maybe:
				result = maybe
			}
		}
		return result
	case opNot:
		return -f.operands[0].contains(v, g)
	case opOpaque:
		if g.truths[f.name] == maybe {
			g.missing = f.name
		}
		return g.truths[f.name]
	}
	if f.test(v) {
		return yes
	}
	return no
}

func (f *formula) test(v *value) bool {
	switch f.op {
	case opSpace:
		return v.space == f.space && v.grain <= f.grain
	case opBound:
		if v.space != f.space {
			return false
		}
		side := v.position.Cmp(f.position)
		return side == 0 && !f.open || side != 0 && (side > 0) == f.lower
	case opPattern:
		if v.literal == 0 {
			return v.matched[f.pattern]
		}
		return f.pattern.matches(v.text)
	case opLanguage:
		return v.language != "" && (f.language == "*" || strings.HasPrefix(v.language+"-", f.language+"-"))
	default:
		_, ok := f.members[v.literal]
		return ok
	}
}

// mayContain reports whether some completion of the guess puts v in the range.
func (f *formula) mayContain(v *value, g *guess) bool {
	if result := f.contains(v, g); result != maybe {
		return result == yes
	}
	name := g.missing
	defer delete(g.truths, name)
	for _, t := range []truth{yes, no} {
		if g.truths[name] = t; f.mayContain(v, g) {
			return true
		}
	}
	return false
}

// tests calls visit for each test in the formula.
func (f *formula) tests(visit func(*formula)) {
	if f.op > opNot {
		visit(f)
	}
	for _, operand := range f.operands {
		operand.tests(visit)
	}
}
