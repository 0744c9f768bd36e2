package obographs

import (
	"cmp"
	"slices"
	"strings"

	"github.com/kbctl/kbctl/internal/syntax/iri"
	"github.com/kbctl/kbctl/internal/syntax/source"
	"github.com/kbctl/kbctl/kb"
)

// Recognizes reports whether JSON is OBO Graphs: a list of graphs, or a lone graph. Either may have an "@context".
func Recognizes(text string) (found bool) {
	var fault error // what comes before it decides
	defer source.Recover(&fault)
	s := scanner{file: &source.File{Text: text}}
	s.object(func(key string) {
		if found = key == "graphs" || key == "nodes" || key == "edges"; found || key == "@graph" || key == "@id" {
			s.file.Fail(0, "the rest does not matter")
		}
		s.skip()
	})
	return false
}

type reader struct {
	scanner
	*source.Document
	prefixes  source.Prefixes
	allowance *iri.Allowance
	warned    map[string]bool
	graphs    int

	// What these mean depends on nodes that may come later.
	kinds      kinds
	edges      []placedEdge
	properties []placed // those whose nodes do not say of which kind they are
	annotating kb.Set   // the IRIs that are used as annotation properties
}

// A placed term has the offset where it stands.
type placed struct {
	kb.Term
	at int
}

// Read reads a document. Its first graph is the ontology, to which the nodes and axioms of any others are added.
func Read(file *source.File) (_ *source.Document, err error) {
	defer source.Recover(&err)
	r := &reader{
		scanner: scanner{file: file}, Document: &source.Document{File: file}, prefixes: source.StandardPrefixes(),
		allowance: iri.NewAllowance(file), warned: map[string]bool{}, kinds: kinds{},
	}
	r.prefixes["obo"], r.prefixes["oboInOwl"] = purl, oboInOwl
	if strings.Contains(file.Text, `"@context"`) {
		r.surveyContexts()
		r.at = 0
	}
	r.graph(true)
	if r.here() < len(file.Text) {
		r.expected("the end of the file")
	}
	if r.graphs == 0 {
		file.Fail(0, `this JSON is no OBO Graphs document: it has no "graphs" with a graph in them`)
	}
	r.resolve()
	return r.Document, nil
}

// surveyContexts finds the prefixes of the document and its graphs, since they may follow their use.
func (r *reader) surveyContexts() {
	r.object(func(key string) {
		switch {
		case key == "graphs":
			r.array(r.surveyContexts)
		case key == "@context" && r.peek() == '{':
			r.object(func(name string) {
				if r.peek() != '"' {
					r.skip()
				} else if namespace := r.text(); isIRI(namespace) {
					r.prefixes[name] = namespace
				}
			})
		case key == "@context":
			r.Warnf(r.here(), `only an "@context" that is an object in the file is read`)
			r.skip()
		default:
			r.skip()
		}
	})
}

// warnOnce gives a warning unless it has been given.
func (r *reader) warnOnce(at int, warning string) {
	if !r.warned[warning] {
		r.warned[warning] = true
		r.Warnf(at, "%s", warning)
	}
}

func (r *reader) unknown(key, in string) {
	r.warnOnce(r.here(), "OBO Graphs has no "+source.Excerpt(key)+" in "+in+", so each is left out")
	r.skip()
}

// need fails unless the object at an offset had a member.
func (r *reader) need(has bool, at int, what, key string) {
	if !has {
		r.file.Fail(at, "this %s has no %q", what, key)
	}
}

// id reads an ID, and returns the IRI that it stands for.
func (r *reader) id() string { return r.expand(r.here(), r.text()) }

func (r *reader) expand(at int, id string) string {
	prefix, local, isPrefixed := strings.Cut(id, ":")
	switch namespace := r.prefixes[prefix]; {
	case id == "":
		r.file.Fail(at, "an ID cannot be empty")
	case isIRI(id):
		return id
	case prefix == "_":
		r.warnOnce(at, "blank nodes are given names that start with "+blankNodes)
		return blankNodes + local
	case namespace != "":
		r.allowance.Use(at, namespace)
		return namespace + local
	case isPrefixed:
		return purl + prefix + "_" + local
	}
	r.warnOnce(at, "IDs without a prefix are taken to be in "+purl)
	return purl + id
}

const blankNodes = "urn:kbctl:blank:"

func (r *reader) name(kind kb.Kind) kb.Term { return kb.Leaf(kind, r.id()) }

