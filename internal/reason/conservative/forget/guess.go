package forget

import (
	"iter"
	"slices"

	"github.com/kbctl/kbctl/internal/reason/conservative/nnf"
	"github.com/kbctl/kbctl/kb"
)

// Guesses picks one hidden class or property of the pieces, and yields what they say under each likely meaning of it.
func Guesses(pieces []kb.Term, hidden Hidden) iter.Seq[[]kb.Term] {
	return func(yield func([]kb.Term) bool) {
		if looped, ok := guessLoops(pieces, hidden); ok && !yield(looped) {
			return
		}
		set := newAxiomSet(pieces, hidden)
		name := pick(set.names())
		if name == 0 {
			guessIndividuals(pieces, hidden)(yield)
			return
		}
		uses := set.using(name)
		rest := slices.DeleteFunc(slices.Clone(pieces), func(piece kb.Term) bool { return set.uses[name][piece] })
		for _, m := range meanings(name, uses) {
			if rewritten, ok := m.apply(uses); ok && !yield(slices.Concat(rest, rewritten)) {
				return
			}
		}
		for rewritten := range choices(name, uses) {
			if !yield(slices.Concat(rest, rewritten)) {
				return
			}
		}
	}
}

// guessIndividuals makes all the hidden individuals one thing: an individual that the pieces name, or any thing at all.
// Keys take no offence at the latter, since it can be one that has a name already, or else is the only one.
func guessIndividuals(pieces []kb.Term, hidden Hidden) iter.Seq[[]kb.Term] {
	return func(yield func([]kb.Term) bool) {
		isOther := func(name kb.Term) bool { return name.Kind() != kb.NamedIndividual }
		names := slices.DeleteFunc(hidden.In(pieces...), isOther)
		if len(names) == 0 {
			return
		}
		for _, by := range append([]kb.Term{AnyIndividual}, slices.DeleteFunc(hidden.Outside(pieces...), isOther)...) {
			rewritten, ok := pieces, true
			for i := 0; i < len(names) && ok; i++ {
				rewritten, ok = substitute(rewritten, names[i], by)
			}
			if ok && !yield(rewritten) {
				return
			}
		}
	}
}

// choices yields what the pieces say if a property that they bound from above picks one value of a relative.
func choices(name kb.Term, uses []kb.Term) iter.Seq[[]kb.Term] {
	return func(yield func([]kb.Term) bool) {
		clauses, _ := partition(uses)
		restrictions, _ := restrictionsOn(name, clauses)
		i := slices.IndexFunc(restrictions, func(c kb.Term) bool { return c.Kind() == kb.ObjectMaxCardinality })
		if i < 0 {
			return
		}
		role := propertyOf(restrictions[i])
		for _, base := range append(relatives(name, uses), kb.TopObjectProperty) {
			if role != name {
				base = nnf.Inverse(base)
			}
			if rewritten, ok := choose(role, base, uses); ok && !yield(rewritten) {
				return
			}
		}
	}
}

// pick prefers a property, since with it gone the classes around it can often be eliminated exactly.
func pick(names []kb.Term) kb.Term {
	for _, kind := range []kb.Kind{kb.ObjectProperty, kb.DataProperty, kb.Class} {
		if i := slices.IndexFunc(names, func(name kb.Term) bool { return name.Kind() == kind }); i >= 0 {
			return names[i]
		}
	}
	return 0
}

// A guess is a meaning for a name: base, which for an object property is cut down to domain × codomain.
type guess struct {
	name, base       kb.Term
	domain, codomain kb.Term
}

func meanings(name kb.Term, uses []kb.Term) []guess {
	template := guess{name: name}
	var bases []kb.Term
	switch name.Kind() {
	case kb.Class:
		for _, literal := range []kb.Term{name, nnf.Not(name)} {
			found, _ := bounds(literal, uses, true)
			bases = append(bases, meaning(literal, nnf.Or(found...)))
		}
		bases = append(bases, kb.Nothing, kb.Thing, unrolled(name, uses), unrolled(nnf.Not(name), uses))
	case kb.DataProperty:
		bases = append(relatives(name, uses), kb.BottomDataProperty)
	default:
		bases = append(relatives(name, uses), kb.TopObjectProperty, kb.BottomObjectProperty)
		template.domain, template.codomain = domain(name, uses), domain(nnf.Inverse(name), uses)
	}
	var guesses []guess
	for _, template.base = range bases {
		if !slices.Contains(guesses, template) {
			guesses = append(guesses, template)
		}
	}
	return guesses
}

