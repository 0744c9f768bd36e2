package main

import (
	"fmt"
	"io"
	"maps"
	"strings"

	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins"
)

// doubtsShown is how many axioms in doubt a person is shown. JSON has them all.
const doubtsShown = 5

// printResult prints the answer and what comes with it, warnings aside.
func printResult(result *plugins.Result, versions comparison) {
	report := ""
	if result.Report != nil {
		report = result.Report()
	}
	if result.Raw {
		fmt.Fprint(dataOut(), report)
		if result.Answer == plugins.Unknown {
			printAnswer(stderr, result, versions.host)
		}
		return
	}
	printAnswer(stdout, result, versions.host)
	if report != "" {
		fmt.Fprintln(stdout, strings.TrimSuffix(report, "\n"))
	}
	printWitnesses(stdout, versions.show(result.Witnesses))
}

// printAnswer keeps the answer on a line of its own, for scripts.
func printAnswer(w io.Writer, result *plugins.Result, host plugins.Host) {
	fmt.Fprintln(w, result.Answer)
	if result.Reason != "" {
		fmt.Fprintln(w, result.Reason)
	}
	printDoubts(w, result.Doubts, host)
}

func printDoubts(w io.Writer, doubts []kb.Term, host plugins.Host) {
	shown := doubts[:min(len(doubts), doubtsShown)]
	printCauses(w, "in doubt", showCauses(host, shown))
	if rest := len(doubts) - len(shown); rest > 0 {
		fmt.Fprintf(w, "  and %d more; --json lists them all\n", rest)
	}
}

func showCauses(host plugins.Host, axioms []kb.Term) []cause {
	return each(axioms, func(axiom kb.Term) cause { return showCause(host, axiom) })
}

// resultJSON returns the object for a result, to which a caller may add members.
func resultJSON(result *plugins.Result, versions comparison, warnings []string) object {
	reply := object{}
	if result.Fields != nil {
		maps.Copy(reply, result.Fields())
	}
	if result.Report != nil && (result.Raw || result.Fields == nil) {
		reply["report"] = result.Report()
	}
	maps.Copy(reply, object{
		"answer":    result.Answer,
		"reason":    result.Reason,
		"doubts":    showCauses(versions.host, result.Doubts),
		"warnings":  list(warnings),
		"witnesses": versions.show(result.Witnesses),
	})
	return reply
}

func statusOfResult(result *plugins.Result) status {
	switch {
	case result.Answer == plugins.Unknown:
		return statusUnknown
	case result.Refused:
		return statusRefused
	}
	return statusDone
}
