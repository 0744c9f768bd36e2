// Package skeptical finds the classes that subjects are in by default: in every extension, or by contraposition.
package skeptical

import (
	"context"
	"slices"

	"github.com/kbctl/kbctl/internal/reason"
	"github.com/kbctl/kbctl/internal/reason/taxonomy"
	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins/defaults/internal/dl"
	"github.com/kbctl/kbctl/plugins/defaults/internal/relevance"
	"github.com/kbctl/kbctl/plugins/defaults/internal/runs"
	"github.com/kbctl/kbctl/plugins/defaults/internal/theory"
)

// A Survey finds the named classes that many subjects are in by default, just as entails would.
//
// It runs the rules state by state, and then has a reasoner realize one run of every state at once. Where a state has
// other runs, what that finds is checked against them.
type Survey struct {
	Taxonomy *taxonomy.Taxonomy
	// Theory is for the runs. The open theory also allows for any name being asked about, or denied.
	Theory, open *theory.Theory
	ancestors    map[*taxonomy.Node][]*taxonomy.Node
	// conclusions has goals for the conclusions of the defaults that are not names.
	conclusions *relevance.View
	contraposition
}

// A Description is the extensions of an island or a class, with what is learnt of them.
type Description struct {
	*runs.Extensions
	// Findings has an entry for each subject but the successors.
	Findings []*Finding
	// assuming is the same state under the open theory, once there is a need for it.
	assuming *runs.State
}

// A Finding is what a survey learns of one subject, as most specific nodes.
type Finding struct {
	*runs.Subject
	Strict, Typical []*taxonomy.Node
	// Expressions are the conclusions, other than names, that hold by default only.
	Expressions []kb.Term
	// direct is what was typical before any name was added by contraposition, and contraposed says that one was.
	direct      []*taxonomy.Node
	contraposed bool
}

// NewSurvey prepares for questions about the individuals, or about members of the given classes.
func NewSurvey(ctx context.Context, k *theory.Knowledge, classes []kb.Term) (v *Survey, err error) {
	v = &Survey{ancestors: map[*taxonomy.Node][]*taxonomy.Node{}}
	if v.Taxonomy, err = k.Whole.Classify(ctx, slices.Concat(classes, k.Defaults)...); err != nil {
		return nil, err
	}
	s := theory.Setting{Given: classes}
	var denials []kb.Term
	for _, node := range v.Taxonomy.Nodes {
		denials = append(denials, dl.Not(node.Members[0]))
	}
	if v.open, err = k.Theory(ctx, theory.Setting{Given: append(denials, s.Given...)}); err != nil {
		return nil, err
	}
	s.Distant = slices.ContainsFunc(v.open.Rules[:len(k.Defaults)], func(r *theory.Rule) bool { return r.Denial.Extent > relevance.Near })
	if v.Theory, err = k.Theory(ctx, s); err != nil {
		return nil, err
	}
	var expressions []kb.Term
	for _, d := range k.Defaults {
		if d.Arg(3).Kind() != kb.Class {
			expressions = append(expressions, d.Arg(3))
		}
	}
	v.conclusions = k.Graph.View(v.Theory.Facts, expressions)
	initial := slices.Concat(k.Asserted, classes)
	for _, r := range v.Theory.Rules[len(k.Defaults):] {
		initial = append(initial, theory.InitialClasses(r.Source)...)
	}
	return v, v.findCandidates(ctx, initial)
}

// Visit runs the rules in a state.
func (v *Survey) Visit(w *runs.State) (*Description, error) {
	o, err := w.Runs(w.Roots(), false)
	s := &Description{Extensions: &runs.Extensions{State: w, Outcome: o}, Findings: make([]*Finding, len(w.Roots()))}
	for i, root := range w.Roots() {
		s.Findings[i] = &Finding{Subject: root}
	}
	return s, err
}

// FindStrictTypes fills in what the axioms alone say of the individuals.
func (v *Survey) FindStrictTypes(ctx context.Context, descriptions []*Description) error {
	types, err := v.Theory.Whole.Realize(ctx, v.Taxonomy, individualsOf(descriptions))
	if err == nil {
		deal(descriptions, types, func(f *Finding) *[]*taxonomy.Node { return &f.Strict })
	}
	return err
}

func individualsOf(descriptions []*Description) (individuals []kb.Term) {
	for _, s := range descriptions {
		for _, f := range s.Findings {
			individuals = append(individuals, f.Individual)
		}
	}
	return individuals
}

// deal hands out the types of [individualsOf] the descriptions.
func deal(descriptions []*Description, types [][]*taxonomy.Node, place func(*Finding) *[]*taxonomy.Node) {
	for _, s := range descriptions {
		for _, f := range s.Findings {
			*place(f), types = types[0], types[1:]
		}
	}
}

