package omn

import (
	"slices"

	"github.com/kbctl/kbctl/internal/syntax/manchester"
	"github.com/kbctl/kbctl/kb"
)

// A place says where an axiom is written: in a section of its subject's frame or, without a subject, under a heading of its own.
type place struct {
	subject kb.Term
	heading string
	items   []kb.Term
}

// headingOf returns the section in which an axiom stands in the frame of its first operand, or "".
func headingOf(kind kb.Kind) string {
	switch verb := manchester.Verb(kind); {
	case manchester.Characteristic(kind) != "":
		return "Characteristics:"
	case verb != "":
		return verb + ":"
	}
	return ""
}

// placeOf returns the place of a bare axiom or rule, if it has one.
func placeOf(axiom kb.Term) (_ place, ok bool) {
	kind, args := axiom.Kind(), axiom.Args()
	named := func(i int) bool { return args[i].Kind().IsLeaf() }
	switch {
	case kind == kb.DLSafeRule:
		return place{0, manchester.ListHeading(kind), []kb.Term{axiom}}, true
	case kind == kb.AnnotationAssertion:
		return place{args[1], "Annotations:", []kb.Term{args[0], args[2]}}, true
	case kind == kb.ClassAssertion:
		return place{args[1], "Types:", args[:1]}, true
	case kb.ObjectPropertyAssertion <= kind && kind <= kb.NegativeDataPropertyAssertion:
		return place{args[1], "Facts:", []kb.Term{args[0], args[2]}}, true
	case manchester.ListHeading(kind) != "" && (len(args) > 2 || !named(0)):
		return place{0, manchester.ListHeading(kind), args}, true
	case headingOf(kind) == "" || kind == kb.HasKey && len(args) == 1:
		return place{}, false
	case named(0):
		return place{args[0], headingOf(kind), args[1:]}, true
	case kind == kb.SubClassOf:
		return place{args[1], "SuperClassOf:", args[:1]}, named(1)
	case kind == kb.SubObjectPropertyOf && args[0].Kind() == kb.ObjectPropertyChain:
		return place{args[1], "SubPropertyChain:", args[:1]}, named(1)
	case kind == kb.SubObjectPropertyOf:
		return place{args[1], "SuperPropertyOf:", args[:1]}, named(1)
	}
	return place{}, false
}

// Holds reports whether the statement can be written so that both kbctl and the OWL API read it.
func Holds(statement kb.Term) bool {
	bare := statement.Bare()
	kind := bare.Kind()
	switch {
	case statement.Kind() == kb.Inferred || statement.Kind() == kb.Imported || statement.HasCut():
		return false
	case slices.Contains(statement.Annotations(), rewrittenMark) || kind == kb.Declaration && bare.Arg(0) == rewrittenMark.Arg(0):
		return false
	case kind == kb.Declaration:
		return statement == bare
	case kind == kb.DLSafeRule:
		return statement == bare && isPlainRule(bare)
	case statement.Box()&(kb.PrefixBox|kb.HeaderBox) != 0:
		return true
	}
	_, ok := placeOf(rewritten(statement).Bare())
	return ok
}

func isPlainRule(rule kb.Term) bool {
	isUnusual := func(atom kb.Term) bool {
		return (atom.Kind() == kb.ObjectPropertyAtom || atom.Kind() == kb.DataRangeAtom) && !atom.Arg(0).Kind().IsLeaf()
	}
	body, head := rule.Arg(0).Args(), rule.Arg(1).Args()
	return len(body) > 0 && len(head) > 0 && manchester.CanPrintRule(rule) && !slices.ContainsFunc(slices.Concat(body, head), isUnusual)
}
