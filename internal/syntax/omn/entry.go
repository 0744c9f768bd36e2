package omn

import (
	"github.com/kbctl/kbctl/internal/syntax/manchester"
	"github.com/kbctl/kbctl/kb"
)

// An Entry is an axiom as it is written, for a file that is edited rather than written anew.
type Entry struct {
	Subject   kb.Term // of its frame; zero if it is a frame of its own
	Heading   string
	Statement kb.Term   // which may have been rewritten to fit a frame
	Items     []kb.Term // what follows the heading and the annotations
}

// EntryOf returns the entry of an axiom that the format [Holds].
func EntryOf(statement kb.Term) Entry {
	if statement.Box()&kb.LogicalBoxes != 0 {
		statement = rewritten(statement)
	}
	at, _ := placeOf(statement.Bare())
	return Entry{at.subject, at.heading, statement, at.items}
}

// IsListed reports whether the entry can share its section with others.
func (e Entry) IsListed() bool { return isListed(e.Statement.Bare().Kind()) }

// Text returns the entry without its heading and its annotations.
func (e Entry) Text(names manchester.Printer) string {
	p := printer{names}
	p.item(entry{place{e.Subject, e.Heading, e.Items}, e.Statement.Bare()}, "")
	return string(p.Out)
}
