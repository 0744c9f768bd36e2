package layout_test

import (
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/kbctl/kbctl/internal/kbtest"
	"github.com/kbctl/kbctl/internal/layout"
	"github.com/kbctl/kbctl/internal/syntax"
	"github.com/kbctl/kbctl/internal/syntax/source"
	"github.com/kbctl/kbctl/kb"
)

// formats are those that are edited in place.
var formats = []string{"kb", "nt", "obo", "ofn", "omn", "owx", "rdf", "ttl"}

func TestRandomEditsOfFixtures(t *testing.T) {
	for _, format := range formats {
		t.Run(format, func(t *testing.T) {
			for seed := range *seeds {
				editRandomly(t, fixture(t, "zoo."+format), seed, 4)
			}
		})
	}
}

// Each construct is added to an empty file and taken out of a full one, alone and then all at once.
func TestEveryConstruct(t *testing.T) {
	all := read(t, layout.File{Path: "all.ofn", Data: []byte(kbtest.EveryConstruct)})
	header := kb.NewBase(slices.DeleteFunc(all.Statements(kb.AllBoxes), func(s kb.Term) bool { return s.Kind() != kb.Prefix && s.Kind() != kb.Ontology })...)
	for _, format := range formats {
		t.Run(format, func(t *testing.T) {
			full, empty := written(t, all, format), written(t, header, format)
			splice(t, splice(t, empty, all, "adding all"), &kb.Base{}, "removing all")
			for _, s := range all.Statements(kb.AllBoxes) {
				splice(t, empty, header.Apply(adding(s)), "adding "+s.String())
				splice(t, splice(t, full, all.Apply(kb.Change{Removed: []kb.Term{s}}), "removing "+s.String()), all, "restoring "+s.String())
			}
		})
	}
}

// Where the shared data has no file of a format, one is converted to it.
func TestRandomEditsOfRealFiles(t *testing.T) {
	shared := filepath.Join("..", "..", "..", "shared", "data", "ontologies")
	if _, err := os.Stat(shared); err != nil {
		t.Skip("the shared data is not there")
	}
	for _, real := range []struct{ name, format string }{
		{"pizza.owl.gz", ""}, {"wine.rdf", ""}, {"koala.owl", ""}, {"ro.owl.gz", ""}, {"family.ofn.gz", ""}, {"family.owx.gz", ""},
		{"prov-o.ttl", ""}, {"oeo.omn.gz", ""}, {"go.obo.gz", ""}, {"pizza.owl.gz", "kb"}, {"pizza.owl.gz", "nt"},
	} {
		t.Run(real.name+real.format, func(t *testing.T) {
			loaded, err := syntax.ReadFiles(t.Context(), []string{filepath.Join(shared, real.name)}, syntax.Options{Imports: syntax.KeepImports})
			if err != nil {
				t.Fatal(err)
			}
			file := layout.File{Path: strings.TrimSuffix(real.name, ".gz"), Data: loaded.Files[0].Data}
			if real.format != "" {
				file = written(t, loaded.Base, real.format)
			} else if real.name == "go.obo.gz" { // its header, its first terms and its relations
				terms, relations, _ := strings.Cut(string(file.Data), "[Typedef]")
				file.Data = []byte(strings.Join(strings.SplitN(terms, "[Term]", 501)[:500], "[Term]") + "[Typedef]" + relations)
			}
			for seed := range max(*seeds/20, 1) {
				editRandomly(t, file, seed, 2)
			}
		})
	}
}

