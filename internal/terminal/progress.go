package terminal

import (
	"fmt"
	"io"
	"os"
	"strings"
	"sync"
	"time"
	"unicode"

	"golang.org/x/term"
)

const (
	progressDelay    = 500 * time.Millisecond // quick work shows nothing
	progressInterval = 100 * time.Millisecond
)

// Progress reports a stage of long work; total is zero if it is not known. The stage is shown on
// a terminal only, until the next one or until anything is printed.
func Progress(stage string, done, total int) {
	if !startProgress() {
		return
	}
	screen.mu.Lock()
	defer screen.mu.Unlock()
	screen.progress.stage, screen.progress.done, screen.progress.total = stage, done, total
}

// startProgress redraws the line for as long as the program runs, and reports whether anyone can see it.
var startProgress = sync.OnceValue(func() bool {
	if !IsTerminal(os.Stderr) || os.Getenv("TERM") == "dumb" {
		return false
	}
	screen.mu.Lock()
	defer screen.mu.Unlock()
	screen.progress.terminal = os.Stderr
	go func(start time.Time) {
		time.Sleep(progressDelay)
		for range time.Tick(progressInterval) {
			columns, _, err := term.GetSize(int(os.Stderr.Fd()))
			if err != nil || columns == 0 {
				columns = 80
			}
			screen.mu.Lock()
			screen.progress.draw(time.Since(start), columns)
			screen.mu.Unlock()
		}
	}(time.Now())
	return true
})

func (c *console) clearProgress() {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.progress.clear()
}

// A progressLine is drawn with carriage returns and spaces alone, which every terminal understands.
type progressLine struct {
	terminal    io.Writer
	stage       string
	done, total int
	width       int // of what is on the terminal
}

func (p *progressLine) draw(elapsed time.Duration, columns int) {
	if p.stage == "" {
		return
	}
	text := p.stage
	if p.total > 0 {
		text += fmt.Sprintf(" %d/%d", p.done, p.total)
	} else if p.done > 0 {
		text += fmt.Sprintf(" %d", p.done)
	}
	text, width := fit(fmt.Sprintf("%s (%s)", text, elapsed.Truncate(time.Second)), columns-1)
	fmt.Fprint(p.terminal, "\r"+text+strings.Repeat(" ", max(p.width-width, 0)))
	p.width = max(p.width, width)
}

func (p *progressLine) clear() {
	if p.width > 0 {
		fmt.Fprint(p.terminal, "\r"+strings.Repeat(" ", p.width)+"\r")
	}
	p.stage, p.width = "", 0
}

// fit returns the printable start of text that fits the columns, and its width.
func fit(text string, columns int) (fitted string, width int) {
	for _, r := range text {
		if !unicode.IsPrint(r) {
			r = ' '
		}
		if width+runeWidth(r) > columns {
			break
		}
		fitted, width = fitted+string(r), width+runeWidth(r)
	}
	return fitted, width
}
