package main

import (
	"cmp"
	"encoding/csv"
	"encoding/json"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/kbctl/kbctl/bench/internal/measure"
)

// A timing is that of one commit.
type timing struct {
	history, change string
	// logical says that the commit changes a logical axiom.
	logical    bool
	ours, peer measure.Sample
}

func (t timing) ratio() float64 { return t.ours.Time.Seconds() / t.peer.Time.Seconds() }

func (t timing) String() string { return measure.Times(t.ours, t.peer) }

// histories checks each readable commit against the one before.
func histories(b *measure.Bench, wanted func(string) bool) (timings []timing) {
	var projects map[string]struct {
		File          string
		Own, Upstream []string
	}
	measure.Check(json.Unmarshal(measure.Must(os.ReadFile(measure.Data("repos/repos.json"))), &projects))
	for _, name := range slices.Sorted(maps.Keys(projects)) {
		project, clone := projects[name], b.Path(name)
		var settings []string
		for _, prefix := range project.Own {
			settings = append(settings, "own="+prefix)
		}
		for _, glob := range project.Upstream {
			settings = append(settings, "upstream="+glob)
		}
		git(b.Dir, "clone", "--quiet", measure.Data("repos/"+name+".bundle"), clone)
		commits, base := strings.Fields(git(clone, "rev-list", "--reverse", "main")), ""
		for i, row := range table(measure.Data("repos/" + name + ".tsv")) {
			if row["readable"] != "yes" {
				continue
			}
			if base != "" && wanted(name+" "+row["change"]) {
				git(clone, "checkout", "--quiet", commits[i])
				peer := measure.Command(b.Konclude(logicalCopy(b, filepath.Join(clone, project.File)))...)
				medians := measure.Medians(check(b, clone, project.File, base, settings...), peer)
				t := timing{name, row["change"], row["logic"] == "yes", medians[0], medians[1]}
				if timings = append(timings, t); *verbose {
					fmt.Println(name, t.change, t)
				}
			}
			base = commits[i]
		}
	}
	return timings
}

// table returns the rows of a TSV file, each by the names of the columns.
func table(path string) (rows []map[string]string) {
	reader := csv.NewReader(strings.NewReader(string(measure.Must(os.ReadFile(path)))))
	reader.Comma = '\t'
	lines := measure.Must(reader.ReadAll())
	for _, line := range lines[1:] {
		row := map[string]string{}
		for i, name := range lines[0] {
			row[name] = line[i]
		}
		rows = append(rows, row)
	}
	return rows
}

// spread returns, of the timings that pass a test, the one with the median ratio and the one with the highest.
func spread(timings []timing, wanted func(timing) bool) (median, worst string) {
	timings = slices.DeleteFunc(slices.Clone(timings), func(t timing) bool { return !wanted(t) })
	if len(timings) == 0 {
		return "–", "–"
	}
	slices.SortFunc(timings, func(a, b timing) int { return cmp.Compare(a.ratio(), b.ratio()) })
	last := timings[len(timings)-1]
	return timings[len(timings)/2].String(), fmt.Sprintf("%s, %s %s", last, last.history, last.change)
}

func summarise(timings []timing) {
	median, worst := spread(timings, func(timing) bool { return true })
	measure.Row(fmt.Sprintf("the median check of %d commits", len(timings)), "≤ 0.5× Konclude", median)
	measure.Row("the slowest of them", "≤ 3× Konclude", worst)
}

func detail(timings []timing) {
	measure.Header("history", "median", "median of those that change logic", "slowest")
	for _, first := range slices.CompactFunc(slices.Clone(timings), func(a, b timing) bool { return a.history == b.history }) {
		median, worst := spread(timings, func(t timing) bool { return t.history == first.history })
		logical, _ := spread(timings, func(t timing) bool { return t.history == first.history && t.logical })
		measure.Row(first.history, median, logical, worst)
	}
}
