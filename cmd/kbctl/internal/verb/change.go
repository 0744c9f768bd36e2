package verb

import (
	"fmt"
	"maps"
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/kbctl/kbctl/internal/render"
	"github.com/kbctl/kbctl/internal/repo"
	"github.com/kbctl/kbctl/internal/terminal"
	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins"
)

// StatFlag is for every command that shows a change.
func StatFlag() cli.Flag {
	return &cli.BoolFlag{Name: "stat", Usage: "only count the statements, by box"}
}

// A ChangeInWords is a change, in the shape that JSON gives it.
type ChangeInWords struct {
	Boxes   []boxCount  `json:"boxes"`
	Changes []repo.Line `json:"changes,omitzero"` // nil with --stat
}

type boxCount struct {
	Box     string `json:"box"`
	Added   int    `json:"added"`
	Removed int    `json:"removed"`
}

// DescribeChange obeys the [StatFlag].
func DescribeChange(c *cli.Context, host plugins.Host, change kb.Change) ChangeInWords {
	counts := map[kb.Box]boxCount{}
	for i, s := range slices.Concat(change.Added, change.Removed) {
		n := counts[s.Box()]
		if i < len(change.Added) {
			n.Added++
		} else {
			n.Removed++
		}
		counts[s.Box()] = n
	}
	words := ChangeInWords{Boxes: render.Each(slices.Sorted(maps.Keys(counts)), func(box kb.Box) boxCount {
		return boxCount{box.String(), counts[box].Added, counts[box].Removed}
	})}
	if !c.Bool("stat") {
		words.Changes = repo.Lines(host, change)
	}
	return words
}

// Print prints the statements, or else their counts.
func (w ChangeInWords) Print() {
	if w.Changes != nil {
		render.PrintLines(terminal.Stdout, w.Changes)
		return
	}
	terminal.PrintColumns(render.Each(w.Boxes, func(n boxCount) []string {
		return []string{n.Box, fmt.Sprint("+", n.Added), fmt.Sprint("-", n.Removed)}
	}))
}
