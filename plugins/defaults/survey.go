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
// It runs the rules world by world, and then has a reasoner realize one run of every world at once. Where a world has
// other runs, what that finds is checked against them.
type survey struct {
	taxonomy *taxonomy.Taxonomy
	// theory is for the runs. The open theory also allows for any name being asked about, or denied.
	theory, open *theory
	doubts
}

// A site is a world with the outcome of its runs.
type site struct {
	*world
	outcome *outcome
	// findings has an entry for each subject that the survey is of.
	findings []*finding
	// doubting is the same world under the open theory, once there is a need for it.
	doubting *world
	// partsOf files the parts of the outcome under the subjects of their firings.
	partsOf map[*subject][]*outcome
}

// A finding is what a survey learns of one subject, as most specific nodes.
type finding struct {
	*subject
	strict, typical []*taxonomy.Node
}

func (j job) survey(ctx context.Context, ofClasses bool) (v *survey, err error) {
	v = &survey{}
	if v.taxonomy, err = j.whole.Classify(ctx, append(j.Base.Axioms(kb.DeclarationBox), j.defaults...)...); err != nil {
		return nil, err
	}
	var s setting
	var denials []kb.Term
	for _, node := range v.taxonomy.Nodes {
		if denials = append(denials, not(node.Members[0])); ofClasses {
			s.given = append(s.given, node.Members[0])
		}
	}
	if v.open, err = j.theory(ctx, setting{given: append(denials, s.given...)}); err != nil {
		return nil, err
	}
	s.distant = slices.ContainsFunc(v.open.rules[:len(j.defaults)], func(r *rule) bool { return r.denial.extent >= far })
	if v.theory, err = j.theory(ctx, s); err != nil {
		return nil, err
	}
	v.findDoubts()
	return v, nil
}

// visit runs the rules in a world.
func (v *survey) visit(w *world) (*site, error) {
	o, err := w.runs(w.roots(), false)
	return &site{world: w, outcome: o}, err
}

// conclude fills in what is typical, for sites that do not clash and whose strict types are known.
func (v *survey) conclude(ctx context.Context, sites []*site) error {
	if err := v.realize(ctx, slices.DeleteFunc(slices.Clone(sites), (*site).isIdle)); err != nil {
		return err
	}
	for _, s := range sites {
		start := len(s.trail)
		s.push(s.outcome.fired...)
		for _, f := range s.findings {
			f.typical = v.confirm(s, f, f.typical)
			v.addByContradiction(s, f)
		}
		if s.undo(start); s.err != nil {
			return s.err
		}
	}
	return ctx.Err()
}

func (s *site) isIdle() bool { return len(s.outcome.fired) == 0 && len(s.outcome.parts) == 0 }

// realize finds the types that one run of each site gives its subjects.
func (v *survey) realize(ctx context.Context, sites []*site) error {
	if len(sites) == 0 {
		return nil
	}
	axioms := slices.Clone(v.theory.islands.Schema)
	if v.theory.tied {
		axioms = slices.Clone(v.theory.axioms)
	}
	var individuals []kb.Term
	var run []firing
	for _, s := range sites {
		if !v.theory.tied {
			axioms = append(axioms, s.island.Facts...)
		}
		run = s.outcome.sample(append(run[:0], s.trail...))
		for _, f := range run {
			axioms = f.assertions(axioms)
		}
		for _, f := range s.findings {
			individuals = append(individuals, f.individual)
		}
	}
	r := reason.New(axioms)
	if consistent, err := r.Consistent(ctx); err != nil {
		return err
	} else if !consistent && len(sites) > 1 { // sites that are tied together may clash with each other
		if err := v.realize(ctx, sites[:len(sites)/2]); err != nil {
			return err
		}
		return v.realize(ctx, sites[len(sites)/2:])
	}
	types, err := r.Realize(ctx, v.taxonomy, individuals)
	if err != nil {
		return err
	}
	for _, s := range sites {
		for _, f := range s.findings {
			f.typical, types = types[0], types[1:]
		}
	}
	return nil
}

// confirm returns the most specific of the nodes, and those above them, that hold in every run and not strictly.
func (v *survey) confirm(s *site, f *finding, nodes []*taxonomy.Node) (confirmed []*taxonomy.Node) {
	if len(s.outcome.parts) == 0 && !v.theory.tied {
		return slices.DeleteFunc(nodes, func(node *taxonomy.Node) bool { return slices.Contains(f.strict, node) })
	}
	for i := 0; i < len(nodes); i++ {
		switch node := nodes[i]; {
		case isAmong(node, f.strict) || slices.Contains(nodes[:i], node):
		case v.always(s, f.subject, node.Members[0]):
			confirmed = withNode(confirmed, node)
		default:
			nodes = append(nodes, node.Parents...)
		}
	}
	return confirmed
}

// isAmong reports whether a node is one of the given ones or above one.
func isAmong(node *taxonomy.Node, nodes []*taxonomy.Node) bool {
	return slices.ContainsFunc(nodes, func(n *taxonomy.Node) bool { return n == node || slices.Contains(n.Ancestors(), node) })
}

// withNode adds a node to a list of most specific ones.
func withNode(nodes []*taxonomy.Node, node *taxonomy.Node) []*taxonomy.Node {
	if isAmong(node, nodes) {
		return nodes
	}
	above := node.Ancestors()
	return append(slices.DeleteFunc(nodes, func(n *taxonomy.Node) bool { return slices.Contains(above, n) }), node)
}

// always reports whether every run puts the subject in a named class.
func (v *survey) always(s *site, subject *subject, class kb.Term) bool {
	p := v.open.view.probe(class)
	_, found := s.find(s.bearingOn(subject, p), subject, p, false)
	return !found
}

// bearingOn returns the parts of the outcome that can matter to a probe of the subject.
func (s *site) bearingOn(about *subject, p *probe) []*outcome {
	if p.extent >= far || len(s.outcome.parts) == 0 {
		return s.outcome.parts
	}
	if s.partsOf == nil {
		s.partsOf = map[*subject][]*outcome{}
		for _, part := range s.outcome.parts {
			part.walk(map[*outcome]bool{}, func(f firing) {
				if parts := s.partsOf[f.subject]; len(parts) == 0 || parts[len(parts)-1] != part {
					s.partsOf[f.subject] = append(parts, part)
				}
			})
		}
	}
	return s.partsOf[about]
}
