package sweep

import (
	"maps"
	"slices"

	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins/fuzzy/internal/cuts"
)

// A schema is an axiom that holds for every n in an interval.
//
// Finitely many of its instances can say as much. A model can be shrunk until each degree is the level of some
// positive cut, and then a negative cut changes only where it passes such a level. Suppose that, as n moves
// in one direction, no positive cut gets easier to meet. Then each instance follows from the next one, in that direction,
// at which a negative cut lies on a positive level, or else from the one at the end of the interval.
type schema struct {
	source, axiom kb.Term
	over          cuts.Span
	// varying has the sign of each cut that depends on n.
	varying cuts.Uses
	// direction is 1 or -1 as above, and 0 if there is none.
	direction int
	// strict says that one of those cuts is.
	strict bool
	// cyclic says that its instances may call for more of its instances.
	cyclic bool
}

func newSchema(forEvery kb.Term) *schema {
	s := &schema{source: forEvery, axiom: forEvery.Arg(2).Bare(), over: cuts.RangeOf(forEvery), varying: cuts.Uses{}}
	s.varying.Add(s.axiom, cuts.Positive)
	maps.DeleteFunc(s.varying, func(t kb.Term, _ cuts.Sign) bool { return !cuts.Is(t) || !cuts.Varies(t) })
	s.strict = slices.ContainsFunc(cuts.Varying(s.axiom), cuts.IsStrict)
	for _, direction := range []int{1, -1} {
		if s.tightens(direction) && !s.isExact() {
			s.direction = direction
		}
	}
	return s
}

func (s *schema) tightens(direction int) bool {
	for cut, sign := range s.varying {
		if sign&cuts.Positive != 0 && cuts.LevelOf(cut).Slope.Sign() != direction {
			return false
		}
	}
	return true
}

// isExact reports whether there is a direction, and the interval includes the end that it leads to.
// One with strict cuts cannot, so it is taken just before that end.
func (s *schema) isExact() bool {
	return s.direction != 0 && (s.strict || s.over.Contains(cuts.Point(s.end().Offset)))
}

// isUniform reports whether all its cuts move as one.
func (s *schema) isUniform() bool {
	varying := cuts.Varying(s.axiom)
	return !slices.ContainsFunc(varying, func(cut kb.Term) bool { return cut.Arg(1) != varying[0].Arg(1) })
}

func (s *schema) end() cuts.Level {
	if s.direction < 0 {
		return cuts.Constant(s.over.From.Value)
	}
	return cuts.Constant(s.over.To.Value)
}

// A place is a value of n or, if side is not 0, one just above or below it.
type place struct {
	n    cuts.Level
	side int
}

// seeds returns the places of the instances that are needed whatever cuts occur elsewhere.
func (s *schema) seeds() []place {
	switch {
	case !s.isExact():
		return []place{{n: cuts.Constant(s.over.From.Value)}, {n: cuts.Constant(s.over.Middle())}, {n: cuts.Constant(s.over.To.Value)}}
	case s.over.Contains(cuts.Point(s.end().Offset)):
		return []place{{n: s.end()}}
	}
	return []place{{s.end(), -s.direction}}
}

// wants returns the signs of the cuts elsewhere on whose levels one of its own must be made to lie.
// Where no instances are enough, any that link up with another cut may still give a proof.
func (s *schema) wants(own kb.Term) cuts.Sign {
	switch {
	case !s.isExact():
		return s.varying[own].Flipped()
	case s.varying[own]&cuts.Negative != 0 && cuts.LevelOf(own).Slope.Sign() == s.direction:
		return cuts.Positive
	}
	return 0
}

// closed returns the schema over the closure of its interval, which says at least as much.
func (s *schema) closed() *schema {
	if s.strict {
		return s
	}
	closed := *s
	closed.over = s.over.Closure()
	return &closed
}

// strictest returns one axiom that implies every instance, with each cut at its most demanding level.
// There is none if a cut has both signs.
func (s *schema) strictest() (axiom kb.Term, ok bool) {
	ok = true
	return cuts.Map(s.axiom, func(cut kb.Term) kb.Term {
		ok = ok && s.varying[cut] != cuts.Both
		values := cuts.LevelOf(cut).Image(s.over)
		if s.varying[cut] == cuts.Positive {
			return cuts.Threshold{Level: cuts.Constant(values.To.Value), Strict: cuts.IsStrict(cut) && values.To.After}.Cut(cuts.NameOf(cut))
		}
		return cuts.Threshold{Level: cuts.Constant(values.From.Value), Strict: cuts.IsStrict(cut)}.Cut(cuts.NameOf(cut))
	}), ok
}

// A trigger is a cut of a schema that cuts of the same name elsewhere set off.
type trigger struct {
	schema *schema
	wants  cuts.Sign
	cut    kb.Term
}

// triggersOf files the triggers of the schemas by name, and marks the schemas that are cyclic.
func triggersOf(schemas []*schema) map[kb.Term][]trigger {
	triggers := map[kb.Term][]trigger{}
	for _, s := range schemas {
		for cut := range s.varying {
			triggers[cuts.NameOf(cut)] = append(triggers[cuts.NameOf(cut)], trigger{s, s.wants(cut), cut})
		}
	}
	for _, s := range schemas {
		reached, seen := []*schema{s}, map[*schema]bool{}
		for i := 0; i < len(reached); i++ {
			for cut, sign := range reached[i].varying {
				for _, t := range triggers[cuts.NameOf(cut)] {
					if t.wants&sign != 0 && !seen[t.schema] {
						seen[t.schema], reached = true, append(reached, t.schema)
					}
				}
			}
		}
		s.cyclic = slices.Contains(reached[1:], s)
	}
	return triggers
}
