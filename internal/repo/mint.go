package repo

import (
	"context"
	"fmt"
	"net/url"
	"slices"
	"strings"
	"sync"

	"github.com/kbctl/kbctl/internal/ask"
	"github.com/kbctl/kbctl/internal/gate"
	"github.com/kbctl/kbctl/internal/store"
	"github.com/kbctl/kbctl/internal/store/index"
	"github.com/kbctl/kbctl/internal/syntax/iri"
	"github.com/kbctl/kbctl/internal/syntax/source"
	"github.com/kbctl/kbctl/kb"
)

const oboPURL = "http://purl.obolibrary.org/obo/"

// A Minter stands in for the identifiers of new terms until their change is about to land. Those are chosen without a lock,
// and checked in the transaction that writes them, so a change that is refused uses none up.
type Minter struct {
	first  string
	mu     sync.Mutex
	labels []string
}

// A Minted is a new term.
type Minted struct {
	// ID is the IRI, or its short form if it is one of OBO.
	ID    string `json:"id"`
	IRI   string `json:"iri"`
	Label string `json:"label"`
}

// Minter returns nil unless the branch mints identifiers.
func (r *Repo) Minter(ctx context.Context) (*Minter, error) {
	policy, err := r.Policy(ctx, r.Branch)
	if first := policy.Settings[gate.MintSetting]; first != "" {
		return &Minter{first: first}, err
	}
	return nil, err
}

// NewIRI returns the stand-in for the term with a new label. Terms are numbered in the order of these calls.
func (m *Minter) NewIRI(label string) string {
	m.mu.Lock()
	defer m.mu.Unlock()
	m.labels = append(m.labels, label)
	return standIn(label)
}

func standIn(label string) string { return "urn:kbctl:new#" + url.PathEscape(label) }

// mint gives the new terms of a change their identifiers, and returns it with the options for landing it.
func (r *Repo) mint(ctx context.Context, base store.Revision, change kb.Change, options Options) (kb.Change, Options, error) {
	if options.Minter == nil {
		return change, options, nil
	}
	mentioned := map[string]bool{}
	for _, iri := range irisOf(change.Added) {
		mentioned[iri] = true
	}
	var labels []string
	for _, label := range options.Minter.labels {
		if mentioned[standIn(label)] {
			labels, mentioned[standIn(label)] = append(labels, label), false
		}
	}
	if len(labels) == 0 {
		return change, options, nil
	}
	iris, err := r.nextIRIs(ctx, base, options.Minter.first, len(labels), mentioned)
	if err != nil {
		return change, options, err
	}
	forth, back := map[string]string{}, map[string]string{}
	for i, label := range labels {
		forth[standIn(label)], back[iris[i]] = iris[i], standIn(label)
		minted := Minted{ID: index.Term{IRI: iris[i]}.OBOID(), IRI: iris[i], Label: label}
		if minted.ID == "" {
			minted.ID = "<" + minted.IRI + ">"
		}
		options.minted = append(options.minted, minted)
	}
	added := make([]kb.Term, len(change.Added))
	for i, s := range change.Added {
		added[i] = withIRIs(s, forth)
	}
	if origin := options.Origin; origin != nil {
		options.Origin = func(axiom kb.Term) string { return origin(withIRIs(axiom, back)) }
	}
	return kb.Change{Added: added, Removed: change.Removed}, options, nil
}

func withIRIs(t kb.Term, iris map[string]string) kb.Term {
	if t.Kind() <= kb.IRI && iris[t.Text()] != "" {
		return kb.Leaf(t.Kind(), iris[t.Text()])
	}
	return t.Map(func(arg kb.Term) kb.Term { return withIRIs(arg, iris) })
}

// nextIRIs returns the lowest identifiers from the first on that are neither used nor to be avoided.
func (r *Repo) nextIRIs(ctx context.Context, base store.Revision, first string, count int, avoided map[string]bool) (iris []string, err error) {
	// The identifier of a merged term may live on as mere text.
	merged, err := r.About(ctx, base, oboInOwl+"hasAlternativeId")
	if err != nil {
		return nil, err
	}
	for _, s := range merged {
		if s = s.Bare(); s.Kind() == kb.AnnotationAssertion && s.Arg(2).Kind() == kb.Literal {
			avoided[oboPURL+strings.Replace(s.Arg(2).Arg(0).Text(), ":", "_", 1)] = true
		}
	}
	const largestBatch = 20_000
	for next, batch := first, max(count, 64); len(iris) < count; batch = min(4*batch, largestBatch) {
		var candidates []string
		for ; len(candidates) < batch; next = successor(next) {
			candidates = append(candidates, next)
		}
		unused, err := r.Unused(ctx, slices.DeleteFunc(candidates, func(iri string) bool { return avoided[iri] }))
		if err != nil {
			return nil, err
		}
		iris = append(iris, unused...)
	}
	if digits := first[len(strings.TrimRight(first, "0123456789")):]; len(iris[count-1]) > len(first) && (len(digits) > 4 || len(digits) > 1 && digits[0] == '0') {
		return nil, fmt.Errorf("the identifiers of %d digits from <%s> on are used up; set mint to another range", len(digits), first)
	}
	return iris[:count], nil
}

// successor counts up the number that ends an IRI, which keeps its width while it can.
func successor(iri string) string {
	stem := strings.TrimRight(iri, "9")
	zeros := strings.Repeat("0", len(iri)-len(stem))
	if last := len(stem) - 1; last >= 0 && '0' <= stem[last] && stem[last] <= '8' {
		return stem[:last] + string(stem[last]+1) + zeros
	}
	return stem + "1" + zeros
}

// checkMinted returns [store.ErrMoved] if someone has taken one of the identifiers since they were chosen. It is asked once
// the head is known, or the gate would take their term and the new one for the same, and might refuse.
func (r *Repo) checkMinted(ctx context.Context, options Options) error {
	if len(options.minted) == 0 {
		return nil
	}
	unused, err := r.Unused(ctx, mintedIRIs(options))
	if err == nil && len(unused) < len(options.minted) {
		err = store.ErrMoved
	}
	return err
}

// minting returns the store for the write of a change with new terms. See [store.KB.Minting].
func (r *Repo) minting(options Options, reserve bool) *store.KB {
	return r.Minting(mintedIRIs(options), reserve)
}

func mintedIRIs(options Options) (iris []string) {
	for _, term := range options.minted {
		iris = append(iris, term.IRI)
	}
	return iris
}

// firstIRI spells out a value of the setting "mint", which may be a CURIE.
func (r *Repo) firstIRI(ctx context.Context, head store.Revision, value string) (string, error) {
	prefixes, err := r.Load(ctx, head, kb.PrefixBox)
	if value == "" || err != nil {
		return "", err
	}
	first := gate.Expand(value, source.PrefixesOf(prefixes.Statements(kb.PrefixBox)))
	if space, number, _ := strings.Cut(first, ":"); strings.Trim(number, "0123456789") == "" && source.IsPrefixName(space) && number != "" {
		first = oboPURL + space + "_" + number
	}
	if !iri.IsAbsolute(first) || iri.Mend(first) != first || strings.TrimRight(first, "0123456789") == first {
		return "", ask.UsageError("mint must be an IRI that ends in a number, such as " + oboPURL + "XO_0000001")
	}
	return first, nil
}
