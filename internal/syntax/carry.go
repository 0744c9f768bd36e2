package syntax

import (
	"errors"
	"fmt"
	"net/url"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/kbctl/kbctl/internal/syntax/ofn"
	"github.com/kbctl/kbctl/internal/syntax/rdf"
	"github.com/kbctl/kbctl/internal/syntax/source"
	"github.com/kbctl/kbctl/kb"
)

// What a format cannot hold is carried in annotations, which other tools keep and reading turns back.
var (
	// carrier annotates the ontology with a statement in functional syntax.
	carrier = kb.Leaf(kb.AnnotationProperty, "urn:kbctl:statement")
	// inferredMark annotates an axiom that a reasoner concluded, so that other tools still see the axiom.
	inferredMark = kb.New(kb.Annotation, kb.Leaf(kb.AnnotationProperty, "urn:kbctl:inferred"), kb.StringLiteral("true", ""))
)

// disguised returns a conclusion or a bare triple as an annotated axiom, and any other statement as it is.
func disguised(statement kb.Term) kb.Term {
	if statement.Kind() != kb.Inferred {
		return rdf.Wrap(statement)
	}
	if t, err := kb.Make(kb.Annotated, statement.Arg(0), inferredMark); err == nil && undisguised(t) == statement {
		return t
	}
	return statement
}

func undisguised(statement kb.Term) kb.Term {
	if statement.Kind() != kb.Annotated || !slices.Contains(statement.Annotations(), inferredMark) {
		return rdf.Unwrap(statement)
	}
	others := slices.DeleteFunc(slices.Clone(statement.Annotations()), func(a kb.Term) bool { return a == inferredMark })
	return kb.New(kb.Inferred, kb.Annotate(statement.Arg(0), others...))
}

// carried returns the annotation that carries a statement. Characters that some format cannot hold are percent-encoded.
func carried(statement kb.Term) kb.Term {
	var text strings.Builder
	for _, r := range statement.String() {
		if r == '%' || r == '\n' || isAwkward(r) {
			for _, b := range utf8.AppendRune(nil, r) {
				fmt.Fprintf(&text, "%%%02X", b)
			}
		} else {
			text.WriteRune(r)
		}
	}
	return kb.New(kb.Annotation, carrier, kb.StringLiteral(text.String(), ""))
}

// isAwkward reports whether some format has no way to write a character.
func isAwkward(r rune) bool { return r < ' ' && r != '\n' && r != '\t' || r == 0xFFFE || r == 0xFFFF }

func isCarrier(statement kb.Term) bool {
	return statement.Kind() == kb.Annotation && statement.Arg(0) == carrier && statement.Arg(1).Kind() == kb.Literal
}

// restore undoes [disguised] and [carried]. It drops the declarations that other tools add for the two properties.
func restore(doc *source.Document) error {
	kept := 0
	for i, s := range doc.Statements {
		for isCarrier(s) {
			var err error
			if s, err = uncarried(s, doc.File.MaxDepth); err != nil {
				return doc.File.Errorf(doc.Offsets[i], "the statement that this %v annotation carries is damaged: %v", carrier, err)
			}
		}
		switch kind := s.Kind(); {
		case kind == kb.Declaration && (s.Arg(0) == carrier || s.Arg(0) == inferredMark.Arg(0)):
			continue
		case kind == kb.Annotated:
			s = undisguised(s)
		}
		doc.Statements[kept], doc.Offsets[kept] = s, doc.Offsets[i]
		kept++
	}
	doc.Statements, doc.Offsets = doc.Statements[:kept], doc.Offsets[:kept]
	return nil
}

func uncarried(annotation kb.Term, maxDepth int) (kb.Term, error) {
	text, _, _ := annotation.Arg(1).Literal()
	text, err := url.PathUnescape(text)
	if err != nil {
		return 0, err
	}
	if !utf8.ValidString(text) {
		return 0, errors.New("it is not UTF-8")
	}
	s, err := ofn.ReadStatement(&source.File{Text: text, MaxDepth: maxDepth})
	if fault, ok := errors.AsType[*source.Error](err); ok {
		return 0, errors.New(fault.Cause)
	}
	return s, err
}
