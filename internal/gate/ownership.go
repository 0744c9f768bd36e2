package gate

import (
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/kbctl/kbctl/internal/syntax/source"
	"github.com/kbctl/kbctl/kb"
)

// UpstreamTest returns the test for the statements of a version's upstream files. Paths has those of its imports.
func (p Policy) UpstreamTest(paths map[string]string) func(statement kb.Term) bool {
	globs, known := p.List(UpstreamSetting), map[kb.Term]bool{}
	return func(statement kb.Term) bool {
		if statement.Kind() != kb.Imported {
			return false
		}
		iri := statement.Arg(0)
		if _, ok := known[iri]; !ok {
			known[iri] = isUpstream(globs, paths[iri.Text()])
		}
		return known[iri]
	}
}

// isUpstream takes a slash path from the working folder, or an address, or "" for an import of which neither is known.
func isUpstream(globs []string, path string) bool {
	switch folders := strings.Split(path, "/"); {
	case path == "":
		return true
	case len(globs) > 0:
		return slices.ContainsFunc(globs, func(glob string) bool { return matchGlob(glob, path) })
	case folders[0] == ".." || folders[0] == "" || strings.Contains(folders[0], ":"):
		return true
	default:
		return slices.ContainsFunc(folders[:len(folders)-1], func(folder string) bool { return folder == "imports" || folder == "mirror" })
	}
}

// matchGlob lets * stand for any text, slashes too, and ? for one character. A folder matches all that is in it.
func matchGlob(glob, path string) bool {
	glob = regexp.QuoteMeta(strings.TrimSuffix(strings.TrimPrefix(glob, "./"), "/"))
	matched, _ := regexp.MatchString(`(?s)^`+strings.NewReplacer(`\*\*/`, `(.*/)?`, `\*`, `.*`, `\?`, `.`).Replace(glob)+`(/.*)?$`, path)
	return matched
}

// Resolve spells out the prefixed entries of a policy that was written by hand. It warns of each
// entry that matches nothing in either version, since a slip in one changes what the gate does.
func (p Policy) Resolve(old, next *kb.Base, paths ...map[string]string) (warnings []string, err error) {
	prefixes := source.PrefixesOf(old.Statements(kb.PrefixBox))
	for _, setting := range []string{OwnSetting, ProtectSetting} {
		entries := p.List(setting)
		for i, entry := range entries {
			if entry == "imports" && setting == ProtectSetting {
				continue
			}
			if entries[i] = Expand(entry, prefixes); entry != "*" && !strings.Contains(entry, ":") {
				return nil, fmt.Errorf("%s=%s: give an IRI prefix ending in *, or the IRI of a term", setting, entry)
			}
			covers := func(statement kb.Term) bool { return mentions(statement.Bare(), termTest(entries[i:i+1])) }
			if !slices.ContainsFunc(old.Statements(kb.LogicalBoxes), covers) && !slices.ContainsFunc(next.Statements(kb.LogicalBoxes), covers) {
				warnings = append(warnings, fmt.Sprintf("%s=%s covers no term", setting, entry))
			}
		}
		p[setting] = strings.Join(entries, "\n")
	}
	for _, glob := range p.List(UpstreamSetting) {
		if !slices.ContainsFunc(paths, func(paths map[string]string) bool {
			return slices.ContainsFunc(slices.Collect(maps.Values(paths)), func(path string) bool { return matchGlob(glob, path) })
		}) {
			warnings = append(warnings, fmt.Sprintf("upstream=%s matches no imported file", glob))
		}
	}
	return warnings, nil
}

// termTest returns the test for the terms that entries match: full IRIs, and the starts of IRIs followed by *.
func termTest(entries []string) func(name kb.Term) bool {
	return func(name kb.Term) bool {
		return slices.ContainsFunc(entries, func(entry string) bool {
			start, isPrefix := strings.CutSuffix(entry, "*")
			return name.Text() == entry || isPrefix && strings.HasPrefix(name.Text(), start)
		})
	}
}

// Expand spells out an entry of "own" or "protect" that is in angle brackets, or starts with one of the prefixes.
func Expand(entry string, prefixes source.Prefixes) string {
	entry = strings.TrimSuffix(strings.TrimPrefix(entry, "<"), ">")
	if name, local, ok := strings.Cut(entry, ":"); ok && prefixes[name] != "" && !strings.HasPrefix(local, "//") {
		return prefixes[name] + local
	}
	return entry
}

// namesIn returns all that occurs in those logical axioms and declarations of a version that pass a test.
func namesIn(names *kb.Set, version Version, wanted func(statement kb.Term) bool) error {
	base, err := version.Load(kb.LogicalBoxes | kb.DeclarationBox)
	if err != nil {
		return err
	}
	for _, statement := range base.Statements(kb.LogicalBoxes | kb.DeclarationBox) {
		if wanted(statement) {
			statement.Bare().Walk(names.Add)
		}
	}
	return nil
}

// ownTest returns the test for the team's own terms.
func (j *judgement) ownTest() (func(name kb.Term) bool, error) {
	if entries := j.Policy.List(OwnSetting); len(entries) > 0 {
		return termTest(entries), nil
	}
	var upstream kb.Set
	for _, v := range []*side{j.old, j.next} {
		if slices.ContainsFunc(v.base.Statements(kb.LogicalBoxes), isImported) || len(v.Paths) > 0 {
			if err := namesIn(&upstream, v.Version, v.isUpstream); err != nil {
				return nil, err
			}
		}
	}
	return func(name kb.Term) bool { return !upstream.Has(name) }, nil
}

func isImported(statement kb.Term) bool { return statement.Kind() == kb.Imported }

// protectTest returns the test for the terms that the policy protects, or nil if that is all.
func (j *judgement) protectTest() (func(name kb.Term) bool, error) {
	entries := j.Policy.List(ProtectSetting)
	if len(entries) == 0 {
		return nil, nil
	}
	var imported kb.Set
	if slices.Contains(entries, "imports") {
		if err := namesIn(&imported, j.Old, isImported); err != nil {
			return nil, err
		}
	}
	matches := termTest(entries)
	return func(name kb.Term) bool { return imported.Has(name) || matches(name) }, nil
}
