package render

import (
	"encoding/json"
	"fmt"
)

// A Status is how the program exits. An action that has printed its outcome returns one as its error.
type Status int

// The statuses.
const (
	StatusDone     Status = iota // "no" is an answer too
	StatusFailed                 // bad input, or a failure
	StatusUsage                  // wrong usage
	StatusRefused                // by the gate, or by a task
	StatusUnknown                // a question was not decided
	StatusConflict               // with someone else's change
)

func (s Status) Error() string { return fmt.Sprintf("exit status %d", int(s)) }

// A Shown is an answer, ready for a person or a program.
type Shown interface {
	fmt.Stringer
	json.Marshaler
	ExitStatus() int
}
