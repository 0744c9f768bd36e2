package store

import (
	"context"
	"crypto/sha256"
	"fmt"

	"github.com/kbctl/kbctl/kb"
)

// A Fault is damage to a revision or, where that is zero, to other records.
type Fault struct {
	Revision int    `json:"revision"`
	Problem  string `json:"problem"`
}

// Verify recomputes the content hash of every revision, from the statements of its change and again from its packs,
// and holds the other records against one another.
// It returns how many revisions there are, and what is wrong with them. It reports to progress, unless that is nil.
func (k *KB) Verify(ctx context.Context, progress func(done, total int)) (revisions int, faults []Fault, err error) {
	history, err := k.oldestFirst(ctx)
	if err != nil {
		return 0, nil, err
	}
	v := verifier{KB: k, stored: map[int]Revision{0: {}}}
	for i, r := range history {
		if progress != nil {
			progress(i, len(history))
		}
		problem, err := v.check(ctx, r)
		if err != nil {
			return 0, nil, err
		}
		if previous := r.Number - 1; problem == "" && v.stored[previous].Number != previous {
			problem = "the revision before it is missing"
		}
		if v.stored[r.Number] = r; problem != "" {
			faults = append(faults, Fault{r.Number, problem})
		}
	}
	gaps, err := k.queries.HistoryGaps(ctx, k.id)
	for _, gap := range gaps {
		faults = append(faults, Fault(gap))
	}
	return len(history), faults, err
}

// A verifier checks each revision against what earlier ones claim, so that one fault is reported once.
type verifier struct {
	*KB
	stored map[int]Revision
}

// check returns the problem of a revision, or "".
func (v verifier) check(ctx context.Context, r Revision) (string, error) {
	for _, check := range []func(context.Context, Revision) (string, error){v.checkChange, v.checkPacks} {
		if problem, err := check(ctx, r); problem != "" || err != nil {
			return problem, err
		}
	}
	return "", nil
}

func (v verifier) checkChange(ctx context.Context, r Revision) (string, error) {
	rows, err := v.queries.ChangeList(ctx, v.id, r.Number)
	if err != nil {
		return "", err
	}
	t := v.tallyFrom(r.Base)
	for _, row := range rows {
		hash := sha256.Sum256([]byte(row.Owl))
		if idOf(hash) != row.ID {
			return fmt.Sprintf("the statement %s is missing or altered", row.ID), nil
		}
		t.include(hash, row.Added)
	}
	if !t.matches(r) || len(rows) != r.Added+r.Removed {
		return "its change does not give its content hash", nil
	}
	return "", nil
}

func (v verifier) checkPacks(ctx context.Context, r Revision) (string, error) {
	stack, err := v.stack(ctx, r.Number)
	if err != nil {
		return "", err
	}
	rows, err := v.queries.PackList(ctx, v.id, []int{r.Number}, boxNames(kb.AllBoxes))
	if err != nil {
		return "", err
	}
	below := 0
	if len(stack) > 1 {
		below = stack[len(stack)-2].Revision
	}
	t := v.tallyFrom(below)
	for _, row := range rows {
		change, damage := decodePack(row.Data)
		if damage != nil {
			return fmt.Sprintf("%s box: %v", row.Box, damage), nil
		}
		if BoxesOf(change.Added)|BoxesOf(change.Removed) != boxNamed(row.Box) {
			return fmt.Sprintf("the pack of its %s box holds other statements", row.Box), nil
		}
		t.includeAll(change.Added, true)
		t.includeAll(change.Removed, false)
	}
	if !t.matches(r) {
		return "its packs do not give its content hash", nil
	}
	return "", nil
}

// A tally follows the hash and size of a set of statements.
type tally struct {
	content digest
	size    int
}

func (v verifier) tallyFrom(revision int) *tally {
	content, _ := parseDigest(v.stored[revision].Content) // a bad one matches nothing
	return &tally{content, v.stored[revision].Size}
}

func (t *tally) include(hash [sha256.Size]byte, added bool) {
	if t.content.include(hash, added); added {
		t.size++
	} else {
		t.size--
	}
}

func (t *tally) includeAll(statements []kb.Term, added bool) {
	var text []byte
	for _, s := range statements {
		text = storedForm(text, s)
		t.include(sha256.Sum256(text), added)
	}
}

func (t *tally) matches(r Revision) bool { return t.content.String() == r.Content && t.size == r.Size }
