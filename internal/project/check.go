// Package project puts an ontology that is kept in files to the gate, with no database: the working files against a git commit or a folder.
package project

import (
	"context"
	"fmt"
	"io/fs"
	"maps"
	"slices"

	"github.com/kbctl/kbctl/internal/ask"
	"github.com/kbctl/kbctl/internal/gate"
	"github.com/kbctl/kbctl/internal/reason"
	"github.com/kbctl/kbctl/internal/syntax"
	"github.com/kbctl/kbctl/internal/verdict"
	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins"
)

// Options say what to check.
type Options struct {
	// Files are read as one ontology. If there are none, they are those of the base's configuration.
	Files []string
	// Against names the base: a git commit, or else a folder.
	Against string
	// Staged asks for the files of git's index in place of the working ones.
	Staged bool
	// Settings take the place of those in the base's configuration.
	Settings map[string][]string
	Reading  syntax.Options
	Plugins  []plugins.Plugin
	Progress func(stage string, done, total int)
}

// A Report is the outcome of a check.
type Report struct {
	Verdict verdict.Verdict
	// Files are slash paths from the top.
	Files []string
	// Added and Removed count logical axioms.
	Added, Removed int
	// Warnings include those of the verdict.
	Warnings []string

	old, next *version
	change    kb.Change
}

// Check judges the working files as a change to the base.
func Check(ctx context.Context, o Options) (*Report, error) {
	t, err := openTrees(ctx, o)
	if err != nil {
		return nil, err
	}
	defer t.close() //nolint:errcheck // it has only been read
	r := &Report{}
	policy, err := r.configure(t, o)
	if err != nil {
		return nil, err
	}
	if err := r.read(ctx, t, o, policy.HasChecks()); err != nil {
		return nil, err
	}
	old, next := r.old.Base, r.next.Base
	idle, err := policy.Resolve(old, next, r.next.paths(), r.old.paths())
	if err != nil {
		return nil, err
	}
	proposal := &gate.Proposal{
		Old: r.old.forGate(), New: r.next.forGate(), Policy: policy, Plugins: o.Plugins, Unvetted: true,
		Host: ask.NewHost(func() (*kb.Base, error) { return withNames(old, next), nil }, r.origin, o.Progress),
	}
	change := old.Diff(next)
	for _, statement := range slices.Concat(change.Added, change.Removed) {
		proposal.Touched |= statement.Box()
	}
	r.change = kb.NewBase(old.Axioms(reason.Boxes)...).Diff(kb.NewBase(next.Axioms(reason.Boxes)...))
	r.Added, r.Removed = len(r.change.Added), len(r.change.Removed)
	if r.Removed > 0 { // there will be findings to name and to place, and the indexes for that can be made meanwhile
		go func() { _, _ = proposal.Host.Show(r.change.Removed[0]), r.origin(r.change.Removed[0]) }()
	}
	r.Verdict, err = gate.Judge(ctx, proposal)
	r.Warnings = slices.Concat(r.Warnings, idle, r.Verdict.Details.Warnings)
	return r, err
}

// configure finds the files and the policy. The policy is never that of the working files.
func (r *Report) configure(t *trees, o Options) (gate.Policy, error) {
	config, err := ReadConfig(t.base)
	if err != nil {
		return nil, inBase(o, err)
	}
	// A broken one is caught here, while it can still be mended.
	proposed, err := ReadConfig(t.working)
	if err != nil {
		return nil, err
	}
	if proposed != nil && (config == nil || config.text != proposed.text) {
		r.Warnings = append(r.Warnings, fmt.Sprintf("%s is not as in %s, whose policy is the one that counts", ConfigName, o.Against))
	}
	if config == nil {
		config = &Config{Policy: gate.Policy{}}
	}
	for _, file := range o.Files {
		r.Files = append(r.Files, t.path(file))
	}
	switch {
	case len(r.Files) > 0:
	case len(config.Files) > 0:
		r.Files = config.Files
	case proposed != nil && len(proposed.Files) > 0:
		r.Files = proposed.Files
	default:
		return nil, ask.UsageError("missing FILE; name the ontology's files, or list them in " + ConfigName)
	}
	if at := slices.IndexFunc(r.Files, func(file string) bool { return !fs.ValidPath(file) }); at >= 0 {
		return nil, fmt.Errorf("%s lies outside %s, so %s has no version of it", r.Files[at], t.top, o.Against)
	}
	for _, name := range slices.Sorted(maps.Keys(o.Settings)) {
		if err := config.Policy.Set(name, o.Settings[name]...); err != nil {
			return nil, err
		}
	}
	return config.Policy, r.readChecks(t, o, config, proposed)
}

// readChecks gives the policy the files of its checks as the base has them.
func (r *Report) readChecks(t *trees, o Options, config, proposed *Config) error {
	if err := config.readChecks(t.base); err != nil {
		return inBase(o, err)
	}
	if proposed == nil {
		return nil
	}
	if err := proposed.readChecks(t.working); err != nil {
		return err
	}
	texts, edited := config.Policy.CheckTexts(), proposed.Policy.CheckTexts()
	for _, file := range slices.Sorted(maps.Keys(texts)) {
		if text, ok := edited[file]; ok && text != texts[file] && o.Settings[gate.CheckSetting] == nil {
			r.Warnings = append(r.Warnings, fmt.Sprintf("%s is not as in %s, whose version is the one that counts", file, o.Against))
		}
	}
	return nil
}

// inBase does not wrap the error, whose place is not one in the working files.
func inBase(o Options, err error) error { return fmt.Errorf("in %s: %s", o.Against, err.Error()) }

// withNames returns what names the terms of both versions: the new one, with the old labels of the terms that have none there.
func withNames(old, next *kb.Base) *kb.Base {
	var labelled kb.Set
	for _, s := range next.Statements(kb.LabelBox) {
		labelled.Add(s.Bare().Arg(1))
	}
	return next.Apply(kb.Change{Added: slices.DeleteFunc(old.Diff(next).Removed, func(s kb.Term) bool {
		return s.Box() == kb.PrefixBox || s.Box() == kb.LabelBox && labelled.Has(s.Bare().Arg(1))
	})})
}
