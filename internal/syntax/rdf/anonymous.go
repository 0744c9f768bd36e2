package rdf

import (
	"fmt"
	"slices"
	"strings"

	"github.com/kbctl/kbctl/internal/syntax/source"
	"github.com/kbctl/kbctl/kb"
)

// anonymous returns the individual that a blank node is.
func (m *mapper) anonymous(n Node) kb.Term {
	if m.labels == nil {
		m.labels = make([]string, len(m.names))
		for label, n := range m.labelled {
			m.labels[n] = readLabel(label)
		}
	}
	if m.labels[n] == "" {
		m.labelByContent()
	}
	m.mentioned = append(m.mentioned, n)
	return kb.Leaf(kb.AnonymousIndividual, m.labels[n])
}

// generated matches the labels that the OWL API, Raptor, rdflib and RDF4J make up anew at each save. Writers
// add "_" to such a label of a knowledge base, to have it kept.
var generated = source.Pattern(`^(?:genid[0-9]+|N[0-9a-f]{32}|node[0-9a-z]{9}x[0-9]+)_*$`)

// readLabel returns the label that one in a file stands for, or "" if it says nothing.
func readLabel(label string) string {
	if !generated().MatchString(label) {
		return Label(label)
	}
	if kept, ok := strings.CutSuffix(label, "_"); ok {
		return kept
	}
	return ""
}

func writtenLabel(label string) string {
	if generated().MatchString(label) {
		return label + "_"
	}
	return label
}

// Label returns a label of an anonymous individual that every format can write: the given one if it
// will do, and otherwise one with the offending characters spelled out.
func Label(label string) string {
	if source.IsLocalName(label) {
		return label
	}
	var b strings.Builder
	b.WriteByte('_')
	for _, r := range label {
		if r != '_' && source.IsLocalName(string(r)) {
			b.WriteRune(r)
		} else {
			fmt.Fprintf(&b, "_%X_", r)
		}
	}
	return b.String()
}

// labelByContent labels the blank nodes that have no label by what is said of them and where they
// stand, so that neither the order of a file nor its format matters. That is exact where they
// form trees; elsewhere the labels may depend on the order, but still differ. Twins are numbered.
func (m *mapper) labelByContent() {
	digests := make([]uint64, len(m.names))
	for n, name := range m.names {
		digests[n] = digest(name.Text()) + mix(digest(m.labels[n]))
	}
	of := func(n Node) uint64 {
		if n.isLiteral() {
			text, datatype, language := n.literal().Literal()
			return mix(mix(digest(text))+digest(datatype.Text())) + digest(language)
		}
		return digests[n]
	}
	unlabelled, parents := m.parentsFirst()
	var edges []uint64
	for _, n := range slices.Backward(unlabelled) {
		edges = edges[:0]
		for _, i := range m.bySubject[m.starts[2*n]:m.starts[2*n+2]] {
			edges = append(edges, mix(of(m.triples[i].p))+of(m.triples[i].o))
		}
		slices.Sort(edges)
		for _, edge := range slices.Compact(edges) {
			digests[n] = mix(digests[n] + edge)
		}
	}
	twins := map[uint64]uint64{}
	for _, n := range unlabelled {
		place := mix(mix(of(parents[n].s))+of(parents[n].p)) + digests[n]
		for taken := true; taken; _, taken = m.labelled[m.labels[n]] {
			twins[place]++
			digests[n] = mix(mix(place) + twins[place])
			m.labels[n] = fmt.Sprintf("b%016x", digests[n])
		}
	}
}

// parentsFirst lists the blank nodes without a label, each after the one that first mentions it unless they
// form a cycle. It also returns the triple of each such mention.
func (m *mapper) parentsFirst() (unlabelled []Node, parents []triple) {
	parents = make([]triple, len(m.names))
	for _, t := range m.triples {
		if m.isBlank(t.o) && parents[t.o].s == none {
			parents[t.o] = t
		}
	}
	listed := make([]bool, len(m.names))
	for n := vocabularySize; int(n) < len(m.names); n++ {
		start := len(unlabelled)
		for up := n; m.isBlank(up) && m.labels[up] == "" && !listed[up]; up = parents[up].s {
			unlabelled, listed[up] = append(unlabelled, up), true
		}
		slices.Reverse(unlabelled[start:])
	}
	return unlabelled, parents
}

// digest is FNV-1a. Labels are stored, so it and mix must never change.
func digest(text string) uint64 {
	h := uint64(14695981039346656037)
	for i := range len(text) {
		h = (h ^ uint64(text[i])) * 1099511628211
	}
	return h
}

// mix is the last step of SplitMix64, a bijection that spreads every bit.
func mix(h uint64) uint64 {
	h = (h ^ h>>30) * 0xbf58476d1ce4e5b9
	h = (h ^ h>>27) * 0x94d049bb133111eb
	return h ^ h>>31
}
