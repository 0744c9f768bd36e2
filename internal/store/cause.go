package store

import (
	"github.com/kbctl/kbctl/internal/syntax/ofn"
	"github.com/kbctl/kbctl/kb"
)

func (r *Revision) setCause(cause kb.Term) {
	if cause == 0 {
		return
	}
	if r.Cause = string(storedForm(nil, cause)); cause.Kind() == kb.Call {
		r.Action = cause.Arg(0).Text()
		for _, argument := range cause.Args()[1:] {
			if argument.Kind() == kb.Literal {
				r.Arguments = append(r.Arguments, string(storedForm(nil, argument)))
			} else {
				r.Arguments = append(r.Arguments, argument.Text())
			}
		}
	}
}

// Caused returns what made an action revision, or zero. One from before schema 6 knows its cause only if that is a call.
func (r Revision) Caused() (kb.Term, error) {
	switch {
	case r.Cause != "":
		return ofn.ParseTerm(unescapeNUL.Replace(r.Cause))
	case r.Action == "":
		return 0, nil
	}
	operands := []kb.Term{kb.Leaf(kb.Text, r.Action)}
	for _, iri := range r.Arguments {
		operands = append(operands, kb.Leaf(kb.NamedIndividual, iri))
	}
	return kb.Make(kb.Call, operands...)
}
