package gating

import (
	"fmt"
	"io"
	"maps"
	"os"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/kbctl/kbctl/cmd/kbctl/internal/verb"
	"github.com/kbctl/kbctl/internal/gate"
	"github.com/kbctl/kbctl/internal/render"
	"github.com/kbctl/kbctl/internal/repo"
	"github.com/kbctl/kbctl/internal/terminal"
)

func PolicyCommand() *cli.Command {
	return &cli.Command{
		Name:      "policy",
		Usage:     "show or set what the gate demands on a branch",
		ArgsUsage: "[SETTING=VALUE...]",
		Description: "Settings:\n" +
			"  gate\tconservative; editorial to let a team edit its own terms; consistent to let the meaning of any term change\n" +
			"  allow\ta further kind of change that may land, such as imports or obsolete; repeat it for several\n" +
			"  own\tthe team's own terms: an IRI prefix ending in *; by default, all that occur in no upstream file\n" +
			"  upstream\tthe copies of other people's ontologies: a pattern of paths; by default, those under imports or mirror\n" +
			"  check\tlint, lint:PROFILE or FILE.rq: refuse new violations of the rules, or new rows of the query; repeat it for several\n" +
			"  logic\tdl or el: the language of the consequences that must stay the same\n" +
			"  protect\tconserve only these terms: imports, an IRI prefix ending in *, or a term; repeat it for several\n" +
			"  protected\ttrue: writers only propose, and a worker runs the gate; not taken from main\n" +
			"  mint\tthe first identifier for the new labels of a patch or a template, such as XO:0000001\n" +
			"  queue\ta task for workers to run on every new revision, such as 'owl classify'; repeat it for several\n\n" +
			"An empty value restores the default. A branch without a policy of its own follows that of main.",
		UsageText: "kbctl policy\nkbctl policy gate=editorial 'own=http://purl.obolibrary.org/obo/RO_*'\n" +
			"kbctl policy gate=consistent --branch drafts\nkbctl policy protect=imports 'protect=http://purl.obolibrary.org/obo/GO_*'",
		Action: func(c *cli.Context) error {
			if c.Args().Present() {
				return verb.WithNewRepo(policy)(c)
			}
			return verb.WithRepo(policy)(c)
		},
	}
}

func policy(c *cli.Context, r *repo.Repo) error {
	given, err := settingsIn(c.Args().Slice())
	if err != nil {
		return err
	}
	_, err = r.Head(c.Context, r.Branch)
	var warnings []string
	if err == nil && len(given) > 0 {
		warnings, err = r.ChangePolicy(c.Context, given)
	}
	if err != nil {
		return err
	}
	terminal.Warn(warnings)
	current, err := r.Policy(c.Context, r.Branch)
	if err != nil {
		return err
	}
	settings := gate.Policy(current.Settings).Settings()
	if c.Bool("json") {
		settings["check_texts"] = gate.Policy(current.Settings).CheckTexts()
		maps.Copy(settings, render.Object{"branch": r.Branch, "policy": render.OrNull(current.Number), "warnings": render.List(warnings)})
		return terminal.PrintJSON(settings)
	}
	for _, name := range slices.Sorted(maps.Keys(settings)) {
		values, isList := settings[name].([]string)
		if !isList {
			values = strings.Fields(settings[name].(string))
		}
		for _, value := range values {
			fmt.Fprintf(terminal.Stdout, "%s=%s\n", name, value)
		}
	}
	if current.Number != 0 {
		fmt.Fprintf(terminal.Stdout, "# set for %s by %s, %s\n", current.Branch, current.Author, render.ShowTime(current.SetAt))
	}
	return nil
}

// settingsIn returns the values that some words of the form SETTING=VALUE give each setting.
// A check gets the texts of its files.
func settingsIn(words []string) (map[string][]string, error) {
	given := map[string][]string{}
	for _, word := range words {
		name, value, ok := strings.Cut(word, "=")
		if !ok {
			return nil, verb.Usagef("%q is not SETTING=VALUE, such as gate=editorial", word)
		}
		given[name] = append(given[name], value)
	}
	var err error
	if checks, ok := given[gate.CheckSetting]; ok {
		given[gate.CheckSetting], err = gate.ReadChecks(checks, readCheck)
	}
	return given, err
}

// readCheck stops once a file is too long to be a check.
func readCheck(path string) ([]byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	return io.ReadAll(io.LimitReader(file, gate.LargestCheck+1))
}
