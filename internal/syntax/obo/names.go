package obo

import (
	"slices"
	"strings"

	"github.com/kbctl/kbctl/internal/syntax/source"
	"github.com/kbctl/kbctl/kb"
)

// names holds what a whole file says about the meaning of its IDs.
type names struct {
	ontology string // the ID under which unprefixed IDs live
	idspaces source.Prefixes
	typedefs map[string]*typedef // by ID
	metadata map[string]bool     // the IRIs of the relations that are annotation properties
}

// A typedef is what must be known of a relation before the clauses that use it can be read.
type typedef struct {
	xrefs                []string
	metadata, classLevel bool
}

func newNames() *names {
	return &names{ontology: "TEMP", idspaces: source.Prefixes{}, typedefs: map[string]*typedef{}, metadata: map[string]bool{}}
}

// expand returns the ID that an unprefixed relation is shorthand for: its last xref to RO or BFO,
// or else its first xref. Any other ID stands for itself.
func (n *names) expand(id string) string {
	def := n.typedefs[id]
	if def == nil || strings.Contains(id, ":") {
		return id
	}
	expanded := id
	for _, x := range def.xrefs {
		if x != id && (expanded == id || strings.HasPrefix(x, "RO") || strings.HasPrefix(x, "BFO")) {
			expanded = x
		}
	}
	return expanded
}

// relation returns the ID by which a relation goes in OWL. With or without a prefix, it is the same
// as the first relation of RO or BFO that it has as an xref.
func (n *names) relation(id string) string {
	if def := n.typedefs[id]; def != nil {
		if i := slices.IndexFunc(def.xrefs, isCoreRelation); i >= 0 {
			return def.xrefs[i]
		}
	}
	return id
}

func isCoreRelation(id string) bool {
	return strings.HasPrefix(id, "RO:") || strings.HasPrefix(id, "BFO:")
}

var builtInPrefixes = source.Prefixes{"owl": kb.OWL, "rdf": kb.RDF, "rdfs": kb.RDFS, "xsd": kb.XSD}

// appendIRI appends the IRI that an ID stands for.
func (n *names) appendIRI(b []byte, id string) []byte {
	prefix, local, ok := strings.Cut(id, ":")
	if !ok {
		id = n.expand(id)
		if prefix, local, ok = strings.Cut(id, ":"); !ok {
			return appendEncoded(append(append(append(b, purl...), n.ontology...), '#'), id)
		}
	}
	if isScheme(prefix) || strings.HasPrefix(local, "//") {
		return append(b, id...)
	}
	if namespace, ok := n.idspaces[prefix]; ok {
		return append(append(b, namespace...), local...)
	}
	if prefix != "" && prefix[0] >= 'o' && builtInPrefixes[prefix] != "" {
		return append(append(b, builtInPrefixes[prefix]...), local...)
	}
	b = append(append(b, purl...), prefix...)
	if strings.Contains(local, "_") {
		b = append(b, '#')
	}
	return appendEncoded(append(b, '_'), local)
}

func (n *names) iri(id string) string { return string(n.appendIRI(nil, id)) }

// isScheme reports whether every reader takes an ID with this prefix for an IRI.
func isScheme(prefix string) bool {
	return prefix == "http" || prefix == "https" || prefix == "ftp" || prefix == "urn"
}

var unreserved = setOf("ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789.-_*")

// appendEncoded percent-encodes a local ID. Letters beyond ASCII stay, as they may in an IRI.
func appendEncoded(b []byte, local string) []byte {
	const hex = "0123456789ABCDEF"
	for i := range len(local) {
		if c := local[i]; unreserved[c] || c >= 0x80 {
			b = append(b, c)
		} else {
			b = append(b, '%', hex[c>>4], hex[c&15])
		}
	}
	return b
}

// id returns the shortest ID that all readers take for the IRI, or "" if there is none.
// It uses no idspace, since older readers ignore them.
func (n *names) id(iri string) string {
	if rest, ok := strings.CutPrefix(iri, purl); ok {
		id, unprefixed := strings.CutPrefix(rest, n.ontology+"#")
		if !unprefixed {
			id = strings.Replace(strings.Replace(rest, "#_", "_", 1), "_", ":", 1)
		}
		if prefix, local, _ := strings.Cut(id, ":"); prefix != "" && unreserved.hasAll(prefix) && unreserved.hasAll(local) && n.stands(id, iri) {
			return id
		}
	}
	if scheme, _, ok := strings.Cut(iri, ":"); ok && isScheme(scheme) && isWord(iri) {
		return iri
	}
	return ""
}

func (n *names) stands(id, iri string) bool {
	var room [128]byte
	return string(n.appendIRI(room[:0], id)) == iri
}

// isWord reports whether s can be written where an ID is expected, without escapes.
func isWord(s string) bool { return s != "" && !strings.ContainsAny(s, " \u00a0\t\n\r!{}[]\"\\") }

// ontologyName returns the statement that the header's ontology and data-version stand for.
func ontologyName(id, version string) kb.Term {
	iri := id
	if !strings.Contains(id, ":") {
		iri = purl + id + ".owl"
	}
	if version == "" {
		return kb.New(kb.Ontology, kb.Leaf(kb.IRI, iri))
	}
	return kb.New(kb.Ontology, kb.Leaf(kb.IRI, iri), kb.Leaf(kb.IRI, purl+id+"/"+version+"/"+id+".owl"))
}
