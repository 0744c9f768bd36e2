package obo

import (
	"cmp"
	"slices"
	"strings"
)

// A tagOrder has the rank of each tag. Others come after them.
type tagOrder map[string]int

func orderOf(tags string) tagOrder {
	order, names := tagOrder{}, strings.Fields(tags)
	for i, name := range names {
		order[name] = i - len(names)
	}
	return order
}

func (o tagOrder) compare(a, b string) int { return cmp.Or(o[a]-o[b], strings.Compare(a, b)) }

// tagOrders has the order in which the OWL API writes the header and each type of frame.
var tagOrders = map[string]tagOrder{
	"": orderOf(`format-version data-version date saved-by auto-generated-by subsetdef synonymtypedef default-namespace
		namespace-id-rule idspace treat-xrefs-as-equivalent treat-xrefs-as-genus-differentia treat-xrefs-as-relationship
		treat-xrefs-as-is_a remark import ontology property_value kbctl-omit owl-axioms`),
	"Term": orderOf(`is_anonymous name namespace alt_id def comment subset synonym xref builtin is_a intersection_of union_of
		equivalent_to disjoint_from relationship property_value is_obsolete replaced_by consider created_by creation_date`),
	"Typedef": orderOf(`is_anonymous name namespace alt_id def comment subset synonym xref property_value domain range builtin
		holds_over_chain is_anti_symmetric is_cyclic is_reflexive is_symmetric is_transitive is_functional is_inverse_functional
		is_a intersection_of union_of equivalent_to disjoint_from inverse_of transitive_over equivalent_to_chain disjoint_over
		relationship is_obsolete replaced_by consider created_by creation_date expand_assertion_to expand_expression_to
		is_metadata_tag is_class_level`),
}

// CompareLines orders the clauses of a type of frame, or for "" of the header, as the OWL API does.
func CompareLines(frameType, a, b string) int {
	x, _, _ := strings.Cut(a, ":")
	y, _, _ := strings.Cut(b, ":")
	if x != y {
		return tagOrders[frameType].compare(x, y)
	}
	return compareValues(a, b)
}

// compareValues orders two clauses with one tag by their values, and only then by what follows those.
func compareValues(a, b string) int {
	x, y := valuesOf(a), valuesOf(b)
	if strings.HasPrefix(a, "intersection_of:") { // the genus comes first
		if c := strings.Count(x, " ") - strings.Count(y, " "); c != 0 {
			return c
		}
	}
	return cmp.Or(alphabetical(x, y), alphabetical(a, b))
}

// valuesOf returns a clause up to its qualifiers or comment, or to the end of its first quoted text.
func valuesOf(line string) string {
	isQuoted := false
	for i := 0; i < len(line); i++ {
		switch c := line[i]; {
		case c == '\\':
			i++
		case c == '"' && isQuoted, !isQuoted && (c == '{' || c == '!'), c == '\n':
			return strings.TrimRight(line[:i], " ")
		case c == '"':
			isQuoted = true
		}
	}
	return line
}

// alphabetical orders as other OBO tools do: case decides only a tie.
func alphabetical(a, b string) int {
	lower := func(c byte) byte {
		if 'A' <= c && c <= 'Z' {
			return c + 'a' - 'A'
		}
		return c
	}
	for i := range min(len(a), len(b)) {
		if x, y := lower(a[i]), lower(b[i]); x != y {
			return cmp.Compare(x, y)
		}
	}
	return cmp.Or(len(a)-len(b), strings.Compare(a, b))
}

// sortQualifiers orders qualifiers by key, and then by value.
func sortQualifiers(qualifiers []string) {
	slices.SortFunc(qualifiers, func(a, b string) int {
		x, u, _ := strings.Cut(a, "=")
		y, v, _ := strings.Cut(b, "=")
		return cmp.Or(strings.Compare(x, y), strings.Compare(strings.TrimSuffix(u, `"`), strings.TrimSuffix(v, `"`)))
	})
}
