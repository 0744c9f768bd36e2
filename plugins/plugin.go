// Package plugins defines what a reasoner looks like to kbctl.
//
// A plugin is a pure function from a version of a knowledge base and a question to a result. It lists
// its tasks, and the host makes commands, help, parsing, loading and recording from that list. So
// a plugin never sees a file, a flag or the database.
package plugins

import (
	"context"

	"github.com/kbctl/kbctl/kb"
)

// A Plugin is one calculus.
type Plugin interface {
	// Name is the word after "kbctl run".
	Name() string
	// Summary says in one line what the plugin is for.
	Summary() string
	// Tasks lists the questions that it answers.
	Tasks() []Task
}

// A Task is one kind of question.
type Task struct {
	Name    string
	Summary string
	// Example is a typical command line, after "kbctl run PLUGIN".
	Example string
	Params  []Param
	// Boxes are what the task reasons with. The host may leave all others unloaded.
	Boxes kb.Box
	// Edits says that the task's steps are edits, which land together as one commit, and not actions.
	Edits bool
	// Version, if the task's code is not part of the host, tells its builds apart: a recorded answer is repeated only for the same.
	Version string
	// Run answers the question. A limit of time, memory or logic is the answer [Unknown], not an error;
	// errors are for questions that make no sense. Run returns soon after ctx ends.
	Run func(ctx context.Context, request *Request) (*Result, error)
}

// A Param is an argument or option of a task.
type Param struct {
	// Name is the key of the value in [Request.Values], and an option's name on the command line.
	Name    string
	Summary string
	Type    ParamType
	// Option says that the value follows --Name, and may be left out. Other values are given in order.
	Option bool
	// Optional arguments may be left out, and a Repeated one takes all that remain.
	Optional, Repeated bool
	// Choices, if any, are the allowed values of a TextParam.
	Choices []string
	// Default is read in place of a value that is left out.
	Default string
}

// A ParamType says how the host reads a value, and so which field of [Value] it fills.
type ParamType uint8

// The types of parameter. Names in terms are looked up in the knowledge base.
const (
	TextParam      ParamType = iota
	SwitchParam              // an option without a value
	NumberParam              // Number: a whole number, not negative
	EntityParam              // Terms: a class, property or individual
	ClassParam               // Terms: a class expression
	StatementParam           // Terms
	FormulaParam             // Terms
	ProgramParam             // Terms
	EffectsParam             // Terms: a kb.Effects
	BaseParam                // Base: another knowledge base, which the user names by its file
	FileParam                // Files: any other files that the user names, such as tables or queries
)

// String returns the name that JSON gives the type.
func (t ParamType) String() string {
	return [...]string{"text", "switch", "number", "entity", "class", "statement", "formula", "program", "effects", "file", "data"}[t]
}
