package kbl

import (
	"math/big"

	"github.com/kbctl/kbctl/internal/syntax/manchester"
	"github.com/kbctl/kbctl/internal/syntax/source"
	"github.com/kbctl/kbctl/kb"
)

// forEvery reads the "n in (0, 1]" after "for".
func (p *parser) forEvery(axiom kb.Term, start int) kb.Term {
	p.Expect("n")
	p.Expect("in")
	lower, upper := kb.Closed, kb.Closed
	if p.Accept("(") {
		lower = kb.Open
	} else if !p.Accept("[") {
		p.Unexpected("an interval, such as (0, 1]")
	}
	from := p.Number()
	p.Expect(",")
	to := p.Number()
	if p.Accept(")") {
		upper = kb.Open
	} else if !p.Accept("]") {
		p.Unexpected(`"]" or ")"`)
	}
	if axiom.Bare().Box()&(kb.LogicalBoxes|kb.FuzzyBox) == 0 {
		p.File.Fail(start, `"for" can follow only an axiom about classes, properties or individuals`)
	}
	return kb.Annotate(kb.New(kb.ForEvery, kb.New(lower, from), kb.New(upper, to), axiom.Bare()), axiom.Annotations()...)
}

// check fails on a statement that is well formed and yet means nothing.
func (p *parser) check(statement kb.Term, start int) {
	switch s := statement.Bare(); s.Kind() {
	case kb.Action, kb.Procedure:
		p.checkBound(s, s, start, s.Arg(1))
	case kb.Operation:
		p.checkBound(s, s.Arg(2), start, s.Arg(1))
		for _, each := range s.Args()[3:] {
			p.checkBound(s, each, start, s.Arg(1), each.Arg(0))
		}
	case kb.ForEvery:
		order := s.Arg(0).Arg(0).Rat().Cmp(s.Arg(1).Arg(0).Rat())
		if order > 0 || order == 0 && (s.Arg(0).Kind() == kb.Open || s.Arg(1).Kind() == kb.Open) {
			p.File.Fail(start, "the interval %s is empty", formatInterval(s.Arg(0), s.Arg(1)))
		}
		if s.Arg(2).Bare().Kind() == kb.ForEvery {
			p.File.Fail(start, `an axiom has one "for" at most`)
		}
		p.checkCuts(s, start, s.Args()[:2])
		return
	}
	p.checkCuts(statement, start, nil)
}

// checkBound fails unless each parameter in a part of a definition is listed just once.
func (p *parser) checkBound(definition, part kb.Term, start int, lists ...kb.Term) {
	var bound kb.Set
	for _, list := range lists {
		for _, parameter := range list.Args() {
			if !bound.Add(parameter) {
				p.File.Fail(start, "%s has two parameters named ?%s", definition.Arg(0).Text(), parameter.Text())
			}
		}
	}
	p.FailOnParameters(part, &bound)
}

// checkCuts fails unless every cut in t is in (0, 1], or in [0, 1) if it is strict, for every n between the bounds, if there are any.
func (p *parser) checkCuts(t kb.Term, start int, bounds []kb.Term) {
	if !t.HasCut() {
		return
	}
	t.Walk(func(level kb.Term) bool {
		if level.Kind() != kb.Linear && level.Kind() != kb.Above {
			return true
		}
		valid, allowed := isDegree, "(0, 1]"
		if level.Kind() == kb.Above {
			valid, allowed = isStrictDegree, "[0, 1)"
		}
		at, ok := p.Cuts[level]
		if !ok {
			at = start
		}
		switch {
		case level.Arg(0).Text() == "0":
			if !valid(level.Arg(1).Rat(), kb.Closed) {
				p.File.Fail(at, "the cut %s is outside %s", manchester.FormatLevel(level), allowed)
			}
		case bounds != nil:
			for _, bound := range bounds {
				value := new(big.Rat).Mul(level.Arg(0).Rat(), bound.Arg(0).Rat())
				if !valid(value.Add(value, level.Arg(1).Rat()), bound.Kind()) {
					p.File.Fail(at, "the cut %s leaves %s for n in %s: it reaches %s",
						manchester.FormatLevel(level), allowed, formatInterval(bounds[0], bounds[1]), manchester.FormatNumber(value))
				}
			}
		case !p.inQuestion:
			p.File.Fail(at, `the cut %s depends on n, so the axiom must end in "for n in (0, 1]" or another interval`, manchester.FormatLevel(level))
		}
		return false
	})
}

// isDegree reports whether a cut may have the value at a bound; it may near zero at one that is open.
func isDegree(value *big.Rat, bound kb.Kind) bool {
	return value.Num().Cmp(value.Denom()) <= 0 && (value.Sign() > 0 || value.Sign() == 0 && bound == kb.Open)
}

func isStrictDegree(value *big.Rat, bound kb.Kind) bool {
	return isDegree(new(big.Rat).Sub(big.NewRat(1, 1), value), bound)
}

func formatInterval(lower, upper kb.Term) string {
	left, right := "[", "]"
	if lower.Kind() == kb.Open {
		left = "("
	}
	if upper.Kind() == kb.Open {
		right = ")"
	}
	return left + manchester.FormatNumber(lower.Arg(0).Rat()) + ", " + manchester.FormatNumber(upper.Arg(0).Rat()) + right
}

// checkUniqueNames refuses two different defaults with one name, and likewise actions, operations and procedures.
func checkUniqueNames(doc *source.Document) error {
	type key struct {
		box  kb.Box
		name kb.Term
	}
	first := map[key]int{}
	for i, statement := range doc.Statements {
		s := statement.Bare()
		if definitions[s.Kind()] == "" {
			continue
		}
		k := key{statement.Box(), s.Arg(0)}
		if j, seen := first[k]; !seen {
			first[k] = i
		} else if earlier := doc.Statements[j].Bare(); earlier != s {
			return doc.File.Errorf(doc.Offsets[i], "the name %s is taken by the %s on line %d",
				source.Excerpt(k.name.Text()), definitions[earlier.Kind()], doc.File.Line(doc.Offsets[j]))
		}
	}
	return nil
}

var definitions = map[kb.Kind]string{kb.Default: "default", kb.Action: "action", kb.Procedure: "procedure", kb.Operation: "operation"}
