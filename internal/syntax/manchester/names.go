package manchester

import (
	"cmp"
	"hash/maphash"
	"maps"
	"slices"
	"strings"
	"sync"

	"github.com/kbctl/kbctl/internal/syntax/source"
	"github.com/kbctl/kbctl/kb"
)

// Names finds the entities of a knowledge base by name or label, and the other way round. Making it
// costs nothing: each index is built when it is first needed. It is safe for concurrent use.
type Names struct {
	contents    func() *contents
	byLocalName func() index // entities by a hash
	byText      func() index // IRIs by the Text of a label
	byIRI       func() index // labels
	oboPrefixes func() map[string]bool
	// The same for skos:prefLabel, which counts only where nothing else does.
	byPreferredText, preferredByIRI func() index
}

// contents is what one pass over the statements finds.
type contents struct {
	prefixes    source.Prefixes
	abbreviator *source.Abbreviator
	seen        kb.Set // entities and expressions
	entities    []kb.Term
	labels      []labelling
	shorthands  []labelling // the IDs of relations in an OBO file
	preferred   []labelling
}

type labelling struct{ iri, label kb.Term }

// NewNames returns the names in the bases; nil ones are skipped. The first base's prefixes come first.
func NewNames(bases ...*kb.Base) *Names {
	return newNames(func(c *contents) {
		for _, base := range slices.Backward(bases) {
			if base != nil {
				c.add(base.Statements(kb.AllBoxes))
			}
		}
	})
}

// NamesIn is [NewNames] for statements that are not in a base.
func NamesIn(statements []kb.Term) *Names { return newNames(func(c *contents) { c.add(statements) }) }

func newNames(fill func(*contents)) *Names {
	n := &Names{contents: sync.OnceValue(func() *contents {
		c := &contents{prefixes: PrefixesOf(nil)}
		fill(c)
		c.abbreviator = c.prefixes.Abbreviator()
		return c
	})}
	entities := func() []kb.Term { return n.contents().entities }
	labels := func() []labelling { return n.contents().labels }
	n.byLocalName = lazyIndex(entities, func(e kb.Term) (_, _ kb.Term) { return hash(localName(e.Text())), e })
	n.oboPrefixes = sync.OnceValue(func() map[string]bool {
		prefixes := map[string]bool{}
		for _, entity := range entities() {
			if id, ok := strings.CutPrefix(entity.Text(), oboNamespace); ok {
				prefix, _, numbered := strings.Cut(id, "_")
				prefixes[prefix] = prefixes[prefix] || numbered
			}
		}
		return prefixes
	})
	preferred := func() []labelling { return n.contents().preferred }
	byText := func(l labelling) (_, _ kb.Term) { return l.label.Arg(0), l.iri }
	byIRI := func(l labelling) (_, _ kb.Term) { return l.iri, l.label }
	n.byText, n.byIRI = lazyIndex(labels, byText), lazyIndex(labels, byIRI)
	n.byPreferredText, n.preferredByIRI = lazyIndex(preferred, byText), lazyIndex(preferred, byIRI)
	return n
}

// hasOBOPrefix reports whether some entity has an OBO ID with one of the prefixes.
func (n *Names) hasOBOPrefix(prefixes ...string) bool {
	return slices.ContainsFunc(prefixes, func(prefix string) bool { return n.oboPrefixes()[prefix] })
}

var shorthand = kb.Leaf(kb.AnnotationProperty, "http://www.geneontology.org/formats/oboInOwl#shorthand")

// findRelation returns the properties that an OBO file would call by a word such as part_of.
func (n *Names) findRelation(word string, want Kinds) (found []string) {
	for _, s := range n.contents().shorthands {
		if s.label.Arg(0).Text() == word && n.kindsOf(s.iri.Text())&want&Properties != 0 {
			found = append(found, s.iri.Text())
		}
	}
	if len(found) == 0 && want&Properties != 0 && strings.Contains(word, "_") {
		return n.find(strings.ReplaceAll(word, "_", " "), "", want&Properties)
	}
	return found
}

func (c *contents) add(statements []kb.Term) {
	var prefixes []kb.Term
	for _, s := range statements {
		if s.Kind() == kb.Prefix {
			prefixes = append(prefixes, s)
		} else if iri, label := labelOf(s); iri != 0 {
			c.labels = append(c.labels, labelling{iri, label})
		} else if a := s.Bare(); a.Kind() == kb.AnnotationAssertion && a.Arg(0) == shorthand && a.Arg(2).Kind() == kb.Literal {
			c.shorthands = append(c.shorthands, labelling{a.Arg(1), a.Arg(2)})
		} else if source.IsPreferredLabel(s) {
			c.preferred = append(c.preferred, labelling{s.Bare().Arg(1), s.Bare().Arg(2)})
		}
		c.visit(s)
	}
	maps.Copy(c.prefixes, source.PrefixesOf(prefixes))
}

func (c *contents) visit(t kb.Term) {
	switch kind := t.Kind(); {
	case kind.IsEntity():
		if c.seen.Add(t) {
			c.entities = append(c.entities, t)
		}
	case kind == kb.Literal:
		c.visit(t.Arg(1))
	case kind >= kb.Prefix || !kind.IsLeaf() && c.seen.Add(t):
		for _, arg := range t.Args() {
			c.visit(arg)
		}
	}
}

