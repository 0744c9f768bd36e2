package repo

import (
	"context"
	"errors"
	"os/exec"
	"slices"
	"testing"
	"time"

	"github.com/kbctl/kbctl/internal/git"
	"github.com/kbctl/kbctl/internal/pgtest"
	"github.com/kbctl/kbctl/internal/store"
)

func TestAnImportShowsProgressAndGoesOnWhereItStopped(t *testing.T) {
	history := exec.Command("sh", "-ec", `git init -q; for c in A B C D; do echo "$c SubClassOf Top" >>zoo.kb; git add -A
		git -c user.name=editor -c user.email=editor@example.org commit -qm $c; done`)
	history.Dir = t.TempDir()
	if output, err := history.CombinedOutput(); err != nil {
		t.Skipf("needs sh and git: %v: %s", err, output)
	}
	from := must(git.Open(t.Context(), history.Dir))(t)
	defer from.Close()
	s := must(store.Open(t.Context(), pgtest.URL(t)))(t)
	defer s.Close()
	r := &Repo{KB: s.Blank("zoo"), Branch: "main"}

	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	var shown [][2]int
	r.Progress = func(_ string, done, total int) {
		if shown = append(shown, [2]int{done, total}); done == 3 {
			cancel()
		}
	}
	options := ImportOptions{File: "zoo.kb", Ref: "HEAD", Patience: time.Minute}
	if first, err := r.Import(ctx, from, options); !errors.Is(err, context.Canceled) || len(first.Revisions) != 2 {
		t.Fatalf("%+v, %v", first, err)
	}
	second := must(r.Import(t.Context(), from, options))(t)
	if len(second.Revisions) != 2 || head(t, r).Message != "D" || head(t, r).Number != 4 {
		t.Errorf("%+v", second)
	}
	if want := [][2]int{{1, 4}, {2, 4}, {3, 4}, {1, 2}, {2, 2}}; !slices.Equal(shown, want) {
		t.Errorf("the progress is %v, want %v", shown, want)
	}
}
