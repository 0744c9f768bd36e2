package repo

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/kbctl/kbctl/internal/ask"
	"github.com/kbctl/kbctl/internal/gate"
	"github.com/kbctl/kbctl/internal/reason"
	"github.com/kbctl/kbctl/internal/release"
	"github.com/kbctl/kbctl/internal/store"
	"github.com/kbctl/kbctl/internal/syntax/source"
	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins"
)

// ReleaseOptions say what to release. All but the version may be left out.
type ReleaseOptions struct {
	Version, Name string
	// Revision is the one to release, and Since the one that the notes start from.
	Revision, Since string
	// Own takes the place of the policy's setting.
	Own     []string
	ForJSON bool
}

// A Release is all that is to be published of a revision. Unless the answer is done, it has only the finding.
type Release struct {
	*Finding
	Version, Name string
	Full, Base    *kb.Base
	Own           release.Own
	Notes         *release.Notes
	// Since names the revision that the notes start from, or is "" for a first release.
	Since string
}

// PrepareRelease reasons over a revision, on the record, and makes what is to be published. [Repo.TagRelease] completes it.
func (r *Repo) PrepareRelease(ctx context.Context, o ReleaseOptions) (*Release, error) {
	revision, err := r.Stated(ctx, cmp.Or(o.Revision, r.Branch))
	if err != nil {
		return nil, err
	}
	if _, err := r.isTagged(ctx, o.Version, revision); err != nil {
		return nil, err
	}
	rel := &Release{Version: o.Version}
	if rel.Since = o.Since; rel.Since == "" {
		if rel.Since, err = r.lastRelease(ctx, o.Version, revision); err != nil {
			return nil, err
		}
	}
	var last store.Revision
	if rel.Since != "" {
		if last, err = r.Stated(ctx, rel.Since); err != nil {
			return nil, err
		}
	}
	if rel.Finding, err = r.runPrepare(ctx, o, revision); err != nil || rel.Answer != plugins.Done {
		return rel, err
	}
	stated := rel.Finding.Base
	rel.Name, rel.Full = cmp.Or(o.Name, release.NameOf(stated)), rel.Result.Derived
	if rel.Own, err = r.ownTerms(ctx, revision, stated, o.Own); err != nil {
		return nil, err
	}
	rel.Warnings = append(rel.Warnings, rel.Own.Warnings...)
	rel.Base = release.Stamp(release.Base(rel.Full, rel.Own), rel.Name, "-base", o.Version)
	return rel, r.takeNotes(ctx, rel, last)
}

func (r *Repo) runPrepare(ctx context.Context, o ReleaseOptions, revision store.Revision) (*Finding, error) {
	task, err := ask.TaskOf(r.Plugins, "release", "prepare")
	if err != nil {
		return nil, err
	}
	options := map[string][]string{"as": {o.Version}}
	if o.Name != "" {
		options["name"] = []string{o.Name}
	}
	question, err := ask.New(task, nil, options)
	if err != nil {
		return nil, err
	}
	return r.Run(ctx, Inquiry{Plugin: "release", Question: question, Revision: revision, Whole: true, OnlyAsking: true, ForJSON: o.ForJSON})
}

// TagRelease gives the revision the version's name, unless it has it.
func (r *Repo) TagRelease(ctx context.Context, rel *Release) error {
	tagged, err := r.isTagged(ctx, rel.Version, rel.Revision)
	if tagged || err != nil {
		return err
	}
	if err = r.CreateRef(ctx, store.Tag, rel.Version, rel.Revision.Number); err != nil {
		if tagged, _ := r.isTagged(ctx, rel.Version, rel.Revision); tagged { // someone made the same release meanwhile
			return nil
		}
	}
	return err
}

// isTagged reports whether a revision has a tag. It is an error if the name stands for something else.
func (r *Repo) isTagged(ctx context.Context, name string, revision store.Revision) (bool, error) {
	refs, err := r.Refs(ctx)
	switch i := slices.IndexFunc(refs, func(ref store.Ref) bool { return ref.Name == name }); {
	case i < 0:
		return false, err
	case refs[i].Kind != store.Tag:
		return false, fmt.Errorf("%s is a branch, so it cannot be a version too", name)
	case refs[i].Revision != revision.Number:
		return false, fmt.Errorf("%s is already the tag of revision %d, which is %w; choose another version, or add --rev %[1]s to write that one again",
			name, refs[i].Revision, ErrNotHead)
	}
	return true, nil
}

