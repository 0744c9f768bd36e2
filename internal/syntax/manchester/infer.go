package manchester

import (
	"github.com/kbctl/kbctl/internal/syntax/source"
	"github.com/kbctl/kbctl/kb"
)

// A name is an IRI, with what is known of it so far.
type name struct {
	iri    string
	leaves [kb.Variable + 1]kb.Term
	// stated comes from declarations, functional syntax and the base; known adds what use shows.
	stated, known Kinds
	guesses       []guess

	used  bool
	token Token // its first use, if that is bare or prefixed
}

// A guess records that a unit must be read again if a name turns out to have one of some kinds.
type guess struct {
	unit      int
	wrongWith Kinds
}

func (n *name) leaf(kind kb.Kind) kb.Term {
	if n.leaves[kind] == 0 {
		n.leaves[kind] = kb.Leaf(kind, n.iri)
	}
	return n.leaves[kind]
}

// likely returns the known kinds, and those that the hints come to if nothing more is learnt.
func (n *name) likely() Kinds {
	k := n.known
	if k&AnnotationProperty == 0 && k&literalValued != 0 {
		k |= DataProperty
	}
	if k&AnnotationProperty == 0 && k&individualValued != 0 {
		k |= ObjectProperty
	}
	return k
}

// clash returns the kinds of the name that exclude each other, unless the user has stated them all.
func (n *name) clash() Kinds {
	for _, group := range [...]Kinds{Class | Datatype, Properties} {
		if k := n.likely() & group; k.Several() && k&^n.stated != 0 {
			return k
		}
	}
	return 0
}

// inference works out what names are from their use. Where use leaves a choice, a name is a class or an
// object property.
type inference struct {
	unit     int              // where the current statement or frame starts
	guessing bool             // the expression being read may yet prove a data range
	doubted  []int            // units with a wrong guess
	queued   map[int]struct{} // the same, as a set
	clashes  []use
	suspects []use // properties that give a class or property a literal, and were perhaps meant as annotations
}

// A use is a place where a name has a kind.
type use struct {
	name   *name
	kind   Kinds
	offset int
}

func (p *Parser) learn(n *name, kind Kinds, offset int) {
	if n.known&kind == kind {
		return
	}
	before := n.likely()
	n.known |= kind
	if n.clash() != 0 {
		p.clashes = append(p.clashes, use{n, n.likely() &^ before, offset})
	}
	standing := n.guesses[:0]
	for _, g := range n.guesses {
		if g.wrongWith&kind == 0 {
			standing = append(standing, g)
		} else if _, ok := p.queued[g.unit]; !ok {
			if p.queued == nil {
				p.queued = map[int]struct{}{}
			}
			p.queued[g.unit], p.doubted = struct{}{}, append(p.doubted, g.unit)
		}
	}
	n.guesses = standing
}

func (p *Parser) state(n *name, kind kb.Kind, offset int) kb.Term {
	n.stated |= only(kind)
	p.learn(n, only(kind), offset)
	return n.leaf(kind)
}

func (p *Parser) guess(n *name, wrongWith Kinds) {
	g := guess{p.unit, wrongWith &^ n.known}
	if last := len(n.guesses) - 1; last < 0 || n.guesses[last] != g {
		n.guesses = append(n.guesses, g)
	}
}

// forgetGuesses drops all that was concluded before every declaration had been seen.
func (p *Parser) forgetGuesses() {
	for _, n := range p.byIRI {
		n.known, n.guesses = n.stated, nil
	}
	p.inference = inference{}
}

// revisit reads the doubted units again, for what they now show, until no guess is wrong.
func (p *Parser) revisit(unit func()) {
	for len(p.doubted) > 0 {
		start := p.doubted[0]
		p.doubted = p.doubted[1:]
		delete(p.queued, start)
		p.readUnit(start, unit)
	}
}