// editRandomly splices one random change after another into a file.
func editRandomly(t *testing.T, file layout.File, seed, steps int) {
	t.Helper()
	e := editor{rand.New(rand.NewPCG(uint64(seed), 14)), nil}
	for step := range steps {
		from := read(t, file)
		e.statements = slices.DeleteFunc(from.Statements(kb.AllBoxes), func(s kb.Term) bool { return s.Kind() == kb.Prefix })
		slices.SortFunc(e.statements, kb.Compare)
		var change kb.Change
		for range 1 + e.IntN(3) {
			c := e.change()
			change.Added, change.Removed = append(change.Added, c.Added...), append(change.Removed, c.Removed...)
		}
		change = from.Diff(from.Apply(change))
		if names := slices.DeleteFunc(from.Apply(change).Statements(kb.HeaderBox), func(s kb.Term) bool { return s.Kind() != kb.Ontology }); len(names) > 1 {
			continue
		}
		where := fmt.Sprintf("seed %d, step %d, adding %.3000s, removing %.3000s", seed, step, fmt.Sprint(change.Added), fmt.Sprint(change.Removed))
		spliced := splice(t, file, from.Apply(change), where)
		if !strings.HasSuffix(file.Path, ".obo") || !slices.ContainsFunc(change.Removed, func(s kb.Term) bool { return s.Kind() == kb.Ontology }) {
			checkUntouched(t, file, spliced, change, where) // in OBO, the ontology's name is part of other IDs
		}
		file = spliced
	}
}

// followsOthers matches the lines that depend on statements elsewhere: kbctl's own marks, those that use a label
// for a name, and those of blank nodes in sorted N-Triples.
var followsOthers = regexp.MustCompile(`^kbctl-omit|implied by use|not declared|'feathered one'|^_:`)

// checkUntouched demands that the user's comments survive, and in their order all lines that lie between
// two statements about names which the change does not touch.
func checkUntouched(t *testing.T, old, next layout.File, change kb.Change, where string) {
	t.Helper()
	if a, b := strings.Count(string(old.Data), "NB:"), strings.Count(string(next.Data), "NB:"); a != b {
		t.Fatalf("%s: of %d comments, %d are left:\n%s", where, a, b, next.Data)
	}
	touched := map[string]bool{}
	for _, s := range slices.Concat(change.Added, change.Removed) {
		for _, name := range namesOf(s) {
			touched[name] = true
		}
	}
	text, err := syntax.OpenText(old.Path, old.Data, "", syntax.Options{})
	if err != nil || syntax.FinishTexts([]*syntax.Text{text}, nil) != nil {
		t.Fatal(err)
	}
	oldLines, nextLines := strings.Split(string(old.Data), "\n"), strings.Split(string(next.Data), "\n")
	starts := map[int]bool{0: touched[""], len(oldLines): touched[""]} // whether a statement that starts on each line is touched
	for i, line := range text.Document().Lines() {
		s := text.Document().Statements[i]
		isTouched := slices.ContainsFunc(namesOf(s), func(name string) bool { return touched[name] })
		// RDF/XML and OBO may declare a term in the middle of a statement about another.
		if isTouched || s.Kind() != kb.Declaration || text.Format() != "rdf" && text.Format() != "obo" {
			starts[int(line)-1] = starts[int(line)-1] || isTouched
		}
	}
	for start, end := 0, 1; end <= len(oldLines); end++ {
		if _, ok := starts[end]; !ok {
			continue
		}
		for _, line := range oldLines[start:end] {
			if starts[start] || starts[end] || followsOthers.MatchString(line) {
				continue
			}
			i := slices.Index(nextLines, line)
			if i < 0 {
				t.Fatalf("%s: the line %q, below line %d, is lost:\n%.8000s", where, line, start, next.Data)
			}
			nextLines = nextLines[i+1:]
		}
		start = end
	}
}

// namesOf returns the names under which a file may list a statement; "" stands for the header and for general axioms.
func namesOf(s kb.Term) []string {
	names := []string{source.Subject(s).Text()}
	if source.HasAnonymous(s) {
		names = append(names, "_:")
	}
	if bare := s.Bare(); bare.Kind().Operand(0) == bare.Kind().Operand(1) && bare.Kind() != kb.SubClassOf {
		for _, arg := range bare.Args() {
			names = append(names, arg.Text())
		}
	}
	return names
}
