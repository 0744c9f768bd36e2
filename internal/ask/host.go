package ask

import (
	"context"
	"sync"
	"unicode/utf8"

	"github.com/kbctl/kbctl/internal/syntax/kbl"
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
	names      func() *kbl.Names
}

// NewHost returns a host. It calls vocabulary at most once, when a name is first needed, for a base with the
// prefixes, labels and entities. Origin and progress may be nil.
func NewHost(vocabulary func() (*kb.Base, error), origin func(kb.Term) string, progress func(stage string, done, total int)) *Host {
	h := &Host{vocabulary: sync.OnceValues(vocabulary), origin: origin, progress: progress}
	h.names = sync.OnceValue(func() *kbl.Names {
		base, _ := h.vocabulary() // without it, terms are shown with full IRIs
		return kbl.NewNames(base)
	})
	return h
}

// Other returns the knowledge base that a [plugins.BaseParam] named, or nil.
func (h *Host) Other() *kb.Base { return h.other }

// Show implements [plugins.Host].
func (h *Host) Show(term kb.Term) string { return kbl.Show(term, h.names()) }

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
	if h.other, err = read(ctx, files, kb.Signature(base.Statements(kb.AllBoxes)...)); err != nil {
		return nil, err
	}
	both := kbl.NewNames(base, h.other)
	h.names = func() *kbl.Names { return both }
	return h.other, nil
}

var categories = map[plugins.ParamType]kb.Category{
	plugins.EntityParam: kb.Entities, plugins.ClassParam: kb.ClassExpressions, plugins.StatementParam: kb.Statements,
	plugins.FormulaParam: kb.Formulas, plugins.ProgramParam: kb.Programs,
}

func (h *Host) parse(param plugins.Param, texts []string) ([]kb.Term, error) {
	if _, err := h.vocabulary(); err != nil {
		return nil, err
	}
	terms := make([]kb.Term, len(texts))
	for i, text := range texts {
		file := &source.File{Name: Title(param), Text: text}
		var err error
		switch {
		case !utf8.ValidString(text):
			err = &source.Error{File: file.Name, Cause: "the text is not UTF-8"}
		case param.Type == plugins.EffectsParam:
			terms[i], err = kbl.ParseEffects(file, h.names())
		default:
			terms[i], err = kbl.ParseQuestion(file, categories[param.Type], h.names())
		}
		if err != nil {
			return nil, err
		}
	}
	return terms, nil
}
