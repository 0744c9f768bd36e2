package defaults

import (
	"fmt"
	"slices"
	"strings"

	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins"
	"github.com/kbctl/kbctl/plugins/defaults/internal/runs"
	"github.com/kbctl/kbctl/plugins/defaults/internal/skeptical"
	"github.com/kbctl/kbctl/plugins/internal/answer"
)

// A catalogue is the result of classify or realize.
type catalogue struct {
	entries   []entry
	conflicts []conflict
}

// An entry is a class or an individual, and what holds of it by default only: the most specific names,
// and the other conclusions of rules.
type entry struct {
	name    kb.Term
	classes []kb.Term
}

// A conflict is classes or individuals for which every run clashes, with the rules that collide in one.
type conflict struct {
	names     []kb.Term
	colliding []runs.Firing
}

func (c *catalogue) add(name kb.Term, f *skeptical.Finding) {
	e := entry{name, slices.Clip(f.Expressions)}
	for _, node := range f.Typical {
		e.classes = append(e.classes, node.Members...)
	}
	if len(e.classes) > 0 && name.Kind().IsEntity() {
		c.entries = append(c.entries, e)
	}
}

func (c *catalogue) addConflict(names []kb.Term, s *runs.Extensions) error {
	c.conflicts = append(c.conflicts, conflict{names, s.Collision(s.Outcome.Fired)})
	return s.Err
}

func (c *catalogue) result(request *plugins.Request, keyword, field string, statement func(name, class kb.Term) kb.Term) *plugins.Result {
	c.conflicts = slices.DeleteFunc(c.conflicts, func(x conflict) bool { return len(x.names) == 0 })
	slices.SortFunc(c.conflicts, func(a, b conflict) int {
		return kb.Compare(slices.MinFunc(a.names, kb.Compare), slices.MinFunc(b.names, kb.Compare))
	})
	result := &plugins.Result{
		Answer: plugins.Done,
		Report: func() string { return c.text(request, keyword) },
		Fields: func() map[string]any { return c.fields(request, field) },
	}
	for _, e := range c.entries {
		for _, class := range e.classes {
			result.Inferred = append(result.Inferred, kb.Annotate(statement(e.name, class), defeasible))
		}
	}
	return result
}

func (c *catalogue) text(request *plugins.Request, keyword string) string {
	shown := map[kb.Term]string{}
	lines := make([]string, len(c.entries))
	for i, e := range c.entries {
		classes := sorted(e.classes, func(class kb.Term) string {
			if shown[class] == "" {
				shown[class] = request.Show(class)
			}
			return shown[class]
		})
		lines[i] = request.Show(e.name) + " " + keyword + " " + strings.Join(classes, ", ") + "\n"
	}
	slices.Sort(lines)
	if len(c.entries) == 0 && len(c.conflicts) == 0 {
		return "the defaults add nothing to what the axioms entail"
	}
	for _, x := range c.conflicts {
		lines = append(lines, fmt.Sprintf("\nin conflict: %s\n", answer.Some(request, x.names)))
		for _, s := range (&printer{Request: request}).firings(x.colliding) {
			lines = append(lines, "  "+s.statement()+"\n")
		}
	}
	return strings.Join(lines, "")
}

func (c *catalogue) fields(request *plugins.Request, field string) map[string]any {
	byIRI := map[string][]string{}
	for _, e := range c.entries {
		byIRI[e.name.Text()] = sorted(e.classes, func(class kb.Term) string {
			if class.Kind() == kb.Class {
				return class.Text()
			}
			return class.String()
		})
	}
	return map[string]any{field: byIRI, "conflicts": c.conflictFields(request)}
}

func (c *catalogue) conflictFields(request *plugins.Request) []map[string]any {
	conflicts := []map[string]any{}
	for _, x := range c.conflicts {
		conflicts = append(conflicts, map[string]any{
			"names": sorted(x.names, kb.Term.Text), "colliding": (&printer{Request: request}).firings(x.colliding),
		})
	}
	return conflicts
}

func sorted(terms []kb.Term, text func(kb.Term) string) []string {
	texts := make([]string, len(terms))
	for i, t := range terms {
		texts[i] = text(t)
	}
	slices.Sort(texts)
	return texts
}
