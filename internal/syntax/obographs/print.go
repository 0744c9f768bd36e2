package obographs

import (
	"bufio"
	"fmt"
	"strings"
)

// A printer lays JSON out as ROBOT does. Its bufio.Writer remembers the first error, and Flush returns it.
type printer struct {
	out   *bufio.Writer
	depth int
	fresh bool // the open object has no member yet
}

func (p *printer) raw(s string) { _, _ = p.out.WriteString(s) }

func (p *printer) newLine() {
	const deepest = 40 // so that deeply nested output stays linear
	p.raw("\n")
	for range min(p.depth, deepest) {
		p.raw("  ")
	}
}

func (p *printer) object(members func()) {
	p.raw("{")
	p.depth, p.fresh = p.depth+1, true
	members()
	if p.depth--; p.fresh {
		p.raw(" ")
	} else {
		p.newLine()
	}
	p.raw("}")
	p.fresh = false
}

func (p *printer) key(key string) {
	if !p.fresh {
		p.raw(",")
	}
	p.fresh = false
	p.newLine()
	p.text(key)
	p.raw(" : ")
}

func (p *printer) member(key, text string) {
	p.key(key)
	p.text(text)
}

var escapes = func() *strings.Replacer {
	pairs := []string{`"`, `\"`, `\`, `\\`, "\n", `\n`, "\t", `\t`, "\r", `\r`}
	for c := range ' ' {
		pairs = append(pairs, string(c), fmt.Sprintf(`\u%04X`, c))
	}
	return strings.NewReplacer(pairs...)
}()

func (p *printer) text(s string) {
	p.raw(`"`)
	_, _ = escapes.WriteString(p.out, s)
	p.raw(`"`)
}

// list prints a member that is a list, unless it is empty.
func list[T any](p *printer, key string, items []T, each func(T)) {
	if len(items) == 0 {
		return
	}
	p.key(key)
	p.raw("[ ")
	for i, item := range items {
		if i > 0 {
			p.raw(", ")
		}
		each(item)
	}
	p.raw(" ]")
}

// objects prints a list of objects, given a function for the members of each.
func objects[T any](p *printer, key string, items []T, members func(T)) {
	list(p, key, items, func(item T) { p.object(func() { members(item) }) })
}
