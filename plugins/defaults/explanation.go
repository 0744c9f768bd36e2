package defaults

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/kbctl/kbctl/internal/reason"
	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins"
	"github.com/kbctl/kbctl/plugins/defaults/internal/runs"
	"github.com/kbctl/kbctl/plugins/internal/answer"
)

// An explanation shows the grounds of an answer.
type explanation struct {
	heading string
	events  []runs.Event
	// colliding are the defaults that clash, and because the axioms by which goal, or a contradiction, follows.
	colliding []runs.Firing
	goal      kb.Term
	because   []kb.Term
	// omitted counts the named individuals that the events leave out.
	omitted int
}

// strictly makes the result of an answer in which the rules play no part.
func (j job) strictly(ctx context.Context, verdict string, goal kb.Term) *plugins.Result {
	return j.result(verdict, &explanation{heading: "no default is needed", goal: goal, because: runs.Justify(ctx, j.Whole, goal)})
}

// explained makes the result of an answer that a run of the outcome bears out.
func (j job) explained(verdict, heading string, w *runs.State, s *runs.Subject, o *runs.Outcome) *plugins.Result {
	shown, start := w.Nearest(s), len(w.Trail)
	st := &explanation{heading: heading, omitted: max(0, len(w.Island.Individuals)-len(shown))}
	for _, assumption := range w.Trail {
		st.events = append(st.events, runs.Event{Firing: assumption})
	}
	run := o.Fired
	if o.Clash && st.omitted > 0 {
		st.heading, st.omitted = "every run for the individuals connected to it clashes", 0
	} else {
		st.events = append(st.events, w.Replay(o, shown)...)
		run = slices.Clone(w.Trail[start:])
		w.Undo(start)
	}
	if o.Clash {
		st.colliding, st.because = w.Blame(run)
	}
	if w.Err != nil {
		return &plugins.Result{Answer: verdict, Warnings: []string{"the answer is proved, but could not be explained: " + w.Err.Error()}}
	}
	return j.result(verdict, st)
}

// A step is an event in words.
type step struct {
	// Event is "given", "joined", "fired" or "blocked".
	Event   string `json:"event"`
	Rule    string `json:"rule,omitempty"`
	Subject string `json:"subject"`
	// Class is what the subject is: by assumption, by the rule's conclusion, or by the exception that blocks the rule.
	Class string `json:"class"`
	// A subject that joins is a successor of Parent by Property.
	Parent   string `json:"parent,omitempty"`
	Property string `json:"property,omitempty"`
	Origin   string `json:"origin,omitempty"`
	// Late is an exception of a rule that fired, which was concluded only afterwards.
	Late string `json:"late,omitempty"`
}

// A printer puts events into words. It calls the fresh subjects ?x, ?x1, ?x2 and so on.
type printer struct {
	*plugins.Request
	successors []*runs.Subject
}

func (n *printer) name(s *runs.Subject) string {
	switch {
	case s.Parent == nil && strings.HasPrefix(s.Individual.Text(), runs.UnnamedPrefix):
		return "?x"
	case s.Parent == nil:
		return n.Show(s.Individual)
	case !slices.Contains(n.successors, s):
		n.successors = append(n.successors, s)
	}
	return fmt.Sprintf("?x%d", slices.Index(n.successors, s)+1)
}

func (n *printer) step(e runs.Event) step {
	r, subject := e.Rule, n.name(e.Subject)
	switch {
	case r.Source == 0:
		return step{Event: "given", Subject: subject, Class: n.Show(r.Conclusion)}
	case r.IsRestriction():
		return step{
			Event: "joined", Subject: n.name(e.Subject.Successors[r]), Class: n.Show(r.Source.Arg(1)),
			Parent: subject, Property: n.Show(r.Source.Arg(0)),
		}
	case e.Exception != nil:
		return step{Event: "blocked", Rule: r.Name(), Subject: subject, Class: n.Show(e.Exception.Class), Origin: n.Origin(r.Source)}
	}
	fired := step{Event: "fired", Rule: r.Name(), Subject: subject, Class: n.Show(r.Conclusion), Origin: n.Origin(r.Source)}
	if e.Late != nil {
		fired.Late = n.Show(e.Late.Class)
	}
	return fired
}

func (n *printer) firings(firings []runs.Firing) []step {
	steps := make([]step, len(firings))
	for i, f := range firings {
		steps[i] = n.step(runs.Event{Firing: f})
	}
	return steps
}

// statement is the step as an assertion, with the rule that it is about.
func (s step) statement() string {
	text := s.Subject + " Type " + s.Class
	switch s.Event {
	case "joined":
		text = fmt.Sprintf("%s %s %s, and %s", s.Parent, s.Property, s.Subject, text)
	case "fired":
		text = s.Rule + ": " + text
	case "blocked":
		text = s.Rule + ", since " + text
	}
	if s.Origin != "" {
		text += "    (" + s.Origin + ")"
	}
	return text
}

func (j job) result(verdict string, st *explanation) *plugins.Result {
	tell := func() (run, colliding []step, proof answer.Proof) {
		n := &printer{Request: j.Request}
		run = make([]step, len(st.events))
		for i, e := range st.events {
			run[i] = n.step(e)
		}
		return run, n.firings(st.colliding), answer.NewProof(j.Request, cmp.Or(st.goal, reason.Contradiction), st.because)
	}
	return &plugins.Result{
		Answer: verdict,
		Report: func() string { return st.text(tell()) },
		Fields: func() map[string]any {
			run, colliding, proof := tell()
			return map[string]any{"grounds": st.heading, "run": run, "colliding": colliding, "because": proof}
		},
	}
}

func (st *explanation) text(run, colliding []step, proof answer.Proof) string {
	var text strings.Builder
	fmt.Fprintf(&text, "\n%s\n", st.heading)
	for _, s := range run {
		fmt.Fprintf(&text, "  %-7s  %s\n", s.Event, s.statement())
	}
	if st.goal == 0 && len(colliding) == 0 && !slices.ContainsFunc(run, func(s step) bool { return s.Rule != "" }) {
		fmt.Fprintln(&text, "  no rule applies")
	}
	for _, s := range run {
		if s.Late != "" {
			fmt.Fprintf(&text, "%s fired before its exception %s Type %s was concluded, and is not taken back; a Priority can make it wait\n", s.Rule, s.Subject, s.Late)
		}
	}
	if st.omitted > 0 {
		fmt.Fprintf(&text, "  (not shown: the rules for %s)\n", answer.Count(st.omitted, "individual further away", "individuals further away"))
	}
	if len(colliding) > 0 {
		fmt.Fprintln(&text, "the clash is from")
	}
	for _, s := range colliding {
		fmt.Fprintf(&text, "  %s\n", s.statement())
	}
	if len(proof) > 0 {
		fmt.Fprint(&text, "because\n", proof.Text("  "))
	}
	return text.String()
}
