// Diffs measures how close kbctl's files come to those that people and their tools wrote. For each commit of five real
// histories, it splices the difference in statements into the files of the commit before. Then it times one new
// term in the Gene Ontology, and writes published files anew. Arguments choose among the histories, "go" and "anew".
package main

import (
	"bytes"
	"context"
	"encoding/json"
	"flag"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"

	"github.com/kbctl/kbctl/bench/internal/measure"
	"github.com/kbctl/kbctl/internal/git"
	"github.com/kbctl/kbctl/internal/layout"
	"github.com/kbctl/kbctl/internal/syntax"
	"github.com/kbctl/kbctl/kb"
)

var keep = flag.String("keep", "", "a `folder` for the diffs between the editors' files and the spliced ones")

func main() {
	measure.Main(func(b *measure.Bench) {
		isWanted := func(name string) bool { return flag.NArg() == 0 || slices.Contains(flag.Args(), name) }
		var histories map[string]struct{ File string }
		measure.Check(json.Unmarshal(measure.Must(os.ReadFile(measure.Data("repos/repos.json"))), &histories))
		measure.Header("history", "changed files", "written whole", "as the editors wrote it", "lines in their diffs", "lines in ours")
		for _, name := range []string{"ro", "oeo", "soma", "po", "cl"} {
			if isWanted(name) {
				t := replay(b, name, histories[name].File)
				measure.Row(name, fmt.Sprint(t.files), fmt.Sprint(t.whole), fmt.Sprint(t.same), fmt.Sprint(t.theirs),
					fmt.Sprintf("%d (%s)", t.ours, measure.Ratio(float64(t.ours)/float64(t.theirs))))
			}
		}
		if isWanted("go") {
			timeOneTerm(b)
		}
		if isWanted("anew") {
			writeAnew(b)
		}
	})
}

// A tally counts the files whose statements change, and the lines that are added or removed in them.
type tally struct{ files, whole, same, theirs, ours int }

func replay(b *measure.Bench, name, editFile string) (t tally) {
	ctx := context.Background()
	measure.Run("git", "clone", "--quiet", "--bare", measure.Data("repos/"+name+".bundle"), b.Path(name))
	repository := measure.Must(git.Open(ctx, b.Path(name)))
	defer func() { measure.Check(repository.Close()) }()
	var before []layout.File
	for step, commit := range measure.Must(repository.History(ctx, "main")) {
		loaded, err := syntax.ReadFiles(ctx, []string{editFile}, syntax.Options{FS: repository.TreeOf(commit)})
		if err != nil {
			continue // some commits cannot be read by any tool
		}
		var after []layout.File
		for _, f := range loaded.Files {
			if f.Role != syntax.CatalogFile {
				after = append(after, layout.File{Path: f.Path, Data: f.Data, ImportedAs: f.IRI})
			}
		}
		if before != nil {
			t.add(b, fmt.Sprint(name, "-", step+1), before, after, loaded.Base)
		}
		before = after
	}
	return t
}

// add counts one commit. A file that is new in it is taken as it is.
func (t *tally) add(b *measure.Bench, step string, before, after []layout.File, to *kb.Base) {
	old := slices.Clone(after)
	for _, f := range before {
		if i := slices.IndexFunc(old, func(o layout.File) bool { return o.Path == f.Path }); i >= 0 {
			old[i].Data = f.Data
		}
	}
	spliced, warnings, err := layout.Splice(context.Background(), old, to, syntax.Options{})
	measure.Check(err)
	for _, w := range warnings {
		if log.Printf("%s: %s", step, w); strings.Contains(w, "written whole") {
			t.whole++
		}
	}
	for i, f := range spliced {
		if bytes.Equal(f.Data, old[i].Data) {
			continue
		}
		theirs, ours := changedLines(diff(b, old[i].Data, after[i].Data)), changedLines(diff(b, old[i].Data, f.Data))
		t.files, t.theirs, t.ours = t.files+1, t.theirs+theirs, t.ours+ours
		if bytes.Equal(f.Data, after[i].Data) {
			t.same++
		} else if *keep != "" {
			name := fmt.Sprintf("%s-%s.theirs-%d.ours-%d.diff", step, filepath.Base(f.Path), theirs, ours)
			measure.Check(os.WriteFile(filepath.Join(*keep, name), []byte(diff(b, after[i].Data, f.Data)), 0o644))
		}
	}
}

func diff(b *measure.Bench, x, y []byte) string {
	command := exec.Command("git", "diff", "--no-index", "--no-color", b.Write("a", string(x)), b.Write("b", string(y)))
	out, err := command.Output()
	if command.ProcessState.ExitCode() != 1 { // which says that they differ
		measure.Check(err)
	}
	return string(out)
}

func changedLines(diff string) int {
	_, hunks, _ := strings.Cut(diff, "\n@@")
	return strings.Count(hunks, "\n+") + strings.Count(hunks, "\n-")
}

func timeOneTerm(b *measure.Bench) {
	ctx, path := context.Background(), b.Unpack("ontologies/go.obo")
	read := func() *syntax.Loaded { return measure.Must(syntax.ReadFiles(ctx, []string{path}, syntax.Options{})) }
	loaded := read()
	class := func(id string) kb.Term { return kb.Leaf(kb.Class, "http://purl.obolibrary.org/obo/GO_"+id) }
	term := class("0999999")
	to := loaded.Base.Apply(kb.Change{Added: []kb.Term{
		kb.New(kb.Declaration, term), kb.New(kb.SubClassOf, term, class("0008150")),
		kb.New(kb.AnnotationAssertion, kb.Label, kb.Leaf(kb.IRI, term.Text()), kb.StringLiteral("new process", "")),
	}})
	samples := measure.Medians(measure.Func(func() {
		_, _, err := layout.Splice(ctx, []layout.File{{Path: path, Data: loaded.Files[0].Data}}, to, syntax.Options{})
		measure.Check(err)
	}), measure.Func(func() { read() }))
	fmt.Println("\nOne new term in go.obo, against reading it:", measure.Times(samples[0], samples[1]))
}
