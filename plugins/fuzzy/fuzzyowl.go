package fuzzy

import (
	"encoding/xml"
	"errors"
	"fmt"
	"math/big"
	"regexp"
	"strings"

	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins/fuzzy/internal/cuts"
)

// Fuzzy OWL 2 keeps XML in annotation values. Its annotation property has no fixed IRI, so the value is what tells.

func isFuzzyLabel(annotation kb.Term) bool {
	if annotation.Kind() != kb.Annotation && annotation.Kind() != kb.AnnotationAssertion {
		return false
	}
	value := annotation.Args()[len(annotation.Args())-1]
	return value.Kind() == kb.Literal && strings.HasPrefix(strings.TrimSpace(value.Arg(0).Text()), "<fuzzyOwl2")
}

// add takes a statement. One with a degree that cannot be read as a cut is left out, since it says less than
// its bare axiom does, unless that degree is 1.
func (k *knowledge) add(statement kb.Term) error {
	axiom, labelled := statement.Bare(), false
	for _, annotation := range statement.Annotations() {
		if !isFuzzyLabel(annotation.Bare()) {
			continue
		}
		labelled = true
		degree, err := degreeIn(annotation.Bare().Arg(1).Arg(0).Text())
		switch {
		case err != nil:
			return err
		case degree != nil && takesDegree(axiom):
			cut := kb.New(axiom.Kind(), append([]kb.Term{cuts.Constant(degree).Cut(axiom.Arg(0))}, axiom.Args()[1:]...)...)
			k.axioms, k.annotated[cut] = append(k.axioms, cut), axiom
		case degree != nil && degree.Cmp(cuts.One) == 0:
			k.axioms, k.unread = append(k.axioms, axiom), append(k.unread, axiom)
		default:
			k.unread = append(k.unread, axiom)
		}
	}
	if !labelled {
		k.axioms = append(k.axioms, axiom)
	}
	return nil
}

func takesDegree(axiom kb.Term) bool {
	return (axiom.Kind() == kb.ClassAssertion || axiom.Kind() == kb.ObjectPropertyAssertion) && axiom.Arg(0).Kind().IsEntity()
}

var decimalPattern = regexp.MustCompile(`^[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d{1,3})?$`)

// degreeIn returns the degree that a label gives an axiom, or nil if it says something else.
func degreeIn(label string) (*big.Rat, error) {
	var parsed struct {
		Type   string `xml:"fuzzyType,attr"`
		Degree *struct {
			Value string `xml:"value,attr"`
		}
	}
	if err := xml.Unmarshal([]byte(label), &parsed); err != nil {
		return nil, fmt.Errorf("its Fuzzy OWL 2 annotation cannot be read: %w", err)
	}
	if parsed.Type != "axiom" {
		return nil, nil
	}
	if parsed.Degree == nil {
		return nil, errors.New("its Fuzzy OWL 2 annotation has no Degree")
	}
	text := strings.TrimSpace(parsed.Degree.Value)
	if decimalPattern.MatchString(text) {
		if degree := cuts.ParseNumber(text); cuts.Degrees.Contains(cuts.Point(degree)) {
			return degree, nil
		}
	}
	return nil, fmt.Errorf("its degree %q is not a number in (0, 1]", text)
}
