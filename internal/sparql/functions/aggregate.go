package functions

import "github.com/kbctl/kbctl/internal/sparql/term"

// An Accumulator computes an aggregate over one group.
type Accumulator interface {
	// Add takes a value, which may be an error, and returns how many more bytes are held.
	Add(term.Term) int
	Result() term.Term
}

// NewAccumulator starts any aggregate but COUNT, which needs no values.
func NewAccumulator(c *Context, function, separator string) Accumulator {
	switch function {
	case "SUM", "AVG":
		return &sum{total: number{rank: integer}, average: function == "AVG"}
	case "MIN":
		return &extreme{sign: -1}
	case "MAX":
		return &extreme{sign: 1}
	case "SAMPLE":
		return &extreme{}
	}
	return &concatenation{context: c, separator: separator}
}

type sum struct {
	total   number
	count   int
	average bool
}

func (s *sum) Add(t term.Term) int {
	s.total = s.total.apply('+', numberOf(t))
	s.count++
	return 0
}

func (s *sum) Result() term.Term {
	if s.average && s.count > 0 {
		return s.total.apply('/', number{rank: integer, approximate: float64(s.count)}).term()
	}
	return s.total.term()
}

// An extreme keeps the least or the greatest value, or with no sign the first.
type extreme struct {
	best Value
	sign int
}

func (e *extreme) Add(t term.Term) int {
	held := len(e.best.Value)
	if v := ValueOf(t); t.IsBound() && (!e.best.IsBound() || Order(&v, &e.best)*e.sign > 0) {
		e.best = v
	}
	return len(e.best.Value) - held
}

func (e *extreme) Result() term.Term { return e.best.Term }

type concatenation struct {
	context         *Context
	separator       string
	text            []byte
	started, failed bool
}

func (c *concatenation) Add(t term.Term) int {
	held := cap(c.text)
	if c.started {
		c.text = append(c.text, c.separator...)
	}
	c.text, c.started, c.failed = append(c.text, t.Value...), true, c.failed || t.Kind < term.IRI
	c.context.checkLength(len(c.text))
	return cap(c.text) - held
}

func (c *concatenation) Result() term.Term {
	if c.failed {
		return term.Term{}
	}
	return plain(string(c.text))
}
