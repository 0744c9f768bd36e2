package obo

import (
	"slices"
	"strings"

	"github.com/kbctl/kbctl/internal/syntax/source"
	"github.com/kbctl/kbctl/kb"
)

// names holds what a whole file says about the meaning of its IDs.
type names struct {
	textReplacements bool              // replaced_by has text, as the first release stored it and some ontologies have it
	ontology         string            // the ID in the header
	unprefixed       string            // the namespace of IDs without a prefix
	imported         map[string]string // the IRIs of those among them that imports define
	idspaces         source.Prefixes
	typedefs         map[string]*typedef // by ID
	metadata         map[string]bool     // the IRIs of the relations that are annotation properties
}

// A typedef is what must be known of a relation before the clauses that use it can be read.
type typedef struct {
	xrefs                []string
	metadata, classLevel bool
}

func newNames() *names {
	return &names{
		ontology: "TEMP", unprefixed: namespaceOf("TEMP"), imported: map[string]string{},
		idspaces: source.Prefixes{}, typedefs: map[string]*typedef{}, metadata: map[string]bool{},
	}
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
		if iri := n.imported[id]; iri != "" {
			return append(b, iri...)
		}
		id = n.expand(id)
		if prefix, local, ok = strings.Cut(id, ":"); !ok {
			return appendEncoded(append(b, n.unprefixed...), id)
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
		id, unprefixed := strings.CutPrefix(iri, n.unprefixed)
		if !unprefixed || strings.Contains(n.ontology, ":") { // readers differ on the namespace under an IRI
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
	before, after := aroundVersion(id)
	return kb.New(kb.Ontology, kb.Leaf(kb.IRI, iri), kb.Leaf(kb.IRI, before+version+after))
}

// aroundVersion returns what stands before and after the data-version in the version IRI.
func aroundVersion(id string) (before, after string) {
	if !strings.Contains(id, ":") {
		return purl + id + "/", "/" + id + ".owl"
	}
	id = strings.TrimRight(id, "#/")
	return strings.TrimSuffix(id, ".owl") + "/", "/" + id[strings.LastIndexAny(id, "/:")+1:]
}

// namespaceOf returns where the unprefixed IDs of an ontology live.
func namespaceOf(id string) string {
	switch {
	case !strings.Contains(id, ":"):
		return purl + id + "#"
	case strings.HasSuffix(id, "#") || strings.HasSuffix(id, "/"):
		return id
	}
	return id + "#"
}
