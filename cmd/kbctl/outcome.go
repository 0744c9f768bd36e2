package main

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/kbctl/kbctl/internal/gate"
	"github.com/kbctl/kbctl/internal/repo"
	"github.com/kbctl/kbctl/internal/store"
	"github.com/kbctl/kbctl/plugins"
)

// landingFlags are for every command that goes through the gate.
func landingFlags() []cli.Flag {
	return []cli.Flag{
		&cli.StringFlag{Name: "message", Aliases: []string{"m"}, Usage: "say in this `TEXT` why the change is made"},
		&cli.BoolFlag{Name: "dry-run", Usage: "give the verdict, and change nothing"},
		&cli.StringFlag{Name: "allow-change", Usage: "land a change of meaning, or an undecided one, and record this `REASON`"},
		&cli.StringSliceFlag{Name: "only", Usage: "with --allow-change, override this `KIND` of change alone; may be repeated"},
		&cli.BoolFlag{Name: "request", Usage: "if the gate refuses the change, keep it for a maintainer to review"},
		&cli.StringFlag{Name: "prefer", Usage: "settle conflicts for this `SIDE`: current (the branch) or incoming"},
	}
}

func landingOptions(c *cli.Context) (repo.Options, error) {
	options := repo.Options{
		Message: c.String("message"), DryRun: c.Bool("dry-run"), Request: c.Bool("request"), Only: c.StringSlice("only"),
		AllowChange: strings.TrimSpace(c.String("allow-change")), Prefer: repo.Side(c.String("prefer")),
		Proposed: func(job int) {
			fmt.Fprintf(stderr, "%s is protected, so this is proposed as job %d; waiting for \"kbctl worker\"\n", c.String("branch"), job)
		},
	}
	switch {
	case c.IsSet("allow-change") && options.AllowChange == "":
		return options, usagef("--allow-change needs a reason")
	case len(options.Only) > 0 && options.AllowChange == "":
		return options, usagef("--only needs --allow-change")
	case c.IsSet("prefer") && options.Prefer != repo.Current && options.Prefer != repo.Incoming:
		return options, usagef("--prefer must be %s or %s", repo.Current, repo.Incoming)
	}
	return options, gate.CheckKinds(options.Only)
}

// printOutcome says what came of a commit, a merge or a revert. The warnings have been printed, and are for JSON.
func printOutcome(c *cli.Context, r *repo.Repo, o *repo.Outcome, warnings []string) error {
	verdict := o.Verdict
	warn(verdict.Details.Warnings)
	if c.Bool("json") {
		members := object{
			"answer": o.Answer, "revision": orNull(o.Revision.Number), "head": orNull(o.Head.Number), "branch": r.Branch, "request": orNull(o.Request),
			"dry_run": c.Bool("dry-run"), "added": len(o.Change.Added), "removed": len(o.Change.Removed),
			"verdict": orNull(verdict.Verdict), "conflicts": list(o.Conflicts),
			"warnings": list(slices.Concat(warnings, verdict.Details.Warnings)),
		}
		maps.Copy(members, findingsJSON(verdict))
		if err := printJSON(members); err != nil {
			return err
		}
		return statusOfOutcome(o)
	}

	counts := fmt.Sprintf("%d added, %d removed", len(o.Change.Added), len(o.Change.Removed))
	switch {
	case o.Answer == repo.Unchanged:
		fmt.Fprintf(stdout, "unchanged: %s stays at revision %d\n", r.Branch, o.Head.Number)
	case o.Answer == repo.Refused:
		fmt.Fprintln(stdout, "refused:", verdict.Reason)
	case c.Bool("dry-run"):
		fmt.Fprintf(stdout, "would be committed to %s: %s\n", r.Branch, counts)
	default:
		fmt.Fprintf(stdout, "committed revision %d to %s: %s\n", o.Revision.Number, r.Branch, counts)
	}
	if verdict.Verdict == store.Overridden {
		fmt.Fprintf(stdout, "the gate's answer, %s, is overridden: %s\n", verdict.Objection, verdict.Reason)
	}
	printFindings(stdout, verdict)
	printConflicts(o.Conflicts)
	if o.Answer == repo.Refused {
		fmt.Fprintf(stdout, "\n%s\n", cmp.Or(reviewAdvice(c, o), advice(c, r, o)))
	}
	return statusOfOutcome(o)
}

func printConflicts(conflicts []repo.Conflict) {
	side := func(name repo.Side, statements []string) {
		if len(statements) == 0 {
			statements = []string{"(removed)"}
		}
		printCauses(stdout, fmt.Sprintf("%-8s", name), each(statements, func(s string) store.Cause { return store.Cause{Axiom: s} }))
	}
	for _, conflict := range conflicts {
		fmt.Fprintln(stdout)
		side(repo.Current, conflict.Current)
		side(repo.Incoming, conflict.Incoming)
	}
}

// advice says what the user can do about a refusal.
func advice(c *cli.Context, r *repo.Repo, o *repo.Outcome) string {
	verb := c.Command.Name
	uncovered := slices.DeleteFunc(slices.Concat(o.Verdict.Details.RefusedKinds, o.Verdict.Details.UndecidedKinds), func(kind string) bool {
		return slices.Contains(c.StringSlice("only"), kind)
	})
	switch {
	case o.Verdict.Objection == repo.Conflicting:
		return fmt.Sprintf("Make the two sides agree, or %s again with --prefer current (keep what %s has) or --prefer incoming.", verb, r.Branch)
	case o.Verdict.Objection == repo.Baseless:
		return fmt.Sprintf("Commit again with --base and the revision that you started from.\n"+
			"With --base %d the files replace all that %s has now; \"kbctl diff FILE\" shows how they differ.", o.Head.Number, r.Branch)
	case o.Final:
		return "This cannot be overridden."
	case r.Role != store.Maintainer:
		return fmt.Sprintf("Only a maintainer may override the gate, with --allow-change; you are a %s.\nTo ask one to review it, %s again with --request.", r.Role, verb)
	case c.IsSet("only") && len(uncovered) > 0:
		return fmt.Sprintf("The override does not cover %s. If that is intended too, add --only %s.", strings.Join(uncovered, ", "), strings.Join(uncovered, " --only "))
	case c.IsSet("only"):
		return "This objection is no kind of change, so only an override without --only lands it."
	case o.Verdict.Objection == plugins.Unknown:
		return fmt.Sprintf(`Allow more time with --timeout or, to go ahead without a proof, %s again with --allow-change "reason".`, verb)
	case len(uncovered) > 0 && !slices.Equal(uncovered, []string{gate.Own}) && len(o.Verdict.Details.Objections) == 0:
		return fmt.Sprintf(`If that is intended, %s again with --allow-change "reason" --only %s.`, verb, strings.Join(uncovered, " --only "))
	}
	return fmt.Sprintf(`If that is intended, %s again with --allow-change "reason".`, verb)
}

func statusOfOutcome(o *repo.Outcome) status {
	switch objection := o.Verdict.Objection; {
	case o.Answer != repo.Refused:
		return statusDone
	case o.Stale || objection == repo.Conflicting || objection == repo.Baseless:
		return statusConflict
	case objection == plugins.Unknown:
		return statusUnknown
	}
	return statusRefused
}
