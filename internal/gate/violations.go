package gate

import (
	"cmp"
	"context"
	"errors"
	"maps"
	"slices"

	"github.com/kbctl/kbctl/internal/lint"
	"github.com/kbctl/kbctl/internal/syntax/source"
	"github.com/kbctl/kbctl/internal/verdict"
	"github.com/kbctl/kbctl/kb"
)

// A violation is one that the new version has, and the old does not.
type violation struct {
	lint.Violation
	report *lint.Report
}

// checked is what the checks of the policy make of a change.
type checked struct {
	violations []violation
	// mended holds the faults that only the old version has.
	mended map[lint.Fault]bool
	// failure, if any, says why a query has no answer.
	failure string
}

// runChecks compares the violations of the two versions. It leaves out the level INFO.
func (p *Proposal) runChecks(ctx context.Context) (*checked, error) {
	checks, err := p.Policy.checks()
	if err != nil {
		return nil, err
	}
	found, profile := &checked{mended: map[lint.Fault]bool{}}, lint.Profile{}
	var queries []*lint.Query
	for _, c := range checks {
		for rule, level := range c.profile {
			if level > lint.Info {
				profile[rule] = max(level, profile[rule])
			}
		}
		queries = append(queries, keep(c.queries, func(q *lint.Query) bool { return q.Level > lint.Info })...)
	}
	if len(profile) > 0 {
		if err := p.applyRules(profile, found); err != nil {
			return nil, err
		}
	}
	if len(queries) > 0 {
		err = p.runQueries(ctx, queries, found)
	}
	return found, err
}

func (p *Proposal) applyRules(profile lint.Profile, found *checked) error {
	paths := map[string]string{}
	maps.Copy(paths, p.Old.Paths)
	maps.Copy(paths, p.New.Paths)
	whole := lint.Options{Profile: profile, IsForeign: p.Policy.UpstreamTest(paths)}
	run := func(base *kb.Base) (*lint.Report, error) { return lint.Run(base.Statements(lint.Boxes), whole), nil }

	var excerpt *lint.Excerpt
	if p.LintExcerpt != nil {
		var err error
		if excerpt, err = p.LintExcerpt(); err != nil {
			return err
		}
	}
	if excerpt == nil {
		p.Host.Progress("checking the change: lint", 0, 0)
		return p.compareReports(run, found)
	}
	part := whole
	part.Only = excerpt.Terms
	return p.addNew(lint.Run(excerpt.Old, part), lint.Run(excerpt.New, part), run, found)
}

// A queryFailure is no fault of the change, and no proof that it is sound.
type queryFailure struct{ error }

func (p *Proposal) runQueries(ctx context.Context, queries []*lint.Query, found *checked) error {
	p.Host.Progress("checking the change: queries", 0, 0)
	before := len(found.violations)
	err := p.compareReports(func(base *kb.Base) (*lint.Report, error) {
		report, err := lint.Verify(ctx, base, queries)
		if err != nil && !errors.Is(err, context.Canceled) {
			err = queryFailure{err}
		}
		return report, err
	}, found)
	if failure, ok := errors.AsType[queryFailure](err); ok {
		found.failure = failure.Error()
		return nil
	}
	if err != nil || len(found.violations) == before {
		return err
	}
	return p.pointAtEdits(found.violations[before:])
}

// A reporter finds the violations of a whole version.
type reporter func(*kb.Base) (*lint.Report, error)

// on takes a version with nothing in it to have no fault, not even in its header.
func (run reporter) on(v Version) (*lint.Report, error) {
	base, err := v.Load(kb.AllBoxes &^ kb.InferredBox)
	if err != nil || base.Len() == 0 {
		return &lint.Report{}, err
	}
	return run(base)
}

func (p *Proposal) compareReports(run reporter, found *checked) error {
	next, err := run.on(p.New)
	if err != nil || len(next.Violations) == 0 {
		return err
	}
	old, err := run.on(p.Old)
	if err != nil {
		return err
	}
	return p.addNew(old, next, run, found)
}

