// Package terminal prints to standard output and standard error: safely, and around a line of progress.
package terminal

import (
	"bufio"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"
	"sync"
	"syscall"
	"unicode"
	"unicode/utf8"

	"golang.org/x/term"
)

// Everything is printed through these. They remember a failure, so callers need not check each write.
var (
	// Stdout and stderr are for people. Labels and messages come from others, so control characters are escaped.
	Stdout io.Writer = &escaper{to: stream{os.Stdout}}
	Stderr io.Writer = &escaper{to: stream{os.Stderr}}

	screen console
)

// DataOut returns standard output for what another program will read: exact, unless it goes to a terminal.
func DataOut() io.Writer {
	if IsTerminal(os.Stdout) {
		return Stdout
	}
	return stream{os.Stdout}
}

// PrintData writes to [DataOut] in pieces, since a copy of the whole may be large.
func PrintData(text string) {
	out := bufio.NewWriterSize(DataOut(), 1<<16)
	_, _ = out.WriteString(text) // the screen remembers a failure
	_ = out.Flush()
}

// IsClosed reports whether standard output takes no more, as when its reader has left.
func IsClosed() bool {
	screen.mu.Lock()
	defer screen.mu.Unlock()
	return screen.err != nil
}

// IsTerminal reports whether a person is likely to be at the other end.
func IsTerminal(file *os.File) bool { return term.IsTerminal(int(file.Fd())) }

// PrintJSON prints the one object that --json promises.
func PrintJSON(value any) error {
	encoder := json.NewEncoder(Stdout)
	encoder.SetEscapeHTML(false)
	return encoder.Encode(value)
}

// Warn prints warnings.
func Warn(warnings []string) {
	for _, warning := range warnings {
		WarnOf(warning)
	}
}

// WarnOf prints one.
func WarnOf(warning string) { Notify("warning: " + warning) }

// Notify tells the user of something that is no part of the answer.
func Notify(message string) { fmt.Fprintln(Stderr, message) }

// Finish clears the progress line, and returns the error that lost some output, if any.
func Finish() error {
	screen.clearProgress()
	return screen.failure()
}

// Escaped returns text as [Stdout] would print it.
func Escaped(text string) string {
	var safe strings.Builder
	_, _ = io.WriteString(&escaper{to: &safe}, text) // a builder does not fail
	return safe.String()
}

// A console keeps output and the progress line out of each other's way.
type console struct {
	mu       sync.Mutex
	err      error // the first failure to write to standard output
	progress progressLine
}

// failure returns the error that lost some output. A reader that has left wanted no more, so that is none.
func (c *console) failure() error {
	c.mu.Lock()
	defer c.mu.Unlock()
	if errors.Is(c.err, syscall.EPIPE) {
		return nil
	}
	return c.err
}

// A stream writes to standard output or standard error, by way of the screen.
type stream struct{ file *os.File }

func (s stream) Write(p []byte) (int, error) {
	screen.mu.Lock()
	defer screen.mu.Unlock()
	screen.progress.clear()
	if s.file != os.Stdout {
		return s.file.Write(p)
	}
	if screen.err == nil {
		_, screen.err = s.file.Write(p)
	}
	return len(p), nil
}

// An escaper writes characters that could drive a terminal, or reorder the text on it, as \u001b.
// JSON means the same after that.
type escaper struct {
	to      io.Writer
	mu      sync.Mutex
	partial []byte // the start of a character that the last write cut in two
}

func (e *escaper) Write(p []byte) (int, error) {
	e.mu.Lock()
	defer e.mu.Unlock()
	text := append(e.partial, p...) //nolint:gocritic // partial is replaced below
	safe := make([]byte, 0, len(text))
	for utf8.FullRune(text) {
		r, width := utf8.DecodeRune(text)
		switch {
		case r == utf8.RuneError && width == 1:
			safe = fmt.Appendf(safe, `\x%02x`, text[0])
		case isControl(r):
			safe = fmt.Appendf(safe, `\u%04x`, r)
		default:
			safe = append(safe, text[:width]...)
		}
		text = text[width:]
	}
	e.partial = append([]byte(nil), text...)
	if _, err := e.to.Write(safe); err != nil {
		return 0, err
	}
	return len(p), nil
}

func isControl(r rune) bool {
	return unicode.IsControl(r) && r != '\n' && r != '\t' || r >= utf8.RuneSelf && unicode.Is(unicode.Bidi_Control, r)
}