// lastRelease returns the nearest release in the ancestry of a revision. Failing that it returns the nearest tag of an earlier
// revision, which may mark a release that other tools made. Tags newer than the version's own do not count, so its notes stay the same.
func (r *Repo) lastRelease(ctx context.Context, version string, revision store.Revision) (name string, err error) {
	refs, err := r.Refs(ctx)
	if err != nil {
		return "", err
	}
	slices.SortStableFunc(refs, func(a, b store.Ref) int { return b.CreatedAt.Compare(a.CreatedAt) })
	tags := map[int][]string{}
	for _, ref := range refs[slices.IndexFunc(refs, func(ref store.Ref) bool { return ref.Name == version })+1:] {
		if ref.Kind == store.Tag {
			tags[ref.Revision] = append(tags[ref.Revision], ref.Name)
		}
	}
	if len(tags) == 0 {
		return "", nil
	}
	for ancestor, err := range r.Ancestors(ctx, revision) {
		if err != nil {
			return "", err
		}
		for _, tag := range tags[ancestor.Number] {
			if released, err := r.wasReleased(ctx, ancestor, tag); released || err != nil {
				return tag, err
			}
			if ancestor.Number != revision.Number {
				name = cmp.Or(name, tag)
			}
		}
	}
	return name, nil
}

func (r *Repo) wasReleased(ctx context.Context, revision store.Revision, version string) (bool, error) {
	runs, err := r.Runs(ctx, revision.Number, math.MaxInt32, math.MaxInt32)
	return slices.ContainsFunc(runs, func(run store.RecordedRun) bool {
		return run.Plugin == "release" && run.Answer == plugins.Done && slices.Contains(run.Arguments, "--as="+version)
	}), err
}

func (r *Repo) ownTerms(ctx context.Context, revision store.Revision, base *kb.Base, entries []string) (release.Own, error) {
	stored, err := r.Policy(ctx, r.Branch)
	if err != nil {
		return release.Own{}, err
	}
	paths, err := r.ImportPaths(ctx, revision)
	if err != nil {
		return release.Own{}, err
	}
	policy := gate.Policy(stored.Settings)
	if len(entries) == 0 {
		entries = policy.List(gate.OwnSetting)
	}
	return release.OwnTerms(base, entries, policy.UpstreamTest(paths))
}

// takeNotes compares the inferred hierarchies or, if the last revision has none to speak of, the stated ones.
func (r *Repo) takeNotes(ctx context.Context, rel *Release, last store.Revision) error {
	r.report("comparing with the last release")
	stated, prefixes := rel.Finding.Base, source.PrefixesOf(rel.Full.Statements(kb.PrefixBox))
	if last.Number == 0 {
		rel.Notes = release.Compare(nil, release.NewGlossary(rel.Full, nil), rel.Own, prefixes)
		return nil
	}
	old, err := r.Load(ctx, last, kb.AllBoxes)
	if err != nil {
		return err
	}
	before, err := reason.New(old.Axioms(reason.Boxes)).Classify(ctx, old.Axioms(kb.DeclarationBox)...)
	after := before
	if _, undecided := errors.AsType[*reason.Undecided](err); undecided || errors.Is(err, reason.ErrInconsistent) || err == nil && len(before.Unsatisfiable()) > 0 {
		rel.Warnings = append(rel.Warnings, rel.Since+" is not known to be coherent, so the notes compare stated parents only")
		before, after, err = nil, nil, nil
	} else if err == nil && touched(old.Diff(stated))&(reason.Boxes|kb.DeclarationBox) != 0 {
		after, err = reason.New(stated.Axioms(reason.Boxes)).Classify(ctx, stated.Axioms(kb.DeclarationBox)...)
	}
	if err != nil {
		return err
	}
	rel.Notes = release.Compare(release.NewGlossary(old, before), release.NewGlossary(stated, after), rel.Own, prefixes)
	return nil
}
