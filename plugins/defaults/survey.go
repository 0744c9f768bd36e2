package defaults

import (
	"context"
	"slices"

	"github.com/kbctl/kbctl/internal/reason"
	"github.com/kbctl/kbctl/internal/reason/taxonomy"
	"github.com/kbctl/kbctl/kb"
)

// A survey finds the named classes that many subjects are in by default, just as entails would.
//
// It runs the rules state by state, and then has a reasoner realize one run of every state at once. Where a state has
// other runs, what that finds is checked against them.
type survey struct {
	taxonomy *taxonomy.Taxonomy
	// theory is for the runs. The open theory also allows for any name being asked about, or denied.
	theory, open *theory
	ancestors    map[*taxonomy.Node][]*taxonomy.Node
	// conclusions goals the conclusions of the defaults that are not names.
	conclusions *view
	contraposition
}

// A description is the extensions of an island or a class, with what is learnt of them.
type description struct {
	*extensions
	// findings has an entry for each subject but the successors.
	findings []*finding
	// assuming is the same state under the open theory, once there is a need for it.
	assuming *state
}

// A finding is what a survey learns of one subject, as most specific nodes.
type finding struct {
	*subject
	strict, typical []*taxonomy.Node
	// expressions are the conclusions, other than names, that hold by default only.
	expressions []kb.Term
}

// newSurvey prepares for questions about the individuals, or about members of the given classes.
func newSurvey(ctx context.Context, k *knowledge, classes []kb.Term) (v *survey, err error) {
	v = &survey{ancestors: map[*taxonomy.Node][]*taxonomy.Node{}}
	if v.taxonomy, err = k.whole.Classify(ctx, slices.Concat(classes, k.defaults)...); err != nil {
		return nil, err
	}
	s := setting{given: classes}
	var denials []kb.Term
	for _, node := range v.taxonomy.Nodes {
		denials = append(denials, not(node.Members[0]))
	}
	if v.open, err = k.theory(ctx, setting{given: append(denials, s.given...)}); err != nil {
		return nil, err
	}
	s.distant = slices.ContainsFunc(v.open.rules[:len(k.defaults)], func(r *rule) bool { return r.denial.extent > near })
	if v.theory, err = k.theory(ctx, s); err != nil {
		return nil, err
	}
	var expressions []kb.Term
	for _, d := range k.defaults {
		if d.Arg(3).Kind() != kb.Class {
			expressions = append(expressions, d.Arg(3))
		}
	}
	v.conclusions = k.connectionGraph.view(v.theory.facts, expressions)
	initial := slices.Concat(k.asserted, classes)
	for _, r := range v.theory.rules[len(k.defaults):] {
		initial = append(initial, initialClasses(r.source)...)
	}
	return v, v.findCandidates(ctx, initial)
}

// visit runs the rules in a state.
func (v *survey) visit(w *state) (*description, error) {
	o, err := w.runs(w.roots(), false)
	s := &description{extensions: &extensions{state: w, outcome: o}, findings: make([]*finding, len(w.roots()))}
	for i, root := range w.roots() {
		s.findings[i] = &finding{subject: root}
	}
	return s, err
}

func (v *survey) findStrictTypes(ctx context.Context, descriptions []*description) error {
	types, err := v.theory.whole.Realize(ctx, v.taxonomy, individualsOf(descriptions))
	if err == nil {
		deal(descriptions, types, func(f *finding) *[]*taxonomy.Node { return &f.strict })
	}
	return err
}

func individualsOf(descriptions []*description) (individuals []kb.Term) {
	for _, s := range descriptions {
		for _, f := range s.findings {
			individuals = append(individuals, f.individual)
		}
	}
	return individuals
}

// deal hands out the types of [individualsOf] the descriptions.
func deal(descriptions []*description, types [][]*taxonomy.Node, place func(*finding) *[]*taxonomy.Node) {
	for _, s := range descriptions {
		for _, f := range s.findings {
			*place(f), types = types[0], types[1:]
		}
	}
}

