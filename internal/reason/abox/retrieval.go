package abox

import (
	"context"
	"errors"
	"slices"

	"github.com/kbctl/kbctl/internal/reason"
	"github.com/kbctl/kbctl/kb"
)

// A Retrieval is a way to narrow down what a parameter of an assertion can be, for that to be entailed. Earlier ones are cheaper.
type Retrieval uint8

// The ways.
const (
	byNeighbours Retrieval = iota
	byName
	byInstances
	// NoRetrieval says that the parameter might be anything.
	NoRetrieval
)

// RetrievalOf returns how the candidates for a parameter would be found.
func (x *index) RetrievalOf(pattern, parameter kb.Term) Retrieval {
	pattern = Simplify(pattern)
	args, d := pattern.Args(), x.DependenceOf(pattern)
	if !slices.Contains(args, parameter) {
		return NoRetrieval
	}
	switch anchored := anchorOf(pattern) != 0; {
	case anchored && (d.underived || pattern.Kind() == kb.ObjectPropertyAssertion && !d.global):
		return byNeighbours
	case d.underived:
		return byName
	case pattern.Kind() == kb.ClassAssertion && !hasParameter(args[0]):
		return byInstances
	}
	return NoRetrieval
}

// anchorOf returns the individual that a pattern for a link or a value has already, or zero.
func anchorOf(pattern kb.Term) kb.Term {
	if i := slices.IndexFunc(pattern.Args(), func(arg kb.Term) bool { return arg.Kind() == kb.NamedIndividual }); i >= 0 {
		return pattern.Arg(i)
	}
	return 0
}

func hasParameter(t kb.Term) bool {
	return t.Kind() == kb.Parameter || t.Kind() > kb.Literal && slices.ContainsFunc(t.Args(), hasParameter)
}

// Candidates returns, in no order and perhaps with repeats, at least the individuals or stated values for which the
// assertion may be entailed. There must be a [Retrieval] for it. Everyone returns all the named individuals.
func (v *Version) Candidates(ctx context.Context, pattern, parameter kb.Term, everyone func() []kb.Term) (found []kb.Term, err error) {
	pattern = Simplify(pattern)
	d, anchor, position := v.DependenceOf(pattern), anchorOf(pattern), slices.Index(pattern.Args(), parameter)
	switch way := v.RetrievalOf(pattern, parameter); {
	case way == byInstances:
		return v.instances(ctx, d, pattern.Arg(0), everyone())
	case way == byName:
		for _, fact := range v.named(pattern.Arg(0)) {
			found = append(found, fact.Arg(position))
		}
	case d.underived:
		for fact := range v.about(anchor) {
			if nameOf(fact) == pattern.Arg(0) && fact.Arg(3-position) == anchor {
				found = append(found, fact.Arg(position))
			}
		}
	default:
		property := pattern.Arg(0)
		if position == 1 {
			property = kb.New(kb.ObjectInverseOf, property)
		}
		found = v.reachable(d, anchor, property)
	}
	return slices.DeleteFunc(found, isAnonymous), nil
}

// reachable returns an individual and those that a property expression may lead to from it, along the links of its family.
func (v *Version) reachable(d *Dependence, start, expression kb.Term) []kb.Term {
	root, inverted := d.find(expression)
	var seen kb.Set
	seen.Add(start)
	found := []kb.Term{start}
	for i := 0; i < len(found) && (i == 0 || root.isComposite()); i++ {
		for fact := range v.about(found[i]) {
			if fact.Kind() != kb.ObjectPropertyAssertion {
				continue
			}
			family, against := d.find(fact.Arg(0))
			from, to := fact.Arg(1), fact.Arg(2)
			if against != inverted {
				from, to = to, from
			}
			if root.has(symmetric) && from != found[i] {
				from, to = to, from
			}
			if family == root && from == found[i] && seen.Add(to) {
				found = append(found, to)
			}
		}
	}
	return found
}

// instances leaves a few individuals to be asked about one by one, since their modules may have been met before.
func (v *Version) instances(ctx context.Context, d *Dependence, class kb.Term, individuals []kb.Term) ([]kb.Term, error) {
	const few = 32
	if len(individuals) <= few {
		return slices.Clone(individuals), nil
	}
	found, err := v.whole(d).Instances(ctx, class, individuals)
	if errors.Is(err, reason.ErrInconsistent) {
		return slices.Clone(individuals), nil
	}
	for _, individual := range found {
		v.learn(kb.New(kb.ClassAssertion, class, individual), true)
	}
	return found, err
}

// Values returns the literals that facts give as values, perhaps with repeats.
func (v *Version) Values() (values []kb.Term) {
	for _, name := range v.signature {
		if name.Kind() != kb.DataProperty {
			continue
		}
		for _, fact := range v.named(name) {
			values = append(values, fact.Arg(2))
		}
	}
	return values
}
