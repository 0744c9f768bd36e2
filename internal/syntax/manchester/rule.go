package manchester

import (
	"strings"

	"github.com/kbctl/kbctl/internal/syntax/source"
	"github.com/kbctl/kbctl/kb"
)

const (
	variableNamespace = "urn:swrl:var#" // of ?x, as in the OWL API
	swrlBuiltIns      = "http://www.w3.org/2003/11/swrlb#"
)

// rule reads a SWRL rule: Parent(?x), hasChild(?x, ?y) -> Child(?y).
func (p *Parser) rule() kb.Term {
	var body, head []kb.Term
	if p.Token.Text != "->" {
		body = p.atoms()
	}
	if p.Expect("->"); p.Token.Text != "" && !p.Token.IsHeading() {
		head = p.atoms()
	}
	return kb.New(kb.DLSafeRule, kb.New(kb.Body, body...), kb.New(kb.Head, head...))
}

func (p *Parser) atoms() []kb.Term {
	atoms := []kb.Term{p.atom()}
	for p.Accept(",") || p.Accept("^") {
		atoms = append(atoms, p.atom())
	}
	return atoms
}

var equalityAtoms = map[string]kb.Kind{
	"SameAs": kb.SameIndividualAtom, "sameAs": kb.SameIndividualAtom,
	"DifferentFrom": kb.DifferentIndividualsAtom, "differentFrom": kb.DifferentIndividualsAtom,
}

func (p *Parser) atom() kb.Term {
	t := p.Token
	switch {
	case equalityAtoms[t.Text] != 0:
		p.Next()
		return p.Make(t.Start, equalityAtoms[t.Text], p.atomArguments()...)
	case t.Text == "inverse":
		return p.atomOf(t, kb.ObjectPropertyAtom, p.ObjectProperty())
	case t.IsName() && p.Peek().Text == "(":
		return p.namedAtom()
	}
	switch p.sniff(false) {
	case Datatype:
		return p.atomOf(t, kb.DataRangeAtom, p.primary(&dataRanges))
	case Class:
		return p.atomOf(t, kb.ClassAtom, p.primary(&classes))
	}
	return p.atomOf(t, kb.ClassAtom, p.Guessed(func() kb.Term { return p.primary(&classes) }))
}

func (p *Parser) atomOf(start Token, kind kb.Kind, predicate kb.Term) kb.Term {
	return p.Make(start.Start, kind, append([]kb.Term{predicate}, p.atomArguments()...)...)
}

// namedAtom reads an atom whose predicate is a name, which its arguments and its other uses give a kind.
func (p *Parser) namedAtom() kb.Term {
	t := p.Next()
	args := p.atomArguments()
	want := anything // a built-in has a prefix or a full IRI
	if t.first() == '\'' || !strings.Contains(t.Text, ":") {
		if want = ObjectProperty | DataProperty; len(args) == 1 {
			want = Class | Datatype
		}
	}
	n := p.resolve(t, want)
	property := Property{name: n, offset: t.Start}
	var kind kb.Kind
	var predicate kb.Term
	switch {
	case strings.HasPrefix(n.iri, swrlBuiltIns) || len(args) > 2:
		kind, predicate = kb.BuiltInAtom, n.leaf(kb.IRI)
	case len(args) == 2 && args[1].Kind() == kb.Literal:
		kind, predicate = kb.DataPropertyAtom, p.as(property, DataProperty)
	case len(args) == 2:
		if kind, predicate = kb.ObjectPropertyAtom, p.Settle(ObjectProperty|DataProperty, property)[0]; predicate.Kind() == kb.DataProperty {
			kind = kb.DataPropertyAtom
		}
	default:
		if args[0].Kind() == kb.Literal || n.known&(Class|Datatype) == Datatype {
			p.learn(n, Datatype, t.Start)
			kind, predicate = kb.DataRangeAtom, n.leaf(kb.Datatype)
		} else {
			p.guess(n, Datatype)
			kind, predicate = kb.ClassAtom, n.leaf(kb.Class)
		}
	}
	return p.Make(t.Start, kind, append([]kb.Term{predicate}, args...)...)
}

func (p *Parser) atomArguments() []kb.Term {
	p.Expect("(")
	args := p.List(",", func() kb.Term {
		switch {
		case p.Accept("?"):
			return kb.Leaf(kb.Variable, p.Entity(kb.IRI).Text())
		case p.Token.first() == '?' && strings.Contains(p.Token.Text, ":"):
			t := p.Next()
			return kb.Leaf(kb.Variable, p.resolve(Token{t.Text[1:], t.Start + 1}, anything).iri)
		case p.Token.first() == '?':
			return kb.Leaf(kb.Variable, variableNamespace+p.Individual().Text())
		case p.AtLiteral():
			return p.Literal()
		}
		return p.Individual()
	})
	p.Expect(")")
	return args
}

// CanPrintRule reports whether every atom of a rule would be read back as the same kind of atom.
func CanPrintRule(rule kb.Term) bool {
	for _, side := range rule.Args() {
		for _, atom := range side.Args() {
			predicate := atom.Arg(0)
			isBuiltIn := predicate.Kind() != kb.Variable && strings.HasPrefix(predicate.Text(), swrlBuiltIns)
			if isBuiltIn != (atom.Kind() == kb.BuiltInAtom) || len(atom.Args()) == 1 || atom.HasCut() {
				return false
			}
		}
	}
	return true
}

func (p *Printer) rule(rule kb.Term) {
	p.List(rule.Arg(0).Args(), ", ")
	p.Text(" -> ")
	p.List(rule.Arg(1).Args(), ", ")
}

func (p *Printer) atom(atom kb.Term) {
	args := atom.Args()
	switch predicate := args[0]; {
	case atom.Kind() == kb.SameIndividualAtom:
		p.Text("SameAs")
	case atom.Kind() == kb.DifferentIndividualsAtom:
		p.Text("DifferentFrom")
	case atom.Kind() == kb.BuiltInAtom:
		p.Out = kb.AppendIRI(p.Out, predicate.Text())
		args = args[1:]
	case predicate.Kind().IsLeaf():
		start := len(p.Out)
		p.Term(predicate)
		if word := source.View(p.Out[start:]); equalityAtoms[word] != 0 || kb.KindNamed(word) != 0 {
			p.Out = kb.AppendIRI(p.Out[:start], predicate.Text())
		}
		args = args[1:]
	case atom.Kind() == kb.ObjectPropertyAtom:
		p.Text("inverse ")
		p.parenthesised(predicate.Arg(0))
		args = args[1:]
	default:
		p.parenthesised(predicate)
		args = args[1:]
	}
	p.Text("(")
	p.List(args, ", ")
	p.Text(")")
}

func (p *Printer) variable(iri string) {
	p.Text("?")
	if local, ok := strings.CutPrefix(iri, variableNamespace); ok && source.IsLocalName(local) {
		p.Text(local)
	} else {
		p.Out = kb.AppendIRI(p.Out, iri)
	}
}