// unrolled returns the meaning of a class whose bounds mention it, with its other bounds put in there. Along a transitive property, that is the fixpoint.
func unrolled(literal kb.Term, uses []kb.Term) kb.Term {
	found, others := bounds(literal, uses, false)
	first := meaning(literal, nnf.Or(found...))
	for _, piece := range others {
		disjuncts := nnf.Disjuncts(nnf.Body(piece))
		if i := slices.Index(disjuncts, literal); i >= 0 {
			found = append(found, nnf.Not(nnf.Replace(nnf.Or(slices.Delete(disjuncts, i, i+1)...), nameOf(literal), first)))
		}
	}
	return meaning(literal, nnf.Or(found...))
}

// relatives returns the properties that the pieces put directly above or below the name.
func relatives(name kb.Term, pieces []kb.Term) []kb.Term {
	var found []kb.Term
	for _, piece := range pieces {
		if piece.Kind() != kb.SubObjectPropertyOf && piece.Kind() != kb.SubDataPropertyOf {
			continue
		}
		for i, side := range piece.Args() {
			switch other := piece.Arg(1 - i); {
			case other.Kind() == kb.ObjectPropertyChain || nnf.Named(other) == name:
			case side == name:
				found = append(found, other)
			case nnf.Named(side) == name:
				found = append(found, nnf.Inverse(other))
			}
		}
	}
	return found
}

// domain returns the intersection of the stated domains of a property expression.
func domain(role kb.Term, pieces []kb.Term) kb.Term {
	var domains []kb.Term
	unused := nnf.All(role, kb.Nothing)
	for _, piece := range pieces {
		body := nnf.Body(piece)
		if body == 0 {
			continue
		}
		class := nnf.Or(slices.DeleteFunc(nnf.Disjuncts(body), func(d kb.Term) bool { return d == unused })...)
		if body.Kind() == kb.ObjectAllValuesFrom && body.Arg(0) == nnf.Inverse(role) {
			class = body.Arg(1)
		}
		if !nnf.Mentions(class, nnf.Named(role)) {
			domains = append(domains, class)
		}
	}
	return nnf.And(domains...)
}

func (g guess) apply(pieces []kb.Term) ([]kb.Term, bool) {
	if g.name.Kind() != kb.ObjectProperty {
		return substitute(pieces, g.name, g.base)
	}
	var results []kb.Term
	for _, piece := range pieces {
		if body := nnf.Body(piece); body != 0 {
			results = append(results, nnf.Clause(g.rewrite(body)))
			continue
		}
		if piece.Kind() == kb.HasKey && nnf.Mentions(piece.Arg(0), g.name) {
			return nil, false
		}
		// The base is the larger property, so this says more; except on the right of an inclusion,
		// where the left must also keep within the domain and codomain.
		results = append(results, nnf.Replace(piece, g.name, g.base))
		if piece.Kind() == kb.SubObjectPropertyOf && nnf.Named(piece.Arg(1)) == g.name {
			_, from, to := g.oriented(piece.Arg(1))
			results = append(results,
				kb.New(kb.SubClassOf, g.rewrite(nnf.Along(kb.ObjectSomeValuesFrom, piece.Arg(0), kb.Thing)), from),
				nnf.Clause(g.rewrite(nnf.Along(kb.ObjectAllValuesFrom, piece.Arg(0), to))))
		}
	}
	return results, every(results, func(axiom kb.Term) bool { return nnf.Size(axiom) < nnf.Huge })
}

// oriented returns the base, domain and codomain of the property or its inverse.
func (g guess) oriented(role kb.Term) (base, from, to kb.Term) {
	if role == g.name {
		return g.base, g.domain, g.codomain
	}
	return nnf.Inverse(g.base), g.codomain, g.domain
}

// rewrite says a normal expression without the object property.
func (g guess) rewrite(c kb.Term) kb.Term {
	if c.Kind() == kb.ObjectHasSelf && nnf.Named(c.Arg(0)) == g.name {
		if g.base == kb.TopObjectProperty {
			return nnf.And(g.domain, g.codomain)
		}
		return nnf.And(g.domain, g.codomain, nnf.Of(kb.New(kb.ObjectHasSelf, g.base)))
	}
	role, filler := nnf.Restriction(c)
	if role == 0 || nnf.Named(role) != g.name {
		return c.Map(g.rewrite)
	}
	base, from, to := g.oriented(role)
	filler = nnf.Of(g.rewrite(filler))
	switch c.Kind() {
	case kb.ObjectAllValuesFrom:
		return nnf.Or(nnf.Not(from), nnf.All(base, nnf.Or(nnf.Not(to), filler)))
	case kb.ObjectMaxCardinality:
		return nnf.Or(nnf.Not(from), nnf.Of(nnf.Restrict(c, base, nnf.And(to, filler))))
	}
	return nnf.And(from, nnf.Of(nnf.Restrict(c, base, nnf.And(to, filler))))
}
