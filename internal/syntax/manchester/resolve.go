package manchester

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"
	"unicode"

	"github.com/kbctl/kbctl/internal/syntax/ofn"
	"github.com/kbctl/kbctl/internal/syntax/source"
	"github.com/kbctl/kbctl/kb"
)

// DefaultNamespace is where bare names live if the prefix ":" is not declared.
const DefaultNamespace = "urn:kbctl:local#"

const oboNamespace = "http://purl.obolibrary.org/obo/"

// A resolver turns what the user wrote into names.
type resolver struct {
	base       *Names
	prefixes   source.Prefixes
	fixed      map[string]bool  // prefixes that the text has declared or used
	bySpelling map[string]*name // spellings that mean the same wherever they stand
	byIRI      map[string]*name
	imported   map[string]Kinds
	typed      []*name // those that have a token, in order

	missedLabel bool                // a label was used before the text's own were collected
	ownLabels   map[string][]string // the IRIs that the text gives each label; nil until collected
	declared    map[string]bool     // labels that stand in declarations
	newLabels   []Token
}

func newResolver(base *Names) resolver {
	r := resolver{base: base, fixed: map[string]bool{}, bySpelling: map[string]*name{}, byIRI: map[string]*name{}, declared: map[string]bool{}}
	r.imported = map[string]Kinds{}
	r.prefixes = PrefixesOf(nil)
	if base != nil {
		maps.Copy(r.prefixes, base.contents().prefixes)
	}
	return r
}

// PrefixesOf is [source.PrefixesOf] with a namespace for bare names.
func PrefixesOf(statements []kb.Term) source.Prefixes {
	prefixes := source.PrefixesOf(statements)
	if _, ok := prefixes[""]; !ok {
		prefixes[""] = DefaultNamespace
	}
	return prefixes
}

// DeclarePrefix declares a prefix. Those of a patch serve the patch alone.
func (p *Parser) DeclarePrefix(prefix, namespace string, offset int) {
	if p.fixed[prefix] && p.prefixes[prefix] != namespace {
		p.File.Fail(offset, "the prefix %s already stands for <%s>; declare a prefix once, before its first use", source.Excerpt(prefix+":"), p.prefixes[prefix])
	}
	if p.prefixes[prefix], p.fixed[prefix] = namespace, true; p.base == nil && (prefix != "" || namespace != DefaultNamespace) {
		p.doc.DeclarePrefix(prefix, namespace, offset)
	}
}

// HasPrefix reports whether a prefix is declared.
func (p *Parser) HasPrefix(prefix string) bool {
	_, ok := p.prefixes[prefix]
	return ok
}

// name reads a name that should have one of the wanted kinds.
func (p *Parser) name(want Kinds) *name {
	n, ok := p.bySpelling[p.Token.Text]
	if !ok || isReserved(p.Token.Text) {
		if !p.Token.IsName() {
			p.Unexpected(want.withArticle())
		}
		n = p.resolve(p.Token, want)
	}
	return p.use(p.Next(), n)
}

// use counts a use of a name, as opposed to a look ahead at it.
func (p *Parser) use(t Token, n *name) *name {
	if t.first() != '<' {
		p.allowance.Use(t.Start, n.iri[:max(0, len(n.iri)-len(t.Text))])
	}
	if !n.used && (t.IsWord() || p.mode == Patch && t.first() == '<') {
		n.token, p.typed = t, append(p.typed, n)
	}
	n.used = true
	return n
}

