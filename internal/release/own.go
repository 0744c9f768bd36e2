package release

import (
	"fmt"
	"slices"
	"strings"

	"github.com/kbctl/kbctl/internal/syntax/source"
	"github.com/kbctl/kbctl/kb"
)

// Own says which terms are an ontology's own.
type Own struct {
	// Rule is that in words.
	Rule string
	// Has takes an entity or an IRI.
	Has func(name kb.Term) bool
	// Warnings are for the entries that cover no term.
	Warnings []string
}

// OwnTerms takes entries that are terms, or the starts of IRIs followed by *. Without any, an ontology
// of the OBO Foundry owns its ID space, and another owns the terms that occur in no upstream statement.
func OwnTerms(base *kb.Base, entries []string, isUpstream func(statement kb.Term) bool) (Own, error) {
	statements := base.Statements(kb.DeclarationBox | kb.LogicalBoxes)
	names := kb.Signature(statements...)
	if len(entries) == 0 {
		entries = idSpaces(base, names)
	}
	if len(entries) == 0 {
		var upstream kb.Set
		for _, name := range kb.Signature(slices.DeleteFunc(statements, func(s kb.Term) bool { return !isUpstream(s) })...) {
			upstream.Add(iriOf(name))
		}
		return Own{"all that are in no upstream file", func(name kb.Term) bool { return !upstream.Has(iriOf(name)) }, nil}, nil
	}
	prefixes := source.PrefixesOf(base.Statements(kb.PrefixBox))
	entries = slices.Clone(entries)
	var warnings []string
	for i, entry := range entries {
		if entries[i] = expand(entry, prefixes); !slices.ContainsFunc(names, matching(entries[i:i+1])) {
			warnings = append(warnings, fmt.Sprintf("own=%s covers no term", entries[i]))
		}
	}
	if len(warnings) == len(entries) {
		return Own{}, fmt.Errorf("%s, so the base would be empty; give a term, or the start of IRIs followed by *", warnings[0])
	}
	return Own{strings.Join(entries, " "), matching(entries), warnings}, nil
}

func matching(entries []string) func(name kb.Term) bool {
	return func(name kb.Term) bool {
		return slices.ContainsFunc(entries, func(entry string) bool {
			start, isPrefix := strings.CutSuffix(entry, "*")
			return name.Text() == entry || isPrefix && strings.HasPrefix(name.Text(), start)
		})
	}
}

// idSpaces returns obo/CL_* for obo/cl.owl, in whatever case the terms have it, and obo/cl#* if that is in use too.
func idSpaces(base *kb.Base, names []kb.Term) (entries []string) {
	iri, _ := IRIsOf(base)
	space := purl + oboID(iri) + "_"
	for _, name := range names {
		if start := name.Text()[:min(len(space), len(name.Text()))]; strings.EqualFold(start, space) && !slices.Contains(entries, start+"*") {
			entries = append(entries, start+"*")
		}
	}
	slices.Sort(entries)
	if local := []string{homeOf(iri) + "#*"}; len(entries) > 0 && slices.ContainsFunc(names, matching(local)) {
		entries = append(entries, local...)
	}
	return entries
}

// expand spells out an IRI in angle brackets, a prefixed name, or an ID as OBO has them.
func expand(text string, prefixes source.Prefixes) string {
	if inner, ok := strings.CutPrefix(text, "<"); ok {
		return strings.Replace(inner, ">", "", 1)
	}
	prefix, local, ok := strings.Cut(text, ":")
	switch {
	case !ok || strings.HasPrefix(local, "//") || prefix == "urn":
		return text
	case prefixes[prefix] != "":
		return prefixes[prefix] + local
	case prefix == "obo":
		return purl + local
	}
	return purl + prefix + "_" + local
}

// iriOf returns what annotations call an entity or an anonymous individual.
func iriOf(name kb.Term) kb.Term {
	if name.Kind().IsEntity() {
		return kb.Leaf(kb.IRI, name.Text())
	}
	return name
}
