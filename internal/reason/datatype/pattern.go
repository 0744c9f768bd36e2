package datatype

import (
	"fmt"
	"regexp/syntax"
	"slices"
	"strings"
	"sync"
	"unicode"
	"unicode/utf8"
)

// A pattern is an XML Schema regular expression, run as an automaton so that patterns can be intersected.
type pattern struct {
	// program returns nil if the expression is malformed, or needs what Go's syntax lacks.
	program func() *syntax.Prog
}

func newPattern(expression string) *pattern {
	return &pattern{sync.OnceValue(func() *syntax.Prog {
		t := translator{rest: expression}
		if translated := t.expression(); !t.failed {
			return compile(translated)
		}
		return nil
	})}
}

func compile(expression string) *syntax.Prog {
	parsed, err := syntax.Parse(expression, syntax.Perl)
	if err != nil {
		return nil
	}
	program, _ := syntax.Compile(parsed.Simplify())
	return program
}

// threads are the instructions at which a pattern waits for a rune, or has matched; sorted.
type threads []uint32

func (p *pattern) follow(from ...uint32) threads {
	var found threads
	seen := map[uint32]bool{}
	for len(from) > 0 {
		pc := from[len(from)-1]
		if from = from[:len(from)-1]; seen[pc] {
			continue
		}
		seen[pc] = true
		switch inst := &p.program().Inst[pc]; inst.Op {
		case syntax.InstAlt, syntax.InstAltMatch:
			from = append(from, inst.Out, inst.Arg)
		case syntax.InstNop, syntax.InstCapture, syntax.InstEmptyWidth:
			from = append(from, inst.Out)
		case syntax.InstFail:
		default:
			found = append(found, pc)
		}
	}
	slices.Sort(found)
	return found
}

func (p *pattern) start() threads { return p.follow(uint32(p.program().Start)) }

func (p *pattern) step(at threads, r rune) threads {
	var next []uint32
	for _, pc := range at {
		if inst := &p.program().Inst[pc]; inst.Op != syntax.InstMatch && inst.MatchRune(r) {
			next = append(next, inst.Out)
		}
	}
	return p.follow(next...)
}

func (p *pattern) accepts(at threads) bool {
	return slices.ContainsFunc(at, func(pc uint32) bool { return p.program().Inst[pc].Op == syntax.InstMatch })
}

func (p *pattern) matches(text string) bool {
	at := p.start()
	for _, r := range text {
		at = p.step(at, r)
	}
	return p.accepts(at)
}

// edges returns the runes at which the behaviour of the threads may change.
func (p *pattern) edges(at threads) []rune {
	var edges []rune
	for _, pc := range at {
		inst := &p.program().Inst[pc]
		for _, r := range inst.Rune {
			edges = append(edges, r, r+1)
			// The parser turns [aA] into one rune that ignores case.
			for other := unicode.SimpleFold(r); len(inst.Rune) == 1 && other != r; other = unicode.SimpleFold(other) {
				edges = append(edges, other, other+1)
			}
		}
	}
	return edges
}

// A translator rewrites an XML Schema expression in Go's syntax.
type translator struct {
	rest   string
	failed bool
}

func (t *translator) next() rune {
	r, size := utf8.DecodeRuneInString(t.rest)
	t.rest, t.failed = t.rest[size:], t.failed || size == 0
	return r
}

func (t *translator) accept(prefix string) (ok bool) {
	t.rest, ok = strings.CutPrefix(t.rest, prefix)
	return ok
}

func (t *translator) expression() string {
	var out strings.Builder
	for t.rest != "" {
		switch r := t.next(); r {
		case '[':
			out.WriteString(t.class())
		case '\\':
			out.WriteString("[" + t.escape() + "]")
		case '.':
			out.WriteString(`[^\n\r]`)
		case '^', '$':
			out.WriteString(`\` + string(r))
		case '(':
			out.WriteString("(?:")
		default:
			out.WriteRune(r)
		}
	}
	return out.String()
}

// class translates from after "[" to after the matching "]".
func (t *translator) class() string {
	out := "["
	if t.accept("^") {
		out += "^"
	}
	for !t.failed && !t.accept("]") {
		if t.accept("-[") {
			removed := t.class()
			t.failed = t.failed || !t.accept("]")
			return "[^" + t.complement(out+"]") + t.complement("["+t.complement(removed)+"]") + "]"
		}
		switch r := t.next(); r {
		case '\\':
			out += t.escape()
		case '-':
			out += "-"
		default:
			out += fmt.Sprintf(`\x{%x}`, r)
		}
	}
	return out + "]"
}

const (
	nameStart = `:A-Z_a-z\x{C0}-\x{D6}\x{D8}-\x{F6}\x{F8}-\x{2FF}\x{370}-\x{37D}\x{37F}-\x{1FFF}\x{200C}\x{200D}` +
		`\x{2070}-\x{218F}\x{2C00}-\x{2FEF}\x{3001}-\x{D7FF}\x{F900}-\x{FDCF}\x{FDF0}-\x{FFFD}\x{10000}-\x{EFFFF}`
	nameRest = nameStart + `\-.0-9\x{B7}\x{300}-\x{36F}\x{203F}\x{2040}`
)

var shorthands = map[rune]string{'s': ` \t\n\r`, 'd': `\p{Nd}`, 'w': `\p{L}\p{M}\p{N}\p{S}`, 'i': nameStart, 'c': nameRest}

// escape translates from after a backslash, into something that can stand in a class.
func (t *translator) escape() string {
	r := t.next()
	if members, ok := shorthands[r]; ok {
		return members
	}
	if members, ok := shorthands[unicode.ToLower(r)]; ok {
		return t.complement("[" + members + "]")
	}
	if r == 'p' || r == 'P' {
		category, rest, _ := strings.Cut(t.rest, "}")
		t.rest = rest
		return `\` + string(r) + category + "}"
	}
	t.failed = t.failed || !strings.ContainsRune(`nrt\|.?*+(){}-[]^$`, r)
	return `\` + string(r)
}

// complement lists what a class in Go's syntax leaves out.
func (t *translator) complement(class string) string {
	program := compile(class)
	if program == nil {
		t.failed = true
		return ""
	}
	p := pattern{func() *syntax.Prog { return program }}
	start := p.start()
	edges := append(p.edges(start), 0, unicode.MaxRune+1)
	slices.Sort(edges)
	edges = slices.Compact(edges)
	var out strings.Builder
	for i, first := range edges[:len(edges)-1] {
		if len(p.step(start, first)) == 0 {
			fmt.Fprintf(&out, `\x{%x}-\x{%x}`, first, edges[i+1]-1)
		}
	}
	return out.String()
}