func (p *Parser) resolve(t Token, want Kinds) *name {
	if n, ok := p.bySpelling[t.Text]; ok {
		return n
	}
	switch {
	case t.first() == '<':
		return p.remember(t, ofn.UnescapeIRI(t.Text[1:len(t.Text)-1]))
	case t.first() == '\'':
		return p.named(p.label(t, want))
	case t.Text == "Thing" || t.Text == "Nothing":
		return p.remember(t, kb.OWL+t.Text)
	}
	if r := strayCharacter(t.Text); r >= 0 {
		p.File.Fail(t.Start+strings.IndexRune(t.Text, r), "the character %q (%U) cannot be part of a name", r, r)
	}
	if prefix, local, ok := strings.Cut(t.Text, ":"); ok {
		return p.prefixed(t, prefix, local, want)
	}
	p.fixed[""] = true
	if isShortDatatype(t.Text) {
		return p.shortDatatype(t, want)
	}
	if p.base == nil {
		return p.remember(t, p.prefixes[""]+t.Text)
	}
	return p.named(p.bare(t, want))
}

func (p *Parser) remember(t Token, iri string) *name {
	n := p.named(iri)
	p.bySpelling[t.Text] = n
	return n
}

func (p *Parser) named(iri string) *name {
	n, ok := p.byIRI[iri]
	if !ok {
		n = &name{iri: iri, stated: BuiltIn(iri) | p.imported[iri]}
		if p.base != nil {
			n.stated |= p.base.kindsOf(iri) & entities
		}
		n.known = n.stated
		p.byIRI[iri] = n
	}
	return n
}

func (p *Parser) prefixed(t Token, prefix, local string, want Kinds) *name {
	namespace, ok := p.prefixes[prefix]
	if !ok && prefix == "swrlb" { // which the OWL API writes without declaring it
		namespace, ok = swrlBuiltIns, true
	}
	if !ok && p.base != nil && (p.base.kindsOf(oboNamespace+prefix+"_"+local) != 0 || p.base.hasOBOPrefix(prefix)) {
		namespace, ok = oboNamespace+prefix+"_", true
	}
	if !ok {
		p.File.Fail(t.Start, "the prefix %s is not declared%s", source.Excerpt(prefix), cmp.Or(hintAtValue(t.Text), source.DidYouMean(prefix, p.prefixes.Names())))
	}
	p.fixed[prefix] = true
	iri := namespace + local
	if p.mode != Question {
		return p.remember(t, iri)
	}
	if kinds := p.base.kindsOf(iri) | BuiltIn(iri); kinds&want == 0 && want != anything {
		if form := formFor(iri); form != "" && kinds == 0 {
			p.File.Fail(t.Start, "%s is a word of RDF; write %s", p.excerpt(t), form)
		}
		p.failOtherKind(t, kinds, want)
		p.failUnknown(t, want)
	}
	return p.named(iri)
}

// shortDatatype resolves a word such as "integer", which is a datatype unless a class has that name.
func (p *Parser) shortDatatype(t Token, want Kinds) *name {
	own := p.named(p.prefixes[""] + t.Text)
	if p.base != nil {
		if found := p.base.find(t.Text, own.iri, want); len(found) > 0 || want&Datatype == 0 {
			return p.named(p.bare(t, want))
		}
	}
	if want&Datatype == 0 || want == anything || own.stated&want != 0 {
		return own
	}
	return p.named(kb.XSD + t.Text)
}

// bare looks a bare name up in the base.
func (p *Parser) bare(t Token, want Kinds) string {
	own := p.prefixes[""] + t.Text
	if iri := p.single(t, p.base.find(t.Text, own, want)); iri != "" {
		return iri
	}
	if iri := p.single(t, p.base.findRelation(t.Text, want)); iri != "" && p.File.Corrects("a relation is found by its name in OBO") {
		return iri
	}
	if others := p.base.find(t.Text, own, entities); len(others) > 0 && (p.mode == Question || others[0] != own) {
		p.failOtherKind(t, p.base.kindsOf(others[0]), want)
	}
	if p.mode == Question {
		p.failUnknown(t, want)
	}
	return own
}

