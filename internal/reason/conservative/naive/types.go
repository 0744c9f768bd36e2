package naive

import (
	"maps"
	"slices"

	"github.com/kbctl/kbctl/kb"
)

const (
	mostAtoms     = 11
	mostSomes     = 4
	mostSummaries = 300
)

// types are all the types of some ALC inclusions that occur in a model. A type has a bit for each name and each ∃.
type types struct {
	atoms []kb.Term
	all   []uint
}

func existential(c kb.Term) kb.Term {
	if c.Kind() == kb.ObjectAllValuesFrom {
		return kb.New(kb.ObjectSomeValuesFrom, c.Arg(0), kb.New(kb.ObjectComplementOf, c.Arg(1)))
	}
	return c
}

func newTypes(inclusions, classes []kb.Term) (t *types, ok bool) {
	t = &types{atoms: slices.Clone(classes)}
	for _, axiom := range inclusions {
		axiom.Walk(func(c kb.Term) bool {
			if c = existential(c); (c.Kind() == kb.Class && !c.IsBuiltIn() || c.Kind() == kb.ObjectSomeValuesFrom) && !slices.Contains(t.atoms, c) {
				t.atoms = append(t.atoms, c)
			}
			return true
		})
	}
	if len(t.atoms) > mostAtoms {
		return nil, false
	}
	for candidate := range uint(1) << len(t.atoms) {
		if !slices.ContainsFunc(inclusions, func(a kb.Term) bool { return t.has(candidate, a.Arg(0)) && !t.has(candidate, a.Arg(1)) }) {
			t.all = append(t.all, candidate)
		}
	}
	for t.eliminate(kb.Signature(inclusions...)) {
		continue
	}
	return t, true
}

func (t *types) has(member uint, c kb.Term) bool {
	switch c.Kind() {
	case kb.ObjectIntersectionOf:
		return !slices.ContainsFunc(c.Args(), func(part kb.Term) bool { return !t.has(member, part) })
	case kb.ObjectUnionOf:
		return slices.ContainsFunc(c.Args(), func(part kb.Term) bool { return t.has(member, part) })
	case kb.ObjectComplementOf:
		return !t.has(member, c.Arg(0))
	case kb.ObjectAllValuesFrom:
		return !t.has(member, existential(c))
	}
	return c == kb.Thing || c != kb.Nothing && member>>slices.Index(t.atoms, c)&1 == 1
}

func (t *types) somes(role kb.Term) []kb.Term {
	return slices.DeleteFunc(slices.Clone(t.atoms), func(c kb.Term) bool { return c.Kind() == kb.Class || c.Arg(0) != role })
}

// needs returns the ∃ on a property that a type has, and offers those that it makes true as a value.
func (t *types) needs(member uint, role kb.Term) uint {
	somes := t.somes(role)
	return set(len(somes), func(i int) bool { return t.has(member, somes[i]) })
}

func (t *types) offers(member uint, role kb.Term) uint {
	somes := t.somes(role)
	return set(len(somes), func(i int) bool { return t.has(member, somes[i].Arg(1)) })
}

// eliminate drops the types whose needs no values meet exactly, and reports whether there were any.
func (t *types) eliminate(names []kb.Term) bool {
	before := len(t.all)
	for _, role := range names {
		offered := map[uint]bool{}
		for _, member := range t.all {
			offered[t.offers(member, role)] = true
		}
		t.all = slices.DeleteFunc(t.all, func(member uint) bool {
			needs, met := t.needs(member, role), uint(0)
			for offer := range offered {
				if offer&^needs == 0 {
					met |= offer
				}
			}
			return met != needs
		})
	}
	return len(t.all) < before
}

// A summary is all that matters of the values of one property: what they offer to the given side, and for each
// set of needs of a wanted type, whether some value has no type that keeps within them, and which of them they can meet.
type summary struct {
	offers uint
	stray  [1 << mostSomes]bool
	met    [1 << mostSomes]uint8
}

func (s summary) and(other summary) summary {
	s.offers |= other.offers
	for needs := range s.met {
		s.stray[needs], s.met[needs] = s.stray[needs] || other.stray[needs], s.met[needs]|other.met[needs]
	}
	return s
}

type pairing struct {
	given, wanted *types
	classes       []kb.Term
	summaries     map[kb.Term]map[summary]bool
	grew, misfit  bool
}

// HasALCWitness reports whether the wanted ALC inclusions entail one over the visible names that the given ones do
// not. It builds every pair of a given type and the wanted types that fit its description, so it gives up on all but tiny inputs.
func HasALCWitness(given, wanted, visible []kb.Term) (has, ok bool) {
	p := &pairing{summaries: map[kb.Term]map[summary]bool{}}
	p.classes = slices.DeleteFunc(slices.Clone(visible), func(name kb.Term) bool { return name.Kind() != kb.Class })
	roles := slices.DeleteFunc(slices.Clone(visible), func(name kb.Term) bool { return name.Kind() == kb.Class })
	var givenOK, wantedOK bool
	p.given, givenOK = newTypes(given, p.classes)
	p.wanted, wantedOK = newTypes(wanted, p.classes)
	if !givenOK || !wantedOK || slices.ContainsFunc(roles, func(role kb.Term) bool { return len(p.wanted.somes(role)) > mostSomes }) {
		return false, false
	}
	for _, role := range roles {
		p.summaries[role] = map[summary]bool{{}: true}
	}
	for p.grew = true; p.grew && !p.misfit; {
		p.grew = false
		for _, member := range p.given.all {
			p.pair(member, roles, slices.DeleteFunc(slices.Clone(p.wanted.all), func(other uint) bool {
				return (member^other)&(1<<len(p.classes)-1) != 0
			}))
			if slices.ContainsFunc(roles, func(role kb.Term) bool { return len(p.summaries[role]) > mostSummaries }) {
				return p.misfit, p.misfit
			}
		}
	}
	return p.misfit, true
}

// pair records a given type with the wanted types that fit it, and with those that fit each description of its values.
func (p *pairing) pair(member uint, roles []kb.Term, fitting []uint) {
	p.record(member, fitting)
	for i, role := range roles {
		for _, values := range slices.Collect(maps.Keys(p.summaries[role])) {
			if values.offers != p.given.needs(member, role) || p.misfit {
				continue
			}
			narrower := slices.DeleteFunc(slices.Clone(fitting), func(other uint) bool {
				needs := p.wanted.needs(other, role)
				return values.stray[needs] || uint(values.met[needs]) != needs
			})
			if len(narrower) < len(fitting) {
				p.pair(member, roles[i+1:], narrower)
			}
		}
	}
}

func (p *pairing) record(member uint, fitting []uint) {
	p.misfit = p.misfit || len(fitting) == 0
	for role, known := range p.summaries {
		one := summary{offers: p.given.offers(member, role)}
		for needs := range one.stray {
			one.stray[needs] = true
		}
		for _, other := range fitting {
			offer := p.wanted.offers(other, role)
			for needs := range uint(len(one.met)) {
				if offer&^needs == 0 {
					one.stray[needs], one.met[needs] = false, one.met[needs]|uint8(offer)
				}
			}
		}
		if known[one] || len(known) > mostSummaries {
			continue
		}
		for _, values := range slices.Collect(maps.Keys(known)) {
			known[values.and(one)], p.grew = true, true
		}
	}
}
