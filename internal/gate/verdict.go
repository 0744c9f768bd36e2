package gate

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"github.com/kbctl/kbctl/internal/verdict"
	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins"
)

// verdict holds the findings against the policy and any override, and puts them into words.
func (j *judgement) verdict() verdict.Verdict {
	v := verdict.Verdict{Verdict: verdict.Accepted, Details: verdict.Details{Warnings: j.warnings, Final: j.isFinal()}}
	if v.Details.Final {
		j.findings = findings{objections: keep(j.objections, func(o *plugins.Result) bool { return o.Final })}
	} else if j.isDecided() {
		j.doubts = nil
	}
	j.describe(&v)
	objections := slices.Concat(j.objectionsToKinds(), j.objections)
	if len(objections) == 0 {
		return v
	}
	gravest := slices.MaxFunc(objections, func(a, b *plugins.Result) int { return gravity(a) - gravity(b) })
	v.Verdict, v.Objection, v.Reason = verdict.Refused, gravest.Answer, cmp.Or(gravest.Reason, gravest.Answer)
	if gravest.Answer == plugins.Unknown {
		v.Reason = "the gate could not decide: " + cmp.Or(gravest.Reason, "no reason was given")
	}
	if j.isOverridden(v.Details) {
		v.Verdict, v.Reason, v.Details.Refusal = verdict.Overridden, j.Override, v.Reason
	}
	return v
}

func (j *judgement) isOverridden(d verdict.Details) bool {
	if j.Override == "" || d.Final {
		return false
	}
	isBarred := func(kind string) bool { return !slices.Contains(j.Only, kind) }
	return len(j.Only) == 0 || len(j.objections) == 0 && !slices.ContainsFunc(slices.Concat(d.RefusedKinds, d.UndecidedKinds), isBarred)
}

// objectionsToKinds returns the objection to the gravest kind that is refused, if any, and those to the kinds in doubt.
func (j *judgement) objectionsToKinds() (objections []*plugins.Result) {
	object := func(answer, reason string) {
		objections = append(objections, &plugins.Result{Answer: answer, Refused: true, Reason: reason})
	}
	switch refused := j.refusedKinds(); {
	case slices.Contains(refused, Unsatisfiable):
		object(Unsatisfiable, "this change makes "+count(j.emptied, "class", "classes")+" unsatisfiable")
	case slices.Contains(refused, Equivalence):
		object(Equivalence, "this change makes classes equivalent that are not stated to be")
	case slices.Contains(refused, Check):
		object(Check, "this change has new violations of the policy's checks")
	case slices.Equal(refused, []string{Upstream}) && j.allows(Own):
		object("not-conservative", "this change adds to the meaning of terms that are not the team's own")
	case len(refused) > 0:
		object("not-conservative", "this change alters the meaning of existing terms")
	}
	for _, d := range j.doubts {
		objections = append(objections, &plugins.Result{Answer: plugins.Unknown, Reason: d.reason})
	}
	return objections
}

// describe fills in what was found.
func (j *judgement) describe(v *verdict.Verdict) {
	words, d := NewWording(j.Host, j.old.whole, j.next.whole), &v.Details
	words.formerly = j.renamed.inverse()
	v.Kinds, d.RefusedKinds = slices.Sorted(slices.Values(j.kinds)), j.refusedKinds()
	d.Unlisted, d.SideEffectCount = slices.Compact(slices.Sorted(slices.Values(j.unlisted))), j.sideEffectCount
	say := func(found []finding) (witnesses []verdict.Witness) {
		for _, f := range found {
			w := words.Witness(f.Witness)
			w.Kind, w.Axiom = f.kind, j.Host.Show(asDomainOrRange(f.Axiom))
			witnesses = append(witnesses, w)
		}
		return witnesses
	}
	v.Witnesses, d.SideEffects = say(j.listed()), say(j.sideEffects)

	var doubts []kb.Term
	for _, doubt := range j.doubts {
		d.UndecidedKinds, doubts = append(d.UndecidedKinds, doubt.kind), append(doubts, doubt.axioms...)
	}
	for _, o := range j.objections {
		if doubts = append(doubts, o.Doubts...); o.Answer != plugins.Unknown {
			d.Objections = append(d.Objections, cmp.Or(o.Reason, o.Answer))
		}
	}
	var seen kb.Set
	d.Doubts = words.Doubts(keep(doubts, seen.Add))
	d.UndecidedKinds = slices.Compact(slices.Sorted(slices.Values(d.UndecidedKinds)))

	for _, c := range j.cures {
		d.Cures = append(d.Cures, verdict.Cure{Witness: c.witness.String(), Remove: words.causes(c.remove)})
	}
	j.nameTerms(d)
	j.describeFurther(d)
	j.describeViolations(d)
}

