// Package kb is the model: immutable, interned terms, named as the OWL 2 structural specification names them.
//
// Everything from an IRI to an annotated axiom is a [Term]: four bytes that stand for a [Kind] and either
// some text or some operands. Equal structures are the same Term, whichever file or revision they came
// from, so terms compare with == and serve as map keys. A [Base] is a set of the terms that are statements,
// each of which belongs to one [Box].
//
// Terms are interned for the whole process and never freed. Everything here is safe for concurrent use.
package kb
