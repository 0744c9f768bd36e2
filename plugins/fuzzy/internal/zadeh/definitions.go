package zadeh

import (
	"errors"
	"fmt"
	"maps"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/kbctl/kbctl/internal/syntax/fuzzyowl"
	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins/fuzzy/internal/cuts"
)

// A Definition gives the degree of a name as a function of the degree of its base or, without a base, of a data value.
type Definition struct {
	// Label is zero if an equivalence gives the definition.
	Label    kb.Term
	Function Function
	Base     kb.Term
	// Summands, for a weighted sum, stand in place of the function and its base.
	Summands []kb.Term
	// Fault says why the label is not handled. Nothing is then known of the name.
	Fault error
}

// Uses returns the terms on whose degrees the definition depends.
func (d *Definition) Uses() []kb.Term {
	if d.Base != 0 {
		return []kb.Term{d.Base}
	}
	return d.Summands
}

var identity = Function{{cuts.Zero, cuts.Zero}, {cuts.One, cuts.One}}

var definable = map[string]kb.Kind{"concept": kb.Class, "role": kb.ObjectProperty, "datatype": kb.Datatype}

// A reader turns labels into definitions.
type reader struct {
	*Theory
	base      *kb.Base
	modifiers map[kb.Term]fuzzyowl.Element
	// byLocalName has the entities under the short names by which labels refer to them.
	byLocalName map[string][]kb.Term
	label       kb.Term
}

func (t *Theory) define(base *kb.Base) {
	var labels []kb.Term
	for _, statement := range base.Axioms(kb.HeaderBox | kb.AnnotationBox) {
		if fuzzyowl.IsLabel(statement) {
			labels = append(labels, statement)
		}
	}
	slices.SortFunc(labels, kb.Compare)
	r := &reader{Theory: t, base: base, modifiers: map[kb.Term]fuzzyowl.Element{}}
	contents := map[kb.Term]fuzzyowl.Element{}
	var names []kb.Term
	for _, label := range labels {
		t.hasLabels = true
		sort, content, err := fuzzyowl.Parse(label)
		subject := func(kind kb.Kind) kb.Term { return kb.Leaf(kind, label.Arg(1).Text()) }
		switch logic := content.Attribute("logic"); {
		case label.Kind() == kb.Annotation || sort == "ontology":
			if err != nil {
				t.Logic = "one that cannot be read"
			} else if !strings.EqualFold(logic, "zadeh") && logic != "" {
				t.Logic = strconv.Quote(logic)
			}
		case sort == "modifier":
			r.modifiers[subject(kb.Datatype)] = content
		case definable[sort] == 0:
			if err == nil {
				err = fmt.Errorf("a label of the type %q defines nothing", sort)
			}
			for _, kind := range definable {
				t.Definitions[subject(kind)] = &Definition{Label: label, Fault: err}
			}
		case t.Definitions[subject(definable[sort])] != nil:
			t.Definitions[subject(definable[sort])].Fault = errors.New("it has several definitions")
		default:
			name := subject(definable[sort])
			t.Definitions[name], contents[name], names = &Definition{Label: label}, content, append(names, name)
			t.hasDatatypes = t.hasDatatypes || name.Kind() == kb.Datatype
			if sort == "role" {
				t.Definitions[subject(kb.DataProperty)] = &Definition{Label: label, Fault: errors.New("a data property has no degrees")}
			}
		}
	}
	for _, name := range names {
		if d := t.Definitions[name]; d.Fault == nil {
			if r.label = d.Label; r.read(d, name, contents[name]) != nil {
				*d = Definition{Label: d.Label, Fault: d.Fault}
			}
		}
	}
	for _, name := range names {
		if d := t.Definitions[name]; slices.Contains(t.Dependencies(d.Uses()...), name) {
			*d = Definition{Label: d.Label, Fault: errors.New("it is defined in terms of itself")}
		}
	}
}

// Dependencies returns the names in the terms, and those in the definitions of these at any depth.
func (t *Theory) Dependencies(terms ...kb.Term) []kb.Term {
	var names []kb.Term
	var seen kb.Set
	for len(terms) > 0 {
		found := kb.Signature(terms...)
		terms = nil
		for _, name := range found {
			if !seen.Add(name) {
				continue
			}
			if names = append(names, name); t.Definitions[name] != nil {
				terms = append(terms, t.Definitions[name].Uses()...)
			}
		}
	}
	return names
}

func typeOf(e fuzzyowl.Element) string { return strings.ToLower(e.Attribute("type")) }

func unhandled(e fuzzyowl.Element) error {
	return fmt.Errorf("the type %q is not handled", e.Attribute("type"))
}

