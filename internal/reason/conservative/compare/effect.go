package compare

import (
	"context"

	"github.com/kbctl/kbctl/kb"
)

// An Edit is an axiom that only one version states.
type Edit struct {
	Axiom   kb.Term
	Removed bool
	Effect  Effect
}

// An Effect says what an edit does.
type Effect string

// The effects.
const (
	// Alters marks an edit that has a witness, alone or with those that share its hidden names.
	Alters Effect = "alters"
	// Harmless marks one that the other version does not entail, but which says nothing new of the visible names.
	Harmless Effect = "harmless"
	// None marks one that the other version entails.
	None    Effect = "none"
	Unknown Effect = "unknown"
)

func (c *comparison) effects(ctx context.Context, witnesses []Witness) []Edit {
	var blamed kb.Set
	for _, w := range witnesses {
		for _, axiom := range w.Because {
			blamed.Add(axiom)
		}
	}
	var edits []Edit
	for _, s := range c.sides {
		states := map[kb.Term]state{}
		for _, g := range s.groups {
			for _, edit := range g.edits {
				states[edit] = g.state()
			}
		}
		s.from.expect(s.edits)
		for _, axiom := range s.edits {
			stated := s.to.asStated([]kb.Term{axiom})[0]
			if stated == uniqueNames && (s.from.hasUniqueNames || axiom != s.to.distinct[0]) {
				continue
			}
			entailed, err := s.from.entails(ctx, axiom)
			edit := Edit{stated, s.lost, Harmless}
			switch state := states[axiom]; {
			case entailed:
				edit.Effect = None
			case state == refuted || state == open && blamed.Has(stated):
				edit.Effect = Alters
			case state == open || err != nil:
				edit.Effect = Unknown
			}
			edits = append(edits, edit)
		}
	}
	return edits
}
