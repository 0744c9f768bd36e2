package ask

import (
	"context"
	"sync"

	"github.com/kbctl/kbctl/internal/syntax/ofn"
	"github.com/kbctl/kbctl/internal/syntax/source"
	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins"
)

// A Host is a [plugins.Host] that speaks in the names of a knowledge base.
type Host struct {
	vocabulary func() (*kb.Base, error)
	origin     func(kb.Term) string
	progress   func(stage string, done, total int)
	other      *kb.Base
}

// NewHost returns a host. It calls vocabulary at most once, when a name is first needed, for a base with the
// prefixes, labels and entities. Origin and progress may be nil.
func NewHost(vocabulary func() (*kb.Base, error), origin func(kb.Term) string, progress func(stage string, done, total int)) *Host {
	return &Host{vocabulary: sync.OnceValues(vocabulary), origin: origin, progress: progress}
}

// Other returns the knowledge base that a [plugins.BaseParam] named, or nil.
func (h *Host) Other() *kb.Base { return h.other }

// Show implements [plugins.Host].
func (h *Host) Show(term kb.Term) string { return term.String() }

// Origin implements [plugins.Host].
func (h *Host) Origin(axiom kb.Term) string {
	if h.origin == nil {
		return ""
	}
	return h.origin(axiom)
}

// Progress implements [plugins.Host].
func (h *Host) Progress(stage string, done, total int) {
	if h.progress != nil {
		h.progress(stage, done, total)
	}
}

func (h *Host) readOther(ctx context.Context, files []string, read Reader) (*kb.Base, error) {
	base, err := h.vocabulary()
	if err != nil {
		return nil, err
	}
	h.other, err = read(ctx, files, kb.Signature(base.Statements(kb.AllBoxes)...))
	return h.other, err
}

var categories = map[plugins.ParamType]kb.Category{
	plugins.EntityParam: kb.Entities, plugins.ClassParam: kb.ClassExpressions, plugins.StatementParam: kb.Statements,
	plugins.FormulaParam: kb.Formulas, plugins.ProgramParam: kb.Programs,
}

func (h *Host) parse(param plugins.Param, texts []string) (terms []kb.Term, err error) {
	for _, text := range texts {
		file := &source.File{Name: Title(param), Text: text}
		term, end, err := ofn.ReadTerm(file, 0, categories[param.Type], func(name string, _ kb.Kind, offset int) kb.Term {
			file.Fail(offset, "write %s as a full <IRI>", source.Excerpt(name))
			return 0
		})
		if err != nil {
			return nil, err
		}
		if end < len(text) {
			return nil, file.Errorf(end, "unexpected text")
		}
		terms = append(terms, term)
	}
	return terms, nil
}