// read fills in a definition, and returns its fault.
func (r *reader) read(d *Definition, name kb.Term, e fuzzyowl.Element) error {
	switch sort, kind := typeOf(e), name.Kind(); {
	case sort == "modified":
		d.Function, d.Base, d.Fault = r.modified(e, kind)
	case kind == kb.Datatype:
		d.Function, d.Fault = r.datatype(name, e)
	case sort == "weighted":
		d.Function, d.Base, d.Fault = r.weighted(e, kind, sort)
	case kind == kb.Class && sort == "nominal":
		d.Function, d.Base, d.Fault = r.weighted(e, kb.NamedIndividual, sort)
	case kind == kb.Class && (sort == "weightedsum" || sort == "weightedminimum" || sort == "weightedmaximum") && len(e.Children) > 0:
		d.Fault = r.aggregate(d, name, e)
	default:
		d.Fault = unhandled(e)
	}
	return d.Fault
}

func (r *reader) modified(e fuzzyowl.Element, kind kb.Kind) (f Function, base kb.Term, err error) {
	name, err := r.resolve(e, "modifier", kb.Datatype)
	if err != nil {
		return nil, 0, err
	}
	content, ok := r.modifiers[name]
	if !ok {
		return nil, 0, fmt.Errorf("no label defines the modifier %q", e.Attribute("modifier"))
	}
	if f, err = modifier(content); err != nil {
		return nil, 0, fmt.Errorf("in the modifier %q, %w", e.Attribute("modifier"), err)
	}
	if kind == kb.ObjectProperty && typeOf(content) != "linear" {
		return nil, 0, errors.New("only a linear modifier is handled on a property")
	}
	base, err = r.resolve(e, "base", kind)
	return f, base, err
}

// weighted reads a base with a weight w, which gives w·x, but min(w, x) in a maximum and max(1 − w, x) in a minimum.
func (r *reader) weighted(e fuzzyowl.Element, kind kb.Kind, within string) (f Function, base kb.Term, err error) {
	w, err := degree(e, "value")
	if err != nil {
		return nil, 0, err
	}
	switch rest := new(big.Rat).Sub(cuts.One, w); within {
	case "weightedmaximum":
		f = Function{identity[0], {w, w}}
	case "weightedminimum":
		f = Function{{rest, rest}, identity[1]}
	default:
		f = Function{identity[0], {cuts.One, w}}
	}
	if kind != kb.NamedIndividual {
		base, err = r.resolve(e, "base", kind)
	} else if base, err = r.resolve(e, "individual", kind); err == nil {
		base = kb.New(kb.ObjectOneOf, base)
	}
	return f, base, err
}

// aggregate gives each weighted part a name of its own.
func (r *reader) aggregate(d *Definition, name kb.Term, e fuzzyowl.Element) error {
	var parts []kb.Term
	total := new(big.Rat)
	for i, child := range e.Children {
		f, base, err := r.weighted(child, kb.Class, typeOf(e))
		if err != nil {
			return err
		}
		part := kb.Leaf(kb.Class, fmt.Sprintf("urn:kbctl:part:%d:%s", i, name.Text()))
		r.Definitions[part], parts = &Definition{Label: d.Label, Function: f, Base: base}, append(parts, part)
		total.Add(total, f.At(cuts.One))
	}
	switch typeOf(e) {
	case "weightedminimum":
		d.Function, d.Base = identity, kb.New(kb.ObjectIntersectionOf, parts...)
	case "weightedmaximum":
		d.Function, d.Base = identity, kb.New(kb.ObjectUnionOf, parts...)
	default:
		if d.Summands = parts; total.Cmp(cuts.One) > 0 {
			return errors.New("its weights add up to more than 1")
		}
	}
	return nil
}

// resolve finds the entity that an attribute names by its IRI or its local name. The namespace of the label's subject comes first.
func (r *reader) resolve(e fuzzyowl.Element, attribute string, kind kb.Kind) (kb.Term, error) {
	if r.byLocalName == nil {
		r.byLocalName = map[string][]kb.Term{}
		known := append(r.base.Axioms(kb.LogicalBoxes|kb.FuzzyBox), kb.Thing, kb.Nothing)
		for _, name := range kb.Signature(slices.AppendSeq(slices.AppendSeq(known, maps.Keys(r.modifiers)), maps.Keys(r.Definitions))...) {
			_, local := splitIRI(name.Text())
			r.byLocalName[local] = append(r.byLocalName[local], name)
		}
	}
	text := strings.Trim(e.Attribute(attribute), "<>")
	namespace, _ := splitIRI(r.label.Arg(1).Text())
	own := kb.Leaf(kind, namespace+text)
	found := slices.DeleteFunc(slices.Clone(r.byLocalName[text]), func(name kb.Term) bool { return name.Kind() != kind })
	switch {
	case text == "":
		return 0, fmt.Errorf("it names no %s", attribute)
	case strings.Contains(text, "://") || strings.HasPrefix(text, "urn:"):
		return kb.Leaf(kind, text), nil
	case len(found) == 0 && !strings.Contains(text, ":") || slices.Contains(found, own):
		return own, nil
	case len(found) != 1:
		return 0, fmt.Errorf("%s=%q does not name exactly one entity", attribute, text)
	}
	return found[0], nil
}

func splitIRI(iri string) (namespace, local string) {
	at := strings.LastIndexAny(iri, "#/:") + 1
	return iri[:at], iri[at:]
}
