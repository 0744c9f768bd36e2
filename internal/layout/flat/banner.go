package flat

import (
	"slices"
	"strings"

	"github.com/kbctl/kbctl/internal/layout/edit"
	"github.com/kbctl/kbctl/internal/syntax/source"
	"github.com/kbctl/kbctl/kb"
)

// A banner is the comment that the OWL API puts above a term, such as "# Class: :Bird (bird)".
type banner struct {
	edit.Span
	key         edit.Key
	name, label edit.Span
}

var (
	bannerWords  = []string{"Annotation Property", "Object Property", "Data Property", "Datatype", "Class", "Individual"}
	headingWords = []string{"Annotation Properties", "Object Properties", "Data Properties", "Datatypes", "Classes", "Named Individuals"}

	bannerPattern = source.Pattern(`^# (` + strings.Join(bannerWords, "|") + `): (<[^>]*>|[^\s:]*:\S*) \((.*)\)\r?$`)
)

const rule = "############################"

// findBanners tells banners and headings from the user's comments.
func (l *list) findBanners(spell func(iri string) string) {
	declared := source.PrefixesOf(l.Document.Statements)
	l.outline.Headings = map[int]edit.Span{}
	var others []edit.Span
	for i := 0; i < len(l.Comments); i++ {
		c := l.Comments[i]
		if section := l.heading(l.Comments[i:]); section >= 0 {
			i += 2
			l.outline.Headings[terms+section] = edit.Span{Start: c.Start, End: l.Comments[i].End}
			continue
		}
		b := l.banner(c, declared)
		n, _ := slices.BinarySearchFunc(l.items, c.Start, func(it item, at int) int { return it.Start - at })
		if b == nil || n == len(l.items) || !mentions(l.items[n].statement, b.key.Name) || n > 0 && l.items[n-1].End > c.Start {
			others = append(others, c)
			continue
		}
		l.items[n].banner = b
		l.newBanner = func(key edit.Key) string {
			if key.Section < terms || key.Section >= general {
				return ""
			}
			name := spell(key.Name)
			return "# " + bannerWords[key.Section-terms] + ": " + name + " (" + l.labelOr(key.Name, name) + ")\n\n"
		}
	}
	l.Comments = others
	l.outline.NewHeading = func(section int) string {
		if section < terms || section >= general {
			return ""
		}
		return rule + "\n#   " + headingWords[section-terms] + "\n" + rule + "\n\n"
	}
}

// heading returns which of the headings the comments start with, or -1.
func (l *list) heading(comments []edit.Span) int {
	if len(comments) < 3 || l.Of(comments[0]) != rule || l.Of(comments[2]) != rule {
		return -1
	}
	return slices.Index(headingWords, strings.TrimLeft(l.Of(comments[1]), "# "))
}

func (l *list) banner(comment edit.Span, declared source.Prefixes) *banner {
	m := bannerPattern().FindStringSubmatchIndex(l.Of(comment))
	if m == nil {
		return nil
	}
	part := func(i int) edit.Span { return edit.Span{Start: comment.Start + m[2*i], End: comment.Start + m[2*i+1]} }
	iri, isFull := strings.CutPrefix(strings.TrimSuffix(l.Of(part(2)), ">"), "<")
	if prefix, local, _ := strings.Cut(iri, ":"); !isFull {
		iri = declared[prefix] + local
	}
	return &banner{comment, edit.Key{Section: terms + slices.Index(bannerWords, l.Of(part(1))), Name: iri}, part(2), part(3)}
}

func (l *list) labelOr(iri, name string) string {
	if label := l.Label(iri); label != "" {
		return label
	}
	return name
}

// relabelBanners brings up to date the banners of the terms whose labels change.
func (l *list) relabelBanners() {
	changed := map[string]bool{}
	note := func(s kb.Term) {
		if s.Box() == kb.LabelBox {
			changed[source.Subject(s).Text()] = true
		}
	}
	for _, s := range l.Added {
		note(s)
	}
	for _, it := range l.items {
		if it.Gone {
			note(it.statement)
		}
	}
	for _, it := range l.items {
		if b := it.banner; b != nil && changed[b.key.Name] {
			l.Replace(b.label, l.labelOr(b.key.Name, l.Of(b.name)))
		}
	}
}
