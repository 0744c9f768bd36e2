package repo

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/kbctl/kbctl/internal/fileset"
	"github.com/kbctl/kbctl/internal/store"
	"github.com/kbctl/kbctl/internal/syntax"
	"github.com/kbctl/kbctl/kb"
)

func zooFile(axioms string, others ...fileset.File) *fileset.Set {
	text := "Prefix(:=<urn:zoo:>)\nOntology(<urn:zoo>\nSubClassOf(:Bird :Animal)\n" + axioms + ")\n"
	return &fileset.Set{Files: append([]fileset.File{{Path: "zoo.ofn", Role: syntax.NamedFile, Data: []byte(text)}}, others...)}
}

func baseOf(t *testing.T, files *fileset.Set) *kb.Base {
	t.Helper()
	return must(files.Read(t.Context(), kb.NewBase()))(t).Base
}

func commitFiles(t *testing.T, r *Repo, files *fileset.Set) {
	t.Helper()
	w := Working{Files: files, Content: baseOf(t, files), Base: &Version{Revision: head(t, r)}, Stem: head(t, r)}
	if outcome, _, _, err := r.CommitFiles(t.Context(), w, Options{KeepLayout: true}); err != nil || outcome.Answer != Committed {
		t.Fatalf("%+v, %v", outcome, err)
	}
}

func TestProposedFilesHoldJustWhatLands(t *testing.T) {
	r := newRepo(t, "SubClassOf(A B)")
	commitFiles(t, r, zooFile(""))
	const owl = "SubClassOf(:Owl   :Bird) # mine\n"
	change := baseOf(t, zooFile("")).Diff(baseOf(t, zooFile(owl)))
	land := func(sent *fileset.Set) (*fileset.Set, error) {
		proposal := store.Proposal{Change: change, Layout: fileset.Encode(sent, head(t, r).Number, nil)}
		on := branch(t, r, fmt.Sprint("try", len(must(r.Refs(t.Context()))(t))))
		plan, options, err := on.proposed(t.Context(), head(t, on), proposal, "", order{})
		if err == nil {
			_, err = on.land(t.Context(), plan, options)
		}
		if err != nil {
			return nil, err
		}
		files, _, err := on.Files(t.Context(), head(t, on))
		return files, err
	}

	for name, sent := range map[string]*fileset.Set{
		"honest":        zooFile(owl),
		"an axiom more": zooFile(owl + "SubClassOf(:Bat :Bird)\n"),
	} {
		if got := must(land(sent))(t); !got.Equal(zooFile(owl)) {
			t.Errorf("%s: the file is\n%s", name, got.Files[0].Data)
		}
	}
	script := []byte("#!/bin/sh\necho hello\n")
	for name, sent := range map[string]*fileset.Set{
		"an axiom less":        zooFile(""),
		"no ontology":          {Files: []fileset.File{{Path: "zoo.ofn", Role: syntax.NamedFile, Data: script}}},
		"an import not needed": zooFile(owl, fileset.File{Path: "run.sh", Role: syntax.ImportFile, IRI: "urn:x", Data: script}),
	} {
		if got := must(land(sent))(t); len(got.Files) != 1 || !Compare(baseOf(t, zooFile(owl)), baseOf(t, got)).IsEmpty() {
			t.Errorf("%s: %d files, the first of which is\n%s", name, len(got.Files), got.Files[0].Data)
		}
	}
	for want, file := range map[string]fileset.File{
		"run.sh is no catalog": {Path: "run.sh", Role: syntax.CatalogFile, Data: script},
		"leads outside":        {Path: "../catalog-v001.xml", Role: syntax.CatalogFile, Data: []byte("<catalog/>")},
	} {
		if _, err := land(zooFile(owl, file)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestWrongFilesAreFoundAndCanBeReplaced(t *testing.T) {
	r := newRepo(t, "SubClassOf(A B)")
	commitFiles(t, r, zooFile(""))
	for want, layout := range map[string][]byte{
		"do not hold the statements": fileset.Encode(zooFile("SubClassOf(:Bat :Bird)\n"), 0, nil),
		"is damaged":                 {1, 2},
	} {
		attempt := store.Attempt{Branch: r.Branch, Head: head(t, r), Layout: layout}
		wrong := must(r.Commit(t.Context(), attempt, store.Verdict{Verdict: store.Accepted}))(t)
		faults := must(r.VerifyFiles(t.Context()))(t)
		if n := len(faults) - 1; n < 0 || faults[n].Revision != wrong.Number || !strings.Contains(faults[n].Problem, want) {
			t.Errorf("got %v, want %q", faults, want)
		}
		if _, _, err := r.Files(t.Context(), wrong); errors.Is(err, fileset.ErrDamaged) != (want == "is damaged") {
			t.Errorf("%s: got %v", want, err)
		}
		mended := zooFile("# mended\n")
		commitFiles(t, r, mended)
		if got, _, err := r.Files(t.Context(), head(t, r)); err != nil || !mended.Equal(got) {
			t.Errorf("%s: the files are not replaced: %v", want, err)
		}
	}
}
