package manchester

import (
	"slices"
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
	var body, head []writtenAtom
	if p.Token.Text != "->" {
		body = p.atoms()
	}
	if p.Expect("->"); p.Token.Text != "" && !p.Token.IsHeading() {
		head = p.atoms()
	}
	values := dataVariables(slices.Concat(body, head))
	side := func(kind kb.Kind, written []writtenAtom) kb.Term {
		atoms := make([]kb.Term, len(written))
		for i, a := range written {
			if atoms[i] = a.atom; a.atom == 0 {
				atoms[i] = p.namedAtom(a, values)
			}
		}
		return kb.New(kind, atoms...)
	}
	return kb.New(kb.DLSafeRule, side(kb.Body, body), side(kb.Head, head))
}

// A writtenAtom is an atom or, if its predicate is a name, the parts of one: its kind may depend on the rest of the rule.
type writtenAtom struct {
	atom      kb.Term
	predicate *name
	offset    int
	args      []kb.Term
}

func (p *Parser) atoms() (atoms []writtenAtom) {
	for more := true; more; more = p.Accept(",") || p.Accept("^") {
		t := p.Token
		if equalityAtoms[t.Text] != 0 || !t.IsName() || p.Peek().Text != "(" {
			atoms = append(atoms, writtenAtom{atom: p.atom()})
			continue
		}
		p.Next()
		args := p.atomArguments()
		want := anything // a built-in has a prefix or a full IRI
		if t.first() == '\'' || !strings.Contains(t.Text, ":") {
			if want = ObjectProperty | DataProperty; len(args) == 1 {
				want = Class | Datatype
			}
		}
		atoms = append(atoms, writtenAtom{0, p.use(t, p.resolve(t, want)), t.Start, args})
	}
	return atoms
}

// isBuiltIn reports whether the atom can only be a built-in: one of SWRL's, or an unknown name that is said of a data value.
func (a writtenAtom) isBuiltIn(values *kb.Set) bool {
	return strings.HasPrefix(a.predicate.iri, swrlBuiltIns) || len(a.args) > 2 ||
		a.predicate.known&entities == 0 && (values.Has(a.args[0]) || len(a.args) == 2 && a.args[0].Kind() == kb.Literal)
}

// dataVariables returns the variables of a rule that are known to stand for data values.
func dataVariables(atoms []writtenAtom) *kb.Set {
	values := &kb.Set{}
	for grew := true; grew; {
		grew = false
		for _, a := range atoms {
			var args []kb.Term
			switch {
			case a.atom.Kind() == kb.DataRangeAtom:
				args = a.atom.Args()[1:]
			case a.atom != 0:
			case a.isBuiltIn(values), a.predicate.known&entities == Datatype:
				args = a.args
			case a.predicate.likely()&(ObjectProperty|DataProperty) == DataProperty:
				args = a.args[1:]
			}
			for _, arg := range args {
				grew = arg.Kind() == kb.Variable && values.Add(arg) || grew
			}
		}
	}
	return values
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

// namedAtom gives an atom the kind that its arguments and the other uses of its name show.
func (p *Parser) namedAtom(a writtenAtom, values *kb.Set) kb.Term {
	n, args := a.predicate, a.args
	property := Property{name: n, offset: a.offset}
	var kind kb.Kind
	var predicate kb.Term
	switch {
	case a.isBuiltIn(values) && (a.isBuiltIn(&kb.Set{}) || p.File.Corrects("a name that a rule applies to data values is a built-in")):
		p.guess(n, entities)
		kind, predicate = kb.BuiltInAtom, n.leaf(kb.IRI)
	case len(args) == 2 && args[1].Kind() == kb.Literal:
		kind, predicate = kb.DataPropertyAtom, p.as(property, DataProperty)
	case len(args) == 2 && values.Has(args[1]) && n.likely()&(ObjectProperty|AnnotationProperty) == 0 &&
		(n.likely()&DataProperty != 0 || p.File.Corrects("a property that gives a rule a data value is a data property")):
		kind, predicate = kb.DataPropertyAtom, p.hint(property, DataProperty, literalValued, ObjectProperty|individualValued)
	case len(args) == 2:
		if kind, predicate = kb.ObjectPropertyAtom, p.Settle(ObjectProperty|DataProperty, property)[0]; predicate.Kind() == kb.DataProperty {
			kind = kb.DataPropertyAtom
		}
	case args[0].Kind() == kb.Literal || n.known&(Class|Datatype) == Datatype:
		p.learn(n, Datatype, a.offset)
		kind, predicate = kb.DataRangeAtom, n.leaf(kb.Datatype)
	default:
		p.guess(n, Datatype)
		kind, predicate = kb.ClassAtom, n.leaf(kb.Class)
	}
	return p.Make(a.offset, kind, append([]kb.Term{predicate}, args...)...)
}

func (p *Parser) atomArguments() []kb.Term {
	p.Expect("(")
	args := p.List(",", func() kb.Term {
		switch {
		case p.Accept("?"):
			return kb.Leaf(kb.Variable, p.Entity(kb.IRI).Text())
		case p.Token.first() == '?' && strings.Contains(p.Token.Text, ":"):
			t := p.Next()
			return kb.Leaf(kb.Variable, p.resolve(Token{Text: t.Text[1:], Start: t.Start + 1}, anything).iri)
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
	var values, individuals kb.Set
	for _, atom := range slices.Concat(rule.Arg(0).Args(), rule.Arg(1).Args()) {
		predicate := atom.Arg(0)
		isBuiltIn := predicate.Kind() != kb.Variable && strings.HasPrefix(predicate.Text(), swrlBuiltIns)
		if isBuiltIn != (atom.Kind() == kb.BuiltInAtom) || len(atom.Args()) == 1 || atom.HasCut() {
			return false
		}
		for i, arg := range atom.Args() {
			own, other := &individuals, &values
			if atom.Kind().Operand(i)&kb.Literals != 0 {
				own, other = other, own
			}
			if own.Add(arg); arg.Kind() == kb.Variable && other.Has(arg) {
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
