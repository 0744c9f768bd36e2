package repo

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/kbctl/kbctl/internal/lint"
	"github.com/kbctl/kbctl/internal/store"
	"github.com/kbctl/kbctl/kb"
)

// carelessStatement draws from so few names and texts that every rule is soon broken.
func carelessStatement(random *rand.Rand) kb.Term {
	const obo, oio = "http://purl.obolibrary.org/obo/", "http://www.geneontology.org/formats/oboInOwl#"
	pick := func(options ...string) string { return options[random.IntN(len(options))] }
	name := func(kind kb.Kind) kb.Term {
		n := random.IntN(9)
		if n == 0 {
			return kb.Leaf(kind, pick("https://purl.obolibrary.org/obo/X_0", kb.RDF+"type", obo+"X_10", obo+"X_11"))
		}
		return kb.Leaf(kind, fmt.Sprint(obo, "X_", n))
	}
	property := func(iris ...string) kb.Term { return kb.Leaf(kb.AnnotationProperty, pick(iris...)) }
	text := func() kb.Term {
		return kb.StringLiteral(pick("pot", "Pot", "pot", "jug", "obsolete jug", "jug\t", "A:1"), pick("", "", "", "", "en"))
	}
	note := func(value kb.Term, iris ...string) kb.Term {
		return kb.New(kb.AnnotationAssertion, property(iris...), name(kb.IRI), value)
	}
	some := func() kb.Term { return kb.New(kb.ObjectSomeValuesFrom, name(kb.ObjectProperty), name(kb.Class)) }
	var s kb.Term
	switch random.IntN(22) {
	case 0, 1, 2:
		s = note(text(), kb.Label.Text())
	case 3, 4:
		s = note(text(), obo+"IAO_0000115", obo+"IAO_0000115", obo+"IAO_0000600")
	case 5, 6:
		s = note(text(), oio+"hasExactSynonym", oio+"hasExactSynonym", oio+"hasBroadSynonym", obo+"IAO_0000118")
	case 7:
		types := []kb.Term{name(kb.IRI), kb.Leaf(kb.IRI, obo+"OMO_0003000")}
		s = kb.Annotate(note(text(), oio+"hasExactSynonym"), kb.New(kb.Annotation, property(oio+"hasSynonymType"), types[random.IntN(2)]))
	case 8:
		s = note(kb.TypedLiteral("true", kb.Leaf(kb.Datatype, kb.XSD+pick("boolean", "boolean", "boolean", "string"))), kb.OWL+"deprecated")
	case 9:
		s = note(name(kb.IRI), oio+"inSubset", oio+"inSubset", obo+"IAO_0100001")
	case 10:
		s = note(text(), oio+"hasDbXref", name(kb.IRI).Text())
	case 11:
		s = kb.New(kb.SubAnnotationPropertyOf, name(kb.AnnotationProperty), property(oio+"SubsetProperty", oio+"SynonymTypeProperty"))
	case 12:
		s = kb.New(kb.SubClassOf, name(kb.Class), []kb.Term{name(kb.Class), some()}[random.IntN(2)])
	case 13:
		s = kb.New(kb.SubClassOf, some(), name(kb.Class))
	case 14, 15:
		s = kb.New(kb.EquivalentClasses, name(kb.Class), []kb.Term{
			kb.Leaf(kb.Class, obo+pick("X_9", "X_10")+"0"), some(), kb.New(kb.ObjectIntersectionOf, name(kb.Class), some()), kb.New(kb.ObjectIntersectionOf, name(kb.Class), some()),
		}[random.IntN(4)])
	case 16:
		s = kb.New(kb.SubObjectPropertyOf, name(kb.ObjectProperty), name(kb.ObjectProperty))
	case 17:
		s = kb.New(kb.ObjectPropertyAssertion, name(kb.ObjectProperty), name(kb.NamedIndividual), name(kb.NamedIndividual))
	case 18:
		s = kb.New(kb.Declaration, name([]kb.Kind{kb.Class, kb.NamedIndividual}[random.IntN(2)]))
	default:
		s = kb.New(kb.Annotation, property("http://purl.org/dc/terms/"+pick("title", "license", "description"), name(kb.IRI).Text()), text())
	}
	if random.IntN(8) == 0 {
		return kb.New(kb.Imported, kb.Leaf(kb.IRI, obo+"up.owl"), s)
	}
	return s
}

func TestALintExcerptHasTheNewViolationsOfTheWhole(t *testing.T) {
	r, random := newRepo(t, "SubClassOf(Start Thing)"), rand.New(rand.NewPCG(1, 9))
	whole := lint.Options{Profile: lint.DefaultProfile(), IsForeign: func(s kb.Term) bool { return s.Kind() == kb.Imported }}
	unseen, looked, held := lint.DefaultProfile(), 0, 0
	draw := func(old *kb.Base, added, removed int) kb.Change {
		var change kb.Change
		for range added {
			change.Added = append(change.Added, carelessStatement(random))
		}
		for statements := slices.SortedFunc(slices.Values(old.Statements(kb.AllBoxes)), kb.Compare); len(change.Removed) < removed; {
			change.Removed = append(change.Removed, statements[random.IntN(len(statements))])
		}
		return old.Diff(old.Apply(change))
	}
	for range 40 {
		at := head(t, r)
		old := must(r.Load(t.Context(), at, kb.AllBoxes))(t)
		before := lint.Run(old.Statements(lint.Boxes), whole)
		for range 30 {
			change := draw(old, random.IntN(3), random.IntN(3))
			excerpt, part := must(r.lintExcerpt(t.Context(), candidate{old: Version{Revision: at}, change: change}))(t), whole
			part.Only, looked, held = excerpt.Terms, looked+len(excerpt.Old), held+old.Len()
			got := lint.Run(excerpt.New, part).Without(lint.Run(excerpt.Old, part))
			want := lint.Run(old.Apply(change).Statements(lint.Boxes), whole).Without(before)
			if !slices.Equal(got, want) {
				t.Fatalf("of %v\nand with the change %v\nthe excerpt finds %v\nand the whole    %v", old.Statements(kb.AllBoxes), change, got, want)
			}
			for _, v := range want {
				delete(unseen, v.Rule)
			}
		}
		must(r.Commit(t.Context(), store.Attempt{Branch: "main", Head: at, Change: draw(old, 14, old.Len()/3)}, store.Verdict{Verdict: store.Accepted}))(t)
	}
	if len(unseen) > 0 || looked > held*2/3 {
		t.Errorf("the excerpts had %d of %d statements, and no change broke these rules:\n%v", looked, held, unseen)
	}
}
