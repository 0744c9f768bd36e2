package syntax

import (
	"cmp"
	"fmt"
	"io"
	"strings"

	"github.com/kbctl/kbctl/kb"
)

// WriteOptions say how to write.
type WriteOptions struct {
	Lossy        bool // leave out what the format cannot hold, rather than refuse
	MergeImports bool // write imported statements as the ontology's own
}

// Write writes a knowledge base in the named format. The same content gives the same bytes.
func Write(w io.Writer, base *kb.Base, format string, _ WriteOptions) (warnings []string, err error) {
	f, err := formatNamed(format)
	if err != nil {
		return nil, err
	}
	return nil, f.write(w, base.Statements(kb.AllBoxes))
}

// WriteFile is [Write] to a file, which is replaced whole or not at all, and gzipped if its name ends in ".gz".
// The format "" is the one that the extension suggests.
func WriteFile(path string, base *kb.Base, format string, options WriteOptions) (warnings []string, err error) {
	if format = cmp.Or(format, FormatOf(path)); format == "" {
		return nil, fmt.Errorf("%s: the extension names no format; use --format with one of %s", path, strings.Join(Formats(), ", "))
	}
	err = replaceFile(path, func(w io.Writer) error {
		warnings, err = Write(w, base, format, options)
		return err
	})
	return warnings, err
}
