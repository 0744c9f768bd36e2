package plugins

import "github.com/kbctl/kbctl/kb"

// Answers that mean the same for every plugin. A plugin may have others of its own.
const (
	Yes     = "yes"
	No      = "no"
	Done    = "done"
	Unknown = "unknown"
)

// A Result is the outcome of a task.
type Result struct {
	// Answer is the whole outcome in a word or two.
	Answer string
	// Refused marks an answer that should stop a script, such as "not-conservative".
	Refused bool
	// Final marks a guard's refusal that no one may override, such as inconsistency.
	Final bool
	// Reason says why the answer is Unknown, and Doubts lists the axioms responsible, if any.
	Reason string
	Doubts []kb.Term
	// Warnings are what the user should know whatever the answer, such as input that was not reasoned with.
	Warnings []string

	// Inferred holds the conclusions, as plain statements. The host stores them in the inferred box of a result revision.
	Inferred []kb.Term
	// Witnesses show that a change alters meaning, simplest first.
	Witnesses []Witness
	// Steps are changes to the knowledge base itself, to be stored in order, each as a revision.
	Steps []Step
	// Derived, if not nil, is an ontology that the task makes of the one it read, such as a module. The host
	// writes it where the user asks for output, and moves no branch.
	Derived *kb.Base

	// Report, if not nil, makes the text that a person reads below the answer.
	// It is a function because a caller that wants only the answer should not pay for labels.
	Report func() string
	// Raw says that the report is data for another program, to be printed without the answer.
	Raw bool
	// Fields, if not nil, makes further members of the JSON object that holds the answer.
	Fields func() map[string]any
}

// A Witness is an axiom over the old terms that one version entails and the other does not.
type Witness struct {
	Axiom kb.Term
	// Lost says that only the old version entails the axiom; otherwise only the new one does.
	Lost bool
	// Because is a minimal set of axioms that entail it, from the version that does. It may be empty.
	Because []kb.Term
	// Similar counts further consequences of the same edits, which are not listed.
	Similar int
}

// A Step is one change that a task makes.
type Step struct {
	Change kb.Change
	// Cause is what made it, such as the kb.Call of an action.
	Cause kb.Term
}
