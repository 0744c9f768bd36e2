package kbl

import "github.com/kbctl/kbctl/kb"

const priorityHeading = "Priority:"

// priority reads: Priority: sick > flies.
func (p *parser) priority() kb.Term {
	p.Next()
	higher := p.definedName("the name of a default")
	p.Expect(">")
	return kb.New(kb.Priority, higher, p.definedName("the name of a default"))
}

// priority appends a priority between two defaults, and reports whether it could.
func (p *printer) priority(s kb.Term) bool {
	p.Text(priorityHeading + " " + s.Arg(0).Text() + " > " + s.Arg(1).Text())
	return isPlainName(s.Arg(0)) && isPlainName(s.Arg(1))
}
