package release

import (
	"cmp"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/kbctl/kbctl/internal/syntax/manchester"
	"github.com/kbctl/kbctl/internal/syntax/source"
	"github.com/kbctl/kbctl/kb"
)

// The kinds of change that notes tell of, in their order.
var kinds = []string{"new", "obsoleted", "restored", "removed", "renamed", "moved"}

// Notes list what has happened to an ontology's own terms.
type Notes struct {
	old, next Glossary
	prefixes  source.Prefixes
	lines     map[string][]string // by kind, in Markdown
}

// Compare makes the notes for two versions. The old one is nil before the first release.
func Compare(old, next Glossary, own Own, prefixes source.Prefixes) *Notes {
	n := &Notes{old, next, prefixes, map[string][]string{}}
	isOwn := func(iri string) bool { return own.Has(kb.Leaf(kb.IRI, iri)) }
	now, was := successors(old, next), map[string]string{}
	for before, after := range now {
		was[after] = before
	}
	for iri := range next {
		if isOwn(iri) {
			n.compare(cmp.Or(was[iri], iri), iri, now)
		}
	}
	for iri := range old {
		if next[iri] == nil && now[iri] == "" && isOwn(iri) {
			n.add("removed", n.term(iri))
		}
	}
	return n
}

// successors pairs each term that is gone with the new one that has its label, where there is no doubt which that is.
func successors(old, next Glossary) map[string]string {
	onlyIn := func(g, other Glossary) map[string][]string {
		byLabel := map[string][]string{}
		for iri := range g {
			if label := g.labelOf(iri); other[iri] == nil && label != "" {
				byLabel[label] = append(byLabel[label], iri)
			}
		}
		return byLabel
	}
	now, come := map[string]string{}, onlyIn(next, old)
	for label, gone := range onlyIn(old, next) {
		if len(gone) == 1 && len(come[label]) == 1 {
			now[gone[0]] = come[label][0]
		}
	}
	return now
}

func (n *Notes) compare(oldIRI, iri string, now map[string]string) {
	before, after := n.old[oldIRI], n.next[iri]
	switch {
	case after.obsolete && n.old != nil && (before == nil || !before.obsolete):
		var replacements []string
		for _, id := range after.replacements {
			replacements = append(replacements, expand(id, n.prefixes))
		}
		n.add("obsoleted", n.term(iri)+n.list(", replaced by ", replacements))
	case after.obsolete:
	case before == nil:
		n.add("new", n.term(iri)+n.list(", under ", after.parents))
	case before.obsolete:
		n.add("restored", n.term(iri)+n.list(", under ", after.parents))
	default:
		if label := n.old.labelOf(oldIRI); oldIRI != iri {
			n.add("renamed", n.term(iri)+" had the identifier "+escape(n.id(oldIRI)))
		} else if label != n.next.labelOf(iri) {
			n.add("renamed", n.term(iri)+" was "+cmp.Or(escape(label), "without a label"))
		}
		var lost []string
		gained := slices.Clone(after.parents)
		for _, parent := range before.parents {
			if i := slices.Index(gained, cmp.Or(now[parent], parent)); i >= 0 {
				gained = slices.Delete(gained, i, i+1)
			} else {
				lost = append(lost, parent)
			}
		}
		if len(gained)+len(lost) > 0 {
			n.add("moved", n.term(iri)+":"+strings.TrimPrefix(n.list("; now under ", gained)+n.list("; no longer directly under ", lost), ";"))
		}
	}
}

func (n *Notes) add(kind, line string) { n.lines[kind] = append(n.lines[kind], line) }

// term calls an obsolete term by the label under which readers knew it.
func (n *Notes) term(iri string) string {
	label := n.next.labelOf(iri)
	if e := n.next[iri]; e == nil || e.obsolete {
		label = cmp.Or(n.old.labelOf(iri), label)
	}
	if label = escape(label); label == "" {
		return escape(n.id(iri))
	}
	return label + " (" + escape(n.id(iri)) + ")"
}

func (n *Notes) list(before string, iris []string) string {
	if len(iris) == 0 {
		return ""
	}
	shown := make([]string, len(iris))
	for i, iri := range iris {
		shown[i] = n.term(iri)
	}
	slices.Sort(shown)
	return before + strings.Join(slices.Compact(shown), " and ")
}

var oboTerm = source.Pattern(`^` + regexp.QuoteMeta(purl) + `([A-Za-z][A-Za-z0-9]*)_(\w+)$`)

// id returns an OBO ID, the shortest prefixed name, or else the IRI.
func (n *Notes) id(iri string) string {
	if parts := oboTerm().FindStringSubmatch(iri); parts != nil {
		return parts[1] + ":" + parts[2]
	}
	id := strings.TrimPrefix(strings.TrimPrefix(iri, manchester.DefaultNamespace), purl)
	for _, name := range slices.Sorted(maps.Keys(n.prefixes)) {
		if local, ok := strings.CutPrefix(iri, n.prefixes[name]); ok && local != "" && len(name)+len(local) < len(id)-1 {
			id = strings.TrimPrefix(name+":"+local, ":")
		}
	}
	return id
}

// Counts returns how many terms there are of each kind of change.
func (n *Notes) Counts() map[string]int {
	counts := map[string]int{}
	for _, kind := range kinds {
		counts[kind] = len(n.lines[kind])
	}
	return counts
}

// Summary says in a line how much has changed since an earlier release, or "" for none.
func (n *Notes) Summary(since string) string {
	var counts []string
	for _, kind := range kinds {
		if count := len(n.lines[kind]); count > 0 {
			counts = append(counts, fmt.Sprint(count, " ", kind))
		}
	}
	heading := "Terms since " + since
	if since == "" {
		heading = "Terms in this first release"
	}
	return heading + ": " + cmp.Or(strings.Join(counts, ", "), "none new, obsoleted, renamed or moved") + "."
}

// Markdown returns the notes as a page.
func (n *Notes) Markdown(title, since string) string {
	var page strings.Builder
	fmt.Fprintf(&page, "# %s\n\n%s\n", escape(title), n.Summary(escape(since)))
	for _, kind := range kinds {
		if lines := n.lines[kind]; len(lines) > 0 {
			slices.SortFunc(lines, func(a, b string) int {
				return cmp.Or(strings.Compare(strings.ToLower(a), strings.ToLower(b)), strings.Compare(a, b))
			})
			fmt.Fprintf(&page, "\n## %s%s terms\n\n- %s\n", strings.ToUpper(kind[:1]), kind[1:], strings.Join(lines, "\n- "))
		}
	}
	return page.String()
}

var (
	// Not every dialect of Markdown lets a backslash escape what HTML reserves. The last three would become links by themselves.
	markup = strings.NewReplacer("&", "&amp;", "<", "&lt;", ">", "&gt;", `\`, `\\`, "`", "\\`", "*", `\*`, "_", `\_`, "[", `\[`, "]", `\]`,
		"#", `\#`, "|", `\|`, "~", `\~`, "$", `\$`, "@", `\@`, "://", `\://`, "www.", `www\.`)
	listMarker = source.Pattern(`^(\d*)([-+.)])( |-|$)`)
)

// escape returns Markdown that shows a text as it is, on one line, even at the start of a list item.
func escape(text string) string {
	words := strings.FieldsFunc(text, func(r rune) bool { return unicode.IsSpace(r) || unicode.IsControl(r) })
	return listMarker().ReplaceAllString(markup.Replace(strings.Join(words, " ")), `$1\$2$3`)
}
