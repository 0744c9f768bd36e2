package defaults

import (
	"slices"

	"github.com/kbctl/kbctl/internal/reason/module"
	"github.com/kbctl/kbctl/kb"
)

// modules finds the axioms that can say something of some names.
type modules struct {
	facts, names []kb.Term
	schema       *module.Index
}

func newModules(axioms []kb.Term) modules {
	var facts, schema []kb.Term
	for _, axiom := range axioms {
		if axiom.Box() == kb.ABox {
			facts = append(facts, axiom)
		} else {
			schema = append(schema, axiom)
		}
	}
	return modules{facts, kb.Signature(facts...), module.NewIndex(schema)}
}

// upward returns the facts, and the ⊥-module of the other axioms for the names in them and in the terms.
func (m modules) upward(terms []kb.Term) []kb.Term {
	return slices.Concat(m.facts, m.schema.Bottom(append(kb.Signature(terms...), m.names...)))
}