// conclude fills in what is typical, for descriptions that do not clash and whose strict types are known.
func (v *survey) conclude(ctx context.Context, descriptions []*description) error {
	if err := v.realize(ctx, slices.DeleteFunc(slices.Clone(descriptions), (*description).isIdle)); err != nil {
		return err
	}
	for _, s := range descriptions {
		start := len(s.trail)
		v.findExpressions(s)
		s.push(s.outcome.fired...)
		for _, f := range s.findings {
			f.expressions = slices.DeleteFunc(f.expressions, func(class kb.Term) bool {
				return !s.keeps(f.subject, v.conclusions.goal(class))
			})
			f.typical = v.confirm(s, f, f.typical)
			v.addByContradiction(s, f)
		}
		if s.undo(start); s.err != nil {
			return s.err
		}
	}
	return ctx.Err()
}

// findExpressions lists the conclusions of one run that are neither names nor strictly entailed.
func (v *survey) findExpressions(s *description) {
	for _, g := range s.outcome.sample(nil) {
		if class := g.rule.conclusion; class != 0 && class.Kind() != kb.Class && g.subject.parent == nil {
			f := s.findings[g.subject.index]
			if !slices.Contains(f.expressions, class) && !s.entails(f.subject, v.conclusions.goal(class)) {
				f.expressions = append(f.expressions, class)
			}
		}
	}
}

// realize finds the types that one run of each description gives its subjects.
func (v *survey) realize(ctx context.Context, descriptions []*description) error {
	if len(descriptions) == 0 {
		return nil
	}
	axioms := slices.Clone(v.theory.islands.Schema)
	if v.theory.tied {
		axioms = slices.Clone(v.theory.axioms)
	}
	var run []firing
	for _, s := range descriptions {
		if !v.theory.tied {
			axioms = append(axioms, s.island.Facts...)
		}
		run = s.outcome.sample(append(run[:0], s.trail...))
		for _, f := range run {
			axioms = f.assertions(axioms)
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
	types, err := r.Realize(ctx, v.taxonomy, individualsOf(descriptions))
	if err == nil {
		deal(descriptions, types, func(f *finding) *[]*taxonomy.Node { return &f.typical })
	}
	return err
}

// confirm returns the most specific of the nodes, and those above them, that hold in every run and not strictly.
func (v *survey) confirm(s *description, f *finding, nodes []*taxonomy.Node) (confirmed []*taxonomy.Node) {
	if len(s.outcome.parts) == 0 && !v.theory.tied {
		return slices.DeleteFunc(nodes, func(node *taxonomy.Node) bool { return slices.Contains(f.strict, node) })
	}
	for i := 0; i < len(nodes); i++ {
		switch node, p := nodes[i], v.open.view.goal(nodes[i].Members[0]); {
		case slices.Contains(nodes[:i], node) || v.isAmong(node, f.strict):
		case !v.theory.tied && s.keeps(f.subject, p), v.theory.tied && s.always(f.subject, p):
			confirmed = v.withNode(confirmed, node)
		default:
			nodes = append(nodes, node.Parents...)
		}
	}
	return confirmed
}

// isAmong reports whether a node is one of the given ones or above one.
func (v *survey) isAmong(node *taxonomy.Node, nodes []*taxonomy.Node) bool {
	return slices.ContainsFunc(nodes, func(n *taxonomy.Node) bool { return n == node || v.isBelow(n, node) })
}

// withNode adds a node to a list of most specific ones.
func (v *survey) withNode(nodes []*taxonomy.Node, node *taxonomy.Node) []*taxonomy.Node {
	if v.isAmong(node, nodes) {
		return nodes
	}
	return append(slices.DeleteFunc(nodes, func(n *taxonomy.Node) bool { return v.isBelow(node, n) }), node)
}

func (v *survey) isBelow(sub, super *taxonomy.Node) bool {
	if v.ancestors[sub] == nil {
		v.ancestors[sub] = sub.Ancestors()
	}
	return slices.Contains(v.ancestors[sub], super)
}
