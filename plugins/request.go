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

	// NewIRI is for a task that edits, and nil unless the branch mints identifiers. It returns an IRI that stands
	// for a new term with that label, and that the host replaces with the term's identifier.
	NewIRI func(label string) string
	// Editable, if not nil, reports whether an edit may change the import with this IRI, because it is the team's own.
	Editable func(importIRI string) bool
}

// A Value is an argument as the host read it.
type Value struct {
	// Text is the value as the user typed it, and Texts has each of a repeated parameter's.
	Text   string
	Texts  []string
	Number int
	Terms  []kb.Term
	Base   *kb.Base
	Files  []File
}

// A File is one that the host has read for a task.
type File struct {
	// Name is what messages call it.
	Name string
	// Data is unpacked if the file is gzipped, and must not be changed. Encoding is the one that the user named, if any.
	Data     []byte
	Encoding string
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
