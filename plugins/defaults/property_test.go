package defaults

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/kbctl/kbctl/internal/kbtest"
	"github.com/kbctl/kbctl/internal/reason"
	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins"
	"github.com/kbctl/kbctl/plugins/defaults/internal/runs"
	"github.com/kbctl/kbctl/plugins/internal/plugintest"
)

var more = flag.Int("more", 1, "run the property tests on this many times as many seeds")

// A writer makes random knowledge bases.
type writer struct {
	*rand.Rand
	names []string
	strings.Builder
}

func newWriter(random *rand.Rand, names string) *writer {
	w := &writer{Rand: random, names: strings.Fields(names)}
	w.line("Prefix: : <%s>", kbtest.Namespace)
	for _, name := range w.names {
		w.line("Class: %s", name)
	}
	return w
}

func (w *writer) line(format string, args ...any) { fmt.Fprintf(w, format+"\n", args...) }

func (w *writer) pick(choices ...string) string { return plugintest.Pick(w.Rand, choices...) }

func (w *writer) name() string { return w.pick(w.names...) }

func (w *writer) literal() string { return w.pick("", "", "not ") + w.name() }

func (w *writer) class() string {
	if w.IntN(4) == 0 {
		return fmt.Sprintf("(%s %s %s)", w.literal(), w.pick("and", "or"), w.literal())
	}
	return w.literal()
}

// rules writes normal rules and others. Their prerequisites are mostly among the likely, so that many are ready at once.
func (w *writer) rules(count int, class func() string, likely ...string) {
	for i := range count {
		conclusion := class()
		unless := w.pick("", " unless "+class(), " unless "+class()+", "+class(), " unless not ("+conclusion+")", " unless not ("+conclusion+")")
		w.line("Default d%d: %s%s then %s", i, w.pick(append(likely, class(), class())...), unless, conclusion)
	}
	w.priorities(count, w.IntN(2)*w.IntN(count+1))
}

// priorities writes so many pairs of one random order of the rules.
func (w *writer) priorities(rules, count int) {
	order := w.Perm(rules)
	for range count {
		if i, j := w.IntN(rules), w.IntN(rules); i != j {
			w.line("Priority: d%d > d%d", order[min(i, j)], order[max(i, j)])
		}
	}
}

func individual(name string) kb.Term { return kb.Leaf(kb.NamedIndividual, kbtest.Namespace+name) }

func classOf(t *testing.T, text string) kb.Term {
	return plugintest.Request(t, fmt.Sprintf("Prefix: : <%s>\nz Type %s", kbtest.Namespace, text)).Base.Axioms(kb.ABox)[0].Arg(0)
}

func expect(t *testing.T, text, want, task string, question ...string) {
	t.Helper()
	result := plugintest.Ask(t, New(), text, task, question...)
	if result.Answer != want || len(result.Warnings) > 0 {
		t.Errorf("%s %q: got %s %s %s, want %s, on\n%s", task, question, result.Answer, result.Reason, result.Warnings, want, text)
	}
}

// expectSurvey checks that a survey lists, for a class or individual, the most specific names that hold by default.
func expectSurvey(t *testing.T, w *writer, result *plugins.Result, about kb.Term, answer func(class kb.Term) string) {
	t.Helper()
	var want, got []kb.Term
	conflict := false
	for _, name := range w.names {
		verdict := answer(kbtest.Class(name))
		if conflict = conflict || verdict == isConflict; verdict == isDefault {
			want = append(want, kbtest.Class(name))
		}
	}
	r := reason.New(plugintest.Request(t, w.String()).Base.Axioms(kb.LogicalBoxes))
	within := func(a, b kb.Term) bool {
		entailed, _ := r.Entails(t.Context(), kb.New(kb.SubClassOf, a, b))
		return entailed
	}
	want = slices.DeleteFunc(slices.Clone(want), func(b kb.Term) bool {
		return slices.ContainsFunc(want, func(a kb.Term) bool { return within(a, b) && !within(b, a) })
	})
	for _, statement := range result.Inferred {
		switch subject, class, _ := claimOf(statement.Bare()); {
		case subject != about:
		case class.Kind() == kb.Class:
			got = append(got, class)
		case answer(class) != isDefault:
			t.Errorf("%v is listed as %v, on\n%s", about, class, w)
		}
	}
	slices.Sort(want)
	slices.Sort(got)
	if result.Answer != plugins.Done || !slices.Equal(got, want) || conflict && !strings.Contains(fmt.Sprint(result.Fields()["conflicts"]), about.Text()) {
		t.Errorf("%v: got %s %s\n%s\nwant %s, on\n%s", about, result.Answer, result.Reason, result.Report(), kbtest.Show(want...), w)
	}
}

