package release

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"net/url"
	"slices"
	"strings"

	"github.com/kbctl/kbctl/internal/reason/omitted"
	"github.com/kbctl/kbctl/internal/reason/taxonomy"
	"github.com/kbctl/kbctl/internal/release"
	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins"
	"github.com/kbctl/kbctl/plugins/internal/answer"
)

func reasonTask(_ context.Context, request *plugins.Request, hierarchy *taxonomy.Taxonomy) (*plugins.Result, error) {
	return warnOfEquivalents(request, hierarchy, rewritten(request, release.Reason(request.Base, hierarchy))), nil
}

func relax(_ context.Context, request *plugins.Request) (*plugins.Result, error) {
	return rewritten(request, release.Relax(request.Base)), nil
}

func reduce(ctx context.Context, request *plugins.Request, hierarchy *taxonomy.Taxonomy) (*plugins.Result, error) {
	request.Progress("reducing", 0, 0)
	keepAnnotated := request.Has("keep-annotated")
	reduced, err := release.Reduce(ctx, request.Base, hierarchy, func(s kb.Term) bool { return keepAnnotated && s.Kind() == kb.Annotated })
	if err != nil {
		return nil, err
	}
	return rewritten(request, reduced), nil
}

func prepare(ctx context.Context, request *plugins.Request, hierarchy *taxonomy.Taxonomy) (*plugins.Result, error) {
	request.Progress("reducing", 0, 0)
	prepared, err := release.Prepare(ctx, request.Base, hierarchy)
	if err != nil {
		return nil, err
	}
	result := warnOfEquivalents(request, hierarchy, rewritten(request, prepared))
	if !request.Has("as") {
		return result, nil
	}
	version, name := request.Values["as"].Text, cmp.Or(request.Values["name"].Text, release.NameOf(prepared))
	if iri, _ := release.IRIsOf(prepared); iri == "" {
		result.Warnings = append(result.Warnings, "the ontology has no IRI, so the release has one that no one can look up; commit \"Ontology: <IRI>\" to give it one")
	}
	result.Derived = release.Stamp(prepared, name, "", version)
	return result, errors.Join(release.CheckWord("version", version), release.CheckWord("name", name))
}

func base(_ context.Context, request *plugins.Request) (*plugins.Result, error) {
	own, err := release.OwnTerms(request.Base, request.Values["own"].Texts, func(s kb.Term) bool { return s.Kind() == kb.Imported })
	if err != nil {
		return nil, err
	}
	result := part(request, release.Base(request.Base, own), "own terms: "+own.Rule)
	result.Warnings = append(result.Warnings, own.Warnings...)
	return result, nil
}

func extract(_ context.Context, request *plugins.Request) (*plugins.Result, error) {
	iri := request.Values["iri"].Text
	if address, err := url.Parse(iri); iri != "" && (err != nil || !address.IsAbs() || strings.ContainsAny(iri, " <>\"")) {
		return nil, fmt.Errorf("--iri needs a full IRI, not %q", iri)
	}
	terms, warnings, err := readTerms(request.Values["termfile"].Files[0], request.Base)
	if err != nil {
		return nil, err
	}
	module := release.Extract(request.Base, terms, request.Values["method"].Text, iri)
	result := part(request, module, "for "+answer.Count(len(terms), "term", "terms"))
	result.Warnings = append(result.Warnings, warnings...)
	return result, nil
}

// rewritten reports an ontology that means the same as the request's. The axioms that it adds are the run's conclusions.
func rewritten(request *plugins.Request, derived *kb.Base) *plugins.Result {
	change := kb.NewBase(request.Base.Axioms(kb.TBox)...).Diff(kb.NewBase(derived.Axioms(kb.TBox)...))
	report := func() string {
		return fmt.Sprintf("%s added, %d removed\n", answer.Count(len(change.Added), "axiom", "axioms"), len(change.Removed)) +
			listed(request, "+ ", change.Added) + listed(request, "- ", change.Removed)
	}
	return &plugins.Result{
		Answer: plugins.Done, Derived: derived, Inferred: change.Added, Report: report,
		Fields: func() map[string]any {
			return map[string]any{"added": len(change.Added), "removed": len(change.Removed)}
		},
	}
}

func listed(request *plugins.Request, sign string, axioms []kb.Term) (lines string) {
	const shown = 10
	for _, axiom := range slices.SortedFunc(slices.Values(axioms), kb.Compare)[:min(shown, len(axioms))] {
		lines += sign + request.Show(axiom) + "\n"
	}
	if len(axioms) > shown {
		lines += fmt.Sprintf("%sand %d more\n", sign, len(axioms)-shown)
	}
	return lines
}

// part reports an ontology that is a part of the request's, and has no imports.
func part(request *plugins.Request, derived *kb.Base, note string) *plugins.Result {
	axioms, annotations := len(derived.Statements(kb.LogicalBoxes|kb.RuleBox)), len(derived.Statements(kb.LabelBox|kb.AnnotationBox))
	result := &plugins.Result{
		Answer: plugins.Done, Derived: derived,
		Report: func() string {
			return fmt.Sprintf("%s and %s; %s", answer.Count(axioms, "logical axiom", "logical axioms"), answer.Count(annotations, "annotation", "annotations"), note)
		},
		Fields: func() map[string]any { return map[string]any{"axioms": axioms, "annotations": annotations} },
	}
	if unread := omitted.In(request.Base).Imports; len(unread) > 0 {
		result.Warnings = []string{"nothing is taken from the imports that were not read: " + answer.Some(request, unread)}
	}
	return result
}

func warnOfEquivalents(request *plugins.Request, hierarchy *taxonomy.Taxonomy, result *plugins.Result) *plugins.Result {
	if axioms := release.Equivalences(request.Base, hierarchy); len(axioms) > 0 {
		result.Warnings = append(result.Warnings, "these follow, though no axiom says so, which is often a mistake: "+answer.Some(request, axioms))
	}
	return result
}
