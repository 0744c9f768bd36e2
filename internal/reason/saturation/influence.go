package saturation

import (
	"encoding/binary"
	"slices"

	"github.com/kbctl/kbctl/kb"
)

// An Influence bounds what adding a class to a description can change, whatever the description.
type Influence struct {
	// Wide says that it can add a successor, or matter to a predecessor or to a check of the model.
	// The rest means nothing then.
	Wide bool
	// Contradicts says that it can make the description empty.
	Contradicts bool
	// derived are the concepts that it can lead to, and partners those that decide whether it does.
	derived  set
	partners []conceptID
}

// Derives reports whether a class can come to be derived.
func (f *Influence) Derives(class Description) bool { return f.Wide || f.derived.has(conceptID(class)) }

// Influences returns the influence of each class.
func (x *Describer) Influences(classes []Description) []*Influence {
	e, exposed := x.engine, x.exposed()
	influences := make([]*Influence, len(classes))
	for i, class := range classes {
		f := &Influence{}
		for queue := []conceptID{conceptID(class)}; len(queue) > 0 && !f.Wide; queue = queue[1:] {
			if id, c := queue[0], &e.concepts[queue[0]]; id == bottom {
				f.Contradicts = true
			} else if id != top && f.derived.add(id) {
				f.Wide = c.target != 0 || c.loops || len(c.existentials) > 0 || id == unverifiable || exposed.Has(c.term)
				queue = append(append(queue, c.told...), c.parts...)
				for _, conjunction := range c.conjunctions {
					queue, f.partners = append(queue, conjunction.whole), append(f.partners, conjunction.other)
				}
			}
		}
		influences[i] = f
	}
	return influences
}

// exposed returns the parts of fillers, and of the expressions that can fail a check without a contradiction being derived.
func (x *Describer) exposed() (exposed kb.Set) {
	e := x.engine
	for i := range e.concepts {
		switch c := &e.concepts[i]; {
		case c.term == 0 || e.isRefuted(c.term):
		case c.check || c.target != 0:
			c.term.Walk(exposed.Add)
		}
	}
	return exposed
}

// Profile returns a function whose values are equal for two descriptions only if the classes that the influences are of,
// none of them wide, derive the same anew for both, and both agree on the tests.
func (x *Describer) Profile(influences []*Influence, tests []Description) func(Description) string {
	var watched []conceptID
	for _, f := range influences {
		watched = append(slices.AppendSeq(watched, f.derived.all), f.partners...)
	}
	for _, test := range tests {
		watched = append(watched, conceptID(test))
	}
	slices.Sort(watched)
	watched = slices.Compact(watched)
	var key []byte
	return func(d Description) string {
		key = key[:0]
		known := &x.node(d).subsumers
		for _, id := range watched {
			if known.has(id) {
				key = binary.AppendUvarint(key, uint64(id))
			}
		}
		return string(key)
	}
}
