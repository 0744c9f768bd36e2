package impact

import (
	"context"
	"slices"

	"github.com/kbctl/kbctl/internal/reason"
	"github.com/kbctl/kbctl/kb"
)

// WhyInconsistent returns a justification of the contradiction in some axioms, or none if there is no time to find one.
func WhyInconsistent(ctx context.Context, axioms []kb.Term) []kb.Term {
	justifications, _ := reason.New(axioms).Justify(ctx, reason.Contradiction, 1)
	return slices.Concat(justifications...)
}

// RootCauses sorts classes that are now unsatisfiable under their causes or, if those are not found in time, under the first.
func (i *Impact) RootCauses(ctx context.Context, classes []kb.Term) []reason.RootCause {
	roots, err := i.New.RootCauses(ctx, classes)
	if err != nil {
		return []reason.RootCause{{Class: classes[0], Inheritors: classes[1:]}}
	}
	return roots
}
