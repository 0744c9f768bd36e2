package gate

import (
	"sync"

	"github.com/kbctl/kbctl/internal/verdict"
	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins"
)

// A Wording puts findings into the words of two versions.
type Wording struct {
	host  plugins.Host
	edits func() map[kb.Term]string
}

// NewWording returns a wording. If there is only one version, next is nil.
func NewWording(host plugins.Host, old, next *kb.Base) Wording {
	return Wording{host, sync.OnceValue(func() map[kb.Term]string {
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
		causes[i] = verdict.Cause{Axiom: w.host.Show(axiom), OWL: axiom.String(), Edit: w.edits()[axiom.Bare()], Origin: w.host.Origin(axiom.Bare())}
	}
	return causes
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

func (w Wording) term(name kb.Term) verdict.Term {
	return verdict.Term{Text: w.host.Show(name), IRI: name.Text()}
}
