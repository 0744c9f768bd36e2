package syntax

import (
	"slices"

	"github.com/kbctl/kbctl/internal/syntax/kbl"
	"github.com/kbctl/kbctl/kb"
)

// isSupplement reports whether a document is a .kb file that the user named, with no namespace or header of its own.
// Such a file adds to the others, as defaults or actions do to an OWL file, and speaks in their names.
func (d *document) isSupplement() bool {
	return d.format == "kb" && d.importedAs == "" && len(d.file.Known) == 0 && !slices.ContainsFunc(d.content.Statements, func(s kb.Term) bool {
		return s.Box() == kb.HeaderBox || s.Kind() == kb.Prefix && s.Arg(0).Text() == ""
	})
}

// readSupplements reads the supplements again, as patches for the other documents, if there are any.
func readSupplements(documents []*document) error {
	supplements := slices.DeleteFunc(slices.Clone(documents), func(d *document) bool { return !d.isSupplement() })
	if len(supplements) == 0 || len(supplements) == len(documents) {
		return nil
	}
	var known []kb.Term
	for _, d := range slices.DeleteFunc(slices.Clone(documents), (*document).isSupplement) {
		for _, s := range d.content.Statements {
			if s.Kind() != kb.Prefix || d.importedAs == "" {
				known = append(known, s)
			}
		}
	}
	for _, d := range supplements {
		d.file.Known = known
		patch, err := kbl.Read(d.file)
		if err != nil {
			return err
		}
		for i, s := range d.content.Statements {
			if s.Kind() == kb.Prefix {
				patch.Add(s, d.content.Offsets[i])
			}
		}
		d.content = patch
	}
	return nil
}
