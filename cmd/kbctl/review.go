package main

import (
	"fmt"
	"strconv"
	"strings"
	"time"

	"github.com/urfave/cli/v2"

	"github.com/kbctl/kbctl/internal/gate/outline"
	"github.com/kbctl/kbctl/internal/repo"
	"github.com/kbctl/kbctl/internal/store"
)

func reviewCommand() *cli.Command {
	all := &cli.BoolFlag{Name: "all", Usage: "list those that are closed too"}
	reason := func() cli.Flag {
		return &cli.StringFlag{Name: "message", Aliases: []string{"m"}, Usage: "record this `REASON`"}
	}
	return &cli.Command{
		Name:        "review",
		Usage:       "list, show, approve or close the changes that wait for a maintainer",
		Description: "A change that the gate refuses becomes a request with commit --request, merge --request or revert --request.",
		UsageText:   "kbctl review\nkbctl review show 3\nkbctl review approve 3 -m 'agreed on the call'",
		Action:      withRepo(listRequests),
		Subcommands: []*cli.Command{{
			Name: "list", Usage: "list the open requests", UsageText: "kbctl review list --all",
			Flags: []cli.Flag{all}, Action: withRepo(listRequests),
		}, {
			Name: "show", Usage: "show a request, with its change and findings", ArgsUsage: "REQUEST", UsageText: "kbctl review show 3",
			Flags: []cli.Flag{statFlag()}, Action: withRequest(showRequest),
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
		return printJSON(object{"requests": list(requests)})
	case len(requests) == 0:
		fmt.Fprintln(stderr, "no request is open")
	}
	printColumns(each(requests, func(q store.Request) []string {
		return []string{strconv.Itoa(q.Number), q.State, q.OpenedAt.Local().Format(time.DateOnly), q.Author, q.Branch, strings.Join(q.Kinds, ","), subject(q.Message)}
	}))
	return nil
}

// withRequest makes an action of work on the request that the argument names.
func withRequest(work func(c *cli.Context, r *repo.Repo, number int) error) cli.ActionFunc {
	return func(c *cli.Context) error {
		number, err := strconv.Atoi(c.Args().First())
		if err != nil {
			return usagef("%q is not the number of a request", c.Args().First())
		}
		if verb := c.Command.Name; (verb == "approve" || verb == "reject") && reasonGiven(c) == "" {
			return usagef("%s needs a reason: -m REASON", verb)
		}
		return withRepo(func(c *cli.Context, r *repo.Repo) error { return work(c, r, number) })(c)
	}
}

func reasonGiven(c *cli.Context) string { return strings.TrimSpace(c.String("message")) }

func showRequest(c *cli.Context, r *repo.Repo, number int) error {
	review, err := r.Review(c.Context, number)
	if err != nil {
		return err
	}
	change := describeChange(c, r.Host(c.Context, review.Base, review.Change.Added...), review.Change)
	if c.Bool("json") {
		return printJSON(struct {
			store.Request
			changeInWords
			Verdict store.Verdict `json:"verdict"`
		}{review.Request, change, review.Verdict})
	}
	fmt.Fprintf(stdout, "request %d for %s, %s\n", number, review.Branch, review.State)
	rows := [][]string{{"author", review.Author}, {"date", review.OpenedAt.Local().Format(time.DateTime)}, {"base", fmt.Sprint("revision ", review.Base.Number)}}
	for _, row := range [][]string{{"merges", revisionOrNothing(review.Merged)}, {"reviewer", review.Reviewer}, {"reason", review.Reason}, {"became", revisionOrNothing(review.Revision)}} {
		if row[1] != "" {
			rows = append(rows, row)
		}
	}
	printColumns(rows)
	if review.Message != "" {
		fmt.Fprintf(stdout, "\n    %s\n", strings.ReplaceAll(review.Message, "\n", "\n    "))
	}
	fmt.Fprintln(stdout)
	change.print()
	fmt.Fprintf(stdout, "\nrefused on revision %d: %s\n", review.Head, review.Verdict.Reason)
	printSections(stdout, outline.Full(review.Verdict))
	if review.State == store.Pending {
		fmt.Fprintf(stdout, "\nA maintainer lands it with: kbctl review approve %d -m \"reason\"\n", number)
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
	return printOutcome(c, r, outcome, nil)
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
			return printJSON(object{"answer": state, "request": number})
		}
		fmt.Fprintf(stdout, "request %d is %s\n", number, state)
		return nil
	}
}

// reviewAdvice says what to do about a refusal that concerns a request, or "" if it concerns none.
func reviewAdvice(c *cli.Context, o *repo.Outcome) string {
	switch {
	case o.Stale && o.Final:
		return fmt.Sprintf("This cannot be overridden, so request %d cannot land as it is.", o.Request)
	case o.Stale && c.Bool("dry-run"):
		return fmt.Sprintf("An approval would land nothing, and bring request %d up to date.", o.Request)
	case o.Stale:
		return fmt.Sprintf("That is more than the request showed, so nothing has landed, and request %d now shows these findings.\nIf they are intended, approve it again.", o.Request)
	case o.Request != 0:
		return fmt.Sprintf("It is kept as request %d. A maintainer reads it with \"kbctl review show %[1]d\", and can approve it.", o.Request)
	case c.Command.Name == "approve":
		return "The request no longer fits the branch. Its author can withdraw it, and make the change again."
	}
	return ""
}
