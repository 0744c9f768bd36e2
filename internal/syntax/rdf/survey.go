package rdf

import (
	"slices"

	"github.com/kbctl/kbctl/kb"
)

// survey finds what the triples of one statement depend on in all the others.
func (d *describer) survey(statements []kb.Term) {
	for _, s := range statements {
		if bare := s.Bare(); bare.Kind() == kb.Declaration {
			d.typed.Add(bare.Arg(0))
		}
	}
	var seen kb.Set
	visit := func(t kb.Term) bool {
		switch kind := t.Kind(); {
		case kind == kb.ClassAssertion && t.Arg(0).Kind() == kb.Class:
			d.imply(t.Arg(0))
		case kind.IsLeaf() && kind != kb.IRI && kind != kb.Text && seen.Add(t):
			d.noteName(t)
		}
		return true
	}
	for _, s := range statements {
		s.Walk(visit)
	}
	if len(statements) > 0 && statements[0].Kind() == kb.Ontology {
		d.ontology = leaf(statements[0].Arg(0))
	} else {
		d.ontology.Label = d.newLabel("ontology")
	}
	for _, s := range statements {
		d.noteClashes(s)
	}
	slices.SortFunc(d.implied, kb.Compare)
}

// imply has a name typed, unless it is declared or built in.
func (d *describer) imply(t kb.Term) {
	if d.typed.Add(t) && (t.Kind() == kb.Variable || builtInRoles(t)&roleOf(t.Kind()) == 0) {
		d.implied = append(d.implied, t)
	}
}

func (d *describer) noteName(t kb.Term) {
	switch kind := t.Kind(); {
	case kind == kb.AnonymousIndividual:
		d.taken[t.Text()] = true
	case kind == kb.Variable:
		d.imply(t)
	case kind.IsEntity():
		d.roles[t.Text()] |= roleOf(kind) | builtInRoles(t)
		// Typing rdfs:Resource or its like as a class would turn bare triples into class assertions.
		if kind != kb.Class || builtInRoles(t) != isReserved {
			d.imply(t)
		}
	}
}

// noteClashes records the triples that the statement may share with another.
func (d *describer) noteClashes(statement kb.Term) {
	bare := statement.Bare()
	if bare != statement {
		d.twinned.Add(bare)
	}
	ambiguous := d.ambiguous(bare) != 0
	if ambiguous {
		d.imply(readAs)
	}
	if ambiguous || d.annotatesOntology(bare) {
		d.claimed[d.tripleKey(bare)] = true
	}
	if isSplit(bare.Kind()) && len(bare.Args()) > 2 {
		d.imply(partOf)
		for _, pair := range pairs(bare) {
			d.twinned.Add(pair)
		}
	}
}
