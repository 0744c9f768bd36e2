package obo

import (
	"slices"
	"strings"
)

var commentedTags = strings.Fields("is_a relationship intersection_of union_of equivalent_to disjoint_from inverse_of transitive_over domain range")

// TakesComment reports whether the values of a tag are IDs, whose labels follow in a comment.
func TakesComment(tag string) bool { return slices.Contains(commentedTags, tag) }

// Comment returns the comment for a clause with the given IDs, or "". As in the OWL API, it has the label of the last,
// and of those before it that are numbers.
func Comment(ids []string, labelOf func(id string) string) (comment string) {
	for i, id := range ids {
		_, local, _ := strings.Cut(id, ":")
		if i == len(ids)-1 || local != "" && strings.Trim(local, "0123456789") == "" {
			if label := labelOf(id); label != "" {
				comment += " " + label
			}
		}
	}
	if comment == "" {
		return ""
	}
	return " !" + comment
}
