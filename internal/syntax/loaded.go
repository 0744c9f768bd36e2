package syntax

import (
	"fmt"
	"sync"

	"github.com/kbctl/kbctl/internal/syntax/source"
	"github.com/kbctl/kbctl/kb"
)

// Loaded is a knowledge base as read from files.
type Loaded struct {
	Base     *kb.Base
	Warnings []string
	// Files are those that were used: the named ones, then imports, then catalogs.
	Files []File

	corrections []source.Correction
	former      func() (*kb.Base, error)

	files  []placed
	index  sync.Once
	places map[kb.Term]place
}

// placed holds the statements of one file, and the line of each.
type placed struct {
	name       string
	statements []kb.Term
	lines      []uint32
}

type place struct{ file, line uint32 }

// Origin returns where a statement or its bare axiom first stands, as "zoo.kb:31", or "" if nowhere.
func (l *Loaded) Origin(axiom kb.Term) string {
	if l == nil {
		return ""
	}
	l.index.Do(l.indexPlaces)
	at, ok := l.places[axiom]
	if !ok {
		return ""
	}
	return fmt.Sprintf("%s:%d", l.files[at.file].name, at.line)
}

func (l *Loaded) indexPlaces() {
	l.places = make(map[kb.Term]place, l.Base.Len())
	for f, file := range l.files {
		for i, s := range file.statements {
			for _, key := range [...]kb.Term{s, s.Bare()} {
				if _, seen := l.places[key]; !seen {
					l.places[key] = place{uint32(f), file.lines[i]}
				}
			}
		}
	}
}

// warnOfUnreasoned says once, for all the files, what is kept although no reasoner reads it.
func (l *Loaded) warnOfUnreasoned() {
	var seen kb.Set
	count, first := 0, ""
	for _, file := range l.files {
		for i, s := range file.statements {
			if s.Bare().Kind() == kb.Triple && seen.Add(s) {
				if count++; count == 1 {
					first = fmt.Sprintf("%s:%d", file.name, file.lines[i])
				}
			}
		}
	}
	if count > 0 {
		triples := counted(count, "triple that maps to no OWL axiom is", "triples that map to no OWL axiom are")
		l.Warnings = append(l.Warnings, fmt.Sprintf("%s: %s kept, but not reasoned with", first, triples))
	}
}

func counted(n int, one, many string) string {
	if n == 1 {
		return "1 " + one
	}
	return fmt.Sprint(n, " ", many)
}
