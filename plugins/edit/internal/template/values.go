package template

import (
	"cmp"
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/kbctl/kbctl/internal/reason/datatype"
	"github.com/kbctl/kbctl/internal/syntax/source"
	"github.com/kbctl/kbctl/internal/syntax/table"
	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins/internal/names"
)

// An expression is a value in a template string, and what it should be.
type expression struct {
	template, value string
	want            kb.Category
}

// operand reads a value in the place of its column's "%".
func (f *filling) operand(c *column, value string, want kb.Category) (t kb.Term, err error) {
	e := expression{cmp.Or(c.rest, "%"), value, want}
	if t = f.parsed[e]; t == 0 {
		if t, err = f.parse(e); err != nil {
			return 0, err
		}
		f.parsed[e] = t
	}
	return t, nil
}

func (f *filling) parse(e expression) (kb.Term, error) {
	kind, alone := e.want.Named(), e.template == "%"
	if kind == kb.IRI {
		return f.iri(e.value)
	}
	// A whole cell needs no quotes around its label.
	_, err := f.names.Find(e.value, names.Only(kind))
	isName := err == nil && !strings.Contains(e.template, `"%`) && !isNumber(e.value, e.template)
	if alone && (isName || e.want&(kb.ClassExpressions|kb.DataRanges|kb.ObjectPropertyExpressions) == 0) {
		return f.names.Entity(e.value, kind)
	}
	value := e.value
	if _, unknown := errors.AsType[*names.Unknown](err); isName && !strings.Contains(e.template, "'%'") {
		value = f.names.Quote(value)
	} else if err != nil && !unknown && !strings.ContainsAny(value, `"(){}[]`) || unknown && isPhrase(value) {
		return 0, err
	}
	return f.names.Expression(strings.ReplaceAll(e.template, "%", value), e.want)
}

// isNumber reports whether a value is meant as one, though some term may have it as its name.
func isNumber(value, template string) bool {
	_, err := strconv.ParseFloat(value, 64)
	return err == nil && numberPlace().MatchString(template)
}

var (
	numberPlace = source.Pattern(`(?:\b(?:min|max|exactly|value|[lL]ength)|[<>=]) ?%`)
	operator    = source.Pattern(`["'’(){}\[\]]|\b(?:and|or|not|that|some|only|value|min|max|exactly|Self|inverse)\b`)
)

// isPhrase reports whether a value can only be a label of several words.
func isPhrase(value string) bool {
	return strings.Contains(value, " ") && !operator().MatchString(value)
}

func (f *filling) iri(name string) (kb.Term, error) {
	iri, err := f.names.Find(name, names.Any)
	return kb.Leaf(kb.IRI, iri), err
}

func (f *filling) annotationValue(r *row, c *column, value string) (kb.Term, error) {
	switch c.keyword {
	case "AI":
		return f.iri(value)
	case "AT":
		return f.literal(r, c, value, c.datatype)
	}
	if table.IsRounded(value) {
		f.warn(r.sheet, r.number, c.index, "%s looks like a long number that a spreadsheet has rounded", value)
	}
	return kb.StringLiteral(value, c.language), nil
}

// dataValue reads a value with the datatype that follows it or, failing that, the range of its property.
func (f *filling) dataValue(r *row, c *column, value string) (kb.Term, error) {
	cut := strings.LastIndex(value, "^^")
	if cut < 0 {
		return f.literal(r, c, value, cmp.Or(f.ranges[c.property], kb.XSDString))
	}
	datatype, err := f.names.Entity(value[cut+2:], kb.Datatype)
	if err != nil {
		return 0, err
	}
	if value = trim(value[:cut]); len(value) > 1 && value[0] == '"' && value[len(value)-1] == '"' {
		value = value[1 : len(value)-1]
	}
	return f.literal(r, c, value, datatype)
}

// literal undoes what a spreadsheet does to a number, a date or a truth value.
func (f *filling) literal(r *row, c *column, value string, of kb.Term) (_ kb.Term, err error) {
	if c.locale == nil {
		var values []string
		for _, cells := range r.Rows[r.at+1:] {
			for _, value := range c.values(cells) {
				value, _, _ = strings.Cut(value, "^^")
				values = append(values, value)
			}
		}
		c.locale = new(table.LocaleOf(values))
	}
	text := value
	isValid := func() bool { return datatype.IsKnown(kb.TypedLiteral(text, of)) }
	switch name, _ := strings.CutPrefix(of.Text(), kb.XSD); name {
	case "boolean":
		text = strings.ToLower(value)
	case "decimal":
		text, err = c.locale.Decimal(value)
	case "double", "float":
		if !isValid() || !strings.ContainsAny(value, "eEN") {
			text, err = c.locale.Decimal(value)
		}
	case "integer", "int", "long", "short", "byte", "positiveInteger", "negativeInteger", "nonPositiveInteger", "nonNegativeInteger",
		"unsignedLong", "unsignedInt", "unsignedShort", "unsignedByte":
		text, err = c.locale.Integer(value)
	case "date", "dateTime", "dateTimeStamp":
		if isValid() {
			break
		}
		var clock string
		if text, clock, err = c.locale.Date(value); name != "date" || clock != "" && clock != "00:00:00" {
			text += "T" + cmp.Or(clock, "00:00:00")
		}
	default:
		return kb.TypedLiteral(value, of), nil
	}
	if err == nil && !isValid() {
		err = fmt.Errorf("%s is no value of xsd:%s", source.Excerpt(value), strings.TrimPrefix(of.Text(), kb.XSD))
	}
	return kb.TypedLiteral(text, of), err
}