func (r *reader) names(kind kb.Kind) (names []kb.Term) {
	r.array(func() { names = append(names, r.name(kind)) })
	return names
}

// graph reads a graph or, at the top, a document of graphs.
func (r *reader) graph(isTop bool) {
	at, hasGraphs, hasContent := r.here(), false, !isTop
	var id string
	var header meta
	lists := map[string]func(){
		"nodes": r.node, "edges": r.edge, "equivalentNodesSets": r.equivalence, "logicalDefinitionAxioms": r.logicalDefinition,
		"domainRangeAxioms": r.domainAndRange, "propertyChainAxioms": r.chain,
	}
	r.object(func(key string) {
		switch {
		case key == "graphs" && isTop:
			hasGraphs = true
			r.array(func() { r.graph(false) })
		case key == "@context":
			r.skip()
		case key == "id":
			if text := r.text(); text != "" {
				id = r.expand(at, text)
			}
		case key == "lbl":
			r.note(&header, kb.Label)
		case key == "meta":
			r.meta(&header, true)
		case lists[key] != nil:
			hasContent = true
			r.array(lists[key])
		default:
			r.unknown(key, "a graph")
		}
	})
	if hasContent {
		r.graphs++
	}
	if r.graphs > 1 && !hasGraphs {
		r.warnOnce(at, "the graphs after the first are merged into it, without their IDs and their own annotations")
		return
	}
	for _, a := range header.annotations {
		r.Add(a.Term, a.at)
	}
	switch name := kb.Leaf(kb.IRI, id); {
	case id == "" && header.version == "":
	case id == "" || hasGraphs:
		r.Warnf(at, "an ID or version that is not that of a named graph is left out")
	case isIRI(header.version):
		r.Add(kb.New(kb.Ontology, name, kb.Leaf(kb.IRI, header.version)), at)
	case header.version != "":
		r.Add(kb.New(kb.Annotation, annotationProperty(kb.OWL+"versionInfo"), kb.StringLiteral(header.version, "")), at)
		fallthrough
	default:
		r.Add(kb.New(kb.Ontology, name), at)
	}
}

func (r *reader) node() {
	at := r.here()
	var id string
	var given nodeType
	var m meta
	r.object(func(key string) {
		switch key {
		case "id":
			id = r.id()
		case "lbl":
			r.note(&m, kb.Label)
		case "type":
			given.name = r.text()
		case "propertyType":
			given.property = r.text()
		case "meta":
			r.meta(&m, false)
		default:
			r.unknown(key, "a node")
		}
	})
	r.need(id != "", at, "node", "id")
	subject := kb.Leaf(kb.IRI, id)
	if given.property != "" {
		given.name = cmp.Or(given.name, "PROPERTY")
	}
	switch i := slices.IndexFunc(nodeTypes, func(t nodeType) bool { return t.name == given.name && t.property == given.property }); {
	case i >= 0:
		r.declare(kb.Leaf(nodeTypes[i].kind, id), at)
	case given == nodeType{name: "PROPERTY"}:
		r.properties = append(r.properties, placed{subject, at})
	case given.name != "":
		r.file.Fail(at, "unknown type of node %s; there are CLASS, INDIVIDUAL, and PROPERTY with the propertyType OBJECT, DATA or ANNOTATION",
			source.Excerpt(strings.TrimSpace(given.name+" "+given.property)))
	}
	for _, a := range m.annotations {
		r.Add(kb.Annotate(kb.New(kb.AnnotationAssertion, a.Bare().Arg(0), subject, a.Bare().Arg(1)), a.Annotations()...), a.at)
	}
}

func (r *reader) declare(entity kb.Term, at int) {
	r.kinds.note(entity)
	r.Add(kb.New(kb.Declaration, entity), at)
}

// resolve adds the statements that had to wait for all nodes.
func (r *reader) resolve() {
	for _, p := range r.properties {
		if r.annotating.Has(p.Term) {
			r.declare(annotationProperty(p.Text()), p.at)
		} else {
			r.declare(kb.Leaf(kb.ObjectProperty, p.Text()), p.at)
		}
	}
	for _, e := range r.edges {
		if e.pred == instanceOf {
			r.kinds.note(kb.Leaf(kb.NamedIndividual, e.sub))
		}
	}
	for _, e := range r.edges {
		r.Add(e.meta.annotate(r.kinds.axiom(e.edge)), e.at)
	}
}
