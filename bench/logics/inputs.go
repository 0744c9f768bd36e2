package main

import (
	"fmt"
	"math/rand/v2"
	"strings"
)

type writer struct {
	*rand.Rand
	strings.Builder
}

func newWriter() *writer { return &writer{Rand: rand.New(rand.NewPCG(7, 7))} }

func (w *writer) line(format string, args ...any) { fmt.Fprintf(w, format+"\n", args...) }

// A shape is a kind of knowledge base with 100 rules over a tree of 120 classes.
type shape struct {
	name string
	// kinds is how many random classes each individual is in.
	kinds int
	// competing adds rules that override wider ones, and pairs that contradict each other with neither narrower.
	competing bool
	// linked joins all individuals by a property, through which conclusions reach neighbours.
	linked bool
}

var shapes = []shape{
	{name: "one class each", kinds: 1},
	{name: "three classes each", kinds: 3},
	{name: "three classes each, competing rules", kinds: 3, competing: true},
	{name: "three classes each, competing rules, all linked", kinds: 3, competing: true, linked: true},
}

func (s shape) write(individuals int) string {
	const classes = 120
	w := newWriter()
	for i := 1; i < classes; i++ {
		w.line("C%d SubClassOf C%d", i, (i-1)/3)
	}
	for i := range 100 {
		switch kind := i % 10; {
		case kind == 9: // builds on another's conclusion
			w.line("Default d%d: P%d unless C%d then P%d", i, i-1, 40+w.IntN(80), i)
		case s.competing && kind == 0:
			w.line("Default d%d: C%d unless not P%d then P%d", i, 4+i/10, i, i)
		case s.competing && kind == 1:
			w.line("Default d%d: C%d unless P%d then not P%d", i, 3*(4+i/10)+1, i-1, i-1)
		case s.competing && i%20 == 2:
			w.line("Default d%d: C%d unless P%d then not P%d", i, 13+w.IntN(27), i-2, i-2)
		default:
			w.line("Default d%d: C%d unless C%d then P%d", i, 4+w.IntN(classes-4), 40+w.IntN(80), i)
		}
	}
	if s.linked {
		w.line("knows Domain C0\nknows some P3 SubClassOf Q\nknows some C50 SubClassOf C20")
	}
	for i := range individuals {
		for range s.kinds {
			w.line("a%d Type C%d", i, w.IntN(classes))
		}
		if s.linked && i > 0 {
			w.line("a%d knows a%d", i, w.IntN(i))
		}
	}
	return w.String()
}

// function returns a random line that stays within (0, 1), and runs from about low to about high, or back.
func (w *writer) function(low, high int) string {
	from, to := low+w.IntN(high-low), low+w.IntN(high-low)
	for to == from {
		to = low + w.IntN(high-low)
	}
	return fmt.Sprintf("%d/1000%+d/1000*n", from, to-from)
}

type fuzzyQuestion struct{ name, base, class string }

func fuzzyQuestions() []fuzzyQuestion {
	w := newWriter()
	const names = "Class: A0, A1, A2, A3, A4\nObjectProperty: r\n"
	join := func(count int, operator string, part func(i int) string) string {
		parts := make([]string, count)
		for i := range parts {
			parts[i] = "(" + part(i) + ")"
		}
		return strings.Join(parts, " "+operator+" ")
	}
	// Cuts that must be met mostly lie below those that must not, so that the answer is not just "empty".
	pair := func(name int) string {
		return fmt.Sprintf("A%d[%s] and not A%[1]d[%[3]s]", name, w.function(1, 560), w.function(440, 1000))
	}
	roles := join(5, "and", func(i int) string {
		return fmt.Sprintf("r[%s] some (A%d[%s] or A%d[%s]) and r[%s] only not (A%[2]d[%[7]s] or A%[4]d[%[8]s])", w.function(1, 1000), i, w.function(1, 1000),
			(i+1)%5, w.function(1, 1000), w.function(1, 1000), w.function(200, 1000), w.function(200, 1000))
	})
	return []fuzzyQuestion{
		{"all on one class", names, join(15, "and", func(int) string { return pair(0) })},
		{"on five classes", names, join(15, "and", func(i int) string { return pair(i % 5) })},
		{"on classes and a property", names, roles},
		{"the same, with axioms and 1,000 individuals", hotels(1000) + names + "A0[n] SubClassOf Quiet[n] for n in (0, 1]\nCentral[0.5] SubClassOf A1[0.5]\n", roles},
	}
}

func hotels(count int) string {
	w := newWriter()
	w.line("near[n] some Sight SubClassOf Central[n] for n in (0, 1]")
	w.line("Central[n] and Quiet[n] SubClassOf GoodChoice[n] for n in (0, 1]")
	for i := range count {
		if i%10 == 0 {
			w.line("a%d Type Sight", i)
		} else {
			w.line("a%d Type Quiet[%d/100]\na%[1]d near[%[3]d/100] a%d", i, 1+w.IntN(100), 1+w.IntN(100), i-i%10)
		}
	}
	return w.String()
}
