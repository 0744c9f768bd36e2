package web

import (
	"encoding/json"
	"fmt"
	"math"
	"math/big"
	"net/http"

	"github.com/kbctl/kbctl/internal/store"
	"github.com/kbctl/kbctl/internal/syntax/source"
)

type runsPage struct {
	Runs []runListItem `json:"runs"`
	Next int           `json:"next,omitempty"`
}

// A runListItem is a run with what can be drawn of it.
type runListItem struct{ store.RecordedRun }

func listRuns(runs []store.RecordedRun) []runListItem {
	items := make([]runListItem, len(runs))
	for i, run := range runs {
		items[i] = runListItem{run}
	}
	return items
}

func (s *site) runs(r *http.Request) (any, error) {
	from, err := number(r.FormValue("from"), math.MaxInt)
	if err != nil {
		return nil, err
	}
	runs, err := s.repo.Runs(r.Context(), 0, from, pageSize+1)
	runs, next := firstPage(runs, func(run store.RecordedRun) int { return run.Number })
	return runsPage{listRuns(runs), next}, err
}

type runPage struct {
	runListItem
	Report string `json:"report"`
	Cut    bool   `json:"cut"` // whether the report is only the start
}

func (s *site) run(r *http.Request) (any, error) {
	n, err := number(r.PathValue("number"), 0)
	if err != nil {
		return nil, err
	}
	runs, err := s.repo.Runs(r.Context(), 0, n, 1)
	if err != nil {
		return nil, err
	} else if len(runs) == 0 || runs[0].Number != n {
		return nil, problem{http.StatusNotFound, fmt.Sprintf("there is no run %d", n)}
	}
	report, cut, err := s.repo.Report(r.Context(), n)
	return runPage{runListItem{runs[0]}, report, cut}, err
}

// Plan returns the steps of a plan, if the run made one.
func (r runListItem) Plan() []string {
	var details struct{ Plan []string }
	_ = json.Unmarshal(r.Details, &details) // other tasks have other details, or none
	return details.Plan
}

// An end is an end of an interval, placed on a line whose length is 100.
type end struct {
	Label  string
	At     float64
	IsOpen bool
}

type interval struct{ From, To end }

var intervalPattern = source.Pattern(`([(\[])([0-9./]+), ([0-9./]+)([)\]])`)

// Intervals returns the parts of an answer such as "(0, 0.5) ∪ (4/7, 1]".
func (r runListItem) Intervals() (intervals []interval) {
	place := func(label, bracket string) end {
		var at float64
		if degree, ok := new(big.Rat).SetString(label); ok {
			at, _ = degree.Float64()
		}
		return end{label, math.Round(at*1e4) / 100, bracket == "(" || bracket == ")"}
	}
	for _, match := range intervalPattern().FindAllStringSubmatch(r.Answer, -1) {
		intervals = append(intervals, interval{place(match[2], match[1]), place(match[3], match[4])})
	}
	return intervals
}
