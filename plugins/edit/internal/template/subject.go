package template

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/kbctl/kbctl/internal/syntax/source"
	"github.com/kbctl/kbctl/internal/syntax/table"
	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins/internal/names"
)

// A row is about one term.
type row struct {
	*sheet
	number  int
	cells   []string
	iri     string
	subject kb.Term
}

// first returns a row's first value in the column with a keyword.
func (r *row) first(keyword string) string {
	if c := r.byKeyword[keyword]; c != nil {
		return append(c.values(r.cells), "")[0]
	}
	return ""
}

// kinds are what the column TYPE may say, in lower case. Anything else is the class of an individual.
var kinds = map[string]kb.Kind{
	"class": kb.Class, "owl:class": kb.Class, "object property": kb.ObjectProperty, "owl:objectproperty": kb.ObjectProperty,
	"data property": kb.DataProperty, "owl:dataproperty": kb.DataProperty, "owl:datatypeproperty": kb.DataProperty,
	"annotation property": kb.AnnotationProperty, "owl:annotationproperty": kb.AnnotationProperty,
	"datatype": kb.Datatype, "owl:datatype": kb.Datatype, "rdfs:datatype": kb.Datatype,
	"individual": kb.NamedIndividual, "named individual": kb.NamedIndividual, "owl:individual": kb.NamedIndividual, "owl:namedindividual": kb.NamedIndividual,
}

// identify finds the term of each row, and makes it known by its labels.
func (f *filling) identify(sheets []*sheet) (rows []*row) {
	for _, s := range sheets {
		for _, number := range f.dataRows(s) {
			rows = append(rows, &row{sheet: s, number: number, cells: s.Rows[number]})
		}
	}
	// A row may have only the label that a later one gives an ID, and likewise no TYPE.
	for _, r := range rows {
		if r.first("ID") != "" {
			f.byID(r)
		}
	}
	for _, r := range rows {
		if r.iri == "" {
			f.byLabel(r)
		}
	}
	rows = slices.DeleteFunc(rows, func(r *row) bool { return r.iri == "" })
	for _, r := range rows {
		if r.first("TYPE") != "" {
			f.classify(r)
		}
	}
	for _, r := range rows {
		if r.subject == 0 {
			r.subject = append(f.names.Entities(r.iri), kb.Leaf(kb.Class, r.iri))[0]
			f.names.Declare(r.subject)
		}
	}
	return rows
}

// unidentified gives a row at fault an IRI all the same, so that its other cells are checked, and no row that names it is blamed.
func (f *filling) unidentified(r *row, column int, err error) {
	f.fail(r.sheet, r.number, column, err)
	r.iri = fmt.Sprintf("urn:kbctl:row:%d:%d", r.order, r.number)
}

func (f *filling) byID(r *row) {
	id, column := r.first("ID"), r.byKeyword["ID"].index
	iri, err := f.names.IRI(id)
	if fault := table.Fault(id); fault != "" {
		err = errors.New(fault)
	} else if kb.Leaf(kb.IRI, iri).IsBuiltIn() && f.names.Kinds(iri) == 0 {
		err = fmt.Errorf("%s is a word of RDF or OWL, and no term", id)
	}
	if r.iri = iri; err != nil {
		f.unidentified(r, column, err)
	}
	f.noteLabels(r)
}

func (f *filling) noteLabels(r *row) {
	for _, c := range r.columns {
		if !c.isLabel() {
			continue
		}
		for _, label := range c.values(r.cells) {
			if holders := f.names.Labelled(label); !slices.Contains(holders, r.iri) {
				if len(holders) > 0 {
					f.warn(r.sheet, r.number, c.index, "<%s> has the label %s too", holders[0], source.Excerpt(label))
				} else if f.names.Kinds(r.iri) != 0 && f.names.HasLabel(r.iri) && c.keyword != "AL" {
					f.warn(r.sheet, r.number, c.index, "%s has another label already, and now has both", r.first("ID"))
				}
				f.names.Label(r.iri, label)
			}
		}
	}
}

func (f *filling) byLabel(r *row) {
	var filled []*column
	for _, c := range r.columns {
		if cellOf(r.cells, c.index) != "" {
			filled = append(filled, c)
		}
	}
	at := slices.IndexFunc(filled, func(c *column) bool { return c.isLabel() && c.values(r.cells) != nil })
	if at < 0 {
		if len(filled) > 0 {
			f.unidentified(r, filled[0].index, errors.New("this row has neither an ID nor a label"))
		}
		return
	}
	label, column := filled[at].values(r.cells)[0], filled[at].index
	switch {
	case f.names.Labelled(label) != nil || f.request.NewIRI == nil && f.names.Knows(label):
		var err error
		if r.iri, err = f.names.Find(label, names.Any); err != nil {
			f.unidentified(r, column, err)
		}
		return
	case f.request.NewIRI != nil:
		r.iri = f.request.NewIRI(label)
	case len(filled) == 1 && r.byKeyword["ID"] != nil:
		f.warn(r.sheet, r.number, column, "%s has no ID, and nothing is said of it, so the row is left out", source.Excerpt(label))
		return
	default:
		f.unidentified(r, column, fmt.Errorf(`%w (a new term needs an ID, or the policy setting "mint")`, f.names.WithHint(&names.Unknown{Name: label})))
	}
	f.noteLabels(r)
}

func (f *filling) classify(r *row) {
	kind, ok := kinds[strings.ToLower(r.first("TYPE"))]
	if !ok {
		kind = kb.NamedIndividual
	}
	r.subject = kb.Leaf(kind, r.iri)
	// OWL lets an individual share its name with anything.
	if kind != kb.NamedIndividual && f.names.Kinds(r.iri) != names.Only(kb.NamedIndividual) {
		if err := f.names.Check(cmp.Or(r.first("ID"), r.first("LABEL"), r.iri), r.subject); err != nil {
			f.fail(r.sheet, r.number, r.byKeyword["TYPE"].index, err)
		}
	}
	f.names.Declare(r.subject)
}
