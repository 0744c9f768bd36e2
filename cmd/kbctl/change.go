package main

import (
	"bufio"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/kbctl/kbctl/internal/repo"
	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins"
)

func statFlag() cli.Flag {
	return &cli.BoolFlag{Name: "stat", Usage: "only count the statements, by box"}
}

// A changeInWords is a change, in the shape that JSON gives it.
type changeInWords struct {
	Boxes   []boxCount  `json:"boxes"`
	Changes []repo.Line `json:"changes,omitzero"` // nil with --stat
}

type boxCount struct {
	Box     string `json:"box"`
	Added   int    `json:"added"`
	Removed int    `json:"removed"`
}

func describeChange(c *cli.Context, host plugins.Host, change kb.Change) changeInWords {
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
	words := changeInWords{Boxes: each(slices.Sorted(maps.Keys(counts)), func(box kb.Box) boxCount {
		return boxCount{box.String(), counts[box].Added, counts[box].Removed}
	})}
	if !c.Bool("stat") {
		words.Changes = repo.Lines(host, change)
	}
	return words
}

func (w changeInWords) print() {
	if w.Changes != nil {
		printLines(w.Changes)
		return
	}
	printColumns(each(w.Boxes, func(n boxCount) []string {
		return []string{n.Box, fmt.Sprint("+", n.Added), fmt.Sprint("-", n.Removed)}
	}))
}

func printLines(lines []repo.Line) {
	w := bufio.NewWriter(stdout)
	for _, line := range lines {
		sign := "+ "
		if line.Op == "remove" {
			sign = "- "
		}
		fmt.Fprintln(w, sign+strings.ReplaceAll(line.Statement, "\n", "\n"+sign))
	}
	_ = w.Flush() // the screen remembers a failure
}
