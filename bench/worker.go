package main

import (
	"fmt"
	"os"
	"os/exec"
	"strconv"
	"strings"
	"time"

	"github.com/kbctl/kbctl/bench/internal/measure"
)

// workLong has one worker classify ontologies that share no name, each on a branch of its own.
func (b *bench) workLong() {
	const few, many, classes = 10, 200, 2000
	b.done("commit", "--kb", "jobs", "--add", b.Write("start.kb", "A SubClassOf B\n"))
	worker := exec.Command(b.Kbctl, "worker", "--kb", "jobs")
	measure.Check(worker.Start())
	defer func() { _, _ = worker.Process.Kill(), worker.Wait() }()
	// Memory rises and falls, so each figure is the most that was held after any of the last few jobs.
	var early, late measure.Sample
	for job := 1; job <= many; job++ {
		var text strings.Builder
		for i := 1; i < classes; i++ {
			fmt.Fprintf(&text, "Job%[1]dClass%[2]d SubClassOf Job%[1]dClass%[3]d\n", job, i, i/3)
		}
		branch := fmt.Sprint("job", job)
		b.done("branch", branch, "--kb", "jobs")
		b.done("commit", "--kb", "jobs", "--branch", branch, "--add", b.Write("job.kb", text.String()))
		b.done("run", "owl", "classify", "--kb", "jobs", "--branch", branch, "--queue")
		b.done("jobs", "wait", "--kb", "jobs")
		if job <= few {
			early.Memory = max(early.Memory, residentMemory(worker.Process.Pid))
		} else if job > many-2*few {
			late.Memory = max(late.Memory, residentMemory(worker.Process.Pid))
		}
	}
	measure.Row("memory of a worker after 200 jobs on different ontologies", "≤ 1.5× after 10", measure.Memories(late, early))
}

func residentMemory(pid int) int64 {
	time.Sleep(100 * time.Millisecond) // for the worker to be done with the job
	pages := measure.Must(strconv.ParseInt(strings.Fields(read(fmt.Sprintf("/proc/%d/statm", pid)))[1], 10, 64))
	return pages * int64(os.Getpagesize())
}