func TestAgreesWithTruthTables(t *testing.T) {
	plugintest.Seeds(t, *more*400, func(random *rand.Rand) {
		w := newWriter(random, "A B C D E F G")
		for range w.IntN(4) {
			w.line("%s SubClassOf %s", w.class(), w.class())
		}
		premise, claim := w.name()+" and "+w.literal(), w.class()
		w.rules(2+w.IntN(6), w.class, append(strings.Split(premise, " and "), premise, "Thing")...)
		w.line("x Type %s", premise)
		x, text := individual("x"), w.String()
		n, given := byTruthTable(plugintest.Request(t, text).Base, x), is(x, classOf(t, premise))
		if n.refutes([]kb.Term{given}) {
			return
		}
		want := n.answer(x, classOf(t, claim), given)
		expect(t, text, want, "entails", premise+" SubClassOf "+claim)
		expect(t, text, want, "entails", "x Type "+claim)
		expect(t, text, map[bool]string{true: isSatisfiable, false: isDefaultUnsatisfiable}[len(n.ends(given)) > 0], "satisfiable", premise)
		expect(t, text, map[bool]string{true: plugins.Yes, false: plugins.No}[len(n.ends(given)) > 0], "consistent")
		expectSurvey(t, w, plugintest.Ask(t, New(), text, "realize"), x, func(class kb.Term) string { return n.answer(x, class, given) })
		sub := kbtest.Class(w.name())
		expectSurvey(t, w, plugintest.Ask(t, New(), text, "classify"), sub, func(class kb.Term) string { return n.answer(x, class, is(x, sub)) })
	})
}

// Successors are left out where the rules are known to give way to each other.
func TestOppositeRulesAtASuccessor(t *testing.T) {
	plugintest.Seeds(t, *more*400, func(random *rand.Rand) {
		w := newWriter(random, "P Q R G A B")
		w.line("Class: Keeper\nObjectProperty: r\nP SubClassOf Q")
		for range w.IntN(3) {
			w.line("%s", w.pick("R SubClassOf Q", "P SubClassOf not R", "A SubClassOf P", "A and G SubClassOf P", "B SubClassOf R", "A SubClassOf B", "R SubClassOf not A"))
		}
		for i := range 2 + w.IntN(2) {
			w.line("Default d%d: %s%s then %s", i, w.pick("P", "Q", "Q", "R"),
				w.pick("", " unless P", " unless P", " unless R", " unless A", " unless not A"), w.pick("A", "not A", "A", "not A", "B", "not B"))
		}
		w.priorities(2, w.IntN(3))
		filler, passed, x := w.pick("P", "Q", "(P and R)", "(Q and R)"), w.pick("G", "G", "R"), individual("x")
		n := byTruthTable(plugintest.Request(t, w.String()+"x Type G").Base, x)
		given := is(x, classOf(t, filler+" and "+passed))
		if n.refutes([]kb.Term{given}) {
			return
		}
		want := map[bool]string{true: isSatisfiable, false: isDefaultUnsatisfiable}[len(n.ends(given)) > 0]
		expect(t, w.String()+"Keeper SubClassOf r some "+filler, want, "satisfiable", "Keeper and r only "+passed)
		sub := kbtest.Class(w.pick("P", "Q", "R"))
		expectSurvey(t, w, plugintest.Ask(t, New(), w.String(), "classify"), sub, func(class kb.Term) string { return n.answer(x, class, is(x, sub)) })
	})
}

