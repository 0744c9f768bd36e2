package kbl

import (
	"slices"

	"github.com/kbctl/kbctl/internal/syntax/manchester"
	"github.com/kbctl/kbctl/kb"
)

// Show returns any term on one line, with labels for names wherever they are unambiguous.
// It leaves out whether a statement was imported or inferred.
func Show(t kb.Term, names *Names) string {
	for t.Kind() == kb.Imported || t.Kind() == kb.Inferred {
		t = t.Arg(len(t.Args()) - 1)
	}
	p := printer{Printer: manchester.Printer{Name: names.AppendName}, appendIRI: names.AppendIRI, beforeAnnotations: " "}
	switch kind := t.Kind(); {
	case kind == 0:
	case kind.Is(kb.Statements):
		p.statement(t)
	case kind.Is(kb.Formulas):
		p.formula(t)
	case kind.Is(kb.Programs):
		p.program(t)
	case kind == kb.Effects || kind == kb.Preconditions:
		p.each(t.Args(), ", ", p.formula)
	case kind == kb.Linear || kind == kb.Above:
		p.Text(manchester.FormatLevel(t))
	default:
		p.Term(t)
	}
	return string(p.Out)
}

type printer struct {
	manchester.Printer
	appendIRI         func([]byte, string) []byte
	beforeAnnotations string
}

func (p *printer) functional(t kb.Term) { p.Out = t.AppendFunctional(p.Out, p.appendIRI) }

// statement appends a statement: in functional syntax if the language has no other form for it.
func (p *printer) statement(s kb.Term) {
	bare, annotations := s, s.Annotations()
	if s.Kind() == kb.Annotated {
		bare = s.Arg(0)
	}
	start := len(p.Out)
	switch kind := bare.Kind(); {
	case kind == kb.Annotation:
		p.Annotations([]kb.Term{s})
	case kind == kb.Declaration:
		p.Text(manchester.FrameHeading(bare.Arg(0).Kind()) + " ")
		if len(annotations) > 0 {
			p.Annotations(annotations)
			p.Text(" ")
		}
		p.Term(bare.Arg(0))
	case !p.header(bare) && !p.axiom(bare) && !p.extension(bare):
		p.Out = p.Out[:start]
		p.functional(s)
	case len(annotations) > 0:
		p.Text(p.beforeAnnotations)
		p.Annotations(annotations)
	}
}

func (p *printer) header(s kb.Term) bool {
	iris := s.Args()
	switch s.Kind() {
	case kb.Prefix:
		p.Text("Prefix: " + s.Arg(0).Text() + ":")
		iris = iris[1:]
	case kb.Ontology, kb.Import:
		p.Text(s.Kind().String() + ":")
	default:
		return false
	}
	for _, iri := range iris {
		p.Out = kb.AppendIRI(append(p.Out, ' '), iri.Text())
	}
	return true
}

// axiom appends an OWL axiom or a rule, and reports whether it could.
func (p *printer) axiom(s kb.Term) bool {
	kind, args := s.Kind(), s.Args()
	switch {
	case kind == kb.ClassAssertion:
		p.infix(args[1], "Type", args[:1])
	case isFact(kind):
		p.Term(args[1])
		if kind == kb.NegativeObjectPropertyAssertion || kind == kb.NegativeDataPropertyAssertion {
			p.Text(" not")
		}
		p.Text(" ")
		p.List([]kb.Term{args[0], args[2]}, " ")
	case kind == kb.DLSafeRule && manchester.CanPrintRule(s):
		p.Text("Rule: ")
		p.Term(s)
	case len(args) > 2 && manchester.ListHeading(kind) != "":
		p.list(s)
	case len(args) > 1 && manchester.Verb(kind) != "":
		p.infix(args[0], manchester.Verb(kind), args[1:])
	case manchester.Characteristic(kind) != "":
		p.Text(manchester.Characteristic(kind) + ": ")
		p.Term(args[0])
	default:
		return false
	}
	return true
}

func isFact(kind kb.Kind) bool {
	return kind == kb.AnnotationAssertion || kb.ObjectPropertyAssertion <= kind && kind <= kb.NegativeDataPropertyAssertion
}

func (p *printer) infix(left kb.Term, verb string, right []kb.Term) {
	p.Term(left)
	p.Text(" ")
	p.Text(verb)
	p.Text(" ")
	p.List(right, ", ")
}

