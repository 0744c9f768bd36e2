package eval

import (
	"encoding/binary"
	"slices"

	"github.com/kbctl/kbctl/internal/sparql/algebra"
)

// A table holds solutions, and finds those that agree with a row.
type table struct {
	vars    []algebra.Var
	rows    int
	cells   []ID           // row after row
	indexes []map[ID][]int // for each column that has been searched, the rows by their value there
	size    int            // in bytes
}

func (t *table) row(i int) []ID { return t.cells[i*len(t.vars) : (i+1)*len(t.vars)] }

func (t *table) grow(e *evaluator, bytes int) {
	t.size += bytes
	e.hold(bytes)
}

// add appends the row at hand.
func (t *table) add(e *evaluator) {
	t.grow(e, 8*len(t.vars))
	for _, v := range t.vars {
		t.cells = append(t.cells, e.row[v])
	}
	t.rows++
}

func (t *table) index(e *evaluator, column int) map[ID][]int {
	if t.indexes == nil {
		t.indexes = make([]map[ID][]int, len(t.vars))
	}
	if t.indexes[column] == nil {
		t.grow(e, 64*t.rows)
		t.indexes[column] = map[ID][]int{}
		for i := range t.rows {
			e.check()
			id := t.row(i)[column]
			t.indexes[column][id] = append(t.indexes[column][id], i)
		}
	}
	return t.indexes[column]
}

// each visits the solutions that are compatible with the row at hand, until told to stop.
func (t *table) each(e *evaluator, visit func(cells []ID) bool) bool {
	try := func(i int) bool {
		e.step()
		cells := t.row(i)
		for column, v := range t.vars {
			if cells[column] != 0 && e.row[v] != 0 && cells[column] != e.row[v] {
				return true
			}
		}
		return visit(cells)
	}
	const few = 8 // no index is worth making for so few
	var equal, unbound []int
	count := t.rows
	for column, v := range t.vars {
		if count > few && e.row[v] != 0 {
			index := t.index(e, column)
			if a, b := index[e.row[v]], index[0]; len(a)+len(b) < count {
				equal, unbound, count = a, b, len(a)+len(b)
			}
		}
	}
	for n := range count {
		i := n
		if n < len(equal) {
			i = equal[n]
		} else if count < t.rows {
			i = unbound[n-len(equal)]
		}
		if !try(i) {
			return false
		}
	}
	return true
}

// lazyTable returns the way to a table of a pattern's solutions in the active graph, which is filled when first needed.
// A correlated pattern sees what EXISTS has substituted, and is evaluated anew for each substitution.
func (e *evaluator) lazyTable(pattern stage, vars algebra.Vars, correlated bool) func() *table {
	var filling *table
	fill := pattern(func() bool {
		filling.add(e)
		return true
	})
	tables, entry := map[Graph]*table{}, 0
	return func() *table {
		if correlated && entry != e.entry {
			for _, t := range tables {
				e.hold(-t.size)
			}
			clear(tables)
			entry = e.entry
		}
		if tables[e.graph] == nil {
			row, substituted, outer := e.row, e.substituted, e.entry
			if !correlated {
				e.substituted, e.entry = make([]ID, len(row)), 0
			}
			e.row, filling = slices.Clone(e.substituted), &table{vars: slices.Collect(vars.All())}
			fill()
			e.row, e.substituted, e.entry, tables[e.graph] = row, substituted, outer, filling
		}
		return tables[e.graph]
	}
}

func (e *evaluator) joinTable(get func() *table) stage {
	return func(next run) run {
		var before []ID
		return func() bool {
			t := get()
			before = before[:0]
			for _, v := range t.vars {
				before = append(before, e.row[v])
			}
			return t.each(e, func(cells []ID) bool {
				for i, v := range t.vars {
					e.row[v] |= cells[i] // they are equal, or one is zero
				}
				more := next()
				for i, v := range t.vars {
					e.row[v] = before[i]
				}
				return more
			})
		}
	}
}

// A tuples numbers tuples of IDs in the order of their coming.
type tuples struct {
	numbers map[string]int
	key     []byte
}

// push adds an ID to the tuple at hand.
func (t *tuples) push(id ID) { t.key = binary.LittleEndian.AppendUint32(t.key, uint32(id)) }

// number ends the tuple at hand.
func (t *tuples) number(e *evaluator) (n int, isNew bool) {
	n, known := t.numbers[string(t.key)]
	if !known {
		if t.numbers == nil {
			t.numbers = map[string]int{}
		}
		e.hold(64 + len(t.key))
		n = len(t.numbers)
		t.numbers[string(t.key)] = n
	}
	t.key = t.key[:0]
	return n, !known
}

// isNew ends the tuple at hand with the values of some variables, and reports whether it comes for the first time.
func (t *tuples) isNew(e *evaluator, vars []algebra.Var) bool {
	for _, v := range vars {
		t.push(e.row[v])
	}
	_, isNew := t.number(e)
	return isNew
}
