package manchester

import (
	"slices"
	"strings"
	"sync"

	"github.com/kbctl/kbctl/internal/syntax/source"
	"github.com/kbctl/kbctl/kb"
)

// Names finds the entities of a knowledge base by name or label, and the other way round. Making it
// costs nothing: each index is built when it is first needed. It is safe for concurrent use.
type Names struct {
	bases       []*kb.Base
	prefixes    func() source.Prefixes
	abbreviator func() *source.Abbreviator
	kinds       func() map[string]Kinds
	byLocalName func() index
	byLabel     func() index
	labels      func() map[string]kb.Term
}

// NewNames returns the names in the bases; nil ones are skipped. The first base's prefixes come first.
func NewNames(bases ...*kb.Base) *Names {
	n := &Names{bases: slices.DeleteFunc(slices.Clone(bases), func(b *kb.Base) bool { return b == nil })}
	n.prefixes = sync.OnceValue(n.findPrefixes)
	n.abbreviator = sync.OnceValue(func() *source.Abbreviator { return n.prefixes().Abbreviator() })
	n.kinds = sync.OnceValue(n.findKinds)
	n.byLocalName = sync.OnceValue(n.indexLocalNames)
	n.byLabel = sync.OnceValue(n.indexLabels)
	n.labels = sync.OnceValue(n.chooseLabels)
	return n
}

func (n *Names) statements(boxes kb.Box) []kb.Term {
	var statements []kb.Term
	for _, base := range slices.Compact(slices.Clone(n.bases)) {
		statements = append(statements, base.Statements(boxes)...)
	}
	return statements
}

func (n *Names) findPrefixes() source.Prefixes {
	prefixes := PrefixesOf(nil)
	for _, base := range slices.Backward(n.bases) {
		declared := base.Statements(kb.PrefixBox)
		for name, namespace := range source.PrefixesOf(declared) {
			prefixes[name] = namespace
		}
	}
	return prefixes
}

func (n *Names) findKinds() map[string]Kinds {
	var seen kb.Set
	var found []kb.Term
	var visit func(kb.Term)
	visit = func(t kb.Term) {
		switch kind := t.Kind(); {
		case kind.IsEntity() && seen.Add(t):
			found = append(found, t)
		case kind == kb.Literal:
			visit(t.Arg(1))
		case kind >= kb.Prefix || !kind.IsLeaf() && seen.Add(t):
			for _, arg := range t.Args() {
				visit(arg)
			}
		}
	}
	for _, s := range n.statements(kb.AllBoxes) {
		visit(s)
	}
	kinds := make(map[string]Kinds, len(found))
	for _, entity := range found {
		kinds[entity.Text()] |= only(entity.Kind())
	}
	return kinds
}

func (n *Names) kindsOf(iri string) Kinds { return n.kinds()[iri] }

// An index maps words to IRIs, with no allocation for the many words that have only one.
type index struct {
	first  map[string]string
	others map[string][]string
}

func newIndex(size int) index { return index{make(map[string]string, size), map[string][]string{}} }

func (x index) add(word, iri string) {
	if first, ok := x.first[word]; !ok {
		x.first[word] = iri
	} else if first != iri {
		x.others[word] = append(x.others[word], iri)
	}
}

func (x index) get(word string) []string {
	first, ok := x.first[word]
	if !ok {
		return nil
	}
	iris := append([]string{first}, x.others[word]...)
	slices.Sort(iris)
	return slices.Compact(iris)
}

func localName(iri string) string {
	at := len(iri)
	for at > 0 && iri[at-1] != '#' && iri[at-1] != '/' && iri[at-1] != ':' {
		at--
	}
	return iri[at:]
}

func (n *Names) indexLocalNames() index {
	x := newIndex(len(n.kinds()))
	for iri := range n.kinds() {
		x.add(localName(iri), iri)
	}
	return x
}

// labelOf returns the IRI that a statement labels, and the literal; zeros if it labels none.
func labelOf(statement kb.Term) (iri, label kb.Term) {
	s := statement.Bare()
	if args := s.Args(); s.Kind() == kb.AnnotationAssertion && args[0] == kb.Label && args[1].Kind() == kb.IRI && args[2].Kind() == kb.Literal {
		return args[1], args[2]
	}
	return 0, 0
}

func (n *Names) indexLabels() index {
	statements := n.statements(kb.LabelBox)
	x := newIndex(len(statements))
	for _, s := range statements {
		if iri, label := labelOf(s); iri != 0 {
			x.add(label.Arg(0).Text(), iri.Text())
		}
	}
	return x
}

// chooseLabels picks the label that is shown for each IRI: one without a language, else in English, else the first.
func (n *Names) chooseLabels() map[string]kb.Term {
	rank := func(label kb.Term) int {
		switch _, _, language := label.Literal(); {
		case language == "":
			return 0
		case language == "en" || strings.HasPrefix(language, "en-"):
			return 1
		}
		return 2
	}
	statements := n.statements(kb.LabelBox)
	labels := make(map[string]kb.Term, len(statements))
	for _, s := range statements {
		if iri, label := labelOf(s); iri != 0 {
			if old, ok := labels[iri.Text()]; !ok || rank(label) < rank(old) || rank(label) == rank(old) && kb.Compare(label, old) < 0 {
				labels[iri.Text()] = label
			}
		}
	}
	return labels
}

// find returns the IRIs of the wanted kinds that a word stands for: own, which is the word in the
// namespace of bare names; else those with that label; else those that end in the word.
func (n *Names) find(word, own string, want Kinds) []string {
	if n.kindsOf(own)&want != 0 && own != "" {
		return []string{own}
	}
	unwanted := func(iri string) bool { return want != anything && n.kindsOf(iri)&want == 0 }
	if found := slices.DeleteFunc(n.byLabel().get(word), unwanted); len(found) > 0 {
		return found
	}
	return slices.DeleteFunc(n.byLocalName().get(word), unwanted)
}

// spellings returns the words that name something of the wanted kinds.
func (n *Names) spellings(want Kinds) []string {
	var words []string
	for iri, kinds := range n.kinds() {
		if kinds&want != 0 {
			words = append(words, localName(iri))
		}
	}
	for _, s := range n.statements(kb.LabelBox) {
		if iri, label := labelOf(s); iri != 0 && n.kindsOf(iri.Text())&want != 0 {
			words = append(words, label.Arg(0).Text())
		}
	}
	return words
}

// AppendName appends the friendliest spelling of an entity or IRI that would be read back as it:
// its label, its local name, a prefixed name or its full IRI.
func (n *Names) AppendName(b []byte, leaf kb.Term) []byte {
	iri := leaf.Text()
	if leaf.IsBuiltIn() {
		return AppendShort(b, leaf, n.abbreviator())
	}
	if label, ok := n.labels()[iri]; ok {
		switch text := label.Arg(0).Text(); {
		case isBareAs(text, leaf) && n.means(text, n.prefixes()[""]+text, leaf):
			return append(b, text...)
		case text != "" && n.means(text, "", leaf):
			return appendQuoted(b, text, '\'', &labelEscapes)
		}
	}
	if local := localName(iri); isBareAs(local, leaf) && n.means(local, n.prefixes()[""]+local, leaf) {
		return append(b, local...)
	}
	return n.AppendIRI(b, iri)
}

// AppendIRI appends a prefixed name or a full IRI.
func (n *Names) AppendIRI(b []byte, iri string) []byte {
	return AppendPrefixed(b, iri, n.abbreviator())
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