// A large ontology is classified in batches, each with its own module.
func TestClassifyInBatches(t *testing.T) {
	plugintest.Seeds(t, *more*3, func(random *rand.Rand) {
		w := newWriter(random, "A B C D")
		w.line("ObjectProperty: r\nA DisjointWith B\nC EquivalentTo r some A")
		for i := range 3 * batchSize {
			w.line("K%d SubClassOf %s", i+1, w.pick("", "", "", "r some ")+fmt.Sprint("K", w.IntN(i+1)))
		}
		w.line("Default a: K0 unless K2, K5 then A\nDefault b: K2 then B\nDefault c: K1 unless K6 then D")
		result := plugintest.Ask(t, New(), w.String(), "classify")
		for range 12 {
			sub := fmt.Sprint("K", w.IntN(3*batchSize))
			for _, name := range w.names {
				listed := slices.ContainsFunc(result.Inferred, func(s kb.Term) bool {
					about, class, _ := claimOf(s.Bare())
					return about == kbtest.Class(sub) && class == kbtest.Class(name)
				})
				if got := plugintest.Ask(t, New(), w.String(), "entails", sub+" SubClassOf "+name).Answer; listed != (got == isDefault) {
					t.Errorf("%s SubClassOf %s is %s, and listed is %v, on\n%s", sub, name, got, listed, w)
				}
			}
		}
	})
}

// Groups of rules that share no name still hold each other back by their prerequisites.
func TestPrioritiesAcrossGroups(t *testing.T) {
	plugintest.Seeds(t, *more*300, func(random *rand.Rand) {
		w := newWriter(random, "P Q R S A B C")
		w.line("P SubClassOf Q\nR SubClassOf S\nx Type P and R")
		for i, name := range []string{"A", "A", "B", "B", "C", "C", w.pick("A", "B", "C")} {
			yes, no := name, "not "+name
			if i%2 == 1 {
				yes, no = no, yes
			}
			w.line("Default d%d: %s%s then %s", i, w.pick("P", "Q", "R", "S"), w.pick(" unless "+no, " unless "+no, " unless "+no, ""), yes)
		}
		w.priorities(7, w.IntN(5))
		literal := func(name string) string { return w.pick("", "not ") + name }
		x, claim := individual("x"), literal("A")+" or "+literal("B")+w.pick("", " or "+literal("C"))
		n := byTruthTable(plugintest.Request(t, w.String()).Base, x)
		expect(t, w.String(), n.answer(x, classOf(t, claim), is(x, classOf(t, "P and R"))), "entails", "x Type "+claim)
	})
}

// Priorities against specificity make chains that are not transitive, and circles in which every rule waits.
func TestPrioritiesAgainstSpecificity(t *testing.T) {
	plugintest.Seeds(t, *more*300, func(random *rand.Rand) {
		w := newWriter(random, "A B C D")
		w.line("P SubClassOf Q\nQ SubClassOf R\nS SubClassOf T\nx Type P and S")
		count := 4 + w.IntN(4)
		for i := range count {
			conclusion := w.pick("", "not ") + w.name()
			opposite := " unless not (" + conclusion + ")"
			w.line("Default d%d: %s%s then %s", i, w.pick("P", "Q", "R", "S", "T", "P", "T", w.name()),
				w.pick(opposite, opposite, opposite, " unless "+w.literal(), ""), conclusion)
		}
		w.priorities(count, 2+w.IntN(4))
		x, claim := individual("x"), w.class()
		n, given := byTruthTable(plugintest.Request(t, w.String()).Base, x), is(x, classOf(t, "P and S"))
		expect(t, w.String(), n.answer(x, classOf(t, claim), given), "entails", "x Type "+claim)
		expectSurvey(t, w, plugintest.Ask(t, New(), w.String(), "realize"), x, func(class kb.Term) string { return n.answer(x, class, given) })
	})
}

// No assertion links the individuals, but nominals may.
func TestAgreesWithEveryRunThroughNominals(t *testing.T) {
	plugintest.Seeds(t, *more*100, func(random *rand.Rand) {
		w := newWriter(random, "A B C D")
		w.line("ObjectProperty: r\nIndividual: a, b, c\n%s", w.pick("UniqueNames", "a DifferentFrom b", ""))
		w.line("%s %s %s", w.name(), w.pick("SubClassOf", "SubClassOf", "EquivalentTo"), w.pick("{c}", "r value c", "r value c and r only "+w.literal()))
		w.line("%s", w.pick("InverseFunctional: r", "c Type inverse r max 1", w.name()+" SubClassOf inverse r only "+w.literal(), ""))
		likely := w.name()
		w.line("a Type %s\nb Type %[1]s\n%s Type %s", likely, w.pick("a", "b", "c"), w.literal())
		w.rules(2, w.literal, likely, likely)
		n := byReasoner(t, plugintest.Request(t, w.String()).Base, []kb.Term{individual("a"), individual("b"), individual("c")})
		if n.refutes(nil) {
			return
		}
		expect(t, w.String(), map[bool]string{true: plugins.Yes, false: plugins.No}[len(n.ends()) > 0], "consistent")
		var concluded []kb.Term
		for _, statement := range plugintest.Ask(t, New(), w.String(), "realize").Inferred {
			concluded = append(concluded, statement.Bare())
		}
		if n.refutes(concluded) {
			t.Errorf("%s is inconsistent with\n%s", kbtest.Show(concluded...), w)
		}
	})
}

