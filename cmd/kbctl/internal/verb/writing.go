package verb

import (
	"cmp"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/kbctl/kbctl/internal/syntax"
	"github.com/kbctl/kbctl/internal/terminal"
	"github.com/kbctl/kbctl/kb"
)

// WritingFlags are for every command that writes a knowledge base, which it does through [NewDestination].
// The flag for the format is named by the command, since a task may have a --format of its own.
func WritingFlags(formatFlag string) []cli.Flag {
	return []cli.Flag{
		&cli.StringFlag{Name: formatFlag, Usage: "write this `FORMAT`, whatever the extension: " + strings.Join(syntax.Formats(), ", ")},
		&cli.BoolFlag{Name: "lossy", Usage: "leave out what the format cannot hold"},
		&cli.BoolFlag{Name: "plain", Usage: "write OBO as ROBOT does, without the additions that make it lossless"},
		&cli.BoolFlag{Name: "merge-imports", Usage: "write imported statements as the ontology's own"},
	}
}

// A Destination is where and how a knowledge base will be written. It is checked before the work begins.
type Destination struct {
	Path, Format string
	Options      syntax.WriteOptions
}

// NewDestination takes "-" for standard output, where the format is kb unless the flag names another.
func NewDestination(c *cli.Context, path, formatFlag string) (*Destination, error) {
	format, formats := cmp.Or(c.String(formatFlag), syntax.FormatOf(path)), syntax.Formats()
	switch {
	case path == "-" && c.Bool("json"):
		return nil, Usagef("--json needs standard output for itself; name a file to write")
	case path == "-" && format == "":
		format = "kb"
	case format == "":
		return nil, Usagef("the extension of %q names no format; use --%s with one of %s", path, formatFlag, strings.Join(formats, ", "))
	case !slices.Contains(formats, format):
		return nil, Usagef("unknown format %q; choose from %s", format, strings.Join(formats, ", "))
	}
	options := syntax.WriteOptions{Lossy: c.Bool("lossy"), Plain: c.Bool("plain"), MergeImports: c.Bool("merge-imports"), Stopped: c.Err}
	return &Destination{path, format, options}, nil
}

// Write prints the writer's warnings, and returns them for JSON.
func (d *Destination) Write(base *kb.Base) (warnings []string, err error) {
	if d.Path == "-" {
		warnings, err = syntax.Write(terminal.DataOut(), base, d.Format, d.Options)
	} else {
		terminal.Progress("writing "+d.Path, 0, 0)
		warnings, err = syntax.WriteFile(d.Path, base, d.Format, d.Options)
	}
	terminal.Warn(warnings)
	return warnings, err
}
