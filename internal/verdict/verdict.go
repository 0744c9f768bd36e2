// Package verdict holds what the gate says of a change, in words, so that it can be stored and shown without the ontology.
package verdict

import (
	"fmt"
	"slices"
)

// What can come of an attempt.
const (
	Accepted   = "accepted"
	Overridden = "overridden"
	Refused    = "refused"
)

// A Verdict is the gate's answer.
type Verdict struct {
	Verdict string `json:"verdict"` // Accepted, Overridden or Refused
	// Policy is the number of the policy that it was judged under, or zero.
	Policy int `json:"policy,omitempty"`
	// Objection is the gravest objection in a word, and Reason says why it was refused or overridden.
	Objection string `json:"objection,omitempty"`
	Reason    string `json:"reason,omitempty"`
	// Kinds are the kinds of change that were found, sorted.
	Kinds     []string  `json:"kinds,omitempty"`
	Witnesses []Witness `json:"witnesses,omitempty"`
	Details   Details   `json:"details,omitzero"`
}

// Details are what else is kept of an attempt.
type Details struct {
	// Final marks a refusal that no one could override.
	Final    bool     `json:"final,omitempty"`
	Warnings []string `json:"warnings,omitempty"`
	Doubts   []Cause  `json:"doubts,omitempty"`
	// Refusal is the reason that an override has replaced.
	Refusal string `json:"refusal,omitempty"`
	// Objections are the reasons of those refusals that are no kind of change. An override leaves them in place.
	Objections []string `json:"objections,omitempty"`
	// RefusedKinds are those of the kinds that the policy does not allow, and UndecidedKinds others such that were not ruled out.
	RefusedKinds   []string `json:"refused_kinds,omitempty"`
	UndecidedKinds []string `json:"undecided_kinds,omitempty"`
	// Unlisted are the kinds that have further witnesses, with other causes.
	Unlisted []string `json:"unlisted,omitempty"`
	// SideEffects are the first few of SideEffectCount, with those that they count as similar.
	SideEffects     []Witness `json:"side_effects,omitempty"`
	SideEffectCount int       `json:"side_effect_count,omitempty"`
	Renamed         []Rename  `json:"renamed,omitempty"`
	Obsoleted       []Term    `json:"obsoleted,omitempty"`
	Cures           []Cure    `json:"cures,omitempty"`
	// Violations are the first of the new violations of the policy's checks, errors first. ViolationCount counts all those errors.
	Violations     []Violation `json:"violations,omitempty"`
	ViolationCount int         `json:"violation_count,omitempty"`
	// FurtherClasses names the first of the classes that a witness, given by its OWL, counts as also unsatisfiable or equivalent.
	FurtherClasses map[string][]Term `json:"further_classes,omitempty"`
	// Foreign holds a term of each injection. Restated holds the OWL of those injections that the old version entails too.
	Foreign  []Term   `json:"foreign,omitempty"`
	Restated []string `json:"restated,omitempty"`
	// Namesakes are the terms in all this that are not shown by their labels, since others have the same.
	Namesakes []Term `json:"namesakes,omitempty"`
	// Added and Removed hold the start of a change that was refused, in functional syntax.
	Added   []string `json:"added,omitempty"`
	Removed []string `json:"removed,omitempty"`
}

// A Witness is an axiom that only one side of a change entails, in words.
type Witness struct {
	Change  string  `json:"change"` // "gained" or "lost"
	Axiom   string  `json:"axiom"`  // in the .kb language, with labels
	OWL     string  `json:"owl"`    // in functional syntax, with full IRIs
	Because []Cause `json:"because"`
	Similar int     `json:"similar"`
	// Kind is the kind of change that it proves or, for an objection that is no kind, that objection.
	Kind string `json:"kind,omitempty"`
}

// A Cause is an axiom that a witness follows from, or that is in doubt.
type Cause struct {
	Axiom  string `json:"axiom"`
	OWL    string `json:"owl"`
	Edit   string `json:"edit,omitempty"` // "added" or "removed"; empty if both versions have it
	Origin string `json:"origin,omitempty"`
}

// A Term is a class, a property or an individual.
type Term struct {
	Text  string `json:"text"` // in the .kb language: its label, if that names it alone
	IRI   string `json:"iri"`
	Label string `json:"label,omitempty"`
}

// A Rename is a term that has taken the place of another.
type Rename struct {
	Old Term `json:"old"`
	New Term `json:"new"`
}

// A Violation is one of a rule, or a row of a query.
type Violation struct {
	Level    string `json:"level"`   // "ERROR", which proves the kind check, or "WARN"
	Rule     string `json:"rule"`    // its name, or the path of the query
	Subject  string `json:"subject"` // an IRI, as is Property; either may be empty
	Label    string `json:"label"`
	Property string `json:"property"`
	Value    string `json:"value"`
	Text     string `json:"text"` // all that on one line
	Origin   string `json:"origin,omitempty"`
}

// IsError reports whether it is more than a warning.
func (v Violation) IsError() bool { return v.Level == "ERROR" }

// A Cure is a minimal set of a change's own axioms without which a witness, given by its OWL, does not follow.
type Cure struct {
	Witness string  `json:"witness"`
	Remove  []Cause `json:"remove"`
}

// Edits returns those of the witness's causes that the change adds or removes.
func (w Witness) Edits() []Cause {
	return slices.DeleteFunc(slices.Clone(w.Because), func(c Cause) bool { return c.Edit == "" })
}

// Unedited returns the others.
func (w Witness) Unedited() []Cause {
	return slices.DeleteFunc(slices.Clone(w.Because), func(c Cause) bool { return c.Edit != "" })
}

// CuresOf returns the cures of a witness.
func (d Details) CuresOf(w Witness) []Cure {
	return slices.DeleteFunc(slices.Clone(d.Cures), func(c Cure) bool { return c.Witness != w.OWL })
}

// Findings returns all that was found as sorted lines with full IRIs, which are the same whenever the same is found.
func (v Verdict) Findings() (lines []string) {
	for _, kind := range v.Kinds {
		lines = append(lines, "kind "+kind)
	}
	for _, w := range slices.Concat(v.Witnesses, v.Details.SideEffects) {
		lines = append(lines, w.Change+" "+w.OWL)
	}
	for witness, classes := range v.Details.FurtherClasses {
		for _, t := range classes {
			lines = append(lines, "<"+t.IRI+"> with "+witness)
		}
	}
	for _, r := range v.Details.Renamed {
		lines = append(lines, "renamed <"+r.Old.IRI+"> <"+r.New.IRI+">")
	}
	for _, t := range v.Details.Obsoleted {
		lines = append(lines, "obsoleted <"+t.IRI+">")
	}
	for _, c := range v.Details.Doubts {
		lines = append(lines, "in doubt "+c.OWL)
	}
	unlisted := v.Details.ViolationCount
	for _, violation := range v.Details.Violations {
		if violation.IsError() {
			lines, unlisted = append(lines, fmt.Sprintf("%s <%s> <%s> %q", violation.Rule, violation.Subject, violation.Property, violation.Value)), unlisted-1
		}
	}
	if unlisted > 0 {
		lines = append(lines, fmt.Sprint(unlisted, " further violations"))
	}
	lines = append(lines, v.Details.Objections...)
	slices.Sort(lines)
	return slices.Compact(lines)
}
