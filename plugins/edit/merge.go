package edit

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins/internal/names"
)

func merge(_ context.Context, d *draft) error {
	r, err := d.retire("into")
	if err != nil {
		return err
	}
	for _, s := range slices.Concat(r.axioms, r.others) {
		switch axiom := s.Bare(); axiom.Kind() {
		case kb.DisjointClasses, kb.DisjointObjectProperties, kb.DisjointDataProperties, kb.DifferentIndividuals:
			if slices.Contains(axiom.Args(), r.term) && slices.Contains(axiom.Args(), r.successor) {
				return fmt.Errorf("the two cannot be one while this is stated: %s", d.Show(axiom))
			}
		}
	}
	for _, s := range r.axioms {
		d.replace(s)
		d.add(r.handOver(s)...)
	}
	r.handOverAnnotations()
	d.add(annotation(obsolescenceReason, r.term, kb.Leaf(kb.IRI, termsMerged)))
	return r.finish()
}

// handOver returns what one of the term's axioms says of the successor. That keeps a definition of its own, and is never put below itself.
func (r *retirement) handOver(s kb.Term) (axioms []kb.Term) {
	moved := substitute(local(s), r.term, r.successor.Text())
	sub, supers := link(s.Bare())
	loops := func(super kb.Term) bool {
		return mentions(super, []kb.Term{r.successor}) || r.isBelow(super, r.successor)
	}
	rivals := s.Bare().Kind() == kb.EquivalentClasses && r.hasOtherDefinition(moved.Bare())
	if sub != r.term || !rivals && !slices.ContainsFunc(supers, loops) {
		return withoutRepeats(moved)
	}
	if len(supers) > 1 || supers[0] != r.successor {
		r.warn("%s cannot take all of this over: %s", r.Show(r.successor), r.Show(s.Bare()))
	}
	for _, super := range slices.DeleteFunc(supers, loops) {
		axioms = append(axioms, substitute(under(sub, super), r.term, r.successor.Text()))
	}
	return axioms
}

func (r *retirement) hasOtherDefinition(moved kb.Term) bool {
	definitions := slices.DeleteFunc(r.Base.Axioms(kb.TBox), func(axiom kb.Term) bool {
		return axiom.Kind() != kb.EquivalentClasses || axiom.Arg(0) != r.successor || axiom.Arg(1).Kind() == kb.Class
	})
	return len(definitions) > 0 && !slices.Contains(definitions, moved)
}

// handOverAnnotations moves what helps to find a term, and makes its label a synonym. Its history stays with it.
func (r *retirement) handOverAnnotations() {
	synonym, has := r.synonymProperty(), map[string][]string{}
	for _, s := range r.Base.Statements(kb.AnnotationBox | kb.LabelBox) {
		if property := propertyOf(s, r.successor); property != "" {
			has[property] = append(has[property], textOf(s))
		}
	}
	isName := func(text string) bool {
		return text != "" && (slices.Contains(has[kb.Label.Text()], text) || slices.Contains(has[synonym], text))
	}
	for _, s := range r.own {
		moved := substitute(local(s), r.term, r.successor.Text())
		switch text, property := textOf(s), propertyOf(s, r.term); {
		case property == kb.Label.Text() || property == names.SKOS+"prefLabel":
			if text = strings.TrimPrefix(text, "obsolete "); text != "" && !isName(text) {
				r.add(kb.Annotate(annotation(synonym, r.successor, withText(s, text).Bare().Arg(2)), s.Annotations()...))
			}
		case property == definition && has[definition] == nil && !r.names.IsDeprecated(r.term.Text()):
			r.add(moved)
		case isSynonym(property) && isName(text):
			r.replace(s)
		case isSynonym(property) || isMapping(property) && (property != crossReference || text != names.ID(r.term.Text())):
			r.replace(s)
			r.add(moved)
		}
	}
}

func isSynonym(property string) bool {
	return strings.HasPrefix(property, names.OboInOwl) && strings.HasSuffix(property, "Synonym") ||
		property == alternativeTerm || property == names.SKOS+"altLabel" || property == names.SKOS+"hiddenLabel"
}

func isMapping(property string) bool {
	return strings.HasPrefix(property, names.SKOS) && strings.HasSuffix(property, "Match") ||
		property == crossReference || property == names.OboInOwl+"hasAlternativeId" || property == names.OboInOwl+"inSubset"
}

// synonymProperty returns the one that the ontology uses most.
func (r *retirement) synonymProperty() string {
	uses := map[string]int{}
	for _, s := range r.Base.Statements(kb.AnnotationBox) {
		if s.Bare().Kind() == kb.AnnotationAssertion && r.isOwn(s) {
			uses[s.Bare().Arg(0).Text()]++
		}
	}
	return slices.MaxFunc([]string{exactSynonym, alternativeTerm, names.SKOS + "altLabel"}, func(a, b string) int { return uses[a] - uses[b] })
}
