package layout

import (
	"maps"
	"slices"

	"github.com/kbctl/kbctl/internal/syntax"
	"github.com/kbctl/kbctl/internal/syntax/source"
	"github.com/kbctl/kbctl/kb"
)

// A folder is files that are read together, since what one says may depend on what another declares.
type folder struct {
	files    []File
	texts    []*syntax.Text
	stored   []kb.Term // stand in for the imports that have no file
	options  syntax.Options
	warnings []string
}

func open(files []File, to *kb.Base, options syntax.Options) (_ *folder, err error) {
	f := &folder{files: slices.Clone(files), texts: make([]*syntax.Text, len(files)), stored: to.Statements(kb.AllBoxes), options: options}
	for i, file := range files {
		if f.texts[i], err = syntax.OpenText(file.Path, file.Data, file.ImportedAs, options); err != nil {
			return nil, err
		}
	}
	return f, syntax.FinishTexts(f.texts, f.stored)
}

// set gives a file new bytes, and reads them. If they cannot be read, nothing changes.
func (f *folder) set(i int, data []byte) (err error) {
	texts := slices.Clone(f.texts)
	if texts[i], err = syntax.OpenText(f.files[i].Path, data, f.files[i].ImportedAs, f.options); err != nil {
		return err
	}
	if err := syntax.FinishTexts(texts, f.stored); err != nil {
		return err
	}
	f.texts, f.files[i].Data = texts, data
	return nil
}

// divide returns what each file is to hold, or nil for one that is to stay as it is, and the imports that have no file.
func (f *folder) divide(to *kb.Base) (wanted []*kb.Base, homeless []string) {
	byModule := map[string][]kb.Term{}
	for _, s := range to.Statements(kb.AllBoxes) {
		module, own := moduleOf(s)
		byModule[module] = append(byModule[module], own)
	}
	wanted = make([]*kb.Base, len(f.files))
	var named []int
	for i, file := range f.files {
		if file.ImportedAs == "" {
			named = append(named, i)
		} else if statements, ok := byModule[file.ImportedAs]; ok {
			for n, s := range statements {
				statements[n] = f.texts[i].Unmarked(s)
			}
			wanted[i] = kb.NewBase(statements...)
			delete(byModule, file.ImportedAs)
		}
	}
	if len(named) > 0 {
		for n, statements := range f.share(named, byModule[""]) {
			wanted[named[n]] = kb.NewBase(statements...)
		}
	}
	delete(byModule, "")
	return wanted, slices.Sorted(maps.Keys(byModule))
}

// share divides statements among the files that the user named. Each keeps those that it has, and a new one goes
// to the file that says most of its subject or, if it is no OWL axiom about a name, has most of its box.
func (f *folder) share(named []int, statements []kb.Term) [][]kb.Term {
	shares := make([][]kb.Term, len(named))
	if len(named) == 1 {
		shares[0] = statements
		return shares
	}
	type topic struct {
		subject string
		box     kb.Box
	}
	topicOf := func(s kb.Term) topic {
		if subject := source.Subject(s).Text(); subject != "" && s.Box() < kb.DefaultBox {
			return topic{subject: subject}
		}
		return topic{box: s.Box()}
	}
	bases, counts := make([]*kb.Base, len(named)), make([]map[topic]int, len(named))
	for n, i := range named {
		bases[n], counts[n] = f.texts[i].Document().Base(), map[topic]int{}
		for _, s := range f.texts[i].Document().Statements {
			counts[n][topicOf(s)]++
		}
	}
	for _, s := range statements {
		isHeld, best, topic := false, 0, topicOf(s)
		for n, i := range named {
			if own := f.texts[i].Unmarked(s); bases[n].Has(own) && (own != s || !isHeld || !source.HasAnonymous(s)) {
				shares[n], isHeld = append(shares[n], own), true
			}
			if counts[n][topic] > counts[best][topic] {
				best = n
			}
		}
		if !isHeld {
			shares[best] = append(shares[best], s)
		}
	}
	return shares
}
