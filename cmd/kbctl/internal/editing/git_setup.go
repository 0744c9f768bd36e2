package editing

import (
	"fmt"
	"os"
	"os/exec"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/kbctl/kbctl/cmd/kbctl/internal/verb"
	"github.com/kbctl/kbctl/internal/ask"
	"github.com/kbctl/kbctl/internal/driver"
	"github.com/kbctl/kbctl/internal/git"
	"github.com/kbctl/kbctl/internal/render"
	"github.com/kbctl/kbctl/internal/terminal"
	"github.com/kbctl/kbctl/internal/workdir"
	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins"
)

func gitSetupCommand() *cli.Command {
	return &cli.Command{
		Name:      "setup",
		Usage:     "make kbctl this repository's merge and diff driver, and check its pre-commit hook",
		ArgsUsage: "[FILE...]",
		Description: "Run it once in each clone. The hook checks the files that kbctl.yaml lists; if there is none, FILE starts one.\n" +
			"A hook that is there already is kept.",
		UsageText: "kbctl git setup\nkbctl git setup src/ontology/ro-edit.owl",
		Action:    setUpGit,
	}
}

func setUpGit(c *cli.Context) error {
	repository, err := git.Open(c.Context, ".")
	if err != nil {
		return err
	}
	program, err := ownName()
	if err != nil {
		return err
	}
	done, err := driver.Setup(c.Context, repository, program, c.Args().Slice())
	if err != nil {
		return err
	}
	if c.Bool("json") {
		return terminal.PrintJSON(render.Object{"answer": plugins.Done, "written": render.List(done.Share), "hook": done.Hook, "files": render.List(done.Files)})
	}
	fmt.Fprintln(terminal.Stdout, "git now merges and compares this repository's ontology files by their statements")
	if hook := workdir.Relative(done.Hook); len(done.Files) > 0 {
		fmt.Fprintf(terminal.Stdout, "%s checks %s before each commit\n", hook, strings.Join(done.Files, ", "))
	} else {
		fmt.Fprintf(terminal.Stdout, "%s is idle until kbctl.yaml lists the edit file; \"kbctl git setup FILE\" does that\n", hook)
	}
	if len(done.Share) > 0 {
		fmt.Fprintf(terminal.Stdout, "commit %s, and have your colleagues run \"kbctl git setup\" too\n", strings.Join(done.Share, " and "))
	}
	return nil
}

// ownName returns what git is to call this program: its bare name if PATH leads here, which survives an upgrade.
func ownName() (string, error) {
	self, err := os.Executable()
	if err != nil {
		return "", err
	}
	found, _ := exec.LookPath("kbctl") // if there is none, neither is it the same file
	a, _ := os.Stat(found)
	if b, err := os.Stat(self); err == nil && os.SameFile(a, b) {
		return "kbctl", nil
	}
	return self, nil
}

func gitMergeCommand() *cli.Command {
	return &cli.Command{
		Name:      "merge-driver",
		Usage:     "merge two versions of a file into OURS, as git asks",
		ArgsUsage: "BASE OURS THEIRS PATH",
		UsageText: "kbctl git merge-driver base.tmp ours.tmp theirs.tmp zoo.ofn",
		Flags:     slices.Concat([]cli.Flag{&cli.UintFlag{Name: "marker-size", Value: 7, Usage: "write conflict markers `N` long"}}, verb.ReadingFlags()),
		Action:    mergeForGit,
	}
}

func mergeForGit(c *cli.Context) error {
	files, err := verb.NewReader(c)
	if err != nil {
		return err
	}
	args := c.Args().Slice()
	merged, err := driver.Merge{
		Base: args[0], Ours: args[1], Theirs: args[2], Name: args[3], MarkerSize: int(min(c.Uint("marker-size"), 1000)), Reading: files.Options,
	}.Run(c.Context)
	if err != nil {
		return err
	}
	if terminal.Warn(merged.Warnings); merged.Clean {
		return nil
	}
	fmt.Fprintf(terminal.Stdout, "%s: the two sides disagree, where the conflict markers stand\n", args[3])
	render.PrintConflicts(terminal.Stdout, merged.Conflicts)
	return render.StatusConflict
}

func gitDiffCommand() *cli.Command {
	return &cli.Command{
		Name:      "diff-driver",
		Usage:     "show the statements that differ between two versions of a file, as git asks",
		ArgsUsage: "PATH [VERSIONS...]",
		UsageText: "kbctl git diff-driver zoo.ofn old.tmp 1a2b3c4 100644 zoo.ofn 5d6e7f8 100644",
		Flags:     verb.ReadingFlags(),
		Action:    diffForGit,
	}
}

func diffForGit(c *cli.Context) error {
	files, err := verb.NewReader(c)
	if err != nil {
		return err
	}
	args := c.Args().Slice()
	if len(args) == 1 {
		fmt.Fprintf(terminal.Stdout, "* Unmerged path %s\n", args[0])
		return nil
	} else if len(args) < 7 {
		return verb.Usagef("git gives a file, a hash and a mode for each version")
	}
	name := args[0]
	if len(args) > 7 { // it was renamed
		name = args[7]
	}
	d, err := driver.Diff(c.Context, name, args[1], args[4], files.Options)
	if err != nil {
		return err
	}
	fmt.Fprintf(terminal.Stdout, "diff --kbctl a/%s b/%s\n", args[0], name)
	if d.Why != "" {
		fmt.Fprintf(terminal.Stdout, "%s\n%s", d.Why, d.Lines)
		return nil
	}
	verb.DescribeChange(c, ask.NewHost(func() (*kb.Base, error) { return d.Names, nil }, nil, nil), d.Change).Print()
	return nil
}
