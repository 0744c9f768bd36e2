package datatype

import (
	"maps"
	"math/big"
	"slices"

	"github.com/kbctl/kbctl/kb"
)

// A census counts the values in a range, up to a limit. The bounds and literals that the range
// mentions cut each space into cells, and one sample tells whether a whole cell is in.
type census struct {
	*formula
	guess guess
	limit int
	count int
	// listed has the values counted, if listing is set and the limit is not reached.
	listing bool
	listed  []kb.Term

	mentioned map[kb.Term]value
	cuts      [others][]*big.Rat
	patterns  []*pattern
	languages []string
	// unknowns are the literals of datatypes outside the map.
	unknowns []kb.Term
}

func takeCensus(f *formula, limit int, listing bool) *census {
	c := &census{formula: f, guess: guess{truths: map[kb.Term]truth{}}, limit: limit, listing: listing, mentioned: map[kb.Term]value{}}
	f.tests(c.note)
	for s := range c.cuts {
		slices.SortFunc(c.cuts[s], (*big.Rat).Cmp)
		c.cuts[s] = slices.CompactFunc(c.cuts[s], func(a, b *big.Rat) bool { return a.Cmp(b) == 0 })
	}
	// An unknown literal is one value, if any value at all will do for it.
	for _, literal := range c.unknowns {
		c.guess.truths[literal] = yes
		one := *c
		one.limit, one.count, one.listing = 1, 0, false
		if one.countKnown(); one.count > 0 {
			c.add(literal)
		}
		c.guess.truths[literal] = no
	}
	c.countKnown()
	return c
}

func (c *census) note(test *formula) {
	switch test.op {
	case opBound:
		c.cuts[test.space] = append(c.cuts[test.space], test.position)
	case opOneOf:
		maps.Copy(c.mentioned, test.members)
		for _, v := range test.members {
			if v.space < strs {
				c.cuts[v.space] = append(c.cuts[v.space], v.position)
			}
		}
	case opPattern:
		if !slices.Contains(c.patterns, test.pattern) {
			c.patterns = append(c.patterns, test.pattern)
		}
	case opLanguage:
		c.languages = append(c.languages, test.language)
	case opOpaque:
		if test.name.Kind() == kb.Literal && !slices.Contains(c.unknowns, test.name) {
			c.unknowns = append(c.unknowns, test.name)
		}
	}
}

func (c *census) full() bool { return c.count >= c.limit }

func (c *census) admits(v value) bool { return !c.full() && c.mayContain(&v, &c.guess) }

func (c *census) add(literal kb.Term) {
	if !c.full() {
		c.count++
		c.listed = append(c.listed, literal)
	}
}

func (c *census) addEndless(sample value) {
	if c.admits(sample) {
		c.count = c.limit
	}
}

// countKnown counts values under the present guess about the unknown literals.
func (c *census) countKnown() {
	for _, v := range c.mentioned {
		if c.admits(v) {
			c.add(v.literal)
		}
	}
	if c.isEnumeration() {
		return
	}
	c.addEndless(value{space: others})
	c.addEndless(value{space: xmlLiterals})
	for s := reals; s < strs; s++ {
		c.countLine(s)
	}
	for s := strs; s < xmlLiterals; s++ {
		c.countTexts(s)
	}
}

// isEnumeration reports whether the range plainly has no values but those that it mentions.
func (f *formula) isEnumeration() bool {
	switch f.op {
	case opAll:
		return slices.ContainsFunc(f.operands, (*formula).isEnumeration)
	case opAny:
		return !slices.ContainsFunc(f.operands, func(operand *formula) bool { return !operand.isEnumeration() })
	}
	return f.op == opOneOf
}

// countLine counts the values of an ordered space that are not mentioned.
func (c *census) countLine(s space) {
	cuts := c.cuts[s]
	for i := 0; i <= len(cuts) && !c.full(); i++ {
		var after, before *big.Rat
		if i > 0 {
			after = cuts[i-1]
		}
		if i < len(cuts) {
			before = cuts[i]
			c.countPoint(s, before)
		}
		c.countGap(s, after, before)
	}
}

func (c *census) countPoint(s space, position *big.Rat) {
	if s.isCalendar() {
		if c.admits(value{space: s, position: position}) {
			c.countCalendar(s, position, position)
		}
		return
	}
	offsets := 0
	if s == zonedTimes {
		offsets = maxOffset
	}
	if !c.admits(value{space: s, position: position, grain: valueAt(s, position, 0).grain}) {
		return
	}
	for offset := -offsets; offset <= offsets && !c.full(); offset++ {
		if literal := valueAt(s, position, offset).literal; c.mentioned[literal].literal == 0 {
			c.add(literal)
		}
	}
}

func valueAt(s space, position *big.Rat, offset int) value {
	switch s {
	case reals:
		return realValue(position)
	case floats, doubles:
		return floatValue(s, position.Num().Int64())
	case booleans:
		return booleanValue(position.Num().Int64())
	}
	return timeValue(s, position, offset)
}

// countGap counts the values strictly between two neighbouring cuts; nil is no end.
func (c *census) countGap(s space, after, before *big.Rat) {
	switch s {
	case floats, doubles:
		after, before = or(after, -infinity(s)-2), or(before, infinity(s)+2)
	case booleans:
		after, before = or(after, -1), or(before, 2)
	}
	sample := value{space: s, position: between(after, before)}
	if s == localTimes || s == zonedTimes {
		c.addEndless(sample)
		return
	}
	for g := decimal; g <= irrational && s == reals; g++ {
		c.addEndless(value{space: s, position: sample.position, grain: g})
	}
	switch {
	case !c.admits(sample):
	case s.isCalendar():
		c.countCalendar(s, after, before)
	case after == nil || before == nil:
		c.count = c.limit
	default:
		c.addWholes(after, before, func(n *big.Rat) kb.Term { return valueAt(s, n, 0).literal })
	}
}

// addWholes counts a value for each whole number strictly between two numbers.
func (c *census) addWholes(after, before *big.Rat, literal func(*big.Rat) kb.Term) {
	one := big.NewInt(1)
	first, end := floor(after), floor(before)
	first.Add(first, one)
	if !before.IsInt() {
		end.Add(end, one)
	}
	size := new(big.Int).Sub(end, first)
	switch {
	case size.Cmp(big.NewInt(int64(c.limit-c.count))) >= 0:
		c.count = c.limit
	case !c.listing:
		c.count += int(size.Int64())
	default:
		for n := first; n.Cmp(end) < 0; n.Add(n, one) {
			c.add(literal(new(big.Rat).SetInt(n)))
		}
	}
}

func or(r *big.Rat, otherwise int64) *big.Rat {
	if r == nil {
		return big.NewRat(otherwise, 1)
	}
	return r
}

func between(after, before *big.Rat) *big.Rat {
	r, one := new(big.Rat), big.NewRat(1, 1)
	switch {
	case after == nil:
		return r.Sub(or(before, 0), one)
	case before == nil:
		return r.Add(after, one)
	}
	return r.Quo(r.Add(after, before), big.NewRat(2, 1))
}
