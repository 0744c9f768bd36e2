package defaults

import "slices"

// An outcome is the ends of a set of clash-free runs, in a form that does not multiply independent choices:
// its own firings, with one end of each of its parts, or one end of one of its choices.
type outcome struct {
	fired          []firing
	parts, choices []*outcome
	// clash says that there is no clash-free run. Then fired is one that clashes.
	clash bool
	// options are the firings that the search had to choose among.
	options []firing
}

// include adds an independent part.
func (o *outcome) include(part *outcome) {
	o.fired, o.parts, o.options = append(o.fired, part.fired...), append(o.parts, part.parts...), append(o.options, part.options...)
	if len(part.choices) > 0 {
		o.parts = append(o.parts, &outcome{choices: part.choices})
	}
	o.clash = o.clash || part.clash
}

// allow adds an alternative to an outcome that starts as a clash.
func (o *outcome) allow(choice *outcome) {
	o.options = append(o.options, choice.options...)
	switch {
	case !choice.clash:
		o.clash, o.fired, o.choices = false, nil, append(o.choices, choice)
	case o.clash && o.fired == nil:
		o.fired = choice.fired
	}
}

// sample appends the firings of one run.
func (o *outcome) sample(run []firing) []firing {
	run = append(run, o.fired...)
	for _, part := range o.parts {
		run = part.sample(run)
	}
	if len(o.choices) > 0 {
		run = o.choices[0].sample(run)
	}
	return run
}

// walk visits the firings of all runs.
func (o *outcome) walk(seen map[*outcome]bool, visit func(firing)) {
	if seen[o] {
		return
	}
	seen[o] = true
	for _, f := range o.fired {
		visit(f)
	}
	for _, next := range slices.Concat(o.parts, o.choices) {
		next.walk(seen, visit)
	}
}
