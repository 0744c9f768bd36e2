package tableau

import (
	"errors"
	"slices"

	"github.com/kbctl/kbctl/internal/reason/datatype"
	"github.com/kbctl/kbctl/internal/reason/rules"
	"github.com/kbctl/kbctl/internal/reason/tableau/sat"
	"github.com/kbctl/kbctl/kb"
)

// A ground instance of a SWRL rule is a clause about individuals. Like any other, it is supplied once each atom of its
// body has been true. So every instance that a model could break is there, and most never are.

// A ruleSet has the SWRL rules of a program, and says which concepts stand for the atoms of their bodies.
type ruleSet struct {
	compiled []*rules.Rule
	// classes has the classes in bodies, by the atom that is true of all their members.
	classes map[concept][]kb.Term
	// properties are those in bodies, but for the composite ones: their values are seen by marks.
	properties, composites []kb.Term
	// readers has the rules that read each data property.
	readers map[kb.Term][]kb.Term
	// doubts says why the instances of some rules are approximated.
	doubts  map[kb.Term]error
	samples func() []kb.Term
}

var errUnnamed = errors.New("it reads a value that exists, but is not stated")

func (p *program) readRule(source kb.Term) {
	set := &p.swrl
	if set.compiled == nil {
		set.classes, set.readers, set.doubts = map[concept][]kb.Term{}, map[kb.Term][]kb.Term{}, map[kb.Term]error{}
	}
	include := func(list []kb.Term, t kb.Term) []kb.Term {
		if slices.Contains(list, t) {
			return list
		}
		return append(list, t)
	}
	source.Walk(func(t kb.Term) bool {
		if t.Is(kb.Individuals) {
			p.individual(t)
		}
		return !t.Is(kb.ClassExpressions)
	})
	for _, rule := range rules.Compile(source) {
		set.compiled = append(set.compiled, rule)
		for _, atom := range rule.Head {
			if atom.Kind == kb.ClassAtom { // so that the individuals in it count as named
				p.compile(atom.Predicate)
			}
		}
		for _, atom := range rule.Body {
			switch predicate := atom.Predicate; {
			case atom.Kind == kb.ClassAtom:
				sign := p.trigger(p.weaken(p.compile(predicate)))
				set.classes[sign] = include(set.classes[sign], predicate)
			case atom.Kind == kb.DataPropertyAtom:
				set.readers[predicate] = include(set.readers[predicate], source)
				fallthrough
			case p.simple(p.role(predicate)):
				set.properties = include(set.properties, predicate)
			default:
				set.composites = include(set.composites, predicate)
			}
		}
	}
}

func (p *program) doubtRule(source kb.Term, why error) {
	if p.doubtful = true; p.swrl.doubts[source] == nil {
		p.swrl.doubts[source] = why
	}
}

// A grounder supplies the instances of rules to the ABox.
type grounder struct {
	*abox
	matcher *rules.Matcher[sat.Lit]
	// marks are atoms that hold where a path of a composite property leads to an individual.
	marks map[concept]rules.Fact[sat.Lit]
	// above has the properties in bodies that each role implies.
	above map[role][]kb.Term
	// concluded has the literals that were supplied as clauses of their own.
	concluded map[sat.Lit]bool
	// offered has the at-least restrictions that have been offered samples in the present question.
	offered  map[assertion]bool
	instance []sat.Lit
}

func newGrounder(w *abox) *grounder {
	g := &grounder{abox: w, marks: map[concept]rules.Fact[sat.Lit]{}, above: map[role][]kb.Term{}, concluded: map[sat.Lit]bool{}, offered: map[assertion]bool{}}
	name := func(individual kb.Term) kb.Term { return w.members[w.individual(individual)].name }
	g.matcher = rules.NewMatcher(w.swrl.compiled, w.datatypes, name, g.supply, w.poll)
	return g
}

