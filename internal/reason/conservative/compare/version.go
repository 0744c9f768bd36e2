package compare

import (
	"context"
	"slices"
	"sync"

	"github.com/kbctl/kbctl/internal/reason"
	"github.com/kbctl/kbctl/internal/reason/conservative/nnf"
	"github.com/kbctl/kbctl/internal/reason/module"
	"github.com/kbctl/kbctl/kb"
)

var uniqueNames = kb.New(kb.UniqueNames)

// A version is the TBox and RBox of a knowledge base. It answers each question from a module.
type version struct {
	axioms  []kb.Term
	stated  kb.Set
	modules *module.Index
	// terms holds all that occurs in the axioms.
	terms func() *kb.Set
	// distinct holds the axioms that stand for UniqueNames.
	distinct       []kb.Term
	hasUniqueNames bool

	// Questions within the focus share a reasoner, which is made at need.
	focus   []kb.Term
	inFocus kb.Set
	shared  *reason.Reasoner
	answers map[kb.Term]bool
}

func newVersions(old, next *kb.Base) (before, after *version) {
	before, after = newVersion(old), newVersion(next)
	if before.hasUniqueNames || after.hasUniqueNames {
		known := subterms(before.axioms, kb.NamedIndividual)
		fresh := slices.DeleteFunc(subterms(after.axioms, kb.NamedIndividual), func(a kb.Term) bool { return slices.Contains(known, a) })
		before.separate(known, nil)
		after.separate(known, nil)
		after.separate(fresh, known)
	}
	for _, v := range []*version{before, after} {
		v.modules, v.terms = module.NewIndex(v.axioms), sync.OnceValue(v.listTerms)
	}
	return before, after
}

func newVersion(base *kb.Base) *version {
	statements := base.Statements(kb.AllBoxes)
	v := &version{axioms: statements[:0], answers: map[kb.Term]bool{}}
	for _, statement := range statements {
		switch box := statement.Box(); {
		case box&(kb.TBox|kb.RBox) != 0:
			v.add(statement.Bare())
		case box == kb.ABox && statement.Bare() == uniqueNames:
			v.hasUniqueNames = true
		}
	}
	return v
}

func (v *version) add(axiom kb.Term) {
	if v.stated.Add(axiom) {
		v.axioms = append(v.axioms, axiom)
	}
}

func (v *version) listTerms() *kb.Set {
	var terms kb.Set
	for _, axiom := range v.axioms {
		axiom.Walk(terms.Add)
	}
	return &terms
}

// separate states, under UniqueNames, that the individuals differ from each other and from the others. That is all it means to a TBox.
func (v *version) separate(individuals, others []kb.Term) {
	var classes []kb.Term
	for _, individual := range individuals {
		classes = append(classes, kb.New(kb.ObjectOneOf, individual))
	}
	if len(others) > 0 {
		classes = append(classes, kb.New(kb.ObjectOneOf, others...))
	}
	if !v.hasUniqueNames || len(classes) < 2 {
		return
	}
	if axiom := kb.New(kb.DisjointClasses, classes...); !v.stated.Has(axiom) {
		v.distinct = append(v.distinct, axiom)
		v.add(axiom)
	}
}

// asStated returns axioms as the user knows them.
func (v *version) asStated(axioms []kb.Term) []kb.Term {
	stated := slices.DeleteFunc(slices.Clone(axioms), v.standsIn)
	if len(stated) < len(axioms) {
		stated = append(stated, uniqueNames)
	}
	return stated
}

func (v *version) standsIn(axiom kb.Term) bool { return slices.Contains(v.distinct, axiom) }

// beyond returns the axioms that the other version does not state, in canonical order.
func (v *version) beyond(other *version) []kb.Term {
	var axioms []kb.Term
	for _, axiom := range v.axioms {
		if !other.stated.Has(axiom) {
			axioms = append(axioms, axiom)
		}
	}
	return nnf.Sorted(axioms)
}

// expect announces questions about the names in some axioms.
func (v *version) expect(axioms []kb.Term) {
	for _, name := range kb.Signature(axioms...) {
		if v.inFocus.Add(name) {
			v.focus, v.shared = append(v.focus, name), nil
		}
	}
}

// about returns a reasoner that knows all that the version says of the names in t.
func (v *version) about(t kb.Term) *reason.Reasoner {
	names := kb.Signature(t)
	if slices.ContainsFunc(names, func(name kb.Term) bool { return !v.inFocus.Has(name) && !name.IsBuiltIn() }) {
		return reason.New(v.modules.Bottom(names))
	}
	if v.shared == nil {
		v.shared = reason.New(v.modules.Bottom(v.focus))
	}
	return v.shared
}

func (v *version) entails(ctx context.Context, axiom kb.Term) (bool, error) {
	if entailed, known := v.answers[axiom]; known || v.stated.Has(axiom) {
		return entailed || !known, nil
	}
	if ctx.Err() != nil {
		return false, ctx.Err()
	}
	entailed, err := v.about(axiom).Entails(ctx, axiom)
	if err == nil {
		v.answers[axiom] = entailed
	}
	return entailed, err
}

func (v *version) satisfiable(ctx context.Context, class kb.Term) (bool, error) {
	empty, err := v.entails(ctx, kb.New(kb.SubClassOf, class, kb.Nothing))
	return !empty && err == nil, err
}

func setOf(terms []kb.Term) *kb.Set {
	var set kb.Set
	for _, t := range terms {
		set.Add(t)
	}
	return &set
}
