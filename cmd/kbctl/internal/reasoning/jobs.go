package reasoning

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/kbctl/kbctl/cmd/kbctl/internal/verb"
	"github.com/kbctl/kbctl/internal/render"
	"github.com/kbctl/kbctl/internal/repo"
	"github.com/kbctl/kbctl/internal/store"
	"github.com/kbctl/kbctl/internal/terminal"
	"github.com/kbctl/kbctl/plugins"
)

func JobsCommand() *cli.Command {
	return &cli.Command{
		Name:      "jobs",
		Usage:     "list, wait for or cancel the work that is queued for workers",
		UsageText: "kbctl jobs\nkbctl jobs wait\nkbctl jobs cancel 12",
		Action:    withJobs(printJobs),
		Subcommands: []*cli.Command{{
			Name: "list", Usage: "list some jobs, or those that are not over and the newest 20",
			ArgsUsage: "[JOB...]", UsageText: "kbctl jobs list 12", Action: withJobs(printJobs),
		}, {
			Name: "wait", Usage: "wait for some jobs, or for all that are not over",
			ArgsUsage: "[JOB...]", UsageText: "kbctl jobs wait --timeout 10m", Action: withJobs(awaitJobs),
		}, {
			Name: "cancel", Usage: "cancel jobs, running ones too",
			ArgsUsage: "JOB...", UsageText: "kbctl jobs cancel 12 13", Action: withJobs(cancelJobs),
		}},
	}
}

// withJobs makes an action of work on the jobs that the arguments name or, with none, on those that are listed.
func withJobs(work func(*cli.Context, *repo.Repo, []store.Job) error) cli.ActionFunc {
	return verb.WithRepo(func(c *cli.Context, r *repo.Repo) (err error) {
		numbers := make([]int, c.NArg())
		for i, argument := range c.Args().Slice() {
			if numbers[i], err = strconv.Atoi(argument); err != nil {
				return verb.Usagef("%q is not the number of a job", argument)
			}
		}
		jobs, err := r.Jobs(c.Context, numbers...)
		if err != nil {
			return err
		}
		return work(c, r, jobs)
	})
}

func printJobs(c *cli.Context, _ *repo.Repo, jobs []store.Job) error {
	if c.Bool("json") {
		return terminal.PrintJSON(render.Object{"jobs": render.List(jobs)})
	}
	terminal.PrintColumns(render.Each(jobs, jobRow))
	return nil
}

func jobRow(job store.Job) []string {
	title, _, _ := strings.Cut(job.Title, "\n")
	if job.Kind == store.ProposalJob {
		title = fmt.Sprintf("proposal for %s: %s", job.Branch, title)
	}
	if outcome := cmp.Or(job.Error, job.Answer); outcome != "" {
		title += " → " + outcome
	}
	return []string{strconv.Itoa(job.Number), job.State, job.Author, fmt.Sprint("revision ", job.Revision), title}
}

func numberOfJob(job store.Job) int { return job.Number }

func awaitJobs(c *cli.Context, r *repo.Repo, jobs []store.Job) (err error) {
	if !c.Args().Present() {
		jobs = slices.DeleteFunc(jobs, store.Job.IsOver)
	}
	if len(jobs) > 0 {
		if jobs, err = r.Await(c.Context, render.Each(jobs, numberOfJob)...); err != nil {
			return err
		}
	}
	exit := render.StatusDone
	for _, job := range jobs {
		switch {
		case job.State != store.Done:
			return cmp.Or[error](printJobs(c, r, jobs), render.StatusFailed)
		case job.Answer == plugins.Unknown:
			exit = render.StatusUnknown
		case job.Kind == store.ProposalJob && job.Answer == store.Refused:
			exit = render.StatusRefused
		}
	}
	return cmp.Or[error](printJobs(c, r, jobs), exit)
}

func cancelJobs(c *cli.Context, r *repo.Repo, jobs []store.Job) (err error) {
	var failure error // one job that is over should not keep the others going
	for _, job := range jobs {
		failure = cmp.Or(failure, r.FinishJob(c.Context, job.Number, store.Cancelled, ""))
	}
	if failure != nil {
		return failure
	}
	if jobs, err = r.Jobs(c.Context, render.Each(jobs, numberOfJob)...); err != nil {
		return err
	}
	return printJobs(c, r, jobs)
}

// queueRun is "run --queue". Its --timeout holds for each job too.
func queueRun(c *cli.Context, inquiry repo.Inquiry) error {
	for _, flag := range []string{"file", "output", "dry-run", "allow-change"} {
		if c.IsSet(flag) {
			return verb.Usagef("--queue and --%s contradict each other", flag)
		}
	}
	return verb.WithRepo(func(c *cli.Context, r *repo.Repo) (err error) {
		revisions := make([]store.Revision, 1)
		if inquiry.OnlyAsking = strings.Contains(c.String("rev"), ".."); inquiry.OnlyAsking {
			revisions, err = rangeOf(c, r)
		} else {
			revisions[0], err = r.Stated(c.Context, cmp.Or(c.String("rev"), r.Branch))
		}
		if err != nil {
			return err
		}
		numbers, err := r.QueueRuns(c.Context, inquiry, revisions, verb.TimeoutOf(c))
		if err != nil {
			return err
		} else if c.Bool("json") {
			return terminal.PrintJSON(render.Object{"answer": store.Queued, "jobs": numbers})
		}
		for i, number := range numbers {
			fmt.Fprintf(terminal.Stdout, "queued job %d for revision %d\n", number, revisions[i].Number)
		}
		return nil
	})(c)
}
