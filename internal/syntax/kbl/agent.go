package kbl

import (
	"strconv"
	"strings"

	"github.com/kbctl/kbctl/kb"
)

var attitudes = map[string]kb.Kind{"Goal": kb.Goal, "Event": kb.Event, "Intention": kb.Intention}

// isOrdinal reports whether text is a whole number as the agent's statements write it.
func isOrdinal(text string) bool {
	n, err := strconv.Atoi(text)
	return err == nil && n >= 0 && strconv.Itoa(n) == text
}

// startsAttitude tells "Goal 1: …" from a statement about a class that is called Goal.
func (p *parser) startsAttitude() bool {
	if attitudes[p.Token.Text] == 0 {
		return false
	}
	next := p.Peek().Text
	return next != "" && '0' <= next[0] && next[0] <= '9'
}

// attitude reads "Goal 1: φ", "Event 2: π" or "Intention 1 for 2: π".
func (p *parser) attitude() kb.Term {
	kind, number := attitudes[p.Next().Text], p.ordinal()
	switch kind {
	case kb.Goal:
		p.colon()
		return kb.New(kind, number, p.formula())
	case kb.Event:
		p.colon()
		return kb.New(kind, number, p.program())
	}
	p.Expect("for")
	purpose := p.ordinal()
	p.colon()
	return kb.New(kind, purpose, number, p.program())
}

// ordinal reads a whole number, and leaves any colon after it.
func (p *parser) ordinal() kb.Term {
	digits, _, _ := strings.Cut(p.Token.Text, ":")
	if !isOrdinal(digits) {
		p.Unexpected("a whole number")
	}
	p.Seek(p.Token.Start + len(digits))
	return kb.Leaf(kb.Number, digits)
}

// attitude appends a statement of the agent box, and reports whether it could.
func (p *printer) attitude(s kb.Term) bool {
	switch args := s.Args(); {
	case !isOrdinal(args[0].Text()):
		return false
	case s.Kind() == kb.Goal:
		p.Text("Goal " + args[0].Text() + ": ")
		p.formula(args[1])
	case s.Kind() == kb.Event:
		p.Text("Event " + args[0].Text() + ": ")
		p.program(args[1])
	default:
		p.Text("Intention " + args[1].Text() + " for " + args[0].Text() + ": ")
		p.program(args[2])
		return isOrdinal(args[1].Text())
	}
	return true
}
