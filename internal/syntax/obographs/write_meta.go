package obographs

import (
	"slices"

	"github.com/kbctl/kbctl/kb"
)

// members are those of a meta object. Each term is an annotation or an assertion.
type members struct {
	definition, deprecation                    kb.Term
	comments, subsets, synonyms, xrefs, others []kb.Term
	version                                    string
}

func property(annotation kb.Term) kb.Term { return annotation.Bare().Arg(0) }

func value(annotation kb.Term) kb.Term {
	args := annotation.Bare().Args()
	return args[len(args)-1]
}

func isOf(p kb.Term) func(kb.Term) bool { return func(a kb.Term) bool { return property(a) == p } }

// isPlain is [isOf], for those that have no annotations themselves.
func isPlain(p kb.Term) func(kb.Term) bool {
	return func(a kb.Term) bool { return a.Kind() != kb.Annotated && property(a) == p }
}

// isPlainName is [isPlain], for those whose values are IRIs.
func isPlainName(p kb.Term) func(kb.Term) bool {
	return func(a kb.Term) bool { return isPlain(p)(a) && value(a).Kind() == kb.IRI }
}

// pull moves the terms that fit out of a list.
func pull(terms *[]kb.Term, fits func(kb.Term) bool) (pulled []kb.Term) {
	*terms = slices.DeleteFunc(*terms, func(t kb.Term) bool {
		if !fits(t) {
			return false
		}
		pulled = append(pulled, t)
		return true
	})
	return pulled
}

// pullLast moves the last term that fits out of a list, or returns zero.
func pullLast(terms *[]kb.Term, fits func(kb.Term) bool) kb.Term {
	for i, t := range slices.Backward(*terms) {
		if fits(t) {
			*terms = slices.Delete(*terms, i, i+1)
			return t
		}
	}
	return 0
}

// grouped fills the members that every meta object may have.
func (m members) grouped() members {
	m.subsets = pull(&m.others, isPlainName(subset))
	m.xrefs = pull(&m.others, isOf(xref))
	m.deprecation = pullLast(&m.others, func(a kb.Term) bool { return isPlain(deprecated)(a) && value(a) == yes })
	return m
}

func (p *printer) metaOf(s kb.Term) { p.meta(members{others: slices.Clone(s.Annotations())}.grouped()) }

func (p *printer) meta(m members) {
	if m.definition == 0 && m.deprecation == 0 && m.version == "" && len(m.comments)+len(m.subsets)+len(m.synonyms)+len(m.xrefs)+len(m.others) == 0 {
		return
	}
	p.key("meta")
	p.object(func() {
		if m.definition != 0 {
			p.key("definition")
			p.object(func() { p.value(m.definition, "") })
		}
		p.texts("comments", m.comments)
		p.texts("subsets", m.subsets)
		objects(p, "synonyms", m.synonyms, func(a kb.Term) { p.value(a, property(a).Text()[len(oboInOwl):]) })
		objects(p, "xrefs", m.xrefs, func(a kb.Term) { p.value(a, "") })
		objects(p, "basicPropertyValues", m.others, func(a kb.Term) { p.value(a, property(a).Text()) })
		if m.version != "" {
			p.member("version", m.version)
		}
		if m.deprecation != 0 {
			p.key("deprecated")
			p.raw("true")
		}
	})
}

func (p *printer) texts(key string, annotations []kb.Term) {
	list(p, key, annotations, func(a kb.Term) { p.text(textOf(value(a))) })
}

// value prints the members for an annotation, with a predicate unless that is "".
func (p *printer) value(a kb.Term, predicate string) {
	inner := slices.Clone(a.Annotations())
	if isSynonym := predicate != "" && !isIRI(predicate); isSynonym {
		if kind := pullLast(&inner, isPlainName(synonymType)); kind != 0 {
			p.member("synonymType", value(kind).Text())
		}
	}
	if predicate != "" {
		p.member("pred", predicate)
	}
	p.member("val", textOf(value(a)))
	p.texts("xrefs", pull(&inner, isPlain(xref)))
	p.meta(members{others: inner}.grouped())
}