// markPaths lets individuals see that a composite property leads to r.
func (g *grounder) markPaths(r *nominalNode) {
	for _, property := range g.swrl.composites {
		if name := g.members[r.who].name; name != 0 {
			mark := g.newName(0)
			g.marks[mark] = rules.Fact[sat.Lit]{Predicate: property, Object: name}
			r.add(g.lit(g.only(g.role(property).converse(), mark)))
		}
	}
}

func (g *grounder) propertiesAbove(r role) []kb.Term {
	properties, ok := g.above[r]
	if !ok {
		properties = slices.DeleteFunc(slices.Clone(g.swrl.properties), func(property kb.Term) bool { return !g.implies(r, g.role(property)) })
		g.above[r] = properties
	}
	return properties
}

// wake tells the matcher what a variable says, now that it has been true.
func (g *grounder) wake(v sat.Var) {
	c, subject := g.meanings[v].concept, g.members[g.meanings[v].who].name
	if subject == 0 {
		return
	}
	add := func(predicate, object kb.Term) {
		if !slices.ContainsFunc(g.matcher.Grounds(predicate, subject, object), g.solver.Fixed) {
			g.spend(200)
			g.matcher.Add(rules.Fact[sat.Lit]{Predicate: predicate, Subject: subject, Object: object, Ground: v.Pos()})
		}
	}
	for _, class := range g.swrl.classes[c] {
		add(class, 0)
	}
	switch e := g.entries[c]; {
	case e.kind == isName && g.marks[c].Object != 0:
		add(g.marks[c].Predicate, g.marks[c].Object)
	case e.kind == isLink && g.members[e.who].name != 0:
		for _, property := range g.propertiesAbove(e.role) {
			add(property, g.members[e.who].name)
		}
	case e.kind == isDataSome && g.isValue(e.filler):
		for _, property := range g.propertiesAbove(e.role) {
			add(property, datatype.Canonical(g.entries[e.filler].term.Arg(0)))
		}
	}
}

// supply adds a clause for each atom in the head of an instance. One that is in doubt is left
// out or, if the program is strict, taken to apply.
func (g *grounder) supply(instance *rules.Instance[sat.Lit]) {
	if instance.Doubt != nil {
		if g.doubtRule(instance.Source, instance.Doubt); !g.strict {
			return
		}
	}
	who := func(slot int) individual { return g.individuals[instance.Binding[slot]] }
	g.instance = g.instance[:0]
	for i, atom := range instance.Body {
		if !g.solver.Fixed(instance.Grounds[i]) {
			g.instance = append(g.instance, instance.Grounds[i].Not())
		}
		for _, slot := range atom.Slots {
			if guard := g.members[who(slot)].guard; guard != top {
				g.instance = append(g.instance, g.ground(who(slot), guard.neg()))
			}
		}
		if atom.Kind == kb.ClassAtom {
			if class := g.compile(atom.Predicate); g.weaken(class) != class {
				g.instance = append(g.instance, g.ground(who(atom.Slots[0]), g.lit(class.not())))
			}
		}
	}
	var identities []sat.Lit // which come last, since they cost most
	for _, atom := range instance.Different {
		switch same := g.same(who(atom.Slots[0]), who(atom.Slots[1])); same {
		case top:
			return
		case bottom:
		default:
			identities = append(identities, g.ground(self, g.lit(same)))
		}
	}
	if len(instance.Head) == 0 {
		g.addClause(slices.Concat(g.instance, identities))
	}
	for _, atom := range instance.Head {
		conclusion := g.ground(who(atom.Slots[0]), g.lit(g.conclusion(atom, instance.Binding)))
		if !g.concluded[conclusion] && !g.solver.Fixed(conclusion) {
			g.addClause(slices.Concat(g.instance, []sat.Lit{conclusion}, identities))
		}
	}
}

// conclusion returns what an atom of a head says of its first argument.
func (g *grounder) conclusion(atom rules.Atom, binding []kb.Term) concept {
	last := binding[atom.Slots[len(atom.Slots)-1]]
	switch {
	case last == 0:
		return bottom
	case atom.Kind == kb.ClassAtom:
		return g.compile(atom.Predicate)
	case atom.Kind == kb.ObjectPropertyAtom:
		return g.edgeTo(g.role(atom.Predicate), g.individuals[last])
	case atom.Kind == kb.DataPropertyAtom:
		return g.hasValue(g.role(atom.Predicate), last)
	case atom.Kind == kb.SameIndividualAtom:
		return g.nominal(g.individuals[last])
	}
	return g.nominal(g.individuals[last]).not()
}

