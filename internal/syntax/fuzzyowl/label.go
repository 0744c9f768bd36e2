// Package fuzzyowl reads the labels of Fuzzy OWL 2 (Bobillo and Straccia 2011): pieces of XML in annotation values,
// which give an axiom a degree, define a class, property, datatype or modifier, or name the logic.
package fuzzyowl

import (
	"encoding/xml"
	"errors"
	"fmt"
	"math/big"
	"strconv"
	"strings"

	"github.com/kbctl/kbctl/kb"
)

// Boxes are those in which a statement can be a label or bear one.
const Boxes = kb.HeaderBox | kb.AnnotationBox | kb.LogicalBoxes | kb.FuzzyBox

// The limits of a label and of a number in it, in bytes, and of the nesting of its elements.
const (
	longestLabel  = 1 << 16
	longestNumber = 100
	deepestLabel  = 16
)

// IsLabel reports whether a bare annotation or annotation assertion is a label. The property has no fixed IRI, so the value is what tells.
func IsLabel(annotation kb.Term) bool {
	if annotation.Kind() != kb.Annotation && annotation.Kind() != kb.AnnotationAssertion {
		return false
	}
	return strings.HasPrefix(textOf(annotation), "<fuzzyOwl2")
}

// textOf returns the value of an annotation from its first element on. It is decoded already, whatever an XML declaration says.
func textOf(annotation kb.Term) string {
	value := annotation.Arg(len(annotation.Args()) - 1)
	if value.Kind() != kb.Literal {
		return ""
	}
	text := strings.TrimSpace(value.Arg(0).Text())
	if strings.HasPrefix(text, "<?xml") {
		_, text, _ = strings.Cut(text, "?>")
	}
	return strings.TrimSpace(text)
}

// LabelOf returns the label that a statement is or bears, or zero.
func LabelOf(statement kb.Term) kb.Term {
	if bare := statement.Bare(); IsLabel(bare) {
		return bare
	}
	for _, annotation := range statement.Annotations() {
		if IsLabel(annotation.Bare()) {
			return annotation.Bare()
		}
	}
	return 0
}

// An Element is a label, or a part of one.
type Element struct {
	XMLName    xml.Name
	Attributes []xml.Attr `xml:",any,attr"`
	Children   []Element  `xml:",any"`
}

func (e Element) depth() (depth int) {
	for _, child := range e.Children {
		depth = max(depth, child.depth())
	}
	return depth + 1
}

// Parse returns the sort of a label, such as "concept", and the element inside it.
func Parse(label kb.Term) (sort string, content Element, err error) {
	var root Element
	if len(textOf(label)) > longestLabel {
		return "", root, fmt.Errorf("its Fuzzy OWL 2 annotation is longer than %d bytes", longestLabel)
	}
	if err := xml.Unmarshal([]byte(textOf(label)), &root); err != nil {
		return "", root, fmt.Errorf("its Fuzzy OWL 2 annotation cannot be read: %w", err)
	}
	if root.depth() > deepestLabel {
		return "", Element{}, fmt.Errorf("its Fuzzy OWL 2 annotation is nested more than %d deep", deepestLabel)
	}
	if len(root.Children) > 0 {
		content = root.Children[0]
	}
	return strings.ToLower(root.Attribute("fuzzyType")), content, nil
}

// Attribute returns the value of an attribute, or "". Tools differ in their capitals.
func (e Element) Attribute(name string) string {
	for _, attribute := range e.Attributes {
		if strings.EqualFold(attribute.Name.Local, name) {
			return strings.TrimSpace(attribute.Value)
		}
	}
	return ""
}

// Number returns the exact value of a decimal numeral, which may have an exponent, or nil.
func Number(text string) *big.Rat {
	text = strings.TrimSpace(text)
	if value := shortFraction(text); value != nil {
		return value
	}
	_, exponent, _ := strings.Cut(strings.ToLower(text), "e")
	if len(text) > longestNumber || strings.TrimLeft(text, "0123456789+-.eE") != "" || len(strings.TrimLeft(exponent, "+-")) > 3 {
		return nil
	}
	value, _ := new(big.Rat).SetString(text)
	return value
}

// shortFraction reads a numeral such as 0.75 without big arithmetic, or returns nil.
func shortFraction(text string) *big.Rat {
	digits, ok := strings.CutPrefix(text, "0.")
	if !ok || len(digits) > 18 {
		return nil
	}
	numerator, err := strconv.ParseUint(digits, 10, 64)
	if err != nil {
		return nil
	}
	denominator := uint64(1)
	for range digits {
		for _, factor := range [...]uint64{2, 5} {
			if numerator%factor == 0 {
				numerator /= factor
			} else {
				denominator *= factor
			}
		}
	}
	value := new(big.Rat).SetUint64(numerator)
	value.Denom().SetUint64(denominator)
	return value
}

var one = big.NewRat(1, 1)

// Degrees reads the degrees of axioms, and remembers the labels that it has read.
type Degrees map[kb.Term]*big.Rat

// Of returns the degree to which a statement holds, or nil if no label gives one.
func (d Degrees) Of(statement kb.Term) (highest *big.Rat, err error) {
	for _, annotation := range statement.Annotations() {
		label := annotation.Bare()
		degree, known := d[label]
		if !known && IsLabel(label) {
			if degree, err = degreeIn(label); err != nil {
				return nil, err
			}
			d[label] = degree
		}
		if degree != nil && (highest == nil || degree.Cmp(highest) > 0) {
			highest = degree
		}
	}
	return highest, nil
}

// IsGraded reports whether a statement holds to a degree below 1, or to one that cannot be read.
func (d Degrees) IsGraded(statement kb.Term) bool {
	degree, err := d.Of(statement)
	return err != nil || degree != nil && degree.Cmp(one) < 0
}

func degreeIn(label kb.Term) (*big.Rat, error) {
	text, isUsual := usualDegree(textOf(label))
	if !isUsual {
		sort, content, err := Parse(label)
		switch {
		case err != nil:
			return nil, err
		case sort != "axiom":
			return nil, fmt.Errorf("its Fuzzy OWL 2 annotation is of the type %q, not \"axiom\"", sort)
		case content.XMLName.Local != "Degree":
			return nil, errors.New("its Fuzzy OWL 2 annotation has no Degree")
		}
		text = content.Attribute("value")
	}
	if degree := Number(text); degree != nil && degree.Sign() >= 0 && degree.Cmp(one) <= 0 {
		return degree, nil
	}
	return nil, fmt.Errorf("its degree %q is not a number in [0, 1]", text)
}

// usualDegree spares the XML parser a label as the tools write it, of which there may be one for every fact.
func usualDegree(text string) (value string, ok bool) {
	skip := func(token string) bool {
		text, ok = strings.CutPrefix(strings.TrimSpace(text), token)
		return ok
	}
	if skip(`<fuzzyOwl2 fuzzyType="axiom">`) && skip(`<Degree value="`) {
		value, text, _ = strings.Cut(text, `"`)
	}
	return value, ok && skip("/>") && skip("</fuzzyOwl2>") && text == "" && !strings.ContainsAny(value, "<&")
}
