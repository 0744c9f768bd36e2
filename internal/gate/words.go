package gate

import (
	"maps"
	"slices"
	"sync"

	"github.com/kbctl/kbctl/internal/verdict"
	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins"
)

// A Wording puts findings into the words of two versions.
type Wording struct {
	host  plugins.Host
	edits func() map[kb.Term]string
	// formerly gives the old name of each term that is renamed.
	formerly renaming
}

// NewWording returns a wording. If there is only one version, next is nil.
func NewWording(host plugins.Host, old, next *kb.Base) Wording {
	return Wording{host: host, edits: sync.OnceValue(func() map[kb.Term]string {
		if next == nil {
			return nil
		}
		// Bare axioms are compared, since one whose annotations changed was neither added nor removed.
		const boxes = kb.LogicalBoxes | kb.DefaultBox | kb.FuzzyBox | kb.ActionBox | kb.AgentBox
		change := kb.NewBase(old.Axioms(boxes)...).Diff(kb.NewBase(next.Axioms(boxes)...))
		edits := map[kb.Term]string{}
		for _, axiom := range change.Added {
			edits[axiom] = "added"
		}
		for _, axiom := range change.Removed {
			edits[axiom] = "removed"
		}
		return edits
	})}
}

// Witness returns a witness with the origin of each of its causes.
func (w Wording) Witness(witness plugins.Witness) verdict.Witness {
	shown := verdict.Witness{
		Change: "gained", Axiom: w.host.Show(witness.Axiom), OWL: witness.Axiom.String(), Because: w.causes(witness.Because), Similar: witness.Similar,
	}
	if witness.Lost {
		shown.Change = "lost"
	}
	return shown
}

func (w Wording) causes(axioms []kb.Term) []verdict.Cause {
	causes := make([]verdict.Cause, len(axioms))
	for i, axiom := range axioms {
		edit, stated := w.edit(axiom.Bare())
		causes[i] = verdict.Cause{Axiom: w.host.Show(axiom), OWL: axiom.String(), Edit: edit, Origin: w.host.Origin(stated)}
	}
	return causes
}

// edit says what the change does with an axiom, beyond renaming its terms, and returns the axiom as a version states it.
func (w Wording) edit(axiom kb.Term) (edit string, stated kb.Term) {
	edit, former := w.edits()[axiom], w.formerly.apply(axiom)
	switch {
	case former == axiom || w.edits()[former] != "removed":
		return edit, axiom
	case edit == "added":
		return "", axiom
	}
	return "removed", former
}

// Doubts returns axioms in doubt. Only the first few are given an origin, which may take a query each.
func (w Wording) Doubts(axioms []kb.Term) []verdict.Cause {
	causes := make([]verdict.Cause, len(axioms))
	for i, axiom := range axioms {
		if causes[i] = (verdict.Cause{Axiom: w.host.Show(axiom), OWL: axiom.String()}); i < mostListed {
			causes[i].Origin = w.host.Origin(axiom.Bare())
		}
	}
	return causes
}

// namer returns a function that gives a term with its label in the new version, or else in the old.
// A label is an aid to reading, so a failure to load them is no error.
func (j *judgement) namer(names []kb.Term) func(name kb.Term) verdict.Term {
	labels := map[string]string{}
	for _, name := range names {
		labels[name.Text()] = ""
	}
	for _, v := range []Version{j.New, j.Old} {
		if !slices.Contains(slices.Collect(maps.Values(labels)), "") {
			break
		}
		base, err := v.Load(kb.LabelBox)
		if err != nil {
			continue
		}
		found := map[string]string{}
		for _, axiom := range base.Axioms(kb.LabelBox) {
			iri, value := axiom.Arg(1).Text(), axiom.Arg(2)
			if label, wanted := labels[iri]; wanted && label == "" && value.Kind() == kb.Literal {
				if text := value.Arg(0).Text(); found[iri] == "" || text < found[iri] { // of several, always the same
					found[iri] = text
				}
			}
		}
		maps.Copy(labels, found)
	}
	return func(name kb.Term) verdict.Term {
		return verdict.Term{Text: j.Host.Show(name), IRI: name.Text(), Label: labels[name.Text()]}
	}
}