// labelOf returns the IRI that a statement labels, and the literal; zeros if it labels none.
func labelOf(statement kb.Term) (iri, label kb.Term) {
	s := statement.Bare()
	if args := s.Args(); s.Kind() == kb.AnnotationAssertion && args[0] == kb.Label && args[1].Kind() == kb.IRI && args[2].Kind() == kb.Literal {
		return args[1], args[2]
	}
	return 0, 0
}

var seed = maphash.MakeSeed()

func hash(word string) kb.Term { return kb.Term(maphash.String(seed, word)) }

func localName(iri string) string {
	at := len(iri)
	for at > 0 && iri[at-1] != '#' && iri[at-1] != '/' && iri[at-1] != ':' {
		at--
	}
	return iri[at:]
}

func (n *Names) kindsOf(iri string) (kinds Kinds) {
	c := n.contents()
	for kind := kb.Class; kind <= kb.NamedIndividual; kind++ {
		if c.seen.Has(kb.Leaf(kind, iri)) {
			kinds |= only(kind)
		}
	}
	return kinds
}

// find returns the IRIs of the wanted kinds that a word stands for: own, which is the word in the
// namespace of bare names; else those with that label; else those that end in the word; else those that prefer it.
func (n *Names) find(word, own string, want Kinds) (found []string) {
	if own != "" && n.kindsOf(own)&want != 0 {
		return []string{own}
	}
	if found = n.labelled(n.byText(), word, want); len(found) > 0 {
		return found
	}
	for _, entity := range n.byLocalName().get(hash(word)) {
		if only(entity.Kind())&want != 0 && localName(entity.Text()) == word {
			found = append(found, entity.Text())
		}
	}
	if len(found) == 0 {
		return n.labelled(n.byPreferredText(), word, want)
	}
	slices.Sort(found)
	return slices.Compact(found)
}

func (n *Names) labelled(byText index, word string, want Kinds) (found []string) {
	for _, iri := range byText.get(kb.Leaf(kb.Text, word)) {
		if want == anything || n.kindsOf(iri.Text())&want != 0 {
			found = append(found, iri.Text())
		}
	}
	return found
}

func (n *Names) labelsOf(iri string) []kb.Term {
	if labels := n.byIRI().get(kb.Leaf(kb.IRI, iri)); len(labels) > 0 {
		return labels
	}
	return n.preferredByIRI().get(kb.Leaf(kb.IRI, iri))
}

// spellings returns the words that name something of the wanted kinds.
func (n *Names) spellings(want Kinds) (words []string) {
	for _, entity := range n.contents().entities {
		if only(entity.Kind())&want != 0 {
			words = append(words, localName(entity.Text()))
			for _, label := range n.labelsOf(entity.Text()) {
				words = append(words, label.Arg(0).Text())
			}
		}
	}
	return words
}

// label returns the label that is shown for an IRI: one without a language, else in English, else the first.
func (n *Names) label(iri string) string {
	labels := n.labelsOf(iri)
	if len(labels) == 0 {
		return ""
	}
	rank := func(label kb.Term) int {
		switch _, _, language := label.Literal(); {
		case language == "":
			return 0
		case language == "en" || strings.HasPrefix(language, "en-"):
			return 1
		}
		return 2
	}
	return slices.MinFunc(labels, func(a, b kb.Term) int { return cmp.Or(rank(a)-rank(b), kb.Compare(a, b)) }).Arg(0).Text()
}

// AppendName appends the friendliest spelling of an entity or IRI that would be read back as it:
// its label, its local name, a prefixed name or its full IRI.
func (n *Names) AppendName(b []byte, leaf kb.Term) []byte {
	c, iri := n.contents(), leaf.Text()
	if leaf.IsBuiltIn() {
		return AppendShort(b, leaf, c.abbreviator)
	}
	switch label := n.label(iri); {
	case isBareAs(label, leaf) && n.means(label, c.prefixes[""]+label, leaf):
		return append(b, label...)
	case label != "" && n.means(label, "", leaf):
		return appendQuoted(b, label, '\'', &labelEscapes)
	}
	if local := localName(iri); isBareAs(local, leaf) && n.means(local, c.prefixes[""]+local, leaf) {
		return append(b, local...)
	}
	return n.AppendIRI(b, iri)
}

// AppendIRI appends a prefixed name or a full IRI.
func (n *Names) AppendIRI(b []byte, iri string) []byte {
	return AppendPrefixed(b, iri, n.contents().abbreviator)
}

// means reports whether a word would be read as the leaf, wherever that may stand.
func (n *Names) means(word, own string, leaf kb.Term) bool {
	want := only(leaf.Kind())
	if leaf.Kind() < kb.NamedIndividual { // some places take any of these
		want = Class | Datatype | Properties
	}
	found := n.find(word, own, want)
	return len(found) == 1 && found[0] == leaf.Text() || len(found) == 0 && own == leaf.Text() && leaf.Kind() != kb.IRI
}
