package gating

import (
	"fmt"
	"strconv"
	"strings"
	"time"

	"github.com/urfave/cli/v2"

	"github.com/kbctl/kbctl/cmd/kbctl/internal/verb"
	"github.com/kbctl/kbctl/internal/gate/outline"
	"github.com/kbctl/kbctl/internal/render"
	"github.com/kbctl/kbctl/internal/repo"
	"github.com/kbctl/kbctl/internal/store"
	"github.com/kbctl/kbctl/internal/terminal"
)

func ReviewCommand() *cli.Command {
	all := &cli.BoolFlag{Name: "all", Usage: "list those that are closed too"}
	reason := func() cli.Flag {
		return &cli.StringFlag{Name: "message", Aliases: []string{"m"}, Usage: "record this `REASON`"}
	}
	return &cli.Command{
		Name:        "review",
		Usage:       "list, show, approve or close the changes that wait for a maintainer",
		Description: "A change that the gate refuses becomes a request with commit --request, merge --request or revert --request.",
		UsageText:   "kbctl review\nkbctl review show 3\nkbctl review approve 3 -m 'agreed on the call'",
		Action:      verb.WithRepo(listRequests),
		Subcommands: []*cli.Command{{
			Name: "list", Usage: "list the open requests", UsageText: "kbctl review list --all",
			Flags: []cli.Flag{all}, Action: verb.WithRepo(listRequests),
		}, {
			Name: "show", Usage: "show a request, with its change and findings", ArgsUsage: "REQUEST", UsageText: "kbctl review show 3",
			Flags: []cli.Flag{verb.StatFlag()}, Action: withRequest(showRequest),
		}, {
			Name: "approve", Usage: "land a request in its author's name, gated again on the present head", ArgsUsage: "REQUEST",
			UsageText: "kbctl review approve 3 -m 'agreed on the call'",
			Flags:     []cli.Flag{reason(), &cli.BoolFlag{Name: "dry-run", Usage: "give the verdict, and change nothing"}},
			Action:    withRequest(approveRequest),
		}, {
			Name: "reject", Usage: "close a request without landing it", ArgsUsage: "REQUEST", UsageText: "kbctl review reject 3 -m 'bats are not birds'",
			Flags: []cli.Flag{reason()}, Action: withRequest(closeRequest(store.Rejected)),
		}, {
			Name: "withdraw", Usage: "take back a request of your own", ArgsUsage: "REQUEST", UsageText: "kbctl review withdraw 3",
			Flags: []cli.Flag{reason()}, Action: withRequest(closeRequest(store.Withdrawn)),
		}},
	}
}

func listRequests(c *cli.Context, r *repo.Repo) error {
	requests, err := r.Requests(c.Context, c.Bool("all"))
	switch {
	case err != nil:
		return err
	case c.Bool("json"):
		return terminal.PrintJSON(render.Object{"requests": render.List(requests)})
	case len(requests) == 0:
		fmt.Fprintln(terminal.Stderr, "no request is open")
	}
	terminal.PrintColumns(render.Each(requests, func(q store.Request) []string {
		return []string{strconv.Itoa(q.Number), q.State, q.OpenedAt.Local().Format(time.DateOnly), q.Author, q.Branch, strings.Join(q.Kinds, ","), render.Subject(q.Message)}
	}))
	return nil
}

// withRequest makes an action of work on the request that the argument names.
func withRequest(work func(c *cli.Context, r *repo.Repo, number int) error) cli.ActionFunc {
	return func(c *cli.Context) error {
		number, err := strconv.Atoi(c.Args().First())
		if err != nil {
			return verb.Usagef("%q is not the number of a request", c.Args().First())
		}
		if action := c.Command.Name; (action == "approve" || action == "reject") && reasonGiven(c) == "" {
			return verb.Usagef("%s needs a reason: -m REASON", action)
		}
		return verb.WithRepo(func(c *cli.Context, r *repo.Repo) error { return work(c, r, number) })(c)
	}
}

func reasonGiven(c *cli.Context) string { return strings.TrimSpace(c.String("message")) }

func showRequest(c *cli.Context, r *repo.Repo, number int) error {
	review, err := r.Review(c.Context, number)
	if err != nil {
		return err
	}
	change := verb.DescribeChange(c, r.Host(c.Context, review.Base, review.Change.Added...), review.Change)
	if c.Bool("json") {
		return terminal.PrintJSON(struct {
			store.Request
			verb.ChangeInWords
			Verdict store.Verdict `json:"verdict"`
		}{review.Request, change, review.Verdict})
	}
	fmt.Fprintf(terminal.Stdout, "request %d for %s, %s\n", number, review.Branch, review.State)
	rows := [][]string{{"author", review.Author}, {"date", review.OpenedAt.Local().Format(time.DateTime)}, {"base", fmt.Sprint("revision ", review.Base.Number)}}
	for _, row := range [][]string{{"merges", revisionOrNothing(review.Merged)}, {"reviewer", review.Reviewer}, {"reason", review.Reason}, {"became", revisionOrNothing(review.Revision)}} {
		if row[1] != "" {
			rows = append(rows, row)
		}
	}
	terminal.PrintColumns(rows)
	if review.Message != "" {
		fmt.Fprintf(terminal.Stdout, "\n    %s\n", strings.ReplaceAll(review.Message, "\n", "\n    "))
	}
	fmt.Fprintln(terminal.Stdout)
	change.Print()
	fmt.Fprintf(terminal.Stdout, "\nrefused on revision %d: %s\n", review.Head, review.Verdict.Reason)
	render.PrintSections(terminal.Stdout, outline.Full(review.Verdict))
	if review.State == store.Pending {
		fmt.Fprintf(terminal.Stdout, "\nA maintainer lands it with: kbctl review approve %d -m \"reason\"\n", number)
	}
	return nil
}

func revisionOrNothing(number int) string {
	if number == 0 {
		return ""
	}
	return fmt.Sprint("revision ", number)
}

func approveRequest(c *cli.Context, r *repo.Repo, number int) error {
	review, err := r.Review(c.Context, number)
	if err != nil {
		return err
	}
	outcome, err := r.Approve(c.Context, review, reasonGiven(c), c.Bool("dry-run"))
	if err != nil {
		return err
	}
	r.Branch = review.Branch
	return verb.PrintOutcome(c, r, outcome)
}

func closeRequest(state string) func(*cli.Context, *repo.Repo, int) error {
	return func(c *cli.Context, r *repo.Repo, number int) error {
		request, err := r.Request(c.Context, number)
		if err == nil {
			err = r.CloseRequest(c.Context, request, state, reasonGiven(c))
		}
		if err != nil {
			return err
		} else if c.Bool("json") {
			return terminal.PrintJSON(render.Object{"answer": state, "request": number})
		}
		fmt.Fprintf(terminal.Stdout, "request %d is %s\n", number, state)
		return nil
	}
}
