// Package textdiff compares and merges texts line by line.
package textdiff

import (
	"bytes"
	"sort"

	"github.com/kbctl/kbctl/internal/syntax/source"
)

// An Edit puts Text in place of the bytes from Start to End.
type Edit struct {
	Start, End int
	Text       []byte
}

// Diff returns edits of whole lines, in order, that turn one text into the next. It is the patience algorithm,
// which aligns the lines that occur once on each side, and so is not misled by the many that all terms share.
func Diff(old, next []byte) []Edit {
	var d differ
	d.compare(old, next, 0, 0)
	return d.edits
}

type differ struct{ edits []Edit }

// deepest bounds the work on texts that yield one line at a time.
const deepest = 12

// compare takes a part of each text, of which the old one starts at offset.
func (d *differ) compare(old, next []byte, offset, depth int) {
	head := commonHead(old, next)
	old, next, offset = old[head:], next[head:], offset+head
	tail := commonTail(old, next)
	old, next = old[:len(old)-tail], next[:len(next)-tail]
	if len(old)+len(next) == 0 {
		return
	}
	var anchors []anchor
	if len(old) > 0 && len(next) > 0 && depth < deepest {
		anchors = longestAscending(uniqueLines(old, next))
	}
	if len(anchors) == 0 {
		d.edits = append(d.edits, Edit{offset, offset + len(old), next})
		return
	}
	var at anchor
	for _, a := range append(anchors, anchor{old: len(old), next: len(next)}) {
		d.compare(old[at.old:a.old], next[at.next:a.next], offset+at.old, depth+1)
		at = anchor{old: a.old + a.length, next: a.next + a.length}
	}
}

// commonHead returns the length of the lines with which both texts start.
func commonHead(a, b []byte) int {
	n := CommonPrefix(a, b)
	if n == len(a) && n == len(b) {
		return n
	}
	return bytes.LastIndexByte(a[:n], '\n') + 1
}

func commonTail(a, b []byte) int {
	n := CommonSuffix(a, b)
	startsLine := func(text []byte) bool { return n == len(text) || text[len(text)-n-1] == '\n' }
	if startsLine(a) && startsLine(b) {
		return n
	}
	_, lines, _ := bytes.Cut(a[len(a)-n:], []byte("\n"))
	return len(lines)
}

const stride = 256 // bytes.Equal is much faster than a loop

// CommonPrefix returns how many bytes both texts start with.
func CommonPrefix(a, b []byte) (n int) {
	most := min(len(a), len(b))
	for n+stride <= most && bytes.Equal(a[n:n+stride], b[n:n+stride]) {
		n += stride
	}
	for n < most && a[n] == b[n] {
		n++
	}
	return n
}

// CommonSuffix returns how many bytes both texts end with.
func CommonSuffix(a, b []byte) (n int) {
	most := min(len(a), len(b))
	for n+stride <= most && bytes.Equal(a[len(a)-n-stride:len(a)-n], b[len(b)-n-stride:len(b)-n]) {
		n += stride
	}
	for n < most && a[len(a)-n-1] == b[len(b)-n-1] {
		n++
	}
	return n
}

// An anchor is a line that each text has once, by its offsets.
type anchor struct{ old, next, length int }

// uniqueLines returns the anchors, in the order of the old text.
func uniqueLines(old, next []byte) []anchor {
	const unseen, repeated = -1, -2
	count := bytes.Count(old, []byte("\n")) + 1
	lines, numbers, offset := make([]anchor, 0, count), make(map[string]int32, count), 0
	for line := range bytes.Lines(old) {
		if i, seen := numbers[string(line)]; seen {
			lines[i].next = repeated
		} else {
			numbers[source.View(line)], lines = int32(len(lines)), append(lines, anchor{offset, unseen, len(line)})
		}
		offset += len(line)
	}
	offset = 0
	for line := range bytes.Lines(next) {
		if i, seen := numbers[string(line)]; seen && lines[i].next == unseen {
			lines[i].next = offset
		} else if seen {
			lines[i].next = repeated
		}
		offset += len(line)
	}
	anchors := lines[:0]
	for _, a := range lines {
		if a.next >= 0 {
			anchors = append(anchors, a)
		}
	}
	return anchors
}

// longestAscending returns the most anchors that are in order in the next text too.
func longestAscending(anchors []anchor) []anchor {
	var ends []int // of the best run of each length
	before := make([]int, len(anchors))
	for i, a := range anchors {
		length := sort.Search(len(ends), func(n int) bool { return anchors[ends[n]].next > a.next })
		if length > 0 {
			before[i] = ends[length-1]
		}
		if length == len(ends) {
			ends = append(ends, i)
		}
		ends[length] = i
	}
	run := make([]anchor, len(ends), len(ends)+1)
	for n, i := len(ends)-1, 0; n >= 0; n, i = n-1, before[i] {
		if n == len(ends)-1 {
			i = ends[n]
		}
		run[n] = anchors[i]
	}
	return run
}
