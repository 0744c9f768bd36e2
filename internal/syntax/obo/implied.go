package obo

import "github.com/kbctl/kbctl/kb"

// ImpliedByUse returns what the mapping says of an annotation property in any file that uses it.
func ImpliedByUse(property kb.Term) []kb.Term {
	statements := []kb.Term{kb.New(kb.Declaration, property)}
	if t := tagsByProperty[property]; t != nil && t.label != "" {
		statements = append(statements, assertion(kb.Label, kb.Leaf(kb.IRI, property.Text()), text(t.label)))
	}
	return statements
}
