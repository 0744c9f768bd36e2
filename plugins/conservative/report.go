package conservative

import (
	"fmt"
	"slices"
	"strings"

	"github.com/kbctl/kbctl/internal/reason/conservative/compare"
	"github.com/kbctl/kbctl/internal/reason/conservative/nnf"
	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins"
	"github.com/kbctl/kbctl/plugins/internal/answer"
)

// A report is a semantic diff.
type report struct {
	*plugins.Request
	*compare.Outcome
}

// mostLines is the length at which a list for people is cut short.
const mostLines = 25

var headlines = map[string]string{
	conservative:    "The change is conservative: existing terms mean what they did.",
	notConservative: "The change alters the meaning of existing terms.",
	plugins.Unknown: "It is not known whether the change alters the meaning of existing terms.",
}

var effects = []struct {
	compare.Effect
	heading string
}{
	{compare.Alters, "Edits that alter existing terms"},
	{compare.Unknown, "Edits whose effect is not known"},
	{compare.Harmless, "Edits that leave existing terms as they are"},
	{onFacts, "Edits to the facts"},
	{compare.None, "Edits with no effect: the other version entails them"},
}

// A style sets out the parts of a report.
type style interface {
	list(heading string, lines []string, more string) string
}

type plainText struct{}

func (plainText) list(heading string, lines []string, more string) string {
	if more != "" {
		lines = append(lines, more)
	}
	return "\n" + heading + "\n  " + strings.Join(lines, "\n  ") + "\n"
}

type markdown struct{}

func (markdown) list(heading string, lines []string, more string) string {
	if more != "" {
		more = "\n" + more + "\n"
	}
	return "\n### " + heading + "\n\n" + fenced(lines) + more
}

// fenced returns a code block that nothing in the lines can end.
func fenced(lines []string) string {
	text, fence := strings.Join(lines, "\n"), "```"
	for strings.Contains(text, fence) {
		fence += "`"
	}
	return fence + "diff\n" + text + "\n" + fence + "\n"
}

func signed(minus bool, text string) string {
	if minus {
		return "- " + text
	}
	return "+ " + text
}

func (r report) write(s style) string {
	text := headlines[verdict(r.Outcome).Answer] + "\n"
	if len(r.Edits) == 0 {
		text = "No logical axiom differs.\n"
	}
	for _, effect := range effects {
		edits := slices.DeleteFunc(slices.Clone(r.Edits), func(e compare.Edit) bool { return e.Effect != effect.Effect })
		text += section(s, effect.heading, edits, func(e compare.Edit) string { return signed(e.Removed, r.Show(e.Axiom)) })
	}
	line := func(i compare.Inference) string { return signed(i.Lost, r.Show(i.Axiom)) }
	return text + section(s, "Inferences gained", r.inferences(false), line) + section(s, "Inferences lost", r.inferences(true), line) +
		section(s, "Terms affected", r.affected(), r.Show)
}

func section[T any](s style, heading string, items []T, line func(T) string) string {
	if len(items) == 0 {
		return ""
	}
	var lines []string
	for _, item := range items[:min(len(items), mostLines)] {
		lines = append(lines, line(item))
	}
	more := ""
	if len(items) > mostLines {
		more = fmt.Sprintf("and %d more; --json lists them all", len(items)-mostLines)
	}
	return s.list(fmt.Sprintf("%s (%d)", heading, len(items)), lines, more)
}

// proofs sets out the witnesses in Markdown. In text, the host does that.
func (r report) proofs() string {
	if len(r.Witnesses) == 0 {
		return ""
	}
	var lines []string
	for _, w := range r.Witnesses {
		lines = append(lines, "", signed(w.Lost, r.Show(w.Axiom)))
		heading := "because"
		for _, axiom := range w.Because {
			note := ""
			if i := slices.IndexFunc(r.Edits, func(e compare.Edit) bool { return e.Axiom == axiom }); i >= 0 {
				note = "  (" + editName(r.Edits[i]) + ")"
			}
			lines, heading = append(lines, fmt.Sprintf("    %-7s %s%s", heading, r.Show(axiom), note)), ""
		}
		if w.Similar > 0 {
			lines = append(lines, fmt.Sprintf("    and %d more like it", w.Similar))
		}
	}
	return markdown{}.list("Witnesses", lines[1:], "")
}

func editName(e compare.Edit) string {
	if e.Removed {
		return "removed"
	}
	return "added"
}

func (r report) inferences(lost bool) []compare.Inference {
	return slices.DeleteFunc(slices.Clone(r.Inferences), func(i compare.Inference) bool { return i.Lost != lost })
}

// affected returns the classes whose superclasses change, and the old terms on the left of the witnesses of the edits.
func (r report) affected() []kb.Term {
	var subjects []kb.Term
	for _, i := range r.Inferences {
		subjects = append(subjects, i.Axiom.Arg(0))
	}
	for _, axiom := range r.Consequences {
		if axiom.Kind() == kb.SubClassOf && axiom.Arg(0) != kb.Thing {
			axiom = axiom.Arg(0)
		}
		subjects = append(subjects, axiom)
	}
	return nnf.Sorted(slices.DeleteFunc(kb.Signature(subjects...), kb.Term.IsBuiltIn))
}

func (r report) fields() map[string]any {
	type edit struct {
		answer.Axiom
		Edit   string         `json:"edit"`
		Effect compare.Effect `json:"effect"`
	}
	edits := []edit{}
	for _, e := range r.Edits {
		edits = append(edits, edit{answer.Show(r.Request, e.Axiom), editName(e), e.Effect})
	}
	inferences := map[bool][]answer.Axiom{false: {}, true: {}}
	for _, i := range r.Inferences {
		inferences[i.Lost] = append(inferences[i.Lost], answer.Show(r.Request, i.Axiom))
	}
	return map[string]any{
		"verdict": verdict(r.Outcome).Answer, "edits": edits,
		"gained": inferences[false], "lost": inferences[true], "affected": show(r.Request, r.affected()...),
	}
}
