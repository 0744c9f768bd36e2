package main

import (
	"bufio"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"sync"
	"syscall"
	"unicode"
	"unicode/utf8"

	"golang.org/x/term"
)

// Everything is printed through these. They remember a failure, so callers need not check each write.
var (
	// stdout and stderr are for people. Labels and messages come from others, so control characters are escaped.
	stdout io.Writer = &escaper{to: stream{os.Stdout}}
	stderr io.Writer = &escaper{to: stream{os.Stderr}}

	screen console
)

// dataOut returns standard output for what another program will read: exact, unless it goes to a terminal.
func dataOut() io.Writer {
	if isTerminal(os.Stdout) {
		return stdout
	}
	return stream{os.Stdout}
}

// printData writes to [dataOut] in pieces, since a copy of the whole may be large.
func printData(text string) {
	out := bufio.NewWriterSize(dataOut(), 1<<16)
	_, _ = out.WriteString(text) // the screen remembers a failure
	_ = out.Flush()
}

func isTerminal(file *os.File) bool { return term.IsTerminal(int(file.Fd())) }

// An object is a JSON object.
type object = map[string]any

// printJSON prints the one object that --json promises.
func printJSON(value any) error {
	encoder := json.NewEncoder(stdout)
	encoder.SetEscapeHTML(false)
	return encoder.Encode(value)
}

// list returns items in a form that JSON shows as [] rather than null when there are none.
func list[T any](items []T) []T {
	if items == nil {
		return []T{}
	}
	return items
}

// each returns f of every item, as a list that is never null in JSON.
func each[T, U any](items []T, f func(T) U) []U {
	mapped := make([]U, len(items))
	for i, item := range items {
		mapped[i] = f(item)
	}
	return mapped
}

// orNull returns nil, which JSON shows as null, for a zero value.
func orNull[T comparable](value T) any {
	var zero T
	if value == zero {
		return nil
	}
	return value
}

// count returns "1 revision" or "2 revisions".
func count(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return fmt.Sprint(n, " ", noun)
}

func warn(warnings []string) {
	for _, warning := range warnings {
		fmt.Fprintln(stderr, "warning:", warning)
	}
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
