package kb

import (
	"errors"
	"fmt"
	"math/big"
	"slices"
	"strconv"
	"strings"
)

// marks record what a term contains at any depth.
type marks uint8

const (
	hasCut marks = 1 << iota
	hasParameter
)

// Leaf returns the leaf of the given kind and text: Leaf(Class, "http://example.org/zoo#Bird").
// Numbers come from [Int] and [Rat].
func Leaf(kind Kind, text string) Term {
	if kind == 0 || kind > Parameter {
		panic(fmt.Sprintf("kb: %v is not a kind of leaf", kind))
	}
	if kind == Parameter {
		return intern(kind, text, nil, hasParameter)
	}
	return intern(kind, text, nil, 0)
}

// Int returns the Number n.
func Int(n int) Term { return Leaf(Number, strconv.Itoa(n)) }

// Rat returns the Number r.
func Rat(r *big.Rat) Term {
	if !r.Num().IsInt64() || !r.Denom().IsInt64() {
		return Leaf(Number, r.RatString())
	}
	text := strconv.FormatInt(r.Num().Int64(), 10)
	if !r.IsInt() {
		text += "/" + strconv.FormatInt(r.Denom().Int64(), 10)
	}
	return Leaf(Number, text)
}

// TypedLiteral returns a literal of the given Datatype. An rdf:PlainLiteral "text@language" becomes
// the string or tagged literal that it abbreviates.
func TypedLiteral(lexical string, datatype Term) Term {
	if datatype == PlainLiteral {
		if at := strings.LastIndexByte(lexical, '@'); at >= 0 && isLanguage(lexical[at+1:]) {
			return StringLiteral(lexical[:at], lexical[at+1:])
		}
		datatype = XSDString
	}
	return intern(Literal, "", []Term{Leaf(Text, lexical), datatype}, 0)
}

// isLanguage tells a language tag, or none, from the end of an e-mail address, which old editors wrote as a plain literal.
func isLanguage(text string) bool {
	const letters = "abcdefghijklmnopqrstuvwxyz"
	for i, part := range strings.Split(strings.ToLower(text), "-") {
		if text != "" && (part == "" || strings.Trim(part, letters) != "" && (i == 0 || strings.Trim(part, letters+"0123456789") != "")) {
			return false
		}
	}
	return true
}

// StringLiteral returns an xsd:string or, given a language, a literal with that tag in lower case.
func StringLiteral(text, language string) Term {
	if language == "" {
		return TypedLiteral(text, XSDString)
	}
	return intern(Literal, "", []Term{Leaf(Text, text), Leaf(Text, strings.ToLower(language))}, 0)
}

// Annotate returns the statement or annotation t with further annotations.
func Annotate(t Term, annotations ...Term) Term {
	if len(annotations) == 0 {
		return t
	}
	var room [8]Term
	return New(Annotated, append(append(room[:0], t), annotations...)...)
}

// New is [Make] for operands that are known to fit. It panics if they do not.
func New(kind Kind, args ...Term) Term {
	t, err := Make(kind, args...)
	if err != nil {
		panic("kb: " + err.Error())
	}
	return t
}

// Make returns the term with the given kind and operands, in canonical form: unordered operands are
// sorted, and forms that formats spell differently become one. So the result may have another kind;
// an intersection of one class is that class, and of none, Thing.
func Make(kind Kind, args ...Term) (Term, error) {
	if err := check(kind, args); err != nil {
		return 0, err
	}
	var room [16]Term
	if rule := &grammar[kind]; rule.rest.order != asWritten {
		args = arrange(append(room[:0], args...), rule)
	}
	if t := simplify(kind, args); t != 0 {
		return t, nil
	}
	var m marks
	for _, arg := range args {
		m |= arg.node().marks
	}
	switch kind {
	case ClassCut, PropertyCut:
		m |= hasCut
	case Action, Procedure, Operation:
		m &^= hasParameter
	}
	return intern(kind, "", args, m), nil
}

func check(kind Kind, args []Term) error {
	rule := &grammar[kind]
	if kind.IsLeaf() || rule.name == "" {
		return fmt.Errorf("%v takes no operands", kind)
	}
	for i, arg := range args {
		want := kind.Operand(i)
		if want == 0 {
			return fmt.Errorf("%v has too many operands", kind)
		}
		if !arg.Is(want) || want == annotations && arg.Bare().Kind() != Annotation {
			return fmt.Errorf("%v needs %v as operand %d, not %v", kind, want, i+1, arg.Kind())
		}
	}
	if len(args) < len(rule.fixed)+rule.rest.least {
		return fmt.Errorf("%v needs %v as operand %d", kind, kind.Operand(len(args)), len(args)+1)
	}
	switch kind {
	case ObjectMinCardinality, ObjectMaxCardinality, ObjectExactCardinality,
		DataMinCardinality, DataMaxCardinality, DataExactCardinality:
		if _, err := strconv.ParseUint(args[0].Text(), 10, 62); err != nil {
			return fmt.Errorf("a cardinality is a whole number below 2^62, not %s", args[0].Text())
		}
	case Annotated:
		if inner := args[0].Bare().Kind(); inner == Prefix || inner == Ontology || inner == Import {
			return fmt.Errorf("%v cannot be annotated", inner)
		}
	case Imported:
		if args[1].Kind() == Imported {
			return errors.New("a statement is imported from one ontology only")
		}
	}
	return nil
}

// arrange puts the unordered operands in canonical order, in place.
func arrange(args []Term, rule *production) []Term {
	rest := args[len(rule.fixed):]
	slices.SortFunc(rest, Compare)
	if rule.rest.order == distinct {
		n := len(slices.Compact(rest))
		for ; n < rule.rest.least; n++ { // EquivalentClasses(A A) needs both to be well formed
			rest[n] = rest[0]
		}
		return args[:len(rule.fixed)+n]
	}
	return args
}

// simplify returns the canonical form of a term that is not in it, and otherwise zero.
func simplify(kind Kind, args []Term) Term {
	switch kind {
	case ObjectIntersectionOf, ObjectUnionOf, ObjectOneOf, DataIntersectionOf, DataUnionOf,
		ObjectPropertyChain, And, Or, Sequence, Choice:
		switch {
		case len(args) == 0 && kind == ObjectIntersectionOf:
			return Thing
		case len(args) == 0:
			return Nothing
		case len(args) == 1 && kind != ObjectOneOf:
			return args[0]
		}
	case ObjectInverseOf:
		if args[0].Kind() == ObjectInverseOf {
			return args[0].Arg(0)
		}
	case ObjectPropertyAssertion: // RDF has no way to assert an inverse
		if args[0].Kind() == ObjectInverseOf {
			return New(kind, args[0].Arg(0), args[2], args[1])
		}
	case Literal:
		if args[1].Kind() == Text {
			return StringLiteral(args[0].Text(), args[1].Text())
		}
		return TypedLiteral(args[0].Text(), args[1])
	case Annotated:
		return simplifyAnnotated(args[0], args[1:])
	}
	return 0
}

// simplifyAnnotated keeps all annotations in one wrapper, the innermost.
func simplifyAnnotated(t Term, annotations []Term) Term {
	if len(annotations) == 0 {
		return t
	}
	switch t.Kind() {
	case Annotated:
		return New(Annotated, slices.Concat(t.Args(), annotations)...)
	case Inferred:
		return New(Inferred, Annotate(t.Arg(0), slices.Clone(annotations)...))
	case Imported:
		return New(Imported, t.Arg(0), Annotate(t.Arg(1), slices.Clone(annotations)...))
	}
	return 0
}
