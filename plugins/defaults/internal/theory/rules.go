package theory

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/kbctl/kbctl/internal/syntax/source"
	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins"
)

// A RuleBase is the defaults of a knowledge base and the priorities among them.
type RuleBase struct {
	// Defaults are in order of name. A default is known by its position here.
	Defaults []kb.Term
	// preferred has the pairs that priorities order, directly or not.
	preferred map[[2]int]bool
}

// IsPreferred reports whether the stated priorities put one default before another.
func (b *RuleBase) IsPreferred(first, second int) bool { return b.preferred[[2]int{first, second}] }

// ReadRules returns the rules of a request, or the first fault in them.
func ReadRules(request *plugins.Request) (*RuleBase, error) {
	statements := request.Base.Axioms(kb.DefaultBox)
	slices.SortFunc(statements, kb.Compare)
	b := &RuleBase{preferred: map[[2]int]bool{}}
	var names []string
	var priorities []kb.Term
	for _, s := range statements {
		switch name, last := s.Arg(0).Text(), len(names)-1; {
		case s.Kind() == kb.Priority:
			priorities = append(priorities, s)
		case s.HasCut():
			return nil, fmt.Errorf("%s: a default rule cannot have a fuzzy cut", where(request, s))
		case last >= 0 && names[last] == name:
			return nil, fmt.Errorf("%s: there is another default rule named %q (%s)", where(request, s), name, where(request, b.Defaults[last]))
		default:
			b.Defaults, names = append(b.Defaults, s), append(names, name)
		}
	}
	return b, b.order(request, names, priorities)
}

func where(request *plugins.Request, statement kb.Term) string {
	return cmp.Or(request.Origin(statement), request.Show(statement))
}

// order closes the priorities under transitivity.
func (b *RuleBase) order(request *plugins.Request, names []string, priorities []kb.Term) error {
	position, below := map[kb.Term]int{}, map[kb.Term][]kb.Term{}
	for i, d := range b.Defaults {
		position[d.Arg(0)] = i
	}
	for _, p := range priorities {
		for _, name := range p.Args() {
			if _, known := position[name]; !known {
				return fmt.Errorf("%s: there is no default rule named %q%s", where(request, p), name.Text(), source.DidYouMean(name.Text(), names))
			}
		}
		below[p.Arg(0)] = append(below[p.Arg(0)], p)
	}
	for i, d := range b.Defaults {
		reachedBy := map[kb.Term]kb.Term{}
		for queue := slices.Clone(below[d.Arg(0)]); len(queue) > 0; queue = queue[1:] {
			if p, lower := queue[0], queue[0].Arg(1); lower == d.Arg(0) {
				return cycleError(request, p, reachedBy)
			} else if reachedBy[lower] == 0 {
				reachedBy[lower], b.preferred[[2]int{i, position[lower]}], queue = p, true, append(queue, below[lower]...)
			}
		}
	}
	return nil
}

// cycleError lists a cycle from its last priority and those by which each rule was reached.
func cycleError(request *plugins.Request, last kb.Term, reachedBy map[kb.Term]kb.Term) error {
	var lines []string
	for p := last; p != 0; p = reachedBy[p.Arg(0)] {
		line := "\n  " + request.Show(p)
		if origin := request.Origin(p); origin != "" {
			line += "    (" + origin + ")"
		}
		lines = append(lines, line)
	}
	slices.Reverse(lines)
	return fmt.Errorf("%s: these priorities form a cycle; take one out%s", where(request, last), strings.Join(lines, ""))
}
