package defaults

import (
	"context"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/kbctl/kbctl/internal/kbtest"
	"github.com/kbctl/kbctl/internal/reason"
	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins"
	"github.com/kbctl/kbctl/plugins/defaults/internal/horn"
	"github.com/kbctl/kbctl/plugins/defaults/internal/theory"
	"github.com/kbctl/kbctl/plugins/internal/plugintest"
)

// expectFinding checks what saturation finds of a class, even a partial finding.
func expectFinding(t *testing.T, w *writer, class string, answer func(name string) string) {
	t.Helper()
	request := plugintest.Request(t, w.String())
	rules, err := theory.ReadRules(&request)
	if err != nil {
		t.Fatal(err)
	}
	tautologies := horn.Tautologies(rules.Defaults)
	r := reason.New(append(request.Base.Axioms(kb.LogicalBoxes), tautologies...))
	if satisfiable, _ := r.Satisfiable(t.Context(), kbtest.Class(class)); !satisfiable || tautologies == nil {
		return
	}
	classifier := horn.New(t.Context(), rules, r)
	for _, other := range w.names[:w.IntN(len(w.names))] { // what is kept from other classes must do no harm
		_, _ = classifier.Classify(kbtest.Class(other))
	}
	f, err := classifier.Classify(kbtest.Class(class))
	if f == nil || err != nil {
		return
	}
	for _, name := range w.names {
		want, listed := answer(name), slices.Contains(f.Names, kbtest.Class(name))
		if want == plugins.Unknown {
			break
		} else if want != isStrict && (want == isConflict) != (f.Clash != nil) || listed && want != isDefault || !listed && want == isDefault && !f.Partial {
			t.Errorf("%s SubClassOf %s is %s, but the finding is %s %+v, on\n%s", class, name, want, kbtest.Show(f.Names...), f, w)
			break
		}
	}
}

// hornRules writes rules that saturation can take.
func (w *writer) hornRules(count int, class func() string, likely ...string) {
	for i := range count {
		conclusion := w.pick("", "", "", "not ") + "(" + class() + ")"
		opposite := "not (" + conclusion + ")"
		unless := w.pick("", " unless "+class(), " unless "+class(), " unless "+opposite, " unless "+opposite+", "+class())
		w.line("Default d%d: %s%s then %s", i, w.pick(append(likely, class())...), unless, conclusion)
	}
	w.priorities(count, w.IntN(2)*w.IntN(count+1))
}

func TestSaturationAgreesWithTruthTables(t *testing.T) {
	plugintest.Seeds(t, *more*400, func(random *rand.Rand) {
		w := newWriter(random, "P Q R A B C D")
		w.line("P SubClassOf Q\nQ SubClassOf R")
		for range w.IntN(4) {
			w.line(w.pick("%s and %s SubClassOf %s", "%s SubClassOf %s and %s", "%s and %s SubClassOf not %s", "%s EquivalentTo %s or %s"), w.name(), w.name(), w.name())
		}
		w.hornRules(2+w.IntN(5), w.name, "P", "Q", "R")
		x, class := individual("x"), w.pick("P", "P", w.name())
		n := byTruthTable(plugintest.Request(t, w.String()).Base, x)
		expectFinding(t, w, class, func(name string) string { return n.answer(x, kbtest.Class(name), is(x, kbtest.Class(class))) })
	})
}

// The successors are known beforehand here, so that the naive search can take them as named individuals.
func TestSuccessorsAgreeWithEveryRun(t *testing.T) {
	plugintest.Seeds(t, *more*150, func(random *rand.Rand) {
		w := newWriter(random, "A B C D")
		w.line("Class: X, Y, Z, P\nObjectProperty: r, s\n%s", w.pick("", "Transitive: r"))
		w.line("Y SubClassOf %s\nZ SubClassOf %s", w.pick("P", "P", w.name()), w.pick("P", "P", w.name()))
		for range 1 + w.IntN(3) {
			w.line("%s some %s SubClassOf %s", w.pick("r", "r", "s"), w.name(), w.name())
		}
		w.line("%s", w.pick("", "", w.name()+" DisjointWith "+w.name(), w.name()+" and "+w.name()+" SubClassOf "+w.name(), "Y SubClassOf r only "+w.name()))
		w.hornRules(2+w.IntN(2), w.name, "X", "P", "P")
		parent, property := w.pick("x", "y"), w.pick("r", "s")
		facts := fmt.Sprintf("x Type X\ny Type Y\nz Type Z\nx r y\n%s %s z", parent, property)
		x := individual("x")
		n := byReasoner(t, plugintest.Request(t, w.String()+facts).Base, []kb.Term{x, individual("y"), individual("z")})
		if n.refutes(nil) {
			return
		}
		w.line("X SubClassOf r some Y\n%s SubClassOf %s some Z", strings.ToUpper(parent), property)
		n.narrower = byReasoner(t, plugintest.Request(t, w.String()).Base, nil).narrower
		answers := map[string]string{}
		for _, name := range w.names {
			answers[name] = n.answer(x, kbtest.Class(name))
			expect(t, w.String(), answers[name], "entails", "X SubClassOf "+name)
		}
		expectFinding(t, w, "X", func(name string) string { return answers[name] })
	})
}

// Here conclusions call for successors, and successors go round in cycles.
func TestSaturationAgreesWithEntails(t *testing.T) {
	plugintest.Seeds(t, *more*100, func(random *rand.Rand) {
		w := newWriter(random, "A B C D E F G")
		w.line("ObjectProperty: r, s\n%s", w.pick("", "", "Transitive: r", "Transitive: r\ns o r SubPropertyOf s", "s SubPropertyOf r", "r Range "+w.name()))
		some := func() string { return w.pick("r", "r", "s") + " some " + w.name() }
		for range 2 + w.IntN(3) {
			w.line("%s %s", w.name(), w.pick("SubClassOf "+w.name(), "SubClassOf "+some(), "SubClassOf "+some(), "EquivalentTo "+w.name()+" and "+some(),
				"EquivalentTo "+some(), w.pick("DisjointWith "+w.name(), "EquivalentTo "+w.name()+" or "+w.name())))
		}
		class := w.name()
		w.hornRules(2+w.IntN(2), func() string { return w.pick(w.name(), w.name(), some()) }, class, w.name())
		// A few cases have trees of successors that are too large for entails, and go unchecked.
		ctx, cancel := context.WithTimeout(t.Context(), 200*time.Millisecond)
		defer cancel()
		request := plugintest.Request(t, w.String())
		expectFinding(t, w, class, func(name string) string {
			request.Values["statement"] = plugins.Value{Terms: []kb.Term{kb.New(kb.SubClassOf, kbtest.Class(class), kbtest.Class(name))}}
			result, err := task(entails)(ctx, &request)
			if err != nil {
				return plugins.Unknown
			}
			return result.Answer
		})
	})
}