func (g *grounder) addClause(clause []sat.Lit) {
	if len(clause) == 1 {
		g.concluded[clause[0]] = true
	}
	g.solver.Add(clause...)
	g.pending = true
}

// mostCandidates is how many values an individual may have to choose from, for one that a rule reads.
const mostCandidates = 64

// checkValuesRead deals with the values that an individual must have and a rule would read, but that the label does
// not name. If there are few to choose from, the solver chooses. Otherwise the rule overlooks
// the value or, if the program is strict, it must be one of some samples.
func (c *checker) checkValuesRead() {
	me := c.members[c.n.who]
	if len(c.swrl.readers) == 0 || me.name == 0 || !c.holds(me.guard) {
		return
	}
	atLeasts, universals := c.ofKind(c.data, isDataSome), c.ofKind(c.data, isDataAll)
	for _, atLeast := range atLeasts {
		e := c.entries[atLeast]
		if c.isValue(e.filler) || len(c.abox.grounder.propertiesAbove(e.role)) == 0 {
			continue
		}
		given := c.givenValues(e, atLeasts)
		if int64(len(given)) >= e.n {
			continue
		}
		region := slices.Concat(c.rangesOf(atLeast, universals), complements(given))
		if few, ok := c.datatypes.Values(c.rangeTerms(region), mostCandidates); ok && !slices.ContainsFunc(c.rangeTerms(region), c.datatypes.IsOpaque) {
			if len(few) > 0 { // or else checkData finds the clash
				has := c.hasValue(e.role, few[0])
				c.learn(has.pos(), has.not().pos())
			}
			continue
		}
		for _, property := range c.abox.grounder.propertiesAbove(e.role) {
			for _, source := range c.swrl.readers[property] {
				c.doubtRule(source, errUnnamed)
			}
		}
		if c.strict {
			c.offerSamples(atLeast, given)
		}
	}
}

// givenValues returns the different values that the at-least restrictions name, and that meet another.
func (c *checker) givenValues(atLeast *entry, atLeasts []concept) (given []concept) {
	for _, other := range atLeasts {
		e := c.entries[other]
		if !c.isValue(e.filler) || !c.implies(e.role, atLeast.role) {
			continue
		}
		value := c.entries[c.hasValue(e.role, c.entries[e.filler].term.Arg(0))].filler
		if !slices.Contains(given, value) && c.size([]concept{value, atLeast.filler}, 1) > 0 {
			given = append(given, value)
		}
	}
	return given
}

// mostSamples bounds the values that are offered for one at-least restriction.
const mostSamples = 512

// offerSamples has an at-least restriction met by a sample. The individual may yet get a value in some other way, such as by being the same as
// another. So the first offer in each question can be turned down, and the second includes the values that others have.
func (c *checker) offerSamples(atLeast concept, given []concept) {
	g, role, to := c.abox.grounder, c.entries[atLeast].role, assertion{c.n.who, atLeast}
	samples, refusal := c.swrl.samples(), bottom
	if g.offered[to] {
		samples = slices.Concat(samples, g.matcher.Values(g.propertiesAbove(role)[0]))
	} else {
		g.offered[to], refusal = true, c.newName(0)
	}
	lemma, ranges := []sat.Lit{atLeast.neg()}, slices.Concat(c.rangesOf(atLeast, nil), complements(given))
	for i := 0; i < len(samples) && len(lemma) <= mostSamples; i++ {
		has := c.hasValue(role, samples[i])
		if has != bottom && !slices.Contains(lemma, has.pos()) && c.size(append(slices.Clip(ranges), c.entries[has].filler), 1) > 0 {
			lemma = append(lemma, has.pos())
		}
	}
	c.learn(append(lemma, c.lit(refusal))...)
}
