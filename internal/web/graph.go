package web

import (
	"fmt"
	"slices"

	"github.com/kbctl/kbctl/internal/store"
)

// The measures of the graph, in pixels. The style sheet has the same height for a row.
const (
	laneWidth = 18
	rowHeight = 56
)

// A drawing is one row's part of the graph.
type drawing struct {
	Width, X, Colour int
	Lines            []line
}

type line struct {
	Path   string
	Colour int
}

func xOf(lane int) int { return laneWidth/2 + 3 + lane*laneWidth }

func colourOf(lane int) int { return lane % 5 }

// connect draws a line between two lanes, over the upper or the lower half of the row, or straight through both.
func (d *drawing) connect(from, top, to, bottom int) {
	middle := (top + bottom) / 2
	path := fmt.Sprintf("M%d %dC%d %d %d %d %d %d", xOf(from), top, xOf(from), middle, xOf(to), middle, xOf(to), bottom)
	d.Lines = append(d.Lines, line{path, colourOf(max(from, to))})
}

// lanes holds, for each line that runs down the page, the revision that it leads to; zero where there is none.
type lanes []int

// take returns a free lane, which now leads to the revision. The first is for main, so that it runs straight.
func (l *lanes) take(revision int, isMain bool) int {
	first := 1
	if isMain {
		first = 0
	}
	*l = append(*l, 0, 0)
	i := first + slices.Index((*l)[first:], 0)
	(*l)[i] = revision
	*l = (*l)[:l.used()]
	return i
}

func (l lanes) used() int {
	n := len(l)
	for n > 0 && l[n-1] == 0 {
		n--
	}
	return n
}

// draw lays the rows out in lanes, and gives each its part of the graph.
func draw(rows []row) {
	var open lanes
	widest := 0
	for i := range rows {
		r := &rows[i]
		if r.Revision.Number != 0 {
			open.drawRevision(&r.Drawing, r.Revision)
		} else {
			open.drawRefusal(&r.Drawing, r.Objection.Head)
		}
		widest = max(widest, r.Drawing.X, xOf(len(open)-1))
	}
	for i := range rows {
		rows[i].Drawing.Width = widest + laneWidth
	}
}

func (l *lanes) drawRevision(d *drawing, revision store.Revision) {
	arriving, own := slices.Clone(*l), slices.Index(*l, revision.Number)
	if isMain := revision.Branch == "main"; own < 0 || isMain && (*l)[0] == 0 {
		own = l.take(revision.Number, isMain)
	}
	d.X, d.Colour = xOf(own), colourOf(own)
	for lane, to := range arriving {
		if to == revision.Number {
			d.connect(lane, 0, own, rowHeight/2)
			(*l)[lane] = 0
		} else if to != 0 {
			d.connect(lane, 0, lane, rowHeight)
		}
	}
	(*l)[own] = 0
	for i, parent := range revision.Parents {
		lane := own
		if (*l)[own] == 0 && i == 0 {
			(*l)[own] = parent
		} else if lane = slices.Index(*l, parent); lane < 0 {
			lane = l.take(parent, false)
		}
		d.connect(own, rowHeight/2, lane, rowHeight)
	}
}

// drawRefusal puts a dead end beside the lanes, joined to the one that leads to the revision that it was meant for.
func (l *lanes) drawRefusal(d *drawing, head int) {
	for lane, to := range *l {
		if to != 0 {
			d.connect(lane, 0, lane, rowHeight)
		}
	}
	beside := max(1, l.used())
	if d.X = xOf(beside); head != 0 {
		lane := slices.Index(*l, head)
		if lane < 0 {
			lane = l.take(head, false)
		}
		d.connect(beside, rowHeight/2, lane, rowHeight)
	}
}
