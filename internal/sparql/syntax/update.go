package syntax

import (
	"github.com/kbctl/kbctl/internal/sparql/algebra"
	"github.com/kbctl/kbctl/internal/sparql/term"
)

func (p *parser) update() {
	p.request.Form = algebra.UpdateForm
	for p.kind != endToken {
		p.patterns = 0
		p.request.Operations = append(p.request.Operations, p.operation())
		if !p.accept(";") {
			return
		}
		p.prologue()
	}
}

func (p *parser) operation() algebra.Operation {
	switch {
	case p.sees("LOAD"):
		p.file.Fail(p.offset, "LOAD is refused: an update reaches no network and no file")
	case p.sees("CLEAR", "DROP", "CREATE", "ADD", "MOVE", "COPY"):
		return p.manage()
	case p.sees("WITH", "DELETE", "INSERT"):
	case p.request.Operations == nil:
		p.unexpected("SELECT, ASK, CONSTRUCT, DESCRIBE, INSERT or DELETE")
	default:
		p.unexpected("INSERT, DELETE or another operation")
	}
	return p.modify()
}

func (p *parser) modify() *algebra.Modify {
	m := &algebra.Modify{}
	with := p.accept("WITH")
	if with {
		m.With = p.iri()
	}
	deletes := p.accept("DELETE")
	if deletes {
		switch {
		case !with && p.accept("DATA"):
			m.Delete = p.quads(template{graphs: true, deletes: true, ground: true})
			return m
		case !with && p.accept("WHERE"):
			m.Delete = p.quads(template{graphs: true, deletes: true})
			m.Where = p.patternOf(m.Delete)
			return m
		}
		m.Delete = p.quads(template{graphs: true, deletes: true})
	}
	if !deletes || p.sees("INSERT") {
		p.expect("INSERT")
		if !with && !deletes && p.accept("DATA") {
			m.Insert = p.quads(template{graphs: true, ground: true})
			return m
		}
		m.Insert = p.quads(template{graphs: true})
	}
	m.Using = p.dataset("USING")
	p.expect("WHERE")
	m.Where = p.group()
	return m
}

func (p *parser) manage() *algebra.Manage {
	verb := p.next()
	m := &algebra.Manage{Verb: verb.text, Offset: verb.offset, Silent: p.accept("SILENT")}
	switch {
	case m.Verb == "ADD" || m.Verb == "MOVE" || m.Verb == "COPY":
		m.Source = p.graphOrDefault()
		p.expect("TO")
		m.Target = p.graphOrDefault()
	case m.Verb != "CREATE" && p.sees("NAMED", "ALL"):
		m.Every = p.next().text
	case m.Verb == "CREATE" || !p.accept("DEFAULT"):
		p.expect("GRAPH")
		m.Target = p.iri()
	}
	return m
}

func (p *parser) graphOrDefault() term.Term {
	if p.accept("DEFAULT") {
		return term.Term{}
	}
	p.accept("GRAPH")
	return p.iri()
}