// addNew records the difference of two reports. A branch that catches up with main is not blamed for what main has.
func (p *Proposal) addNew(old, next *lint.Report, run reporter, found *checked) error {
	fresh := next.Without(old)
	if len(fresh) > 0 && p.Merge != nil && p.Merge.CatchUp {
		other, err := run.on(p.Merge.Other)
		if err != nil {
			return err
		}
		fresh = (&lint.Report{Violations: fresh}).Without(other)
	}
	for _, v := range fresh {
		found.violations = append(found.violations, violation{v, next})
	}
	for _, v := range old.Without(next) {
		found.mended[v.Fault] = true
	}
	return nil
}

// pointAtEdits moves the place of each row to the added statement about its subject that has most in common with it, if there is one.
func (p *Proposal) pointAtEdits(rows []violation) error {
	old, err := p.Old.Load(lint.Boxes)
	if err != nil {
		return err
	}
	next, err := p.New.Load(lint.Boxes)
	if err != nil {
		return err
	}
	edits := map[string][]kb.Term{}
	for _, s := range old.Diff(next).Added {
		if subject := source.Subject(s); subject != 0 && s.Box() != kb.DeclarationBox {
			edits[subject.Text()] = append(edits[subject.Text()], s)
		}
	}
	for i, row := range rows {
		likeness := func(s kb.Term) (n int) {
			s.Bare().Walk(func(t kb.Term) bool {
				if t == row.Value || t.Kind() <= kb.IRI && (t.Text() == row.Value.Text() || t.Text() == row.Property.Text()) {
					n += 2
				}
				return true
			})
			if s.Box()&kb.LogicalBoxes != 0 {
				n++
			}
			return n
		}
		if about := edits[row.Subject.Text()]; len(about) > 0 {
			rows[i].Statement = slices.MaxFunc(about, func(a, b kb.Term) int { return cmp.Or(likeness(a)-likeness(b), kb.Compare(b, a)) })
		}
	}
	return nil
}

// noteViolations takes in what the checks found, but for the old faults of terms that only have a new IRI.
func (j *judgement) noteViolations(found *checked) {
	former := map[string]string{}
	for old, name := range j.renamed {
		former[name.Text()] = old.Text()
	}
	var formerly func(t kb.Term) kb.Term
	formerly = func(t kb.Term) kb.Term {
		if iri, ok := former[t.Text()]; ok && t.Kind() <= kb.IRI {
			return kb.Leaf(t.Kind(), iri)
		}
		return t.Map(formerly)
	}
	j.violations = keep(found.violations, func(v violation) bool {
		return !found.mended[lint.Fault{Rule: v.Rule, Subject: formerly(v.Subject), Property: formerly(v.Property), Value: formerly(v.Value)}]
	})
	slices.SortStableFunc(j.violations, func(a, b violation) int { return cmp.Compare(b.Level, a.Level) })
	if len(j.violations) > 0 && j.violations[0].Level == lint.Error {
		j.note(Check)
	}
	switch {
	case found.failure == "":
	case j.allows(Check):
		j.warnings = append(j.warnings, found.failure)
	default:
		j.doubts = append(j.doubts, doubt{kind: Check, reason: found.failure})
	}
}

// describeViolations gives only the first few an origin, which may take a query each.
func (j *judgement) describeViolations(d *verdict.Details) {
	const mostKept, mostPlaced = 1000, 50
	for i, v := range j.violations {
		if v.Level == lint.Error {
			d.ViolationCount++
		}
		if i >= mostKept {
			continue
		}
		row := v.report.Row(v.Violation, j.Host.Show)
		shown := verdict.Violation{
			Level: row.Level, Rule: row.Rule, Subject: cmp.Or(v.Subject.Text(), row.Subject), Label: row.Label,
			Property: cmp.Or(v.Property.Text(), row.Property), Value: row.Value, Text: row.Text,
		}
		if v.Statement != 0 && i < mostPlaced {
			shown.Origin = j.Host.Origin(v.Statement.Bare())
		}
		d.Violations = append(d.Violations, shown)
	}
}
