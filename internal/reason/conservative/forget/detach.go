package forget

import (
	"errors"
	"slices"

	"github.com/kbctl/kbctl/internal/reason/conservative/nnf"
	"github.com/kbctl/kbctl/internal/reason/explain"
	"github.com/kbctl/kbctl/kb"
)

// mostRestrictions bounds the search for restrictions on one property that clash, which is exponential.
const mostRestrictions = 14

// Detach eliminates the hidden object properties that are only ever followed one way, and reports whether there were any.
//
// The values of such a property can be things in a separate copy of some other model, chosen for each
// subject on its own. So each restriction on it becomes a hidden class, and all that is left of the property is which
// restrictions cannot hold together. Possible must be true of an intersection of them only if such values exist.
func Detach(pieces []kb.Term, hidden Hidden, possible func(property, class kb.Term) bool) ([]kb.Term, bool) {
	d := detachment{map[kb.Term][]kb.Term{}}
	var properties []kb.Term
	for _, name := range hidden.In(pieces...) {
		for _, property := range directions(name) {
			if turned, ok := oneWay(pieces, property); ok {
				pieces, properties, d.restrictions[name] = turned, append(properties, name), nil
				break
			}
		}
	}
	var results []kb.Term
	for _, piece := range pieces {
		if body := nnf.Body(piece); body != 0 {
			piece = nnf.Clause(d.rewrite(body))
		}
		results = append(results, piece)
	}
	for _, property := range properties {
		sets, err := clashes(d.restrictions[property], func(class kb.Term) bool { return possible(property, class) })
		if err != nil {
			return nil, false
		}
		for _, set := range sets {
			for i, restriction := range set {
				set[i] = standIn(restriction)
			}
			results = append(results, kb.New(kb.SubClassOf, nnf.And(set...), kb.Nothing))
		}
	}
	return results, len(properties) > 0
}

func directions(name kb.Term) []kb.Term {
	if name.Kind() != kb.ObjectProperty {
		return nil
	}
	return []kb.Term{name, nnf.Inverse(name)}
}

// oneWay rewrites the pieces so that they follow the property in the given direction only, if that can be done.
// It leaves out what copying the values of another subject preserves anyway.
func oneWay(pieces []kb.Term, property kb.Term) ([]kb.Term, bool) {
	name := nnf.Named(property)
	var turned []kb.Term
	for _, piece := range pieces {
		if nnf.Mentions(piece, name) {
			switch plain := nnf.Present(piece); plain.Kind() {
			case kb.TransitiveObjectProperty, kb.AsymmetricObjectProperty, kb.IrreflexiveObjectProperty:
				continue
			case kb.HasKey: // one on fewer properties says more
				others := slices.DeleteFunc(slices.Clone(piece.Args()), func(arg kb.Term) bool { return nnf.Named(arg) == name })
				if len(others) > 1 && !nnf.Mentions(piece.Arg(0), name) {
					turned = append(turned, kb.New(kb.HasKey, others...))
					continue
				}
			}
			body := turn(nnf.Body(piece), property)
			if body == 0 || !follows(body, property) {
				return nil, false
			}
			piece = nnf.Clause(body)
		}
		turned = append(turned, piece)
	}
	return turned, true
}

// turn rewrites a clause C ⊔ ∀r⁻.D as D ⊔ ∀r.C.
func turn(clause, role kb.Term) kb.Term {
	disjuncts := nnf.Disjuncts(clause)
	for i, d := range disjuncts {
		if d.Kind() == kb.ObjectAllValuesFrom && d.Arg(0) != role && nnf.Named(d.Arg(0)) == nnf.Named(role) {
			return nnf.Or(d.Arg(1), nnf.All(role, nnf.Or(slices.Delete(disjuncts, i, i+1)...)))
		}
	}
	return clause
}

// follows reports whether c uses the property in its direction only, and never inside something that is counted from above.
func follows(c, property kb.Term) bool {
	name := nnf.Named(property)
	return !nnf.Has(c, func(t kb.Term) bool {
		if t.Kind() == kb.ObjectHasSelf {
			return nnf.Named(t.Arg(0)) == name
		}
		role, filler := nnf.Restriction(t)
		return role != property && nnf.Named(role) == name || t.Kind() == kb.ObjectMaxCardinality && nnf.Mentions(filler, name)
	})
}

// A detachment has, for each property that is being eliminated, the outermost restrictions on it.
type detachment struct{ restrictions map[kb.Term][]kb.Term }

func standIn(restriction kb.Term) kb.Term { return auxiliary("restriction", restriction) }

func (d detachment) rewrite(c kb.Term) kb.Term {
	if !c.Is(kb.ClassExpressions) {
		return c
	}
	for _, arg := range nameOf(c).Args() {
		property := nnf.Named(arg)
		if known, ok := d.restrictions[property]; ok {
			if !slices.Contains(known, c) {
				d.restrictions[property] = append(known, c)
			}
			return standIn(c)
		}
	}
	return c.Map(d.rewrite)
}

var errTooMany = errors.New("too many restrictions")

// clashes returns each least set of the classes that may not have a common member.
func clashes(classes []kb.Term, possible func(class kb.Term) bool) ([][]kb.Term, error) {
	if possible(nnf.And(classes...)) {
		return nil, nil
	}
	if len(classes) > mostRestrictions {
		return nil, errTooMany
	}
	return explain.Justifications(classes, 1<<mostRestrictions, func(some []kb.Term) (bool, error) {
		return len(some) > 0 && !possible(nnf.And(some...)), nil
	})
}
