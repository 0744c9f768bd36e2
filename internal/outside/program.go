package outside

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"time"
)

// The most that is kept of what a program prints.
const (
	outputLimit    = 1 << 30
	complaintLimit = 1 << 10
)

// A program is the path of a plugin's executable.
type program string

func (p program) errorf(format string, args ...any) error {
	return fmt.Errorf("%s %s", filepath.Base(string(p)), fmt.Sprintf(format, args...))
}

// stamp changes when the program is replaced.
func (p program) stamp() string {
	info, err := os.Stat(string(p))
	if err != nil {
		return ""
	}
	return fmt.Sprint(info.Size(), info.ModTime().UnixNano())
}

// call runs the program with one JSON value for input, and reads its output as another.
// Running out of time is an error like any other: no one knows what the program was doing.
func (p program) call(ctx context.Context, verb string, input, output any) error {
	var stdin bytes.Buffer
	encoder := json.NewEncoder(&stdin)
	encoder.SetEscapeHTML(false)
	if input != nil {
		if err := encoder.Encode(input); err != nil {
			return err
		}
	}
	running, stop := context.WithCancel(ctx)
	defer stop()
	stdout, stderr := &reader{stop: stop}, &tail{}
	cmd := exec.CommandContext(running, string(p), verb)
	cmd.Stdin, cmd.Stdout, cmd.Stderr, cmd.WaitDelay = &stdin, stdout, stderr, 200*time.Millisecond
	killWithChildren(cmd)

	start, err := time.Now(), cmd.Run()
	switch {
	case errors.Is(ctx.Err(), context.DeadlineExceeded):
		return p.errorf("gave no answer in %v and was stopped%s", time.Since(start).Round(100*time.Millisecond), stderr)
	case ctx.Err() != nil:
		return ctx.Err()
	case stdout.fault != "":
		return p.errorf("printed %s%s", stdout.fault, stderr)
	case err != nil && !errors.Is(err, exec.ErrWaitDelay):
		return p.errorf("failed: %v%s", err, stderr)
	case len(stdout.text) == 0:
		return p.errorf("printed nothing%s", stderr)
	}
	if err := json.Unmarshal(stdout.text, output); err != nil {
		return p.errorf("did not print the JSON object that was expected: %v%s", err, stderr)
	}
	return nil
}

// A reader collects standard output, and stops the program as soon as that cannot be a reply.
type reader struct {
	text  []byte
	fault string
	stop  func()
}

func (r *reader) Write(data []byte) (int, error) {
	r.text = bytes.TrimLeft(append(r.text, data...), " \t\r\n\ufeff")
	switch {
	case len(r.text) > 0 && r.text[0] != '{':
		r.fault = fmt.Sprintf("%.40q, not a JSON object", r.text)
	case len(r.text) > outputLimit:
		r.fault = "more than 1 GiB"
	default:
		return len(data), nil
	}
	r.stop()
	return 0, errors.New(r.fault)
}

// A tail keeps the end of standard error, to show after a failure.
type tail struct{ text []byte }

func (t *tail) Write(data []byte) (int, error) {
	t.text = append(t.text, data...)
	t.text = t.text[max(0, len(t.text)-complaintLimit):]
	return len(data), nil
}

func (t *tail) String() string {
	if text := strings.TrimSpace(string(t.text)); text != "" {
		return "\n" + text
	}
	return ""
}