// nameTerms fills in the terms that are renamed or obsolete, and the labels that the witnesses do not show.
func (j *judgement) nameTerms(d *verdict.Details) {
	var axioms []kb.Term
	for _, w := range slices.Concat(j.witnesses, j.sideEffects) {
		axioms = append(append(axioms, w.Axiom), w.Because...)
	}
	shown, renamed := slices.SortedFunc(slices.Values(namesOf(axioms)), kb.Compare), slices.SortedFunc(maps.Keys(j.renamed), kb.Compare)
	shown = keep(shown, func(name kb.Term) bool { return isShownByIRI(name, j.Host.Show(name)) })
	term := j.namer(slices.Concat(shown, renamed, slices.Collect(maps.Values(j.renamed)), j.obsoleted))
	for _, old := range renamed {
		d.Renamed = append(d.Renamed, verdict.Rename{Old: term(old), New: term(j.renamed[old])})
	}
	for _, name := range j.obsoleted {
		d.Obsoleted = append(d.Obsoleted, term(name))
	}
	for _, name := range shown {
		if t := term(name); t.Label != "" && !strings.Contains(strings.ToLower(t.Text), strings.ToLower(strings.ReplaceAll(t.Label, " ", ""))) {
			d.Namesakes = append(d.Namesakes, t)
		}
	}
}

// describeFurther fills in what comes with the witnesses.
func (j *judgement) describeFurther(d *verdict.Details) {
	const mostClasses = 100
	term := func(name kb.Term) verdict.Term { return verdict.Term{Text: j.Host.Show(name), IRI: name.Text()} }
	for _, w := range j.witnesses {
		for _, class := range slices.SortedFunc(slices.Values(w.classes), kb.Compare)[:min(len(w.classes), mostClasses)] {
			if d.FurtherClasses == nil {
				d.FurtherClasses = map[string][]verdict.Term{}
			}
			d.FurtherClasses[w.Axiom.String()] = append(d.FurtherClasses[w.Axiom.String()], term(class))
		}
		if names := namesOf([]kb.Term{w.Axiom}); w.kind == Upstream && len(names) > 0 && !slices.Contains(d.Foreign, term(names[0])) {
			d.Foreign = append(d.Foreign, term(names[0]))
		}
		if w.restated {
			d.Restated = append(d.Restated, w.Axiom.String())
		}
	}
}

func isShownByIRI(name kb.Term, text string) bool {
	return strings.HasSuffix(name.Text(), strings.TrimSuffix(text[strings.LastIndex(text, ":")+1:], ">"))
}

// listed returns the witnesses in the order of their kinds, and then those of the guards. An unsatisfiable class is not listed again as own.
func (j *judgement) listed() (all []finding) {
	all = slices.Clone(j.witnesses)
	slices.SortStableFunc(all, func(a, b finding) int { return slices.Index(Kinds, a.kind) - slices.Index(Kinds, b.kind) })
	for _, o := range j.objections {
		for _, w := range o.Witnesses {
			all = append(all, finding{Witness: w, kind: o.Answer})
		}
	}
	var seen kb.Set
	return keep(all, func(w finding) bool { return seen.Add(w.Axiom) || w.kind != Own })
}
