package obographs

import (
	"cmp"
	"slices"

	"github.com/kbctl/kbctl/kb"
)

type placedEdge struct {
	edge
	meta meta
	at   int
}

// axiom reads an object that may have a meta. The function reads each other member, or reports that it is unknown.
func (r *reader) axiom(what string, member func(key string) bool) (m meta, at int) {
	at = r.here()
	r.object(func(key string) {
		if key == "meta" {
			r.meta(&m, false)
		} else if !member(key) {
			r.unknown(key, what)
		}
	})
	return m, at
}

func (r *reader) edge() { r.edges = append(r.edges, r.placedEdge()) }

func (r *reader) placedEdge() (e placedEdge) {
	e.meta, e.at = r.axiom("an edge", func(key string) bool {
		switch key {
		case "sub":
			e.sub = r.id()
		case "obj":
			e.obj = r.id()
		case "pred":
			at := r.here()
			if e.pred = r.text(); keywords[e.pred] == "" {
				e.pred = r.expand(at, e.pred)
			}
			e.pred = cmp.Or(keywords[e.pred], e.pred)
		default:
			return false
		}
		return true
	})
	r.need(e.sub != "", e.at, "edge", "sub")
	r.need(e.pred != "", e.at, "edge", "pred")
	r.need(e.obj != "", e.at, "edge", "obj")
	return e
}

func (r *reader) equivalence() {
	var classes []kb.Term
	m, at := r.axiom("a set of equivalent nodes", func(key string) bool {
		switch key {
		case "nodeIds":
			classes = append(classes, r.names(kb.Class)...)
		case "representativeNodeId":
			classes = append(classes, r.name(kb.Class))
		default:
			return false
		}
		return true
	})
	slices.Sort(classes)
	if classes = slices.Compact(classes); !r.SaysNothing(kb.EquivalentClasses, len(classes), at) {
		r.Add(m.annotate(kb.New(kb.EquivalentClasses, classes...)), at)
	}
}

func (r *reader) logicalDefinition() {
	var defined kb.Term
	var parts []kb.Term
	m, at := r.axiom("a logical definition", func(key string) bool {
		switch key {
		case "definedClassId":
			defined = r.name(kb.Class)
		case "genusIds":
			parts = append(parts, r.names(kb.Class)...)
		case "restrictions":
			r.array(func() { parts = append(parts, r.restriction()) })
		default:
			return false
		}
		return true
	})
	r.need(defined != 0, at, "logical definition", "definedClassId")
	slices.Sort(parts)
	switch parts = slices.Compact(parts); {
	case len(parts) == 0 || parts[0] == 0: // the other parts alone would say too much
		r.Warnf(at, "the logical definition of %v lacks a part, and is left out", defined)
	case len(parts) == 1:
		r.Add(m.annotate(kb.New(kb.EquivalentClasses, defined, parts[0])), at)
	default:
		r.Add(m.annotate(kb.New(kb.EquivalentClasses, defined, kb.New(kb.ObjectIntersectionOf, parts...))), at)
	}
}

// restriction returns zero for a null, which older tools write for what they cannot say.
func (r *reader) restriction() kb.Term {
	if r.take("null") {
		return 0
	}
	at := r.here()
	var property, filler kb.Term
	r.object(func(key string) {
		switch key {
		case "propertyId":
			property = r.name(kb.ObjectProperty)
		case "fillerId":
			filler = r.name(kb.Class)
		default:
			r.unknown(key, "a restriction")
		}
	})
	r.need(property != 0, at, "restriction", "propertyId")
	r.need(filler != 0, at, "restriction", "fillerId")
	return kb.New(kb.ObjectSomeValuesFrom, property, filler)
}

func (r *reader) domainAndRange() {
	var property kb.Term
	var domains, ranges []kb.Term
	m, at := r.axiom("a domain and range axiom", func(key string) bool {
		switch key {
		case "predicateId":
			property = r.name(kb.ObjectProperty)
		case "domainClassIds":
			domains = r.names(kb.Class)
		case "rangeClassIds":
			ranges = r.names(kb.Class)
		case "allValuesFromEdges":
			r.array(r.universal)
		default:
			return false
		}
		return true
	})
	r.need(property != 0, at, "domain and range axiom", "predicateId")
	for _, class := range domains {
		r.Add(m.annotate(kb.New(kb.ObjectPropertyDomain, property, class)), at)
	}
	for _, class := range ranges {
		r.Add(m.annotate(kb.New(kb.ObjectPropertyRange, property, class)), at)
	}
}

func (r *reader) universal() {
	e := r.placedEdge()
	if keywords[e.pred] != "" {
		r.Warnf(e.at, "%q is no property, so this universal restriction is left out", e.pred)
		return
	}
	only := kb.New(kb.ObjectAllValuesFrom, kb.Leaf(kb.ObjectProperty, e.pred), kb.Leaf(kb.Class, e.obj))
	r.Add(e.meta.annotate(kb.New(kb.SubClassOf, kb.Leaf(kb.Class, e.sub), only)), e.at)
}

func (r *reader) chain() {
	var property kb.Term
	var links []kb.Term
	m, at := r.axiom("a property chain", func(key string) bool {
		switch key {
		case "predicateId":
			property = r.name(kb.ObjectProperty)
		case "chainPredicateIds":
			links = r.names(kb.ObjectProperty)
		default:
			return false
		}
		return true
	})
	r.need(property != 0, at, "property chain", "predicateId")
	r.need(links != nil, at, "property chain", "chainPredicateIds")
	below := links[0]
	if len(links) > 1 {
		below = kb.New(kb.ObjectPropertyChain, links...)
	}
	r.Add(m.annotate(kb.New(kb.SubObjectPropertyOf, below, property)), at)
}
