package gate

import (
	"github.com/kbctl/kbctl/internal/syntax/fuzzyowl"
	"github.com/kbctl/kbctl/kb"
)

// Fuzzy OWL 2 keeps a part of its meaning in annotations. Other ontologies must not pay for loading those.

// loadWithLabels returns at least the given boxes, and also the annotations if they may bear on the logical ones.
func (v Version) loadWithLabels(boxes kb.Box) (*kb.Base, error) {
	if boxes&kb.LogicalBoxes == 0 {
		return v.Load(boxes)
	}
	base, err := v.Load(boxes | kb.HeaderBox)
	if err != nil || !fuzzyowl.MayBeIn(base) {
		return base, err
	}
	return v.Load(boxes | kb.HeaderBox | kb.AnnotationBox)
}

// touchedWithLabels returns the boxes that the change touches, with the fuzzy box if it may have edited a label.
func (p *Proposal) touchedWithLabels() (kb.Box, error) {
	boxes := p.Touched & (kb.HeaderBox | kb.AnnotationBox)
	if boxes == 0 {
		return p.Touched, nil
	}
	base, err := p.New.Load(boxes)
	if err != nil || !fuzzyowl.In(base) {
		return p.Touched, err
	}
	return p.Touched | kb.FuzzyBox, nil
}
