package theory

import (
	"slices"

	"github.com/kbctl/kbctl/internal/reason/module"
	"github.com/kbctl/kbctl/kb"
)

// Modules finds the axioms that can say something of some names.
type Modules struct {
	facts, names []kb.Term
	schema       *module.Index
}

// NewModules indexes bare logical axioms.
func NewModules(axioms []kb.Term) Modules {
	var facts, schema []kb.Term
	for _, axiom := range axioms {
		if axiom.Box() == kb.ABox {
			facts = append(facts, axiom)
		} else {
			schema = append(schema, axiom)
		}
	}
	return Modules{facts, kb.Signature(facts...), module.NewIndex(schema)}
}

// Upward returns the facts, and the ⊥-module of the other axioms for the names in them and in the terms.
func (m Modules) Upward(terms []kb.Term) []kb.Term {
	return slices.Concat(m.facts, m.schema.Bottom(append(kb.Signature(terms...), m.names...)))
}
