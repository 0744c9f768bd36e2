package gate

import (
	"fmt"
	"slices"
	"strings"

	"github.com/kbctl/kbctl/internal/ask"
)

// The kinds of change.
const (
	Unsatisfiable = "unsatisfiable"
	Equivalence   = "equivalence"
	Check         = "check"
	Upstream      = "upstream"
	Own           = "own"
	Repair        = "repair"
	Rename        = "rename"
	Obsolete      = "obsolete"
	Imports       = "imports"
	Reviewed      = "reviewed"
)

// Kinds lists the kinds, first those that an editor least expects.
var Kinds = []string{Unsatisfiable, Equivalence, Check, Upstream, Own, Repair, Rename, Obsolete, Imports, Reviewed}

// editorial are the kinds that gate=editorial allows.
var editorial = []string{Own, Repair, Rename, Obsolete, Imports, Reviewed}

// CheckKinds returns a usage error unless all the names are those of kinds.
func CheckKinds(names []string) error {
	for _, name := range names {
		if !slices.Contains(Kinds, name) {
			return ask.UsageError(fmt.Sprintf("%q is no kind of change; choose from %s", name, strings.Join(slices.Sorted(slices.Values(Kinds)), ", ")))
		}
	}
	return nil
}
