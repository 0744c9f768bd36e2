package iri

import (
	"cmp"
	"sync/atomic"

	"github.com/kbctl/kbctl/internal/syntax/source"
)

// An Allowance bounds how far a file may grow through abbreviations: entities, prefixes and bases.
// It leaves ample room for abbreviating namespaces, and keeps time and memory linear.
type Allowance struct {
	file  *source.File
	limit int
	used  atomic.Int64 // since parts of a file are read at once
}

// NewAllowance returns the allowance of a file.
func NewAllowance(file *source.File) *Allowance {
	return &Allowance{file: file, limit: cmp.Or(file.MaxExpansion, 1<<20+16*len(file.Text))}
}

// Spend counts so many bytes that an abbreviation at offset stands for, and fails past the limit.
func (a *Allowance) Spend(offset, bytes int) {
	if a.used.Add(int64(bytes)) > int64(a.limit) {
		a.file.Fail(offset, "entities, prefixes or bases expand to more than %d bytes; raise the limit with --max-expansion", a.limit)
	}
}

// OrdinaryLength is the most bytes that a namespace is likely to have.
const OrdinaryLength = 256

// Use counts a use of a namespace or base. Those of ordinary length are free, however short their prefix.
func (a *Allowance) Use(offset int, namespace string) {
	if len(namespace) > OrdinaryLength {
		a.Spend(offset, len(namespace))
	}
}
