package template

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/kbctl/kbctl/internal/syntax/source"
	"github.com/kbctl/kbctl/internal/syntax/table"
	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins/internal/names"
)

// A column is a template string: any number of ">", a keyword, what follows that, and perhaps SPLIT=.
type column struct {
	index, depth             int
	keyword, rest, separator string
	// annotations are the columns that annotate what this one states.
	annotations []*column
	// A broken column has been reported, so its cells state nothing.
	broken bool

	property, datatype kb.Term
	language           string
	locale             *table.Locale
}

var (
	bareKeywords       = []string{"ID", "LABEL", "TYPE", "CLASS_TYPE", "PROPERTY_TYPE", "CHARACTERISTIC", "DOMAIN", "RANGE", "CI"}
	annotationKeywords = []string{"A", "AT", "AL", "AI"}
	expressionKeywords = []string{"C", "SC", "EC", "DC", "P", "SP", "EP", "DP", "IP", "TI", "SI", "DI"}
)

func parseColumn(cell string) (*column, error) {
	c := &column{}
	text, separator, splits := strings.Cut(trim(cell), "SPLIT=")
	plain := strings.TrimLeft(text, ">")
	c.depth, c.separator = len(text)-len(plain), separator
	c.keyword, c.rest, _ = strings.Cut(strings.Join(strings.Fields(plain), " "), " ")
	switch annotates := slices.Contains(annotationKeywords, c.keyword); {
	case splits && separator == "":
		return c, errors.New("SPLIT= needs a separator, as in SPLIT=|")
	case c.depth > 0 && !annotates:
		return c, errors.New(`only A, AT, AL and AI may follow ">"`)
	case annotates || c.keyword == "I":
		if c.rest == "" {
			return c, fmt.Errorf("%s needs a property after it", c.keyword)
		}
	case slices.Contains(expressionKeywords, c.keyword):
		if !strings.Contains(c.rest, "%") {
			return c, fmt.Errorf(`%s needs a %% for the cell, as in "%[1]s %%"`, c.keyword)
		}
	case !slices.Contains(bareKeywords, c.keyword):
		return c, fmt.Errorf("%s is no template string", source.Excerpt(trim(cell)))
	case c.rest != "" && c.rest != "%":
		return c, fmt.Errorf("only SPLIT= may follow %s", c.keyword)
	}
	return c, nil
}

// isLabel reports whether the column's cells can stand for their rows' terms.
func (c *column) isLabel() bool {
	property, _, _ := strings.Cut(strings.ReplaceAll(c.rest, "^^", "@"), "@")
	return c.keyword == "LABEL" || c.depth == 0 && c.keyword[:min(1, len(c.keyword))] == "A" && (property == "rdfs:label" || property == "label")
}

// resolve looks up what a template string names, which a row may define.
func (f *filling) resolve(s *sheet, c *column) {
	for _, annotation := range c.annotations {
		f.resolve(s, annotation)
	}
	if c.broken {
		return
	}
	if err := f.lookUp(c); err != nil {
		c.broken = true
		f.fail(s, s.at, c.index, err)
	}
}

func (f *filling) lookUp(c *column) (err error) {
	name := c.rest
	switch c.keyword {
	case "LABEL":
		c.property = kb.Label
		return nil
	case "I":
		c.property, err = f.names.Entity(name, kb.ObjectProperty, kb.DataProperty)
		return err
	case "AT":
		var datatype string
		if name, datatype, _ = strings.Cut(name, "^^"); datatype == "" {
			return errors.New(`AT needs a datatype, as in "AT rdfs:comment^^xsd:integer"`)
		}
		c.datatype, err = f.names.Entity(datatype, kb.Datatype)
	case "AL":
		if name, c.language, _ = strings.Cut(name, "@"); !source.IsLanguageTag(c.language) {
			return errors.New(`AL needs a language, as in "AL rdfs:comment@en"`)
		}
	case "A", "AI":
	default:
		if c.rest == "" {
			return nil
		}
		// A slip here would otherwise be reported in every row.
		return f.unknownIn(placeholder().ReplaceAllString(c.rest, "owl:Thing"))
	}
	if err == nil {
		c.property, err = f.names.Entity(name, kb.AnnotationProperty)
	}
	return err
}

var placeholder = source.Pattern(`'%'|"%"|[^ (){},]*%[^ (){},]*`)

// unknownIn returns an error if an expression has a name that stands for nothing.
func (f *filling) unknownIn(text string) error {
	_, err := f.parse(expression{"%", text, kb.ClassExpressions})
	if _, unknown := errors.AsType[*names.Unknown](err); unknown {
		return err
	}
	return nil
}

// values returns what a row has in the column. A backslash before the separator makes that part of a value.
func (c *column) values(cells []string) (values []string) {
	cell := cellOf(cells, c.index)
	if cell == "" {
		return nil
	} else if c.separator == "" {
		return []string{cell}
	}
	const escaped = "\x00" // which no table has
	for value := range strings.SplitSeq(strings.ReplaceAll(cell, `\`+c.separator, escaped), c.separator) {
		if value = trim(strings.ReplaceAll(value, escaped, c.separator)); value != "" {
			values = append(values, value)
		}
	}
	return values
}