func TestAgreesWithEveryRunAcrossIndividuals(t *testing.T) {
	plugintest.Seeds(t, *more*150, func(random *rand.Rand) {
		w := newWriter(random, "A B C D E")
		w.line("ObjectProperty: r\nObjectProperty: s\nDataProperty: p")
		someone := func() string { return w.pick("a", "b", "c") }
		property := func() string { return w.pick("r", "s", "inverse r") }
		// None of these can make a subject need a successor that it does not have.
		class := func() string {
			return w.pick(w.class(), w.class(), w.class(), w.class(), "p value "+w.pick("1", "2"), "r value "+someone())
		}
		for range 1 + w.IntN(4) {
			w.line("%s", w.pick(
				w.class()+" SubClassOf "+w.class(), w.literal()+" SubClassOf "+property()+" only "+w.literal(),
				w.literal()+" SubClassOf "+property()+" only "+w.literal(), w.pick("r", "s")+w.pick(" Domain ", " Range ")+w.literal(),
				w.pick("Functional: s", "Functional: p", "Transitive: r", "s SubPropertyOf r", "Symmetric: r", "UniqueNames", "a DifferentFrom c", "b not r a"),
				w.name()+" SubClassOf "+w.pick("{a, b}", "s max 1", "s max 1 "+w.name(), "p value 1", "p max 1", "not (s Self)"),
				w.pick("r o s SubPropertyOf r", "Irreflexive: s", "Asymmetric: s", "InverseFunctional: s", "p Domain "+w.name(), "a SameAs c", "a p 1",
					"HasKey("+w.name()+" () (p))", "{"+someone()+"} SubClassOf "+w.class(), "p some xsd:integer[> 1] SubClassOf "+w.literal()),
			))
		}
		w.line("%s\n%s", w.pick("a r b", "a s b", "b r a"), w.pick("b r c", "a s c", "c s b"))
		likely := w.name()
		for range 3 {
			w.line("%s Type %s", someone(), w.pick(likely, likely, w.class()))
		}
		w.rules(2+w.IntN(2), class, likely, likely)
		subjects, text := []kb.Term{individual("a"), individual("b"), individual("c")}, w.String()
		n := byReasoner(t, plugintest.Request(t, text).Base, subjects)
		if n.refutes(nil) {
			return
		}
		name, claim := someone(), class()
		expect(t, text, n.answer(individual(name), classOf(t, claim)), "entails", name+" Type "+claim)
		expectSurvey(t, w, plugintest.Ask(t, New(), text, "realize"), individual(name),
			func(class kb.Term) string { return n.answer(individual(name), class) })
	})
}

func TestAgreesWithEveryRunUnderSWRLRules(t *testing.T) {
	plugintest.Seeds(t, *more*100, func(random *rand.Rand) {
		w := newWriter(random, "A B C D")
		w.line("ObjectProperty: r\nObjectProperty: s\nDataProperty: p")
		someone := func() string { return w.pick("a", "b", "c") }
		atom := func(variable string) string {
			return w.pick(w.name(), w.name(), "(not "+w.name()+")") + "(" + variable + ")"
		}
		for range 1 + w.IntN(2) {
			w.line("Rule: %s%s -> %s", atom("?x"), w.pick("", ", r(?x, ?y)", ", s(?y, ?x)", ", "+atom("?y"), ", p(?x, ?v), p(?y, ?v)", ", DifferentFrom(?x, ?y)"),
				w.pick(atom("?x"), atom("?y"), atom("?y"), atom("c"), "s(?x, ?y)", "SameAs(?x, ?y)", "p(?x, 1)"))
		}
		for range 3 {
			w.line("%s", w.pick(w.literal()+" SubClassOf "+w.literal(), w.name()+" SubClassOf s only "+w.literal(), "s Domain "+w.name(),
				"UniqueNames", "a r b", "a r b", "c s b", someone()+" p 1", "Functional: s"))
		}
		likely := w.name()
		w.line("a Type %s\nb Type %s\nc Type %s", likely, w.pick(likely, "Thing", w.literal()), w.pick(likely, "Thing", w.literal()))
		w.rules(2+w.IntN(2), w.literal, likely, likely)
		n := byReasoner(t, plugintest.Request(t, w.String()).Base, []kb.Term{individual("a"), individual("b"), individual("c")})
		if n.refutes(nil) {
			return
		}
		expect(t, w.String(), map[bool]string{true: plugins.Yes, false: plugins.No}[len(n.ends()) > 0], "consistent")
		if name, claim := someone(), w.literal(); len(n.ends()) > 0 { // or else the answer is about one island
			expect(t, w.String(), n.answer(individual(name), classOf(t, claim)), "entails", name+" Type "+claim)
			expectSurvey(t, w, plugintest.Ask(t, New(), w.String(), "realize"), individual(name),
				func(class kb.Term) string { return n.answer(individual(name), class) })
		}
	})
}

