package repo

import (
	"context"

	"github.com/kbctl/kbctl/internal/store"
	"github.com/kbctl/kbctl/kb"
)

// checkLayout returns the layout to store with a change that someone else has proposed, given the one that they sent.
// Nothing in that is to be trusted.
func (r *Repo) checkLayout(_ context.Context, sent []byte, _ store.Revision, _ kb.Change) ([]byte, error) {
	return sent, nil
}
