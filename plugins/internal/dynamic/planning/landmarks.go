package planning

import (
	"context"
	"errors"
	"slices"

	"github.com/kbctl/kbctl/internal/reason"
	"github.com/kbctl/kbctl/plugins/internal/dynamic/form"
	"github.com/kbctl/kbctl/plugins/internal/dynamic/regression"
)

// mostQuestions limits what the analyses for one plan ask. Past it, a formula is only tested, and the heuristic does not see it.
const mostQuestions = 20_000

// An analysis says what a formula needs, such as "at some Depot" for one parcel: it is entailed only in states
// that entail a literal of each clause. If that is sufficient too, the search needs no reasoner for it.
type analysis struct {
	clauses    [][]form.Literal
	sufficient bool
}

// analyse finds disjoint, minimal clauses, by asking the reasoner about states in which all goes well but for some literals.
// That is sound where the formula is monotone: of each atom that changes, only one value can help it.
func (e *encoding) analyse(ctx context.Context, f form.Form) (analysis, error) {
	if a, done := e.analyses[f]; done || e.questions > mostQuestions {
		return a, nil
	}
	m, err := e.monotone(ctx, f)
	var a analysis
	if m != nil {
		a, err = m.analyse(ctx)
	}
	if _, undecided := errors.AsType[*reason.Undecided](err); undecided { // the search may never come to such a state
		a, err = analysis{}, nil
	}
	e.analyses[f] = a
	return a, err
}

// A monotone formula has helpful literals, and no others that a step changes.
type monotone struct {
	*encoding
	formula form.Form
	helpful []form.Literal
	// entailedNow has those of them that need no step.
	entailedNow map[form.Literal]bool
}

// monotone returns nil for a formula that is not.
func (e *encoding) monotone(ctx context.Context, f form.Form) (_ *monotone, err error) {
	m, reads := &monotone{encoding: e, formula: f, entailedNow: map[form.Literal]bool{}}, e.Reads(f)
	for _, atom := range e.changing(reads) {
		l := form.Literal{Atom: atom, Holds: true}
		if !reads.Favour(l) {
			l = l.Not()
		} else if reads.Favour(l.Not()) {
			return nil, nil
		}
		m.helpful = append(m.helpful, l)
		if m.entailedNow[l], err = e.EntailsFact(ctx, l); err != nil {
			return nil, err
		}
	}
	return m, nil
}

func (m *monotone) analyse(ctx context.Context) (a analysis, err error) {
	if never, err := m.failsWithout(ctx, nil); never || err != nil {
		return analysis{clauses: [][]form.Literal{nil}, sufficient: true}, err
	}
	rest := slices.Clone(m.helpful)
	for {
		if fails, err := m.failsWithout(ctx, rest); err != nil || fails && m.questions > mostQuestions {
			return a, err
		} else if !fails {
			break
		}
		clause, err := m.minimal(ctx, nil, rest)
		if err != nil {
			return a, err
		}
		a.clauses = append(a.clauses, clause)
		rest = slices.DeleteFunc(rest, func(l form.Literal) bool { return slices.Contains(clause, l) })
	}
	a.sufficient, err = m.suffices(ctx, a.clauses, rest)
	return a, err
}

// failsWithout reports whether the formula is not entailed in the best state that entails none of the given literals.
func (m *monotone) failsWithout(ctx context.Context, lacking []form.Literal) (bool, error) {
	lacks := map[form.Literal]bool{}
	for _, l := range lacking {
		lacks[l] = true
	}
	var d regression.Delta
	for _, l := range m.helpful {
		if lacks[l] && m.entailedNow[l] {
			d = append(d, l.Not())
		} else if !lacks[l] {
			d = append(d, l)
		}
	}
	return m.failsAfter(ctx, d)
}

func (m *monotone) failsAfter(ctx context.Context, d regression.Delta) (bool, error) {
	m.questions++
	entailed, err := m.Entails(ctx, m.Now.Through(d).Formula(m.formula))
	return !entailed, err
}

// minimal returns a least part of the candidates whose lack, with that of the others, makes the formula fail.
// It fails without both, but not without the others alone. This is Junker's QuickXplain.
func (m *monotone) minimal(ctx context.Context, others, candidates []form.Literal) ([]form.Literal, error) {
	if len(candidates) == 1 {
		return slices.Clone(candidates), nil
	}
	needed := func(others, half []form.Literal) ([]form.Literal, error) {
		if fails, err := m.failsWithout(ctx, others); fails || err != nil {
			return nil, err
		}
		return m.minimal(ctx, others, half)
	}
	left, right := candidates[:len(candidates)/2], candidates[len(candidates)/2:]
	fromRight, err := needed(slices.Concat(others, left), right)
	if err != nil {
		return nil, err
	}
	fromLeft, err := needed(slices.Concat(others, fromRight), left)
	return slices.Concat(fromLeft, fromRight), err
}

// suffices reports whether the formula is entailed with one literal of each clause, whichever it is, and all else against it.
func (m *monotone) suffices(ctx context.Context, clauses [][]form.Literal, rest []form.Literal) (bool, error) {
	const mostChoices = 64
	choices, against := []regression.Delta{nil}, regression.Delta(nil)
	for _, l := range rest {
		against = append(against, l.Not())
	}
	for _, clause := range clauses {
		if len(choices)*len(clause) > mostChoices {
			return false, nil
		}
		var longer []regression.Delta
		for _, choice := range choices {
			for _, chosen := range clause {
				d := slices.Clone(choice)
				for _, l := range clause {
					d = append(d, form.Literal{Atom: l.Atom, Holds: l.Holds == (l == chosen)})
				}
				longer = append(longer, d)
			}
		}
		choices = longer
	}
	for _, choice := range choices {
		if fails, err := m.failsAfter(ctx, slices.Concat(choice, against)); fails || err != nil {
			return false, err
		}
	}
	return true, nil
}