// Rules at the two ends of a path compete only if the axioms carry a conclusion that far.
func TestAgreesWithEveryRunAlongAPath(t *testing.T) {
	plugintest.Seeds(t, *more*100, func(random *rand.Rand) {
		w := newWriter(random, "A B C D")
		names := strings.Fields("a b c d e")
		var subjects []kb.Term
		for i, name := range names {
			w.line("Individual: %s\n%[1]s Type %s", name, w.pick("P", "Q", "Thing"))
			if subjects = append(subjects, individual(name)); i > 0 {
				w.line("%s %s %s", names[i-1], w.pick("r", "r", "r", "s"), name)
			}
		}
		w.line("Class: P\nClass: Q\nObjectProperty: r\nObjectProperty: s\n%s", w.pick("", "", "Transitive: r", "s SubPropertyOf r"))
		for range 2 + w.IntN(2) {
			w.line("%s SubClassOf %s only %s", w.name(), w.pick("r", "r", "inverse r", "s"), w.pick(w.name(), w.literal()))
		}
		for i, prerequisite := range []string{"P", "Q", w.name()} {
			w.line("Default d%d: %s unless %s then %s", i, prerequisite, w.pick(w.name(), w.literal()), w.name())
		}
		n, name, claim := byReasoner(t, plugintest.Request(t, w.String()).Base, subjects), w.pick(names...), w.class()
		expect(t, w.String(), n.answer(individual(name), classOf(t, claim)), "entails", name+" Type "+claim)
		w.names = append(w.names, "P", "Q")
		expectSurvey(t, w, plugintest.Ask(t, New(), w.String(), "realize"), individual(name),
			func(class kb.Term) string { return n.answer(individual(name), class) })
	})
}

func TestOrderAndNamesChangeNoAnswer(t *testing.T) {
	plugintest.Seeds(t, *more*150, func(random *rand.Rand) {
		w := newWriter(random, "A B C D")
		w.line("ObjectProperty: r\nObjectProperty: s")
		class := func() string {
			return w.pick(w.class(), w.class(), w.class(), w.pick("r", "s")+w.pick(" some ", " some ", " only ")+w.literal())
		}
		for range 1 + w.IntN(3) {
			w.line("%s SubClassOf %s", w.pick(w.name(), w.name(), class()), class())
		}
		premise, claim := w.name(), class()
		w.rules(2+w.IntN(2), class, premise)
		w.line("a Type %s\na r b\nb Type %s", premise, w.name())
		text := strings.SplitN(w.String(), "\n", 2)[1]
		if _, err := plugintest.Run(t, New(), text, "satisfiable", "Thing"); err != nil {
			return
		}
		disguised, rename := plugintest.Disguise(random, text, strings.Fields("A B C D r s a b d0 d1 d2 d3"))
		for _, q := range [][2]string{{"entails", premise + " SubClassOf " + claim}, {"entails", "a Type " + claim}, {"satisfiable", premise + " and " + claim}} {
			expect(t, disguised, plugintest.Ask(t, New(), text, q[0], q[1]).Answer, q[0], rename(q[1]))
		}
		expectSurvey(t, w, plugintest.Ask(t, New(), w.String(), "realize"), individual("a"), func(class kb.Term) string {
			return plugintest.Ask(t, New(), text, "entails", "a Type "+plugintest.Request(t, w.String()).Host.Show(class)).Answer
		})
	})
}

// The test for independent subjects is to be tried on small cases too.
func TestMain(m *testing.M) {
	runs.FewestApart = 2
	m.Run()
}
