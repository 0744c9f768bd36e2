package measure

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"slices"
	"time"
)

// A Sample is the cost of one piece of work and, for a command, what came of it.
type Sample struct {
	Time time.Duration
	// Memory is the peak resident size in bytes. Linux starts it from the parent's, so keep the benchmark itself small.
	Memory int64
	Output string
	Status int
}

// Run runs a command and measures the whole process. A refusal and "unknown" are outcomes; any other failure is a fault.
func Run(command ...string) Sample {
	var stdout bytes.Buffer
	sample := run(&stdout, command)
	sample.Output = stdout.String()
	return sample
}

func run(stdout io.Writer, command []string) Sample {
	cmd := exec.Command(command[0], command[1:]...)
	var stderr bytes.Buffer
	cmd.Stdout, cmd.Stderr = stdout, &stderr
	start := time.Now()
	err := cmd.Run()
	elapsed := time.Since(start)
	if exit := (*exec.ExitError)(nil); err != nil && (!errors.As(err, &exit) || exit.ExitCode() != 3 && exit.ExitCode() != 4) {
		Check(fmt.Errorf("%q: %w\n%s", command, err, &stderr))
	}
	return Sample{Time: elapsed, Memory: peakMemory(cmd.ProcessState), Status: cmd.ProcessState.ExitCode()}
}

// Command returns the work of running a command, for [Medians].
func Command(command ...string) func() Sample { return func() Sample { return Run(command...) } }

// CommandTo is [Command] with the output going to a file.
func CommandTo(path string, command ...string) func() Sample {
	return func() Sample {
		file := Must(os.Create(path))
		defer file.Close()
		return run(file, command)
	}
}

// Func returns the work of calling f in this process, for [Medians].
func Func(f func()) func() Sample {
	return func() Sample {
		start := time.Now()
		f()
		return Sample{Time: time.Since(start)}
	}
}

// Medians does the pieces of work in turn, several times over, so that a busy spell slows all alike.
// It returns the median time and memory of each, with its last output.
func Medians(work ...func() Sample) []Sample {
	samples := make([][]Sample, len(work))
	for range *runs {
		for i, do := range work {
			samples[i] = append(samples[i], do())
		}
	}
	medians := make([]Sample, len(work))
	for i := range work {
		medians[i] = Median(samples[i])
	}
	return medians
}

// Median returns the last sample, with the median time and memory of all.
func Median(samples []Sample) Sample {
	median, sorted := samples[len(samples)-1], slices.Clone(samples)
	slices.SortFunc(sorted, func(a, b Sample) int { return cmp.Compare(a.Time, b.Time) })
	median.Time = sorted[len(sorted)/2].Time
	slices.SortFunc(sorted, func(a, b Sample) int { return cmp.Compare(a.Memory, b.Memory) })
	median.Memory = sorted[len(sorted)/2].Memory
	return median
}