func (p *Parser) checkKinds() {
	var warned kb.Set
	for _, u := range p.suspects {
		if u.name.known&Properties == 0 && warned.Add(u.name.leaf(kb.IRI)) {
			p.doc.Warnf(u.offset, `%s is not declared, so this is a fact about an individual that is named like %s; for an annotation, declare it with "AnnotationProperty:"`,
				source.Excerpt(localName(u.name.iri)), u.kind.withArticle())
		}
	}
	for _, u := range p.clashes {
		if clash := u.name.clash(); clash != 0 {
			here := only(clash.first())
			if u.kind&clash != 0 {
				here = only((u.kind & clash).first())
			}
			p.File.Fail(u.offset, "%s is %s here, but %s elsewhere", source.Excerpt(localName(u.name.iri)),
				here.withArticle(), only((clash &^ here).first()).withArticle())
		}
	}
}

// sniff tells whether the expression that starts here is a Class expression or a Datatype's, without
// moving; zero means that it has only names of unknown kind. It looks no further than the first
// restriction, so reading stays linear.
func (p *Parser) sniff(whole bool) Kinds {
	defer func(start Token) { p.Token = start }(p.Token)
	for open := 0; ; {
		for p.Token.Text == "not" || p.Token.Text == "(" {
			if p.Next().Text == "(" {
				open++
			}
		}
		if kind, more := p.sniffAtom(); !more {
			return kind
		}
		for open > 0 && p.Accept(")") {
			open--
		}
		if open == 0 && !whole || !p.Accept("and") && !p.Accept("or") && !p.Accept("that") {
			return 0
		}
	}
}

func (p *Parser) sniffAtom() (kind Kinds, more bool) {
	switch {
	case p.AtFunctional(kb.DataRanges):
		return Datatype, false
	case p.AtFunctional(kb.ClassExpressions | kb.ObjectPropertyExpressions), p.Token.Text == "inverse":
		return Class, false
	case p.Accept("{"):
		if p.AtLiteral() {
			return Datatype, false
		}
		return Class, false
	case !p.Token.IsName():
		return 0, false
	}
	t := p.Next()
	switch cut := p.strictCut(); {
	case cut != "":
		if p.Seek(p.Token.Start + len(cut)); IsRestriction(p.Token.Text) {
			return Class, false
		}
		if n := p.resolve(t, Class|Datatype); n.known&(Class|Datatype) == 0 && facetForm().MatchString(cut) {
			p.guess(n, Class)
			return Datatype, false
		}
	case p.Token.Text == "[" && p.atFacet():
		return Datatype, false
	case p.Token.Text == "[" || IsRestriction(p.Token.Text):
		return Class, false
	}
	kind = p.resolve(t, Class|Datatype).known & (Class | Datatype)
	if kind == 0 || kind.Several() {
		return 0, true
	}
	return kind, false
}

// Sort tells what stands on both sides of the "EquivalentTo" or "DisjointWith" that follows the name or
// property here: Class, Datatype, Properties, or zero if nothing shows yet. It does not move.
func (p *Parser) Sort() Kinds {
	defer func(start Token) { p.Token = start }(p.Token)
	var sides []*name
	for side := range 2 {
		start := p.Token
		if side == 1 && (!p.SkipProperty() || p.Token.Text != "" && p.Token.Text != "for" && !p.Token.IsHeading()) {
			p.Token = start
			if sort := p.sniff(true); sort != 0 {
				return sort
			}
			return p.sortOf(sides, Class|Datatype)
		}
		if p.Token = start; start.Text == "inverse" {
			return Properties
		}
		sides = append(sides, p.resolve(start, Class|Datatype|ObjectProperty|DataProperty))
		p.SkipProperty()
		p.Next()
	}
	return p.sortOf(sides, Class|Datatype|Properties)
}

func (p *Parser) sortOf(sides []*name, allowed Kinds) Kinds {
	const propertyLike = ObjectProperty | DataProperty | literalValued | individualValued | someProperty
	var known Kinds
	for _, n := range sides {
		known |= n.known
	}
	switch {
	case known&Class != 0:
		return Class
	case known&Datatype != 0:
		return Datatype
	case known&propertyLike != 0 && allowed&Properties != 0:
		for _, n := range sides {
			p.guess(n, Class)
		}
		return Properties
	}
	for _, n := range sides {
		p.guess(n, Datatype|propertyLike)
	}
	return 0
}
