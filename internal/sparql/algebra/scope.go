package algebra

import (
	"iter"
	"math/bits"
	"slices"
)

// Vars is an immutable set of variables.
type Vars []uint64

// Has reports whether v is in the set.
func (s Vars) Has(v Var) bool { return int(v/64) < len(s) && s[v/64]&(1<<(v%64)) != 0 }

// With returns the set with some more variables. It skips the zero Var.
func (s Vars) With(vars ...Var) Vars {
	s = slices.Clone(s)
	for _, v := range vars {
		for int(v/64) >= len(s) {
			s = append(s, 0)
		}
		if v != 0 {
			s[v/64] |= 1 << (v % 64)
		}
	}
	return s
}

// Or returns the union.
func (s Vars) Or(t Vars) Vars {
	if len(s) < len(t) {
		s, t = t, s
	}
	s = slices.Clone(s)
	for i := range t {
		s[i] |= t[i]
	}
	return s
}

// And returns the intersection.
func (s Vars) And(t Vars) Vars { return s.Without(s.Without(t)) }

// Without returns the difference.
func (s Vars) Without(t Vars) Vars {
	s = slices.Clone(s)
	for i := range min(len(s), len(t)) {
		s[i] &^= t[i]
	}
	return s
}

// Meets reports whether the sets share a variable.
func (s Vars) Meets(t Vars) bool {
	for i := range min(len(s), len(t)) {
		if s[i]&t[i] != 0 {
			return true
		}
	}
	return false
}

// All returns the variables in order.
func (s Vars) All() iter.Seq[Var] {
	return func(yield func(Var) bool) {
		for i, word := range s {
			for ; word != 0; word &= word - 1 {
				if !yield(Var(i*64 + bits.TrailingZeros64(word))) {
					return
				}
			}
		}
	}
}

// A Scope says what a pattern does with variables.
type Scope struct {
	Certain   Vars // bound in every solution
	Possible  Vars // bound in some, perhaps: those that SPARQL calls in scope
	Mentioned Vars // also those that filters, EXISTS and MINUS read
}

// Then returns the scope of a join.
func (s Scope) Then(t Scope) Scope {
	return Scope{s.Certain.Or(t.Certain), s.Possible.Or(t.Possible), s.Mentioned.Or(t.Mentioned)}
}

// Binding returns the scope of what always binds the variables.
func Binding(vars ...Var) Scope {
	set := Vars{}.With(vars...)
	return Scope{set, set, set}
}

// Scopes remembers the scopes of patterns, which must not change afterwards.
type Scopes map[Pattern]Scope

// Of returns the scope of a pattern.
func (known Scopes) Of(p Pattern) Scope {
	s, found := known[p]
	if !found {
		s = known.compute(p)
		known[p] = s
	}
	return s
}

func (known Scopes) compute(p Pattern) (s Scope) {
	switch p := p.(type) {
	case *Triple:
		s = Binding(p[0].Var, p[1].Var, p[2].Var)
	case *Reach:
		s = Binding(p.Subject.Var, p.Object.Var)
	case *Group:
		for _, element := range p.Elements {
			s = s.Then(known.Of(element))
		}
		s.Mentioned = s.Mentioned.Or(known.Read(p.Filters...))
	case *Union:
		certain := known.Of(p.Branches[0]).Certain
		for _, branch := range p.Branches {
			s, certain = s.Then(known.Of(branch)), certain.And(known.Of(branch).Certain)
		}
		s.Certain = certain
	case *Optional:
		s = known.Of(p.Group)
		s.Certain = nil
	case *Minus:
		s.Mentioned = known.Of(p.Group).Mentioned
	case *Graph:
		s = known.Of(p.Group).Then(Binding(p.Name.Var))
	case *Bind:
		s = Scope{Possible: Vars{}.With(p.Var), Mentioned: known.Read(p.Expression).With(p.Var)}
	case *Values:
		s = Binding(p.Vars...)
		for _, row := range p.Rows {
			for i, t := range row {
				if !t.IsBound() && s.Certain.Has(p.Vars[i]) {
					s.Certain = s.Certain.Without(Vars{}.With(p.Vars[i]))
				}
			}
		}
	case *Select:
		s = Binding(p.Projection...)
		s.Certain = s.Certain.And(known.Of(p.Where).Certain)
		if p.Grouped {
			s.Certain = nil
		}
	}
	return s
}

// Read returns the variables that the expressions mention.
func (known Scopes) Read(expressions ...Expression) (vars Vars) {
	for _, e := range expressions {
		switch e := e.(type) {
		case Node:
			vars = vars.With(e.Var)
		case *Call:
			vars = vars.Or(known.Read(e.Args...))
		case *Exists:
			vars = vars.Or(known.Of(e.Group).Mentioned)
		}
	}
	return vars
}
