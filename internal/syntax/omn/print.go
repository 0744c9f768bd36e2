package omn

import (
	"github.com/kbctl/kbctl/internal/syntax/manchester"
	"github.com/kbctl/kbctl/internal/syntax/source"
	"github.com/kbctl/kbctl/kb"
)

type printer struct{ manchester.Printer }

func (p *printer) header(prefixes source.Prefixes, statements []kb.Term) {
	for _, name := range prefixes.Names() {
		if source.IsPrefixName(name) {
			p.Out = append(kb.AppendIRI(append(p.Out, "Prefix: "+name+": "...), prefixes[name]), '\n')
		}
	}
	if len(statements) == 0 || statements[0].Kind() != kb.Ontology {
		p.Text("\nOntology:\n")
	}
	for _, s := range statements {
		switch s.Kind() {
		case kb.Ontology:
			p.Text("\nOntology: ")
			p.List(s.Args(), " ")
		case kb.Import:
			p.Text("Import: ")
			p.Term(s.Arg(0))
		default:
			p.Annotations([]kb.Term{s})
		}
		p.Text("\n")
	}
}

func (p *printer) frame(subject kb.Term, declared bool, entries []entry) {
	kind := min(subject.Kind(), kb.NamedIndividual)
	p.Text("\n" + manchester.FrameHeading(kind) + " ")
	if p.Term(subject); !declared && kind == subject.Kind() {
		p.Text(" " + manchester.Undeclared)
	}
	for i, e := range entries {
		if kind := e.statement.Bare().Kind(); i > 0 && e.heading == entries[i-1].heading && isListed(kind) {
			p.Text(",")
		} else {
			p.Text("\n    ")
			p.Text(e.heading)
		}
		p.Text("\n        ")
		p.item(e, "\n        ")
	}
	p.Text("\n")
}

// isListed reports whether axioms of a kind share a section, rather than have one each.
func isListed(kind kb.Kind) bool {
	return kind != kb.DisjointUnion && kind != kb.HasKey && kind != kb.DatatypeDefinition
}

func (p *printer) item(e entry, newLine string) {
	if annotations := e.statement.Annotations(); len(annotations) > 0 {
		p.Annotations(annotations)
		p.Text(newLine)
	}
	kind := e.statement.Bare().Kind()
	if kind == kb.NegativeObjectPropertyAssertion || kind == kb.NegativeDataPropertyAssertion {
		p.Text("not ")
	}
	p.Text(manchester.Characteristic(kind))
	if e.heading == "Facts:" || e.heading == "Annotations:" {
		p.List(e.items, " ")
	} else {
		p.List(e.items, ", ")
	}
}
