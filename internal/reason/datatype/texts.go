package datatype

import (
	"fmt"
	"math"
	"math/big"
	"math/bits"
	"slices"
	"unicode"
)

// A state is where a text leaves all the patterns of a range. Texts of one length in one state form a cell.
type state struct {
	threads []threads
	matched map[*pattern]bool
	moves   []move
}

// A move leads to a state by any rune from first up to, but not including, end.
type move struct {
	first, end rune
	to         *state
}

// An automaton runs several patterns at once, making its states as they are reached.
type automaton struct {
	patterns []*pattern
	alphabet [][2]rune
	states   map[string]*state
}

var (
	xmlRunes = [][2]rune{{'\t', '\n' + 1}, {'\r', '\r' + 1}, {' ', 0xD800}, {0xE000, 0xFFFE}, {0x10000, unicode.MaxRune + 1}}
	octets   = [][2]rune{{0, 256}}
)

func (a *automaton) state(advance func(i int, p *pattern) threads) *state {
	s := &state{matched: map[*pattern]bool{}}
	for i, p := range a.patterns {
		s.threads = append(s.threads, advance(i, p))
		s.matched[p] = p.accepts(s.threads[i])
	}
	key := fmt.Sprint(s.threads)
	if a.states[key] == nil {
		a.states[key] = s
	}
	return a.states[key]
}

func (a *automaton) movesFrom(s *state) []move {
	if s.moves != nil {
		return s.moves
	}
	var edges []rune
	for i, p := range a.patterns {
		edges = append(edges, p.edges(s.threads[i])...)
	}
	slices.Sort(edges)
	for _, span := range a.alphabet {
		for first := span[0]; first < span[1]; {
			end := span[1]
			if i, _ := slices.BinarySearch(edges, first+1); i < len(edges) {
				end = min(end, edges[i])
			}
			s.moves = append(s.moves, move{first, end, a.state(func(i int, p *pattern) threads { return p.step(s.threads[i], first) })})
			first = end
		}
	}
	return s.moves
}

// A cell holds the texts of one length that end in one state: how many, up to a cap, and if wanted, which.
type cell struct {
	*state
	size  int
	texts []*prefix
}

// A prefix is a text that longer ones share. The empty text is nil.
type prefix struct {
	before *prefix
	last   rune
}

func (p *prefix) String() string {
	var runes []rune
	for ; p != nil; p = p.before {
		runes = append(runes, p.last)
	}
	slices.Reverse(runes)
	return string(runes)
}

// extend returns the cells of the texts that are one rune longer.
func (a *automaton) extend(cells []cell, most int) []cell {
	var longer []cell
	place := map[*state]int{}
	for _, from := range cells {
		for _, m := range a.movesFrom(from.state) {
			if _, ok := place[m.to]; !ok {
				place[m.to] = len(longer)
				longer = append(longer, cell{state: m.to})
			}
			to := &longer[place[m.to]]
			if overflow, more := bits.Mul64(uint64(from.size), uint64(m.end-m.first)); overflow == 0 && more < uint64(most-to.size) {
				to.size += int(more)
			} else {
				to.size = most
			}
			for _, text := range from.texts {
				for r := m.first; r < m.end && len(to.texts) < most; r++ {
					to.texts = append(to.texts, &prefix{text, r})
				}
			}
		}
	}
	return longer
}

// countTexts counts the values of a space of texts that are not mentioned, length by length.
func (c *census) countTexts(s space) {
	a := &automaton{c.patterns, xmlRunes, map[string]*state{}}
	if s == hexBinaries || s == base64Binaries {
		a.patterns, a.alphabet = nil, octets
	}
	cells := []cell{{state: a.state(func(_ int, p *pattern) threads { return p.start() }), size: 1}}
	if c.listing {
		cells[0].texts = []*prefix{nil}
	}
	// Between two cuts, once the same states recur with nothing gained, nothing will be until the next cut.
	seenAt := map[string]int64{}
	cuts := c.cuts[s]
	for length := int64(0); !c.full(); length++ {
		for len(cuts) > 0 && cuts[0].Num().Int64() < length {
			cuts = cuts[1:]
			clear(seenAt)
		}
		if c.countCells(s, length, a, cells) {
			clear(seenAt)
		}
		key := signature(cells)
		if before, seen := seenAt[key]; seen && len(cuts) == 0 {
			return
		} else if seen && !c.listing {
			period := length - before
			length += max(0, min(cuts[0].Num().Int64(), math.MaxInt64/2)-length-1) / period * period
		}
		seenAt[key] = length
		cells = a.extend(cells, c.limit+len(c.mentioned))
	}
}

func signature(cells []cell) string {
	parts := make([]string, len(cells))
	for i, cell := range cells {
		parts[i] = fmt.Sprintf("%p:%d", cell.state, cell.size)
	}
	slices.Sort(parts)
	return fmt.Sprint(parts)
}

// countCells counts the texts of one length, and reports whether any cell is in the range.
func (c *census) countCells(s space, length int64, a *automaton, cells []cell) (found bool) {
	for _, cell := range cells {
		sample := value{space: s, position: big.NewRat(length, 1), matched: cell.matched}
		if s == taggedStrs {
			// One text has endless tags in each language range, and outside them all.
			for _, language := range append([]string{"?"}, c.languages...) {
				sample.language = language + "-?"
				c.addEndless(sample)
			}
		} else if c.admits(sample) {
			found = true
			c.addCell(sample, a, cell)
		}
	}
	return found
}

func (c *census) addCell(sample value, a *automaton, cell cell) {
	if c.listing {
		for _, text := range cell.texts {
			if literal := textValue(sample.space, text.String(), "").literal; c.mentioned[literal].literal == 0 {
				c.add(literal)
			}
		}
		return
	}
	for _, v := range c.mentioned {
		if v.space == sample.space && v.position.Cmp(sample.position) == 0 && a.run(v.text) == cell.state {
			cell.size--
		}
	}
	c.count += min(cell.size, c.limit-c.count)
}

// run returns the state in which a text ends, or nil if it has a rune outside the alphabet.
func (a *automaton) run(text string) *state {
	s := a.state(func(_ int, p *pattern) threads { return p.start() })
	for _, r := range text {
		moves := a.movesFrom(s)
		i := slices.IndexFunc(moves, func(m move) bool { return m.first <= r && r < m.end })
		if i < 0 {
			return nil
		}
		s = moves[i].to
	}
	return s
}
