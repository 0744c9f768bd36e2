package gate

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/kbctl/kbctl/internal/reason"
	"github.com/kbctl/kbctl/internal/reason/explain"
	"github.com/kbctl/kbctl/internal/reason/impact"
	"github.com/kbctl/kbctl/internal/reason/module"
	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins"
)

// mostListed is how many findings of one sort a person is asked to read.
const mostListed = 20

// compareEnds finds the classes that become unsatisfiable or equivalent. Its errors are those of a reasoner.
func (j *judgement) compareEnds(ctx context.Context) error {
	if j.Unvetted && len(j.old.axioms) > 0 {
		// The module of no names has a model just when the whole has.
		if err := reason.New(module.NewIndex(j.next.axioms).Star(nil)).RequireConsistent(ctx); err != nil {
			return err
		}
	}
	if j.change.IsEmpty() {
		return nil
	}
	// Removals empty no class and make none equivalent, so the answer needs their hierarchies only to prove a repair.
	search, needless := ctx, len(j.change.Added) == 0 && (j.allows(Own) || !j.allows(Repair))
	if needless {
		var cancel context.CancelFunc
		search, cancel = briefly(ctx)
		defer cancel()
	}
	found, err := impact.Of(search, j.old.axioms, j.next.axioms)
	if err != nil && needless && !errors.Is(err, reason.ErrInconsistent) {
		return nil
	} else if err != nil {
		return err
	}
	j.impact = found
	if len(j.old.axioms) == 0 {
		j.warnOfFirstVersion()
		return nil
	}
	empty, equivalent, err := j.withoutReviewed(ctx, found.Unsatisfiable(), found.Equivalent())
	j.noteUnsatisfiable(ctx, empty)
	j.noteEquivalent(ctx, equivalent)
	return err
}

func (j *judgement) objectToInconsistency(ctx context.Context) {
	j.objections = append(j.objections, &plugins.Result{
		Answer: "inconsistent", Refused: true, Final: true, Reason: "this change makes the knowledge base inconsistent",
		Witnesses: []plugins.Witness{{Axiom: reason.Contradiction, Because: impact.WhyInconsistent(ctx, j.next.axioms)}},
	})
}

// warnOfFirstVersion only warns, since a team must be able to start from what it has.
func (j *judgement) warnOfFirstVersion() {
	if classes := j.impact.Unsatisfiable(); len(classes) > 0 {
		j.warnings = append(j.warnings, fmt.Sprintf("%s: %s; \"kbctl run owl explain --unsatisfiable\" shows why",
			count(len(classes), "class is unsatisfiable", "classes are unsatisfiable"), j.some(classes)))
	}
	j.warnOfEquivalent(j.impact.Equivalent())
}

func (j *judgement) noteUnsatisfiable(ctx context.Context, classes []kb.Term) {
	if len(classes) == 0 {
		return
	}
	j.emptied = len(classes)
	for _, root := range j.impact.RootCauses(ctx, classes) {
		axiom := kb.New(kb.SubClassOf, root.Class, kb.Nothing)
		j.noteClasses(Unsatisfiable, axiom, laidOut(axiom, root.Because), root.Inheritors)
	}
}

func (j *judgement) noteEquivalent(ctx context.Context, sets [][]kb.Term) {
	if len(sets) == 0 {
		return
	}
	if j.Policy.warnsOf(Equivalence) {
		j.note(Equivalence)
		j.warnOfEquivalent(sets)
		return
	}
	ctx, cancel := briefly(ctx)
	defer cancel()
	for _, classes := range sets[:min(len(sets), mostListed)] {
		const mostNamed = 4
		named := classes[:min(len(classes), mostNamed)]
		axiom := kb.New(kb.EquivalentClasses, named...)
		j.noteClasses(Equivalence, axiom, justify(ctx, j.impact.New, axiom), classes[len(named):])
	}
	if len(sets) > mostListed {
		j.unlisted = append(j.unlisted, Equivalence)
	}
}

func (j *judgement) warnOfEquivalent(sets [][]kb.Term) {
	for i, classes := range sets {
		if i == few {
			j.warnings = append(j.warnings, "so are "+count(len(sets)-few, "further set", "further sets")+` of classes; "kbctl run owl classify" lists them`)
			break
		}
		j.warnings = append(j.warnings, "these classes are equivalent, though no axiom says so: "+j.some(classes))
	}
}

// findSideEffects explains the changes in the hierarchy that cannot be read off the edits.
func (j *judgement) findSideEffects(ctx context.Context) {
	if j.impact == nil {
		return
	}
	var gone kb.Set
	for _, name := range j.obsoleted {
		gone.Add(name)
	}
	for name := range j.renamed {
		gone.Add(name)
	}
	ctx, cancel := briefly(ctx)
	defer cancel()
	for i, effect := range j.impact.SideEffects(func(class kb.Term) bool { return !gone.Has(class) }) {
		if j.sideEffectCount += 1 + effect.Followers; i >= 2*mostListed {
			continue
		}
		part := j.impact.New
		if effect.Lost {
			part = j.impact.Old
		}
		w := plugins.Witness{Axiom: effect.Axiom(), Lost: effect.Lost, Because: justify(ctx, part, effect.Axiom()), Similar: effect.Followers}
		j.sideEffects = append(j.sideEffects, finding{Witness: w, kind: j.kindOfCause(w)})
	}
}

// justify returns a justification in the order of a proof, or none if there is no time to find one.
func justify(ctx context.Context, part impact.Part, axiom kb.Term) []kb.Term {
	found, _ := part.Justify(ctx, axiom, 1)
	return laidOut(axiom, slices.Concat(found...))
}

func laidOut(goal kb.Term, justification []kb.Term) (axioms []kb.Term) {
	for _, line := range explain.Layout(goal, justification) {
		axioms = append(axioms, line.Axiom)
	}
	return axioms
}

// few is how many things a warning names.
const few = 5

func (j *judgement) some(terms []kb.Term) string {
	var shown []string
	for _, t := range slices.SortedFunc(slices.Values(terms), kb.Compare)[:min(few, len(terms))] {
		shown = append(shown, j.Host.Show(t))
	}
	if len(terms) > few {
		return fmt.Sprintf("%s and %d more", strings.Join(shown, ", "), len(terms)-few)
	}
	return strings.Join(shown, ", ")
}

func count(n int, one, many string) string {
	if n == 1 {
		return "1 " + one
	}
	return fmt.Sprintf("%d %s", n, many)
}
