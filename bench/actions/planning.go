package main

import (
	"bytes"
	"encoding/json"
	"fmt"
	"log"
	"os"
	"slices"
	"strings"
	"time"

	"github.com/kbctl/kbctl/bench/internal/measure"
)

// A planningCase is a task of the International Planning Competition, with the length of its shortest plans.
type planningCase struct {
	ID    string
	Files map[string]string
	Steps []struct {
		Run    []string
		Length int `json:"plan_length"`
	}
}

func measurePlanning(b *measure.Bench) {
	var cases []planningCase
	for line := range bytes.Lines(measure.Must(os.ReadFile(measure.Data("../cases/ipc.jsonl")))) {
		var c planningCase
		measure.Check(json.Unmarshal(line, &c))
		cases = append(cases, c)
	}
	measure.Header(fmt.Sprintf("%d competition tasks", len(cases)), "target for each", "within it", "median", "slowest", "steps / fewest possible")
	planAll(b, cases, 10*time.Second)
	planAll(b, cases, 2*time.Second, "--any")
}

func planAll(b *measure.Bench, cases []planningCase, target time.Duration, options ...string) {
	var samples []measure.Sample
	var slowest measure.Sample
	var within, steps, fewest int
	var slowestID string
	for _, c := range cases {
		sample, length := c.plan(b, options)
		if len(options) == 0 && length != c.Steps[0].Length {
			log.Panicf("%s: got %d steps, want %d", c.ID, length, c.Steps[0].Length)
		}
		if sample.Time <= target {
			within++
		}
		if sample.Time > slowest.Time {
			slowest, slowestID = sample, c.ID
		}
		samples, steps, fewest = append(samples, sample), steps+length, fewest+c.Steps[0].Length
	}
	measure.Row("`"+strings.Join(append([]string{"plan"}, options...), " ")+"`", measure.Duration(target), fmt.Sprint(within),
		measure.Duration(measure.Median(samples).Time), fmt.Sprintf("%s (%s)", measure.Duration(slowest.Time), slowestID),
		fmt.Sprintf("%s (%d / %d)", measure.Ratio(float64(steps)/float64(fewest)), steps, fewest))
}

func (c planningCase) plan(b *measure.Bench, options []string) (sample measure.Sample, length int) {
	arguments := slices.Clone(c.Steps[0].Run)
	for i, argument := range arguments {
		if text, isFile := c.Files[argument]; isFile {
			arguments[i] = b.Write(argument, text)
		}
	}
	sample = measure.Run(slices.Concat([]string{b.Kbctl, "--json", "run"}, arguments, options)...)
	var reply struct {
		Answer string
		Plan   []string
	}
	measure.Check(json.Unmarshal([]byte(sample.Output), &reply))
	expect("yes", reply.Answer)
	return sample, len(reply.Plan)
}
