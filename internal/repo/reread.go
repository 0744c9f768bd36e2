package repo

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/kbctl/kbctl/internal/store"
	"github.com/kbctl/kbctl/kb"
)

// reread returns the part of a change that is no edit, but a correction of how the first release read the same files, and a
// warning that says so. That release kept no layout, so a history with any has been read the right way already.
func (r *Repo) reread(ctx context.Context, head store.Revision, change kb.Change, options Options) (correction kb.Change, warnings []string, err error) {
	if options.Rereading == nil || head.Number == 0 || head.HasLayout {
		return correction, nil, nil
	}
	found, reasons := options.Rereading(change)
	if found.IsEmpty() {
		return correction, nil, nil
	}
	history, err := r.Since(ctx, store.Revision{}, head)
	if err != nil || slices.ContainsFunc(history, func(revision store.Revision) bool { return revision.HasLayout }) {
		return correction, nil, err
	}
	return found, []string{fmt.Sprintf("the reading of these files has changed since an earlier release stored them (%s); "+
		"that adds %d and removes %d statements, which the gate does not count as edits", strings.Join(reasons, "; "), len(found.Added), len(found.Removed))}, nil
}
