package main

import (
	"fmt"
	"io"
	"maps"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/kbctl/kbctl/internal/repo"
	"github.com/kbctl/kbctl/internal/store"
	"github.com/kbctl/kbctl/plugins"
)

// doubtsShown is how many axioms in doubt a person is shown. JSON has them all.
const doubtsShown = 5

// printReply prints the answer and what comes with it, and returns its status. The warnings have been
// printed, and are for JSON, as are the further members.
func printReply(c *cli.Context, reply repo.Reply, warnings []string, further object) error {
	switch {
	case c.Bool("json"):
		if err := printJSON(replyJSON(reply, warnings, further)); err != nil {
			return err
		}
	case reply.Raw:
		printData(reply.Report)
		if reply.Answer == plugins.Unknown {
			printAnswer(stderr, reply)
		}
	default:
		printAnswer(stdout, reply)
		if reply.Report != "" {
			fmt.Fprintln(stdout, strings.TrimSuffix(reply.Report, "\n"))
		}
		printWitnesses(stdout, reply.Witnesses)
	}
	return statusOfReply(reply)
}

// printAnswer keeps the answer on a line of its own, for scripts.
func printAnswer(w io.Writer, reply repo.Reply) {
	fmt.Fprintln(w, reply.Answer)
	if reply.Reason != "" {
		fmt.Fprintln(w, reply.Reason)
	}
	printDoubts(w, reply.Doubts)
}

func printDoubts(w io.Writer, doubts []store.Cause) {
	shown := doubts[:min(len(doubts), doubtsShown)]
	printCauses(w, "in doubt", shown)
	if rest := len(doubts) - len(shown); rest > 0 {
		fmt.Fprintf(w, "  and %d more; --json lists them all\n", rest)
	}
}

func replyJSON(reply repo.Reply, warnings []string, further object) object {
	members := object{}
	for name, value := range reply.Fields {
		members[name] = value
	}
	if reply.Report != "" || reply.Raw {
		members["report"] = reply.Report
	}
	maps.Copy(members, further)
	maps.Copy(members, object{
		"answer": reply.Answer, "reason": reply.Reason, "doubts": list(reply.Doubts),
		"warnings": list(warnings), "witnesses": list(reply.Witnesses),
	})
	return members
}

func statusOfReply(reply repo.Reply) status {
	switch {
	case reply.Answer == plugins.Unknown:
		return statusUnknown
	case reply.Refused:
		return statusRefused
	}
	return statusDone
}
