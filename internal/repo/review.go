package repo

import (
	"bytes"
	"context"

	"github.com/kbctl/kbctl/internal/store"
	"github.com/kbctl/kbctl/kb"
)

// Credits names the revision that brought in each of some statements that the given revision has.
func (r *Repo) Credits(ctx context.Context, revision store.Revision, statements []kb.Term) ([]Credit, error) {
	return r.blamer(revision)(ctx, statements)
}

// Report returns what a run printed below its answer, if that was kept, and whether it had to be cut short.
func (r *Repo) Report(ctx context.Context, run int) (report string, cut bool, err error) {
	const most = 1 << 16
	output, err := r.Output(ctx, run)
	_, text, _ := bytes.Cut(output, []byte{'\n'})
	if cut = len(text) > most; cut {
		text = text[:bytes.LastIndexByte(text[:most], '\n')+1]
	}
	return string(text), cut, err
}
