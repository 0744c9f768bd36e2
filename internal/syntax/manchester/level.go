package manchester

import (
	"math/big"
	"strings"

	"github.com/kbctl/kbctl/internal/syntax/source"
	"github.com/kbctl/kbctl/kb"
)

// maxDigits bounds the numbers in cuts, as functional syntax does.
const maxDigits = 100

// A linear is the function slope·n + offset.
type linear struct{ slope, offset *big.Rat }

// arithmetic reads sums and products of numbers and n. It works on characters, since "1-n" is one word to the scanner.
type arithmetic struct {
	p  *Parser
	at int
}

// level reads the [0.5*n+0.5] or [>0.5] of a cut.
func (p *Parser) level() kb.Term {
	if p.mode == Frames {
		p.File.Fail(p.Token.Start, "Manchester syntax has no fuzzy cuts; they need a .kb file")
	}
	a := arithmetic{p, p.Token.End()}
	start, kind := a.next(), kb.Linear
	if a.accept('>') {
		kind = kb.Above
	}
	f := a.sum()
	if p.Seek(a.at); p.Token.Text == "^" {
		a.failNonLinear(p.Token.Start)
	}
	p.Expect("]")
	level := kb.New(kind, kb.Rat(f.slope), kb.Rat(f.offset))
	if p.Cuts == nil {
		p.Cuts = map[kb.Term]int{}
	}
	if _, seen := p.Cuts[level]; !seen {
		p.Cuts[level] = start
	}
	return level
}

var (
	strictCutForm = source.Pattern(`^\[\s*>[-+*/().\dn\s]+\]`)
	// facetForm is for a name of unknown kind: a facet is written with a space, and a cut is below 1.
	facetForm = source.Pattern(`^\[\s*>(\s|[-+1-9][\d.]*\s*\])`)
)

// strictCut returns the text from the current "[" if it could be a strict cut. After a datatype, [>0] is a facet.
func (p *Parser) strictCut() string {
	if p.mode == Frames || p.Token.Text != "[" {
		return ""
	}
	return strictCutForm().FindString(p.File.Text[p.Token.Start:])
}

// Number reads a decimal or a fraction.
func (p *Parser) Number() kb.Term {
	start := p.Token.Start
	a := arithmetic{p, start}
	f := a.sum()
	if f.slope.Sign() != 0 {
		p.File.Fail(start, "expected a number, found a function of n")
	}
	p.Seek(a.at)
	return kb.Rat(f.offset)
}

func (a *arithmetic) next() int {
	a.at, _ = a.p.skipSpace(a.at)
	return a.at
}

func (a *arithmetic) accept(c byte) bool {
	at, _ := a.p.skipSpace(a.at)
	if text := a.p.File.Text; at < len(text) && text[at] == c {
		a.at = at + 1
		return true
	}
	return false
}

func (a *arithmetic) sum() linear {
	f := a.product()
	for {
		combine := (*big.Rat).Add
		if a.accept('-') {
			combine = (*big.Rat).Sub
		} else if !a.accept('+') {
			return f
		}
		g := a.product()
		f = a.bounded(combine(f.slope, f.slope, g.slope), combine(f.offset, f.offset, g.offset))
	}
}

func (a *arithmetic) product() linear {
	start := a.next()
	f := a.factor()
	for {
		divide := a.accept('/')
		if !divide && !a.accept('*') && !strings.HasPrefix(a.p.File.Text[a.at:], "n") { // 0.5n is 0.5*n
			return f
		}
		g := a.factor()
		switch {
		case g.slope.Sign() != 0 && (divide || f.slope.Sign() != 0):
			a.failNonLinear(start)
		case g.slope.Sign() != 0:
			f, g = g, f
		case divide && g.offset.Sign() == 0:
			a.p.File.Fail(start, "division by zero")
		case divide:
			g.offset.Inv(g.offset)
		}
		f = a.bounded(f.slope.Mul(f.slope, g.offset), f.offset.Mul(f.offset, g.offset))
	}
}

func (a *arithmetic) failNonLinear(offset int) {
	a.p.File.Fail(offset, "this function is not linear: a cut is a constant or has the form a*n+b")
}

func (a *arithmetic) factor() (f linear) {
	negative := a.accept('-')
	switch {
	case a.accept('n'):
		f = linear{big.NewRat(1, 1), new(big.Rat)}
	case a.accept('('):
		a.p.Nested(func() kb.Term { f = a.sum(); return 0 })
		if !a.accept(')') {
			a.p.Seek(a.at)
			a.p.Unexpected(`")"`)
		}
	default:
		f = a.bounded(new(big.Rat), a.decimal())
	}
	if negative {
		return linear{f.slope.Neg(f.slope), f.offset.Neg(f.offset)}
	}
	return f
}

func (a *arithmetic) decimal() *big.Rat {
	before := a.at
	rest := a.p.File.Text[a.next():]
	digits := rest[:len(rest)-len(strings.TrimLeft(rest, "0123456789."))]
	if len(digits) > maxDigits {
		a.failTooLong()
	}
	if numberType(digits) == 0 {
		a.p.Seek(before)
		a.p.Unexpected("a number or n")
	}
	a.at += len(digits)
	value, _ := new(big.Rat).SetString(digits)
	return value
}

func (a *arithmetic) bounded(slope, offset *big.Rat) linear {
	for _, r := range [...]*big.Rat{slope, offset} {
		if max(r.Num().BitLen(), r.Denom().BitLen()) > 3*maxDigits {
			a.failTooLong()
		}
	}
	return linear{slope, offset}
}

func (a *arithmetic) failTooLong() { a.p.File.Fail(a.at, "this number has too many digits") }

// FormatNumber returns a rational as a decimal if a short one is exact, and else as a fraction.
func FormatNumber(r *big.Rat) string {
	if digits, exact := r.FloatPrec(); exact && digits <= 9 {
		return r.FloatString(digits)
	}
	return r.RatString()
}

// FormatLevel returns a kb.Linear or kb.Above as a cut has it: "0.7", "n", "0.5*n+0.5" or ">1-n".
func FormatLevel(level kb.Term) string {
	if level.Kind() == kb.Above {
		return ">" + FormatLevel(kb.New(kb.Linear, level.Args()...))
	}
	slope, offset := level.Arg(0).Rat(), level.Arg(1).Rat()
	size := FormatNumber(new(big.Rat).Abs(slope))
	rise := size + "*n"
	if size == "1" {
		rise = "n"
	}
	switch {
	case slope.Sign() == 0:
		return FormatNumber(offset)
	case slope.Sign() < 0:
		return FormatNumber(offset) + "-" + rise
	case offset.Sign() == 0:
		return rise
	case offset.Sign() < 0:
		return rise + FormatNumber(offset)
	}
	return rise + "+" + FormatNumber(offset)
}
