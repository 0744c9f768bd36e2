package reasoning

import (
	"errors"
	"fmt"
	"log/slog"
	"os"
	"strings"
	"time"

	"github.com/urfave/cli/v2"

	"github.com/kbctl/kbctl/cmd/kbctl/internal/verb"
	"github.com/kbctl/kbctl/internal/jobs"
	"github.com/kbctl/kbctl/internal/render"
	"github.com/kbctl/kbctl/internal/repo"
	"github.com/kbctl/kbctl/internal/store"
	"github.com/kbctl/kbctl/internal/terminal"
)

func WorkerCommand() *cli.Command {
	return &cli.Command{
		Name:      "worker",
		Usage:     "do queued runs, and gate what is proposed for protected branches",
		UsageText: "kbctl worker\nkbctl worker --db postgresql://robot@db.example.org/ontologies --jobs 4",
		Flags: []cli.Flag{
			&cli.IntFlag{Name: "jobs", Value: 2, Usage: "do this `NUMBER` of jobs at once"},
			&cli.DurationFlag{Name: "job-timeout", Value: time.Hour, Usage: "let one job reason for this `TIME` at most"},
		},
		Action: verb.WithRepo(work),
	}
}

func work(c *cli.Context, r *repo.Repo) error {
	if c.Int("jobs") < 1 || c.Duration("job-timeout") <= 0 {
		return verb.Usagef("--jobs and --job-timeout must be more than zero")
	}
	r.Progress = nil
	canRestart, restart := restarter()
	worker := &jobs.Worker{
		MayStop: func() bool { return verb.TimeoutOf(c) == 0 && canRestart() }, // a restart would set the clock back
		Repo:    r, AtOnce: c.Int("jobs"), Limit: c.Duration("job-timeout"),
		Finished: func(job store.Job) { fmt.Fprintln(terminal.Stderr, strings.Join(jobRow(job), "  ")) },
		Logger:   slog.New(slog.NewTextHandler(terminal.Stderr, &slog.HandlerOptions{Level: slog.LevelWarn})),
	}
	err := worker.Run(c.Context, func() {
		if os.Getenv(restartedVariable) == "" {
			fmt.Fprintf(terminal.Stderr, "working for %s\n", r.Name)
		}
	})
	if errors.Is(err, jobs.ErrFull) {
		return restart()
	}
	if err == nil && c.Bool("json") {
		return terminal.PrintJSON(render.Object{"answer": "stopped"})
	}
	return err
}
