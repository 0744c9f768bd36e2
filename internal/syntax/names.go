package syntax

import (
	"fmt"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/kbctl/kbctl/internal/syntax/iri"
	"github.com/kbctl/kbctl/internal/syntax/source"
	"github.com/kbctl/kbctl/kb"
)

// IRIs and language tags are checked here, for every format, after reading and before writing. The readers themselves
// take them as they come, since they also read what is stored.

// A nameCheck mends the IRIs and language tags of statements, and reports each odd one once.
type nameCheck struct {
	// mends is told of each change, and may forbid it. Sees, if not nil, is shown every name once.
	mends func(what, written, mended string) bool
	sees  func(name string, isPlain bool)

	sound  kb.Set
	mended map[kb.Term]kb.Term
	told   map[string]bool
}

func (c *nameCheck) of(t kb.Term) kb.Term {
	kind := t.Kind()
	if kind.IsLeaf() && kind > kb.IRI && kind != kb.Variable || c.sound.Has(t) {
		return t
	}
	mended := t
	switch {
	case kind == kb.Literal: // far too many to remember
		if mark := c.mark(t.Arg(1)); mark != t.Arg(1) {
			return kb.New(kb.Literal, t.Arg(0), mark)
		}
		return t
	case c.mended[t] != 0:
		return c.mended[t]
	case kind.IsLeaf():
		mended = c.leaf(t)
	case slices.ContainsFunc(t.Args(), func(arg kb.Term) bool { return c.of(arg) != arg }):
		mended = t.Map(c.of)
	case kind >= kb.Prefix: // statements are not shared
		return t
	}
	if mended == t {
		c.sound.Add(t)
	} else {
		c.mended[t] = mended
	}
	return mended
}

func (c *nameCheck) leaf(t kb.Term) kb.Term {
	name := t.Text()
	isPlain := iri.IsPlain(name)
	if !isPlain {
		name = c.change("the IRI", name, iri.Mend(name))
	}
	if c.sees != nil {
		c.sees(name, isPlain)
	}
	if name == t.Text() {
		return t
	}
	return kb.Leaf(t.Kind(), name)
}

// mark checks the datatype or the language tag of a literal.
func (c *nameCheck) mark(t kb.Term) kb.Term {
	if t.Kind() != kb.Text || c.sound.Has(t) {
		return c.of(t)
	}
	tag := c.change("the language tag", t.Text(), iri.MendLanguage(t.Text()))
	if tag == t.Text() {
		c.sound.Add(t)
	}
	return kb.Leaf(kb.Text, tag)
}

func (c *nameCheck) change(what, written, mended string) string {
	if written == mended {
		return written
	}
	if _, asked := c.told[written]; !asked {
		c.told[written] = c.mends(what, written, mended)
	}
	if c.told[written] {
		return mended
	}
	return written
}

func newNameCheck(mends func(what, written, mended string) bool) *nameCheck {
	return &nameCheck{mends: mends, mended: map[kb.Term]kb.Term{}, told: map[string]bool{}}
}

// checkNames mends the names of a document, and warns of those that are legal but are likely to be taken for others.
// A patch may name what is stored as it is.
func (d *document) checkNames() {
	doc, at := d.content, 0
	warn := func(format string, args ...any) { doc.Warnf(doc.Offsets[at], format, args...) }
	check := newNameCheck(func(what, written, mended string) bool {
		if isAmong(written, d.file.Known) || !d.file.Corrects("IRIs and language tags that other tools reject are mended") {
			return false
		}
		warn("%s %s has a space or another character that it may not hold, and is read as %s", what, quoted(written), quoted(mended))
		return true
	})
	prefixes, composed := source.PrefixesOf(doc.Statements), map[string]string{}
	warned := map[string]bool{}
	check.sees = func(name string, isPlain bool) {
		doubt := doubtAbout(name, prefixes)
		if kind := doc.Statements[at].Kind(); !iri.IsAbsolute(name) && d.graph == nil && kind != kb.Import && kind != kb.Prefix && name != "" {
			doubt = "is a relative IRI, which is kept as written; other tools will resolve it against the file's address"
		}
		if !isPlain {
			key := norm.NFC.String(name)
			if other, ok := composed[key]; ok && other != name {
				doubt = "looks like another name in this file, but its accents are encoded differently"
			}
			composed[key] = name
		}
		if doubt != "" && !warned[name] {
			warned[name] = true
			warn("<%s> %s", name, doubt)
		}
	}
	for ; at < len(doc.Statements); at++ {
		doc.Statements[at] = check.of(doc.Statements[at])
	}
}

func quoted(name string) string { return fmt.Sprintf("%.200q", name) }

func isAmong(text string, terms []kb.Term) (found bool) {
	var seen kb.Set
	for _, t := range terms {
		t.Walk(func(part kb.Term) bool {
			found = found || part.Text() == text
			return !found && seen.Add(part)
		})
	}
	return found
}

// doubtAbout says why a name may not be what was meant, if it is a prefixed name in brackets or a misspelt word of the W3C's.
func doubtAbout(name string, prefixes source.Prefixes) string {
	if !strings.HasPrefix(name, "http") {
		if scheme, rest, _ := strings.Cut(name, ":"); rest != "" && scheme != "" && prefixes[scheme] != "" && !strings.HasPrefix(prefixes[scheme], scheme+":") &&
			!strings.HasPrefix(rest, "//") && scheme != "doi" && scheme != "urn" && scheme != "geo" {
			return fmt.Sprintf("is a full IRI here, and not the prefixed name of <%s>", prefixes[scheme]+rest)
		}
		return ""
	}
	if !strings.HasPrefix(name, "http://www.w3.org/") && !strings.HasPrefix(name, "https://www.w3.org/") {
		return ""
	}
	namespace, local, _ := strings.Cut(strings.Replace(name, "https:", "http:", 1), "#")
	switch words := iri.Vocabulary(namespace + "#"); {
	case words == nil || local == "" || local[0] == '_':
	case strings.HasPrefix(name, "https:"):
		return `is not the W3C's word, whose IRI starts with "http:"`
	case !slices.Contains(words, local):
		return "is no word of that vocabulary" + source.DidYouMean(local, words)
	}
	return ""
}

// mendNames mends what an earlier release has stored, so that other tools can read it. It also warns of relative IRIs.
func mendNames(statements []kb.Term) (mended []kb.Term, warnings []string) {
	var changes, relative []string
	check := newNameCheck(func(_, written, mended string) bool {
		changes = append(changes, quoted(written)+" as "+quoted(mended))
		return true
	})
	check.sees = func(name string, _ bool) {
		if name != "" && !iri.IsAbsolute(name) {
			relative = append(relative, name)
		}
	}
	for i, s := range statements {
		if s.Kind() != kb.Import || !iri.IsPlain(s.Arg(0).Text()) {
			statements[i] = check.of(s)
		}
	}
	if len(relative) > 0 {
		warnings = append(warnings, fmt.Sprintf("other tools resolve relative IRIs, such as <%s>, against the file's address", slices.Min(relative)))
	}
	if len(changes) == 0 {
		return statements, warnings
	}
	warnings = append(warnings, fmt.Sprintf("%s mended, since other tools would reject the file: %s, for one",
		counted(len(changes), "IRI or language tag is", "IRIs or language tags are"), slices.Min(changes)))
	return kb.NewBase(statements...).Statements(kb.AllBoxes), warnings
}
