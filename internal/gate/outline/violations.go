package outline

import (
	"strings"

	"github.com/kbctl/kbctl/internal/lint"
	"github.com/kbctl/kbctl/internal/verdict"
)

// violations returns a block for each rule that has new violations, of those that are errors or of the others.
func (o *outliner) violations(errors bool, most int) (blocks []Block) {
	all := keep(o.Details.Violations, func(v verdict.Violation) bool { return v.IsError() == errors })
	for rest := all; len(rest) > 0; {
		rule := rest[0].Rule
		rows := each(keep(rest, func(v verdict.Violation) bool { return v.Rule == rule }), func(v verdict.Violation) Row {
			return Row{Remark: "  " + strings.TrimSuffix(v.Text+"    ("+v.Origin+")", "    ()")}
		})
		blocks = append(blocks, append(Block{{Remark: RuleTitle(rule)}}, o.some(most, rows)...))
		rest = keep(rest, func(v verdict.Violation) bool { return v.Rule != rule })
	}
	if unlisted := o.Details.ViolationCount - len(all); errors && unlisted > 0 {
		blocks = append(blocks, Block{remark("and %d more that are not listed", unlisted)})
	}
	return blocks
}

// RuleTitle returns the name of a rule with what it objects to, or that of a query.
func RuleTitle(rule string) string { return strings.TrimSuffix(rule+": "+lint.Problem(rule), ": ") }
