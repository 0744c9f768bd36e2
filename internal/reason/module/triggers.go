package module

import "github.com/kbctl/kbctl/kb"

// Triggers returns names such that a bare axiom is in no ⊥-module whose signature has none of them.
// It returns nil if there are no such names, and the axiom may be in every module.
func Triggers(axiom kb.Term) []kb.Term {
	test := locality{outside: empty, relied: []kb.Term{}}
	if !test.isLocal(axiom) {
		return nil
	}
	return test.relied
}
