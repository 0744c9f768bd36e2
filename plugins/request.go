package plugins

import "github.com/kbctl/kbctl/kb"

// A Request is a question about one version of a knowledge base.
type Request struct {
	// Base holds at least the boxes that the task asked for.
	Base *kb.Base
	// Values has an entry for each parameter that was given or has a default.
	Values map[string]Value
	// Host, if not nil, lets the answer speak the user's language.
	Host Host
}

// A Value is an argument as the host read it.
type Value struct {
	// Text is the value as the user typed it.
	Text   string
	Number int
	Terms  []kb.Term
	Base   *kb.Base
}

// Host is what a plugin may ask of the program that runs it. Its methods may be slow the first time,
// so call them for what will be shown only.
type Host interface {
	// Show returns a term in the .kb language, with labels for names.
	Show(term kb.Term) string
	// Origin says where a bare axiom comes from, as "zoo.kb:31" or "revision 12, editor"; "" if that is not known.
	Origin(axiom kb.Term) string
	// Progress reports a stage of long work; total is zero if it is not known.
	Progress(stage string, done, total int)
}

// Has reports whether the named parameter has a value; for a switch, whether it is on.
func (r *Request) Has(name string) bool {
	_, ok := r.Values[name]
	return ok
}

// Term returns the term given for the named parameter, or zero.
func (r *Request) Term(name string) kb.Term {
	if terms := r.Values[name].Terms; len(terms) > 0 {
		return terms[0]
	}
	return 0
}

// Show is [Host.Show], or functional syntax where there is no host.
func (r *Request) Show(term kb.Term) string {
	if r.Host == nil {
		return term.String()
	}
	return r.Host.Show(term)
}

// Origin is [Host.Origin], or "" where there is no host.
func (r *Request) Origin(axiom kb.Term) string {
	if r.Host == nil {
		return ""
	}
	return r.Host.Origin(axiom)
}

// Progress is [Host.Progress], or nothing where there is no host.
func (r *Request) Progress(stage string, done, total int) {
	if r.Host != nil {
		r.Host.Progress(stage, done, total)
	}
}
