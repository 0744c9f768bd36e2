package sparql

import (
	"slices"

	"github.com/kbctl/kbctl/internal/sparql/eval"
	"github.com/kbctl/kbctl/internal/sparql/term"
	"github.com/kbctl/kbctl/internal/syntax/source"
	"github.com/kbctl/kbctl/kb"
)

// isStructure matches the labels of the nodes that the RDF form of statements needs, unlike those of anonymous individuals.
var isStructure = source.Pattern(`^genid(\d+|-[0-9a-f]+-\d+)$`)

// sweep deletes what an update has left without a purpose: the annotations of deleted triples, from which the mapping would
// bring those back, and expressions that nothing uses any more. It returns how many triples lose their annotations so.
func sweep(data *Dataset, before eval.Graph) (lost int) {
	owl := func(name string) eval.ID { return data.ID(term.NewIRI(kb.OWL + name)) }
	parts := eval.Triple{owl("annotatedSource"), owl("annotatedProperty"), owl("annotatedTarget")}
	after, swept := data.Graph(0), map[eval.Triple]bool{}
	has := func(g eval.Graph, t eval.Triple) bool { return len(g.Match(t)) > 0 }
	gone := slices.DeleteFunc(slices.Clone(before.Match(eval.Triple{})), func(t eval.Triple) bool { return has(after, t) })
	remains := func(t eval.Triple) bool { return !swept[t] }
	left := func(node eval.ID) []eval.Triple {
		return slices.DeleteFunc(slices.Clone(after.Match(eval.Triple{0: node})), func(t eval.Triple) bool { return swept[t] })
	}
	remove := func(node eval.ID) bool {
		triples := left(node)
		for _, t := range triples {
			data.Delete(term.Quad{Triple: term.Triple{data.Term(t[0]), data.Term(t[1]), data.Term(t[2])}})
			gone, swept[t] = append(gone, t), true
		}
		return len(triples) > 0
	}
	// annotated reports whether a node annotated a triple, and has not been moved to another.
	annotated := func(node eval.ID, t eval.Triple) bool {
		for i, part := range parts {
			isNew := func(now eval.Triple) bool { return now[2] != t[i] }
			if !has(before, eval.Triple{node, part, t[i]}) || slices.ContainsFunc(after.Match(eval.Triple{node, part}), isNew) {
				return false
			}
		}
		return true
	}
	for i := 0; i < len(gone); i++ {
		t := gone[i]
		if parts[0] != 0 {
			for _, pointer := range before.Match(eval.Triple{0, parts[0], t[0]}) {
				if annotated(pointer[0], t) && remove(pointer[0]) {
					lost++
				}
			}
		}
		for _, node := range [...]eval.ID{t[0], t[2]} {
			if label := data.Term(node); label.Kind == term.Blank && isStructure().MatchString(label.Value) &&
				!slices.ContainsFunc(after.Match(eval.Triple{2: node}), remains) && isExpression(data, left(node)) {
				remove(node)
			}
		}
	}
	return lost
}

// expressionWords are the predicates and types that class expressions, data ranges, lists and the atoms of rules are made of.
var expressionWords = source.Pattern(`^http://www\.w3\.org/(?:.*#(?:first|rest|List|Restriction|Class|Datatype|` +
	`on(?:Property|Properties|Class|DataRange|Datatype)|(?:some|all)ValuesFrom|has(?:Value|Self)|\w*[cC]ardinality|` +
	`(?:union|intersection|complement|datatypeComplement|one|inverse)Of|withRestrictions|langRange|\w+Atom|AtomList|` +
	`argument[12s]|(?:class|property)Predicate|dataRange|builtin)|2001/XMLSchema#\w+)$`)

// isExpression reports whether the triples of a node state nothing by themselves, unlike those of an axiom.
func isExpression(data *Dataset, triples []eval.Triple) bool {
	for i, t := range triples {
		word := data.Term(t[1]).Value
		if word == kb.RDF+"type" {
			word = data.Term(t[2]).Value
		} else if i > 0 && t[1] == triples[i-1][1] { // a second owl:inverseOf is an axiom
			return false
		}
		if !expressionWords().MatchString(word) {
			return false
		}
	}
	return true
}
