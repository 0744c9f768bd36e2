package syntax

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/kbctl/kbctl/internal/syntax/transfer"
	"github.com/kbctl/kbctl/internal/syntax/turtle"
	"github.com/kbctl/kbctl/kb"
)

// WriteOptions say how to write.
type WriteOptions struct {
	Lossy        bool // leave out what the format cannot hold, rather than carry it or refuse
	MergeImports bool // write imported statements as the ontology's own
	// Plain writes OBO as ROBOT does, for other tools, and not so that all comes back. Exact asks the reverse of
	// OBO Graphs, which is otherwise always plain. Other formats have one form.
	Plain, Exact bool
	// Stopped, if not nil, is asked now and then, and its error ends the writing.
	Stopped func() error
}

// Write writes a knowledge base in the named format. The same content gives the same bytes.
func Write(w io.Writer, base *kb.Base, format string, options WriteOptions) (warnings []string, err error) {
	write, warnings, err := prepare(base, format, options)
	if err != nil {
		return nil, err
	}
	return warnings, write(w)
}

// WriteFile is [Write] to a file, which is replaced whole or not at all, and gzipped if its name ends in ".gz".
// The format "" is the one that the extension suggests.
func WriteFile(path string, base *kb.Base, format string, options WriteOptions) (warnings []string, err error) {
	if format = cmp.Or(format, FormatOf(path)); format == "" {
		return nil, fmt.Errorf("%s: the extension names no format; use --format with one of %s", path, strings.Join(Formats(), ", "))
	}
	write, warnings, err := prepare(base, format, options)
	if err != nil {
		return nil, err
	}
	return warnings, ReplaceFile(path, write)
}

// ReplaceFile writes a file whole or not at all; see [transfer.Replace].
func ReplaceFile(path string, write func(io.Writer) error) error {
	return transfer.Replace(path, write)
}

// prepare settles what will be written, so that a refusal comes before any output.
func prepare(base *kb.Base, format string, options WriteOptions) (write func(io.Writer) error, warnings []string, err error) {
	f, err := formatNamed(format)
	if err != nil {
		return nil, nil, err
	}
	statements := selected(base, options.MergeImports)
	if f.name != "kb" { // which no other tool reads
		statements, warnings = mendNames(statements)
	}
	if f.simplify != nil && (options.Plain || f.partial && !options.Exact) {
		statements, losses := f.simplified(statements)
		return func(w io.Writer) error { return f.writePlain(stoppableWriter{w, options.Stopped}, statements) }, append(warnings, losses...), nil
	}
	statements, unheld := f.divide(statements)
	if len(unheld) > 0 && options.Lossy {
		warnings = append(warnings, fmt.Sprintf("%s cannot hold %s, left out as --lossy allows:%s", format, count(unheld), listed(unheld)))
	} else if len(unheld) > 0 {
		if refused := slices.DeleteFunc(slices.Clone(unheld), mayCarry); len(refused) > 0 {
			return nil, nil, fmt.Errorf("%s cannot hold %s:%s\nChoose another format, such as ofn or kb, or leave them out with --lossy", format, count(refused), whyNot(format, refused)+listed(refused))
		}
		for _, s := range unheld {
			statements = append(statements, carried(s))
		}
		warnings = append(warnings, fmt.Sprintf("%s has no syntax for %s (%v), carried in annotations that only kbctl turns back", format, count(unheld), boxesOf(unheld)))
	}
	return func(w io.Writer) error { return f.write(stoppableWriter{w, options.Stopped}, statements) }, warnings, nil
}

// selected returns the ontology's own statements, and perhaps the imported ones as its own.
func selected(base *kb.Base, mergeImports bool) []kb.Term {
	statements := base.Statements(kb.AllBoxes)
	if mergeImports {
		return merged(statements)
	}
	return slices.DeleteFunc(statements, func(s kb.Term) bool { return s.Kind() == kb.Imported })
}

func whyNot(format string, refused []kb.Term) string {
	if (format == "nt" || format == "nq" || format == "jsonld") && slices.ContainsFunc(refused, turtle.Holds) {
		return " it has no relative IRIs"
	}
	return ""
}

type stoppableWriter struct {
	w       io.Writer
	stopped func() error
}

func (s stoppableWriter) Write(b []byte) (int, error) {
	if s.stopped != nil && s.stopped() != nil {
		return 0, s.stopped()
	}
	return s.w.Write(b)
}

// mayCarry reports whether a statement may be hidden in an annotation. An OWL axiom with a meaning may not,
// since other tools would then reason with less than the ontology says, unless the fault is just a stray character.
func mayCarry(statement kb.Term) bool {
	return statement.Box()&kb.LogicalBoxes == 0 || statement.Bare().Kind() == kb.UniqueNames ||
		strings.ContainsFunc(statement.String(), isAwkward)
}

// divide separates what the format holds from what it does not, which it sorts. No file has room for a second name.
func (f *format) divide(statements []kb.Term) (held, unheld []kb.Term) {
	var names []kb.Term
	held = statements[:0]
	for _, s := range statements {
		switch {
		case s.Kind() == kb.Ontology:
			names = append(names, s)
		case f.takes(s):
			held = append(held, s)
		case f.takes(disguised(s)):
			held = append(held, disguised(s))
		default:
			unheld = append(unheld, s)
		}
	}
	if slices.SortFunc(names, kb.Compare); len(names) > 0 && f.takes(names[0]) {
		held, names = append(held, names[0]), names[1:]
	}
	unheld = append(unheld, names...)
	slices.SortFunc(unheld, kb.Compare)
	return held, unheld
}

func (f *format) takes(statement kb.Term) bool {
	return f.holds == nil || statement.Kind() != kb.Inferred && f.holds(statement)
}

// merged makes imported statements the ontology's own, and drops the declarations of those imports. Their names,
// annotations and prefixes describe other documents, and so are left behind.
func merged(statements []kb.Term) []kb.Term {
	present := importsOf(statements)
	for _, s := range statements {
		if s.Kind() == kb.Ontology {
			for _, iri := range s.Args() {
				present[iri.Text()] = []kb.Term{s}
			}
		}
	}
	var own []kb.Term
	for _, s := range statements {
		switch {
		case s.Bare().Kind() == kb.Import: // one that was not found is still needed, whoever declared it
			if present[s.Bare().Arg(0).Text()] == nil {
				own = append(own, s.Bare())
			}
		case s.Kind() != kb.Imported:
			own = append(own, s)
		case s.Box()&(kb.HeaderBox|kb.PrefixBox) == 0:
			own = append(own, s.Arg(1))
		}
	}
	return kb.NewBase(own...).Statements(kb.AllBoxes)
}

func count(statements []kb.Term) string { return counted(len(statements), "statement", "statements") }

func boxesOf(statements []kb.Term) (boxes kb.Box) {
	for _, s := range statements {
		boxes |= s.Box()
	}
	return boxes
}

// listed gives the first statements a line each.
func listed(statements []kb.Term) string {
	const most = 20
	var list strings.Builder
	for _, s := range statements[:min(most, len(statements))] {
		text := strings.Join(strings.Fields(s.String()), " ")
		if short := fmt.Sprintf("%.300s", text); short != text {
			text = short + "…"
		}
		list.WriteString("\n  " + text)
	}
	if len(statements) > most {
		fmt.Fprintf(&list, "\n  and %d more", len(statements)-most)
	}
	return list.String()
}
