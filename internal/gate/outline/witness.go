package outline

import (
	"fmt"
	"slices"
	"strings"

	"github.com/kbctl/kbctl/internal/gate"
	"github.com/kbctl/kbctl/internal/syntax/source"
	"github.com/kbctl/kbctl/internal/verdict"
)

// Witness explains one witness of a verdict.
func Witness(v verdict.Verdict, w verdict.Witness) Block {
	o := outliner{Verdict: v}
	if o.repeatsEdit(w) {
		return Block{editRow(w)}
	}
	return o.explain(w)
}

// explain gives a witness with its proof, what comes with it, and its cures.
func (o *outliner) explain(w verdict.Witness) Block {
	if w.Kind == gate.Upstream && len(w.Because) == 1 && w.Because[0].OWL == w.OWL {
		return append(Block{editRow(w)}, o.cures(w)...)
	}
	rows := Block{claim(w)}
	if len(w.Because) > 0 {
		rows = append(rows, Row{Label: "because", Axioms: w.Because})
	}
	switch classes := o.listClasses(w); {
	case w.Similar == 0:
	case w.Kind == gate.Unsatisfiable && classes != "":
		rows = append(rows, remark("also unsatisfiable, for want of it: %s", classes))
	case w.Kind == gate.Equivalence && classes != "":
		rows = append(rows, remark("and equivalent to these: %s", classes))
	default:
		rows = append(rows, remark("and %d more like it", w.Similar))
	}
	if slices.Contains(o.Details.Restated, w.OWL) {
		rows = append(rows, remark("this held before too, but the upstream files no longer give it, and now the team's own do"))
	}
	return append(rows, o.cures(w)...)
}

func claim(w verdict.Witness) Row {
	return Row{Label: w.Change, Axioms: []verdict.Cause{{Axiom: w.Axiom, OWL: w.OWL}}}
}

func (o *outliner) listClasses(w verdict.Witness) string {
	names := each(o.Details.FurtherClasses[w.OWL], func(t verdict.Term) string { return t.Text })
	if !o.full {
		names = names[:min(len(names), toSkim)]
	}
	if rest := w.Similar - len(names); rest > 0 && len(names) > 0 {
		return fmt.Sprintf("%s and %d more", strings.Join(names, ", "), rest)
	}
	return strings.Join(names, ", ")
}

func (o *outliner) cures(w verdict.Witness) (rows []Row) {
	if o.isCuredByItsEdit(w) {
		return []Row{remark("to cure it, drop the added axiom")}
	}
	label := "to cure it, drop"
	for _, cure := range o.Details.CuresOf(w) {
		for _, axiom := range cure.Remove {
			axiom.Edit = ""
			rows, label = append(rows, Row{Label: fmt.Sprintf("%16s", label), Axioms: []verdict.Cause{axiom}}), "and"
		}
		label = "or drop"
	}
	return rows
}

func (o *outliner) isCuredByItsEdit(w verdict.Witness) bool {
	cures := o.Details.CuresOf(w)
	return len(cures) == 1 && len(cures[0].Remove) == 1 && slices.Equal(cures[0].Remove, w.Edits())
}

var iri = source.Pattern(`<[^>]*>`)

// repeatsEdit reports whether a witness tells nothing that the editor cannot read off one edit.
// An injection does tell something if it picks out the part of the edit that is about upstream terms.
func (o *outliner) repeatsEdit(w verdict.Witness) bool {
	if len(w.Because) != 1 || w.Because[0].Edit == "" || len(o.Details.CuresOf(w)) > 0 && !o.isCuredByItsEdit(w) {
		return false
	}
	isLeftOut := func(name string) bool { return !strings.Contains(w.OWL, name) }
	switch w.Kind {
	case gate.Unsatisfiable, gate.Equivalence, gate.Check, gate.Repair:
		return false
	case gate.Upstream:
		return !slices.ContainsFunc(iri().FindAllString(w.Because[0].OWL, -1), isLeftOut)
	}
	return Meanings[w.Kind] != ""
}

// editRow gives a witness that repeats an edit as that edit.
func editRow(w verdict.Witness) Row {
	row := rowOf(w.Because[0])
	if w.Similar > 0 {
		row.Remark = "with " + count(w.Similar, "further consequence")
	}
	return row
}

func rowOf(edit verdict.Cause) Row { return Row{Label: "edit", Axioms: []verdict.Cause{edit}} }

// briefRow gives a witness with the place of the first of some edits.
func briefRow(w verdict.Witness, edits []verdict.Cause) Row {
	row := claim(w)
	if len(edits) > 0 && edits[0].Origin != "" {
		row.Remark = fmt.Sprintf("from an axiom %s, %s", edits[0].Edit, edits[0].Origin)
	}
	return row
}
