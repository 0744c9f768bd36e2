package kbctl

import (
	"context"
	"slices"
	"strings"

	"github.com/kbctl/kbctl/internal/ask"
	"github.com/kbctl/kbctl/internal/render"
	"github.com/kbctl/kbctl/internal/repo"
)

// CommitOptions say what to commit, as the arguments and flags of "kbctl commit" do.
type CommitOptions struct {
	// KB is "default" if it is empty, and Branch "main". A first commit creates the knowledge base.
	KB, Branch string
	// Files are the whole new content. The working folder, which is the process's, remembers which revision they stem from.
	Files []string
	// Add and Remove are the files of a patch, in place of Files.
	Add, Remove []string
	// Update is a file with a SPARQL update, in place of either.
	Update  string
	Reading ReadOptions
	Message string
	// Base, if not empty, is the revision that the files are an edit of.
	Base string
	// Layout makes a revision even if only comments, order or spacing changed.
	Layout bool
	// DryRun asks for the verdict only.
	DryRun bool
	// AllowChange is a maintainer's reason to override the gate. Only, if not empty, limits that to some kinds of change.
	AllowChange string
	Only        []string
	// Request keeps a change that the gate refuses, for a maintainer to review.
	Request bool
	// Prefer settles conflicts: "current" for the branch, or "incoming".
	Prefer string
}

// Check returns an error if the options make no sense, whatever the files hold. [Client.Commit] calls it.
func (o CommitOptions) Check() error {
	switch {
	case o.Update != "" && len(o.Files)+len(o.Add)+len(o.Remove) > 0:
		return ask.UsageError("--update cannot go with files, --add or --remove")
	case o.isPatch() && len(o.Files) > 0:
		return ask.UsageError("give either whole files, or a patch with --add and --remove")
	case !o.isPatch() && len(o.Files) == 0:
		return ask.UsageError("missing FILE, --add or --remove")
	case o.isPatch() && o.Layout:
		return ask.UsageError("--layout is for whole files, not for a patch")
	}
	return o.landing().Check()
}

func (o CommitOptions) isPatch() bool { return len(o.Add)+len(o.Remove) > 0 || o.Update != "" }

func (o CommitOptions) landing() repo.Options {
	return repo.Options{
		Message: o.Message, DryRun: o.DryRun, AllowChange: strings.TrimSpace(o.AllowChange), Only: o.Only,
		Request: o.Request, Prefer: repo.Side(o.Prefer), KeepLayout: o.Layout,
	}
}

// An Outcome is what came of a commit. It prints, and encodes as JSON, as the command's answer does.
type Outcome struct {
	// Answer is "committed", "unchanged" or "refused".
	Answer string
	// Revision is the one that the branch is at, or zero for a refusal or a dry run.
	Revision int
	// Reason says why the change was refused or overridden.
	Reason string
	// Kinds are the kinds of change that the gate found, and Witnesses its proofs.
	Kinds     []string
	Witnesses []Witness
	// Request is the number of the request that a refused change is kept as, if any.
	Request int
	// Minted has the IRIs of the new terms, by their labels.
	Minted   map[string]string
	Warnings []string

	shown render.Outcome
}

// String returns the text that the command prints.
func (o *Outcome) String() string { return o.shown.String() }

// MarshalJSON returns the object that the command prints with --json.
func (o *Outcome) MarshalJSON() ([]byte, error) { return o.shown.MarshalJSON() }

// ExitStatus returns that of the command: 0, 3 for a refusal, 4 if the gate could not decide, or 5 for a conflict.
func (o *Outcome) ExitStatus() int { return o.shown.ExitStatus() }

// Commit puts files or a patch to the gate, and lands them if it agrees. A refusal is an outcome, and no error.
// On a protected branch it waits for a worker.
func (c *Client) Commit(ctx context.Context, o CommitOptions) (*Outcome, error) {
	if err := o.Check(); err != nil {
		return nil, err
	}
	files, err := c.config.reader(o.Reading)
	if err != nil {
		return nil, err
	}
	k, err := c.store.KBOrBlank(ctx, kbName(o.KB))
	if err != nil {
		return nil, err
	}
	r, options := c.repo(k, o.Branch), o.landing()
	options.Origin, options.Proposed = files.Origin, func(job int) { c.config.Notify(render.Proposed(r.Branch, job)) }
	shown := render.Outcome{Verb: "commit", Branch: r.Branch, Role: r.Role, DryRun: o.DryRun, Only: o.Only}
	if o.Update != "" {
		if shown.Outcome, err = files.Update(ctx, r, o.Update, o.Base, options); err != nil {
			return nil, err
		}
	} else if o.isPatch() {
		if shown.Outcome, err = files.Patch(ctx, r, o.Add, o.Remove, o.Base, options); err != nil {
			return nil, err
		}
	} else if commit, err := files.Folder(r).Commit(ctx, o.Files, o.Base, options); err != nil {
		return nil, err
	} else if shown.Outcome = commit.Outcome; commit.LayoutDiffers {
		shown.Hint = "only comments, order or spacing differ; to keep those, commit again with --layout"
	}
	return c.outcomeOf(shown, files.Warnings()), nil
}

func (c *Client) outcomeOf(shown render.Outcome, warned []string) *Outcome {
	v := shown.Verdict
	for _, warning := range v.Details.Warnings {
		c.config.Warn(warning)
	}
	if shown.Hint != "" {
		warned = append(warned, shown.Hint)
	}
	shown.Warnings = slices.Concat(warned, v.Details.Warnings)
	return outcomeOf(shown)
}

func outcomeOf(shown render.Outcome) *Outcome {
	v, minted := shown.Verdict, map[string]string{}
	for _, term := range shown.Minted {
		minted[term.Label] = term.IRI
	}
	return &Outcome{
		Answer: shown.Answer, Revision: shown.Revision.Number, Reason: v.Reason, Kinds: v.Kinds, Witnesses: witnessesOf(v.Witnesses),
		Request: shown.Request, Minted: minted, Warnings: shown.Warnings, shown: shown,
	}
}
