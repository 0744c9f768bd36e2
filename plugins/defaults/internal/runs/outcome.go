package runs

import "slices"

// An Outcome is the ends of a set of clash-free runs, in a form that does not multiply independent choices:
// its own firings, with one end of each of its parts, or one end of one of its choices.
type Outcome struct {
	Fired          []Firing
	Parts, choices []*Outcome
	// Clash says that there is no clash-free run. Then fired is one that clashes.
	Clash bool
	// options are the firings that the search had to choose among.
	options []Firing
}

// include adds an independent part.
func (o *Outcome) include(part *Outcome) {
	o.Fired, o.Parts, o.options = append(o.Fired, part.Fired...), append(o.Parts, part.Parts...), append(o.options, part.options...)
	if len(part.choices) > 0 {
		o.Parts = append(o.Parts, &Outcome{choices: part.choices})
	}
	o.Clash = o.Clash || part.Clash
}

// allow adds an alternative to an outcome that starts as a clash.
func (o *Outcome) allow(choice *Outcome) {
	o.options = append(o.options, choice.options...)
	switch {
	case !choice.Clash:
		o.Clash, o.Fired, o.choices = false, nil, append(o.choices, choice)
	case o.Clash && o.Fired == nil:
		o.Fired = choice.Fired
	}
}

// Sample appends the firings of one run.
func (o *Outcome) Sample(run []Firing) []Firing {
	run = append(run, o.Fired...)
	for _, part := range o.Parts {
		run = part.Sample(run)
	}
	if len(o.choices) > 0 {
		run = o.choices[0].Sample(run)
	}
	return run
}

// walk visits the firings of all runs.
func (o *Outcome) walk(seen map[*Outcome]bool, visit func(Firing)) {
	if seen[o] {
		return
	}
	seen[o] = true
	for _, f := range o.Fired {
		visit(f)
	}
	for _, next := range slices.Concat(o.Parts, o.choices) {
		next.walk(seen, visit)
	}
}