func (p *printer) list(s kb.Term) {
	p.Text(manchester.ListHeading(s.Kind()) + " ")
	p.List(s.Args(), ", ")
}

// extension appends a statement that OWL lacks, and reports whether it could.
func (p *printer) extension(s kb.Term) bool {
	switch args := s.Args(); {
	case s.Kind() == kb.UniqueNames:
		p.Text("UniqueNames")
	case s.Kind() == kb.ForEvery:
		if args[2].Box()&(kb.LogicalBoxes|kb.FuzzyBox) == 0 || !p.axiom(args[2]) {
			return false
		}
		p.Text(" for n in " + formatInterval(args[0], args[1]))
	case s.Kind() == kb.Priority:
		return p.priority(s)
	case s.Box() == kb.AgentBox:
		return p.attitude(s)
	case definitions[s.Kind()] == "" || !isPlainName(args[0]):
		return false
	case s.Kind() == kb.Default:
		p.Text("Default " + args[0].Text() + ": ")
		p.Term(args[1])
		p.clause(" unless ", args[2], p.Term)
		p.Text(" then ")
		p.Term(args[3])
	case s.Kind() == kb.Operation:
		return p.operation(s)
	case s.Kind() == kb.Procedure:
		p.call("Procedure "+args[0].Text(), args[1].Args())
		p.Text(": ")
		p.program(args[2])
	default:
		p.call("Action "+args[0].Text(), args[1].Args())
		p.Text(":")
		p.clause(" if ", args[2], p.formula)
		p.clause(" then ", args[3], p.formula)
		return len(args[2].Args())+len(args[3].Args()) > 0
	}
	return true
}

// isPlainName reports whether the name of a default, action or procedure can stand as it is.
func isPlainName(name kb.Term) bool { return manchester.IsBare(name.Text()) && name.Text() != "test" }

func (p *printer) clause(keyword string, list kb.Term, item func(kb.Term)) {
	if len(list.Args()) > 0 {
		p.Text(keyword)
		p.each(list.Args(), ", ", item)
	}
}

func (p *printer) each(terms []kb.Term, separator string, item func(kb.Term)) {
	for i, t := range terms {
		if i > 0 {
			p.Text(separator)
		}
		item(t)
	}
}

func (p *printer) call(name string, arguments []kb.Term) {
	p.Text(name + "(")
	p.List(arguments, ", ")
	p.Text(")")
}

// grouping returns item, but with parentheses round terms of the given kinds.
func (p *printer) grouping(item func(kb.Term), kinds ...kb.Kind) func(kb.Term) {
	return func(t kb.Term) {
		if !slices.Contains(kinds, t.Kind()) {
			item(t)
			return
		}
		p.Text("(")
		item(t)
		p.Text(")")
	}
}

func (p *printer) formula(t kb.Term) {
	switch kind, args := t.Kind(), t.Args(); kind {
	case kb.True:
		p.Text("true")
	case kb.Not:
		p.Text("!")
		if inner := args[0].Kind(); inner.Is(assertions) || inner == kb.And || inner == kb.Or {
			p.grouping(p.formula, inner)(args[0])
		} else {
			p.formula(args[0])
		}
	case kb.And:
		p.each(args, " && ", p.grouping(p.formula, kb.And, kb.Or))
	case kb.Or:
		p.each(args, " || ", p.grouping(p.formula, kb.And, kb.Or))
	case kb.Possibly, kb.After:
		p.Text(map[kb.Kind]string{kb.Possibly: "possibly(", kb.After: "after("}[kind])
		p.program(args[0])
		p.Text(", ")
		p.formula(args[1])
		p.Text(")")
	default:
		if len(args) > 2 && !isFact(kind) || !p.axiom(t) {
			p.functional(t)
		}
	}
}

func (p *printer) program(t kb.Term) {
	switch kind, args := t.Kind(), t.Args(); {
	case kind == kb.Call && isPlainName(args[0]) && !startsLikeFunctional(t):
		p.call(args[0].Text(), args[1:])
	case kind == kb.Test:
		p.Text("test(")
		p.formula(args[0])
		p.Text(")")
	case kind == kb.Sequence:
		p.each(args, "; ", p.grouping(p.program, kb.Sequence, kb.Choice))
	case kind == kb.Choice:
		p.each(args, " | ", p.grouping(p.program, kb.Choice))
	case kind == kb.Repeat:
		p.grouping(p.program, kb.Sequence, kb.Choice)(args[0])
		p.Text("*")
	default:
		p.functional(t)
	}
}
