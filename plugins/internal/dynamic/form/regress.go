package form

import (
	"slices"

	"github.com/kbctl/kbctl/kb"
)

// Known looks up the value of a ground atom.
type Known func(Atom) (holds, known bool)

// A Regression translates what is said of the state after a change into what that says of the state before.
type Regression struct {
	t      *Table
	change []Literal
	values map[Atom]bool
	known  Known
	// identity is the regression through no change. It only simplifies.
	identity *Regression
	done     map[placed]Form
}

// Regress prepares to translate through a change, which is consistent and about primitive names.
// The results are simplified by what is known of the state before, if known is not nil.
func (t *Table) Regress(change []Literal, known Known) *Regression {
	if known == nil {
		known = func(Atom) (bool, bool) { return false, false }
	}
	identity := &Regression{t: t, known: known, done: map[placed]Form{}}
	identity.identity = identity
	return identity.Through(change)
}

// Through returns a regression through another change, with the same knowledge.
func (r *Regression) Through(change []Literal) *Regression {
	if len(change) == 0 {
		return r.identity
	}
	values := make(map[Atom]bool, len(change))
	for _, l := range change {
		values[l.Atom] = l.Holds
	}
	return &Regression{r.t, change, values, r.known, r.identity, map[placed]Form{}}
}

// Formula returns a formula that holds before the change just when f holds after it.
func (r *Regression) Formula(f Form) Form { return r.at(0, f) }

// at returns the formula for "who is in the class after the change". If who is zero, it returns a class instead,
// which is right for all things but the [Regression.special] individuals.
func (r *Regression) at(who kb.Term, class Form) Form {
	k := placed{who, class.positive()}
	f, done := r.done[k]
	if !done {
		f = r.translate(who, k.form)
		r.done[k] = f
	}
	return f.If(class.isPositive())
}

func (r *Regression) translate(who kb.Term, f Form) Form {
	t, n := r.t, r.t.node(f)
	if body, unfolds := r.unfold(f); unfolds {
		if after := r.at(who, body); after != r.identity.at(who, body) {
			return after
		}
	}
	switch {
	case n.op == opAnd:
		return t.And(each(n.args, func(arg Form) Form { return r.at(who, arg) })...)
	case n.op == opAt && isNamed(n.term):
		return r.at(n.term, n.args[0])
	case n.op == opAt:
		return t.At(n.term, r.class(n.args[0]))
	case who == 0 && n.op == opAtLeast:
		return t.atLeast(n.n, n.term, r.class(n.args[0]))
	case who == 0 && n.op == opNominal && isNamed(n.term):
		return False
	case who == 0:
		return f
	case n.op == opName:
		return r.fact(Atom{n.term, who, 0})
	case n.op == opSelf:
		return r.fact(LinkAtom(n.term, who, who))
	case n.op == opAtLeast:
		return r.restriction(who, n.n, n.term, n.args[0])
	}
	return t.At(who, f)
}

// unfold returns the definition of a class, if the change may reach it.
func (r *Regression) unfold(f Form) (Form, bool) {
	if len(r.change) == 0 {
		return f, false
	}
	body, defined := r.t.definition(f)
	return body, defined && slices.ContainsFunc(r.change, r.t.Reads(body).Touch)
}

func (r *Regression) fact(atom Atom) Form {
	if holds, changed := r.values[atom]; changed {
		return Constant(holds)
	}
	if holds, known := r.known(atom); known {
		return Constant(holds)
	}
	return r.t.Fact(Literal{atom, true})
}

// An exception is an individual, and the formula for its being in some class.
type exception struct {
	individual kb.Term
	member     Form
}

// class translates a class: one description for things in general, and one for each special individual.
func (r *Regression) class(f Form) Form { return r.describe(r.at(0, f), r.exceptions(f)) }

func (r *Regression) exceptions(f Form) []exception {
	return each(r.special(f), func(individual kb.Term) exception { return exception{individual, r.at(individual, f)} })
}

// special returns the individuals that the change is about, and those that the class names as members.
func (r *Regression) special(f Form) []kb.Term {
	var individuals []kb.Term
	for _, l := range r.change {
		individuals = append(individuals, l.Subject, l.Object)
	}
	unfolded := map[Form]bool{}
	for queue := []Form{f}; len(queue) > 0; queue = queue[1:] {
		for _, part := range r.t.parts(queue[0]) {
			if r.t.is(part, opNominal) {
				individuals = append(individuals, r.t.node(part).term)
			} else if body, unfolds := r.unfold(part); unfolds && !unfolded[part] {
				queue, unfolded[part] = append(queue, body), true
			}
		}
	}
	individuals = slices.DeleteFunc(individuals, func(individual kb.Term) bool { return !isNamed(individual) })
	slices.SortFunc(individuals, kb.Compare)
	return slices.Compact(individuals)
}

// describe returns the class "general, but for these exceptions". It names only those that
// the general description gets wrong, so a class does not grow as changes come and go.
func (r *Regression) describe(general Form, exceptions []exception) Form {
	t := r.t
	rule, members := []Form{general}, []Form(nil)
	for _, e := range exceptions {
		if e.member == r.identity.at(e.individual, general) {
			continue
		}
		if e.member != True {
			rule = append(rule, t.nominal(e.individual).Not())
		}
		members = append(members, t.And(t.nominal(e.individual), t.seenFrom(e.individual, e.member)))
	}
	return t.Or(append(members, t.And(rule...))...)
}

// restriction translates "who has at least n values of the property in the filler". The links that
// are added are counted one by one, and the restriction speaks of those that the change leaves alone.
func (r *Regression) restriction(who kb.Term, n int, property kb.Term, filler Form) Form {
	t := r.t
	filler = r.linkedFrom(who, property, filler)
	general := r.at(0, filler)
	var counted []Form
	var rest []exception
	for _, e := range r.exceptions(filler) {
		link := LinkAtom(property, who, e.individual)
		linked := r.identity.fact(link)
		if added, changed := r.values[link]; changed {
			counted, e.member = append(counted, t.And(Constant(added), e.member)), False
		}
		switch {
		case linked == False:
		case n == 1 && (general == False || t.And(linked, e.member) == True):
			counted = append(counted, t.And(linked, e.member))
		default:
			rest = append(rest, e)
		}
	}
	filler = r.describe(general, rest)
	return t.count(n, counted, func(missing int) Form { return t.At(who, t.atLeast(missing, property, filler)) })
}

// linkedFrom simplifies a class that is asked only of who's values of the property: each of them has a way back.
func (r *Regression) linkedFrom(who, property kb.Term, class Form) Form {
	back := Inverse(property)
	return r.t.replace(class, func(part Form) Form {
		if n := r.t.node(part); n.op == opAtLeast && n.n == 1 && n.term == back && r.at(who, n.args[0]) == True {
			return True
		}
		return part
	})
}

// count returns the formula for "n are reached", by those of the formulas that hold and then by others.
func (t *Table) count(n int, formulas []Form, others func(missing int) Form) Form {
	open := slices.DeleteFunc(slices.Clone(formulas), Form.IsConstant)
	for _, f := range formulas {
		if f == True {
			n--
		}
	}
	// reached[k] says that n are reached if k of the formulas not yet looked at hold.
	reached := make([]Form, len(open)+1)
	for k := range reached {
		reached[k] = others(n - k)
	}
	for i, f := range open {
		for k := range len(open) - i {
			reached[k] = t.Or(reached[k], t.And(f, reached[k+1]))
		}
	}
	return reached[0]
}
