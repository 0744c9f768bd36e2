package gate

import (
	"maps"
	"slices"

	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins"
)

// findings are what is known of a change so far.
type findings struct {
	kinds     []string
	witnesses []finding
	// unlisted are the kinds that have further witnesses.
	unlisted []string
	doubts   []doubt
	// objections are those that are no kind of change.
	objections []*plugins.Result
	warnings   []string

	emptied   int // classes that become unsatisfiable
	renamed   renaming
	obsoleted []kb.Term
	// editKinds gives the kind of the step that made an edit, unless that is own.
	editKinds       map[kb.Term]string
	sideEffects     []finding
	sideEffectCount int
	cures           []cure
	violations      []violation
}

// A finding is a witness of a kind.
type finding struct {
	plugins.Witness
	kind string
	// classes are those that it counts as similar, if it is about unsatisfiable or equivalent classes.
	classes []kb.Term
	// restated marks an injection that the old version entails too, since an earlier step has lost it.
	restated bool
}

// A doubt is a kind that the policy does not allow, and that was neither proved nor ruled out.
type doubt struct {
	kind, reason string
	axioms       []kb.Term
}

// snapshot returns findings that can be returned to after more are made.
func (f findings) snapshot() findings {
	f.kinds, f.witnesses, f.unlisted, f.doubts = slices.Clip(f.kinds), slices.Clip(f.witnesses), slices.Clip(f.unlisted), slices.Clip(f.doubts)
	f.editKinds = maps.Clone(f.editKinds)
	return f
}

// note records that a kind is proved.
func (f *findings) note(kind string, witnesses ...plugins.Witness) {
	if !slices.Contains(f.kinds, kind) {
		f.kinds = append(f.kinds, kind)
	}
	for _, w := range witnesses {
		f.witnesses = append(f.witnesses, finding{Witness: w, kind: kind})
	}
}

// noteClasses records a witness that stands for further classes too.
func (f *findings) noteClasses(kind string, axiom kb.Term, because, further []kb.Term) {
	f.note(kind)
	f.witnesses = append(f.witnesses, finding{Witness: plugins.Witness{Axiom: axiom, Because: because, Similar: len(further)}, kind: kind, classes: further})
}

func (f *findings) attribute(kind string, edits kb.Change) {
	if f.editKinds == nil {
		f.editKinds = map[kb.Term]string{}
	}
	for _, axiom := range slices.Concat(edits.Added, edits.Removed) {
		f.editKinds[axiom] = kind
	}
}

// kindOfCause returns the kind of a side effect: that of a witness that it repeats or is half of, or of the last step with a part in it.
func (j *judgement) kindOfCause(effect plugins.Witness) string {
	if at := slices.IndexFunc(j.witnesses, func(w finding) bool {
		classes := w.Axiom.Args()
		return w.Axiom == effect.Axiom || w.kind == Equivalence && slices.Contains(classes, effect.Axiom.Arg(0)) && slices.Contains(classes, effect.Axiom.Arg(1))
	}); at >= 0 {
		return j.witnesses[at].kind
	}
	edits, first := kb.NewBase(slices.Concat(j.change.Added, j.change.Removed)...), len(Kinds)
	for _, axiom := range keep(effect.Because, edits.Has) {
		if j.editKinds[axiom] == "" {
			return Own
		}
		first = min(first, slices.Index(Kinds, j.editKinds[axiom]))
	}
	if first == len(Kinds) {
		return Own
	}
	return Kinds[first]
}

func (f *findings) isFinal() bool {
	return slices.ContainsFunc(f.objections, func(o *plugins.Result) bool { return o.Final })
}

func (j *judgement) refusedKinds() []string {
	return slices.Sorted(slices.Values(keep(j.kinds, func(kind string) bool { return !j.allows(kind) })))
}

// isDecided reports whether no further kind can change the answer.
func (j *judgement) isDecided() bool { return len(j.Only) == 0 && len(j.refusedKinds()) > 0 }

// isOptional reports whether the answer is the same whether or not the change is of a kind.
func (j *judgement) isOptional(kind string) bool { return j.allows(kind) || j.isDecided() }

// isStep reports whether a kind is that of a step, rather than one that compares the two ends.
func isStep(kind string) bool { return kind == Upstream || slices.Contains(editorial, kind) }

func (j *judgement) refusesSteps() bool   { return slices.ContainsFunc(j.refusedKinds(), isStep) }
func (j *judgement) objectsToSteps() bool { return j.refusesSteps() || len(j.doubts) > 0 }

func (p Policy) allowsNoStep() bool {
	return !slices.ContainsFunc(keep(Kinds, isStep), p.Allows)
}
