package outline

import (
	"slices"
	"strings"

	"github.com/kbctl/kbctl/internal/gate"
	"github.com/kbctl/kbctl/internal/verdict"
)

// kind returns the section on a kind of change, which has no blocks if there is nothing to say of it.
func (o *outliner) kind(kind string) Section {
	s, fate, most := Section{Kind: kind}, "refused", toRead
	if s.Allowed = !slices.Contains(o.Details.RefusedKinds, kind); s.Allowed {
		fate, most = "allowed", toSkim
	} else if o.Verdict.Verdict == verdict.Overridden {
		fate = "overridden"
	}
	s.Heading = kind + " (" + fate + "): " + Meanings[kind]
	witnesses := keep(o.Witnesses, func(w verdict.Witness) bool { return w.Kind == kind })
	switch {
	case kind == gate.Rename:
		s.Blocks = []Block{o.some(most, renames(o.Details.Renamed))}
		return s
	case kind == gate.Obsolete:
		s.Blocks = []Block{o.some(most, each(o.Details.Obsoleted, func(t verdict.Term) Row { return Row{Remark: named(t)} }))}
		return s
	case kind == gate.Check:
		s.Blocks = o.violations(true, most)
		return s
	case len(witnesses) == 0:
		return s
	case !s.Allowed:
		s.Blocks = o.refused(witnesses)
	case kind == gate.Own || kind == gate.Imports || kind == gate.Reviewed:
		s.Blocks = []Block{o.some(most, o.edits(witnesses))}
	default:
		s.Blocks = []Block{o.some(most, each(witnesses, func(w verdict.Witness) Row { return briefRow(w, w.Edits()) }))}
	}
	if s.Blocks = keep(s.Blocks, func(b Block) bool { return len(b) > 0 }); len(s.Blocks) == 0 {
		s.Blocks = []Block{{remark("the edits shown above")}}
	}
	if last := &s.Blocks[len(s.Blocks)-1]; slices.Contains(o.Details.Unlisted, kind) && (o.full || len((*last)[len(*last)-1].Axioms) > 0 || !s.Allowed) {
		*last = append(*last, remark(`and more; "kbctl diff --semantic" gives the effect of every edit`))
	}
	if kind == gate.Upstream && !s.Allowed {
		s.Blocks = append(s.Blocks, o.foreignTerms())
	}
	return s
}

// renames gives a row to each pair, but one to all the terms that only move from one namespace to another.
func renames(pairs []verdict.Rename) (rows []Row) {
	type move struct{ from, to string }
	moveOf := func(r verdict.Rename) move {
		if local := localName(r.Old); local == localName(r.New) {
			return move{strings.TrimSuffix(r.Old.IRI, local), strings.TrimSuffix(r.New.IRI, local)}
		}
		return move{}
	}
	counts, told := map[move]int{}, map[move]bool{}
	for _, r := range pairs {
		counts[moveOf(r)]++
	}
	for _, r := range pairs {
		if r.New.Label == r.Old.Label {
			r.New.Label = ""
		}
		switch m := moveOf(r); {
		case m == move{}:
			rows = append(rows, remark("%s is now %s", named(r.Old), named(r.New)))
		case counts[m] == 1:
			rows = append(rows, remark("<%s> is now <%s>", r.Old.IRI, r.New.IRI))
		case !told[m]:
			rows, told[m] = append(rows, remark("%d terms move from <%s> to <%s>", counts[m], m.from, m.to)), true
		}
	}
	return rows
}

// edits lists the edits behind some witnesses, but for those that have been shown.
func (o *outliner) edits(witnesses []verdict.Witness) (rows []Row) {
	listed := map[string]bool{}
	for _, w := range witnesses {
		if len(w.Edits()) == 0 {
			rows = append(rows, claim(w))
		}
		for _, edit := range w.Edits() {
			if !o.shown[edit.OWL] && !listed[edit.OWL] {
				rows, listed[edit.OWL] = append(rows, rowOf(edit)), true
			}
		}
	}
	return rows
}

// refused explains each witness that is news. One whose proof differs from an earlier one only
// in the edit gets a row after that. Those that repeat an edit come last, as a list of the edits.
func (o *outliner) refused(witnesses []verdict.Witness) (blocks []Block) {
	var edits Block
	var news []verdict.Witness
	for _, w := range witnesses {
		switch repeats := o.repeatsEdit(w); {
		case w.Kind == gate.Own && (o.shown[w.OWL] || repeats && o.shown[w.Because[0].OWL]):
		case repeats:
			edits = append(edits, editRow(w))
		case o.shown[w.OWL] && w.Kind == gate.Upstream:
			edits = append(edits, briefRow(w, w.Edits()))
		default:
			news = append(news, w)
		}
	}
	for len(news) > 0 {
		if len(blocks) == toRead/2 && !o.full && news[0].Kind != gate.Unsatisfiable {
			blocks = append(blocks, Block{remark("and %d more; --json lists them", len(news))})
			break
		}
		first := news[0]
		var alike Block
		news = slices.DeleteFunc(news[1:], func(w verdict.Witness) bool {
			edit, isAlike := o.differingEdit(w, first)
			if isAlike {
				alike = append(alike, briefRow(w, edit))
			}
			return isAlike
		})
		block := o.explain(first)
		if len(alike) > 0 {
			block = slices.Concat(block, Block{remark("and in the same way")}, o.some(toSkim, alike))
		}
		blocks = append(blocks, block)
	}
	return append(blocks, edits)
}

// differingEdit returns the one edit in which the proof of a witness differs from that of another, if nothing more needs saying of it.
func (o *outliner) differingEdit(w, other verdict.Witness) (edit []verdict.Cause, ok bool) {
	edit = keep(w.Because, func(c verdict.Cause) bool { return !slices.Contains(other.Because, c) })
	return edit, len(edit) == 1 && edit[0].Edit != "" && len(w.Because) > 1 && w.Change == other.Change &&
		w.Kind != gate.Unsatisfiable && w.Kind != gate.Equivalence && (len(o.Details.CuresOf(w)) == 0 || o.isCuredByItsEdit(w))
}

// foreignTerms gives the IRIs that make injections of the edits, since a label does not show whose a term is.
func (o *outliner) foreignTerms() Block {
	const most = 3
	terms := o.Details.Foreign
	rows := each(terms[:min(len(terms), most)], func(t verdict.Term) Row { return remark("%s is <%s>", t.Text, t.IRI) })
	return append(rows, remark("If these terms are the team's after all, the settings own and upstream of the policy should say so."))
}