// Conclude fills in what is typical, for descriptions that do not clash and whose strict types are known.
func (v *Survey) Conclude(ctx context.Context, descriptions []*Description) error {
	if err := v.realize(ctx, slices.DeleteFunc(slices.Clone(descriptions), (*Description).IsIdle)); err != nil {
		return err
	}
	for _, s := range descriptions {
		start := len(s.Trail)
		v.findExpressions(s)
		s.Push(s.Outcome.Fired...)
		for _, f := range s.Findings {
			f.Expressions = slices.DeleteFunc(f.Expressions, func(class kb.Term) bool {
				return !s.Keeps(f.Subject, v.conclusions.Goal(class))
			})
			f.Typical = v.confirm(s, f, f.Typical)
			v.addByContradiction(s, f)
		}
		if s.Undo(start); s.Err != nil {
			return s.Err
		}
	}
	return ctx.Err()
}

// findExpressions lists the conclusions of one run that are neither names nor strictly entailed.
func (v *Survey) findExpressions(s *Description) {
	for _, g := range s.Outcome.Sample(nil) {
		if class := g.Rule.Conclusion; class != 0 && class.Kind() != kb.Class && g.Subject.Parent == nil {
			f := s.Findings[g.Subject.Index]
			if !slices.Contains(f.Expressions, class) && !s.Entails(f.Subject, v.conclusions.Goal(class)) {
				f.Expressions = append(f.Expressions, class)
			}
		}
	}
}

// realize finds the types that one run of each description gives its subjects.
func (v *Survey) realize(ctx context.Context, descriptions []*Description) error {
	if len(descriptions) == 0 {
		return nil
	}
	axioms := slices.Clone(v.Theory.Islands.Schema)
	if v.Theory.Tied {
		axioms = slices.Clone(v.Theory.Axioms)
	}
	var run []runs.Firing
	for _, s := range descriptions {
		if !v.Theory.Tied {
			axioms = append(axioms, s.Island.Facts...)
		}
		run = s.Outcome.Sample(append(run[:0], s.Trail...))
		for _, f := range run {
			axioms = f.Assertions(axioms)
		}
	}
	r := reason.New(axioms)
	if consistent, err := r.Consistent(ctx); err != nil {
		return err
	} else if !consistent && len(descriptions) > 1 { // descriptions that are tied together may clash with each other
		if err := v.realize(ctx, descriptions[:len(descriptions)/2]); err != nil {
			return err
		}
		return v.realize(ctx, descriptions[len(descriptions)/2:])
	}
	types, err := r.Realize(ctx, v.Taxonomy, individualsOf(descriptions))
	if err == nil {
		deal(descriptions, types, func(f *Finding) *[]*taxonomy.Node { return &f.Typical })
	}
	return err
}

// confirm returns the most specific of the nodes, and those above them, that hold in every run and not strictly.
func (v *Survey) confirm(s *Description, f *Finding, nodes []*taxonomy.Node) (confirmed []*taxonomy.Node) {
	if len(s.Outcome.Parts) == 0 && !v.Theory.Tied {
		return slices.DeleteFunc(nodes, func(node *taxonomy.Node) bool { return slices.Contains(f.Strict, node) })
	}
	for i := 0; i < len(nodes); i++ {
		switch node, p := nodes[i], v.open.View.Goal(nodes[i].Members[0]); {
		case slices.Contains(nodes[:i], node) || v.isAmong(node, f.Strict):
		case !v.Theory.Tied && s.Keeps(f.Subject, p), v.Theory.Tied && s.Always(f.Subject, p):
			confirmed = v.withNode(confirmed, node)
		default:
			nodes = append(nodes, node.Parents...)
		}
	}
	return confirmed
}

// isAmong reports whether a node is one of the given ones or above one.
func (v *Survey) isAmong(node *taxonomy.Node, nodes []*taxonomy.Node) bool {
	return slices.ContainsFunc(nodes, func(n *taxonomy.Node) bool { return n == node || v.isBelow(n, node) })
}

// withNode adds a node to a list of most specific ones.
func (v *Survey) withNode(nodes []*taxonomy.Node, node *taxonomy.Node) []*taxonomy.Node {
	if v.isAmong(node, nodes) {
		return nodes
	}
	return append(slices.DeleteFunc(nodes, func(n *taxonomy.Node) bool { return v.isBelow(node, n) }), node)
}

func (v *Survey) isBelow(sub, super *taxonomy.Node) bool {
	if v.ancestors[sub] == nil {
		v.ancestors[sub] = sub.Ancestors()
	}
	return slices.Contains(v.ancestors[sub], super)
}