// label looks a label up in the text and the base. One that nothing has names a new entity: anywhere in
// a file, and in a patch if the patch declares it.
func (p *Parser) label(t Token, want Kinds) string {
	label := p.unquote(t)
	found := p.ownLabels[label]
	if len(found) == 0 && p.base != nil {
		found = p.base.find(label, "", want)
	}
	if iri := p.single(t, found); iri != "" {
		return iri
	}
	collected := p.ownLabels != nil
	if label == "" || p.mode == Question || p.mode == Patch && collected && !p.declared[label] {
		p.failUnknown(t, want)
	}
	p.missedLabel, p.fixed[""] = true, true
	p.newLabels = append(p.newLabels, t)
	return p.newIRI(label)
}

func (p *Parser) newIRI(label string) string {
	if p.File.NewIRI != nil {
		return p.File.NewIRI(label)
	}
	return p.prefixes[""] + localNameFor(label)
}

func (p *Parser) collectLabels() {
	p.ownLabels = map[string][]string{}
	for _, s := range p.doc.Statements {
		if iri, label := labelOf(s); iri != 0 {
			if text := label.Arg(0).Text(); !slices.Contains(p.ownLabels[text], iri.Text()) {
				p.ownLabels[text] = append(p.ownLabels[text], iri.Text())
			}
		}
	}
}

// addNewLabels gives entities that were named by a new label that label, unless their name says it all.
func (p *Parser) addNewLabels() {
	for _, t := range p.newLabels {
		if label := p.unquote(t); p.newIRI(label) != p.prefixes[""]+label {
			iri := kb.Leaf(kb.IRI, p.newIRI(label))
			p.doc.Add(kb.New(kb.AnnotationAssertion, kb.Label, iri, kb.StringLiteral(label, "")), t.Start)
		}
	}
}

func localNameFor(label string) string {
	var local strings.Builder
	for _, r := range label {
		switch {
		case r == ' ':
			local.WriteByte('_')
		case r == '_' || r == '-' || r == '.' || unicode.IsLetter(r) || unicode.IsDigit(r) || unicode.IsMark(r):
			local.WriteRune(r)
		default:
			for _, b := range []byte(string(r)) {
				fmt.Fprintf(&local, "%%%02X", b)
			}
		}
	}
	return local.String()
}

// single returns the one IRI that was found, or "" if there is none.
func (p *Parser) single(t Token, found []string) string {
	switch len(found) {
	case 0:
		return ""
	case 1:
		return found[0]
	}
	found = slices.Sorted(slices.Values(found))
	p.File.Fail(t.Start, "%s is ambiguous: write <%s>", p.excerpt(t), strings.Join(found[:min(len(found), 4)], "> or <"))
	return ""
}

func (p *Parser) excerpt(t Token) string {
	if t.first() == '\'' {
		return source.Excerpt(p.unquote(t))
	}
	return source.Excerpt(t.Text)
}

func (p *Parser) failOtherKind(t Token, kinds, want Kinds) {
	if kinds&entities != 0 {
		p.File.Fail(t.Start, "%s is %s, not %s", p.excerpt(t), only(kinds.first()).withArticle(), want.withArticle())
	}
}

func (p *Parser) failUnknown(t Token, want Kinds) {
	if keyword := KeywordFor(localName(t.Text)); keyword != "" && want == Properties {
		p.File.Fail(t.Start, "unknown property %s; did you mean %s?", p.excerpt(t), keyword)
	}
	word, suggestions := t.Text, ""
	if t.first() == '\'' {
		word = p.unquote(t)
	} else if _, local, ok := strings.Cut(word, ":"); ok {
		word = local
	}
	if p.base != nil {
		if others := p.base.find(word, "", entities); len(others) > 0 && t.first() == '\'' {
			p.failOtherKind(t, p.base.kindsOf(others[0]), want)
		}
		suggestions = source.DidYouMean(word, p.base.spellings(want))
	}
	p.File.Fail(t.Start, "unknown %s %s%s", want.noun(), p.excerpt(t), suggestions)
}
