// Package names finds terms by what editors call them: labels with or without quotes, CURIEs and IRIs.
package names

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/kbctl/kbctl/internal/syntax/manchester"
	"github.com/kbctl/kbctl/internal/syntax/source"
	"github.com/kbctl/kbctl/kb"
)

// An Index holds the names of an ontology.
type Index struct {
	prefixes   source.Prefixes
	kinds      map[string]manchester.Kinds
	labels     map[string][]string // IRIs, by their labels
	others     map[string][]string // and by weaker names
	stated     map[string][]string // the ontology's own labels, by IRI
	deprecated map[string]bool
	idSpaces   map[string]bool // of OBO; false for those that only the user has named
	// bare counts the entities that are built in, or in the namespace of bare names.
	bare, hints int
}

// Any is every kind of entity.
const Any = ^manchester.Kinds(0)

// Only returns the set of one kind.
func Only(kind kb.Kind) manchester.Kinds { return 1 << kind }

// New indexes the names in a base.
func New(base *kb.Base) *Index {
	statements := base.Statements(kb.AllBoxes)
	x := &Index{
		prefixes: wellKnownPrefixes(), kinds: map[string]manchester.Kinds{}, labels: map[string][]string{},
		others: map[string][]string{}, stated: map[string][]string{}, deprecated: map[string]bool{}, idSpaces: map[string]bool{},
	}
	maps.Copy(x.prefixes, manchester.PrefixesOf(base.Statements(kb.PrefixBox)))
	for _, entity := range append(kb.Signature(statements...), kb.Thing, kb.Nothing, kb.Label, Comment, Deprecated) {
		if iri := entity.Text(); x.kinds[iri] == 0 {
			if space, _, isOBO := strings.Cut(ID(iri), ":"); isOBO {
				x.idSpaces[space] = true
			} else if strings.HasPrefix(iri, x.prefixes[""]) || entity.IsBuiltIn() {
				x.bare++
			}
		}
		x.Declare(entity)
	}
	for _, s := range statements {
		if s = s.Bare(); s.Kind() != kb.AnnotationAssertion || s.Arg(1).Kind() != kb.IRI || s.Arg(2).Kind() != kb.Literal {
			continue
		}
		switch iri, text := s.Arg(1).Text(), s.Arg(2).Arg(0).Text(); {
		case s.Arg(0) == kb.Label:
			x.Label(iri, text)
			x.stated[iri] = append(x.stated[iri], text)
		case s.Arg(0) == Shorthand || source.IsPreferredLabel(s):
			enter(x.others, text, iri)
		case s.Arg(0) == Deprecated && (text == "true" || text == "1"):
			x.deprecated[iri] = true
		}
	}
	return x
}

// Declare makes an entity known.
func (x *Index) Declare(entity kb.Term) {
	iri := entity.Text()
	if x.kinds[iri] == 0 {
		enter(x.others, iri[strings.LastIndexAny(iri, "#/:")+1:], iri)
	}
	x.kinds[iri] |= Only(entity.Kind())
}

// Label makes a label known.
func (x *Index) Label(iri, label string) { enter(x.labels, label, iri) }

func enter(index map[string][]string, name, iri string) {
	key := keyOf(name)
	if found := index[key]; len(found) == 0 || found[len(found)-1] != iri {
		index[key] = append(found, iri)
	}
}

var typography = strings.NewReplacer("‘", "'", "’", "'", "“", `"`, "”", `"`)

// keyOf hides the differences that nobody sees, or that a spreadsheet makes unasked.
func keyOf(name string) string {
	if strings.ContainsFunc(name, func(r rune) bool { return r < ' ' || r > '~' }) || strings.Contains(name, "  ") {
		return strings.Join(strings.Fields(typography.Replace(norm.NFC.String(name))), " ")
	}
	return strings.TrimSpace(name)
}

// Kinds returns what an IRI is known to be.
func (x *Index) Kinds(iri string) manchester.Kinds { return x.kinds[iri] | manchester.BuiltIn(iri) }

// Entities returns the same as entities, a class first.
func (x *Index) Entities(iri string) (entities []kb.Term) {
	for kind, kinds := kb.Class, x.Kinds(iri); kind <= kb.NamedIndividual; kind++ {
		if kinds&Only(kind) != 0 {
			entities = append(entities, kb.Leaf(kind, iri))
		}
	}
	return entities
}

// IsDeprecated reports whether a term is obsolete.
func (x *Index) IsDeprecated(iri string) bool { return x.deprecated[iri] }

// Labelled returns the IRIs that have a label. Callers must not change them.
func (x *Index) Labelled(label string) []string { return x.labels[keyOf(label)] }

// HasLabel reports whether the ontology itself labels a term.
func (x *Index) HasLabel(iri string) bool { return len(x.stated[iri]) > 0 }

// Had reports whether the ontology itself gives a term this label, in whatever language.
func (x *Index) Had(iri, label string) bool {
	return slices.ContainsFunc(x.stated[iri], func(other string) bool { return keyOf(other) == keyOf(label) })
}

// Knows reports whether a name stands for an entity of the ontology.
func (x *Index) Knows(name string) bool {
	iri, err := x.Find(name, Any)
	return err == nil && x.kinds[iri] != 0
}

// Quote returns a name as an expression must have it.
func (x *Index) Quote(name string) string {
	if inner, quoted := unquote(keyOf(name)); quoted && x.Labelled(name) == nil {
		name = inner
	}
	return "'" + strings.ReplaceAll(keyOf(name), "'", `\'`) + "'"
}

// An Unknown is a name that stands for nothing.
type Unknown struct{ Name, hint string }

func (u *Unknown) Error() string { return "no term is called " + source.Excerpt(u.Name) + u.hint }

// Find returns the IRI for a name. A CURIE or an IRI need not be in the ontology. Among several terms of one name,
// it takes the one that has a wanted kind and is not obsolete.
func (x *Index) Find(name string, want manchester.Kinds) (string, error) {
	key := keyOf(name)
	found := x.labels[key]
	if inner, quoted := unquote(key); quoted && found == nil {
		key, found = inner, x.labels[inner]
	}
	if found == nil && strings.Contains(key, ":") && !strings.Contains(key, " ") {
		return x.IRI(key)
	}
	if own := x.prefixes[""] + key; found == nil && x.kinds[own]&want != 0 {
		return own, nil
	} else if found == nil {
		found = x.others[key]
	}
	if found == nil && want&manchester.Properties != 0 { // part_of, as OBO has it
		found = slices.DeleteFunc(slices.Clone(x.labels[strings.ReplaceAll(key, "_", " ")]), func(iri string) bool { return x.kinds[iri]&manchester.Properties == 0 })
	}
	if iri := wellKnownProperties[key]; len(found) == 0 && iri != "" && want == manchester.AnnotationProperty {
		return iri, nil
	}
	if len(found) == 0 {
		return "", &Unknown{Name: key}
	}
	return x.single(key, found, want)
}

// unquote also takes a label whose first quote a spreadsheet has swallowed.
func unquote(name string) (inner string, quoted bool) {
	inner, quoted = strings.CutSuffix(name, "'")
	return strings.ReplaceAll(strings.TrimPrefix(inner, "'"), `\'`, "'"), quoted && inner != ""
}

func (x *Index) single(name string, found []string, want manchester.Kinds) (string, error) {
	for _, unfit := range []func(string) bool{func(iri string) bool { return x.Kinds(iri)&want == 0 }, x.IsDeprecated} {
		if len(found) == 1 {
			return found[0], nil
		}
		if fit := slices.DeleteFunc(slices.Clone(found), unfit); len(fit) > 0 {
			found = fit
		}
	}
	if found = slices.Compact(slices.Sorted(slices.Values(found))); len(found) == 1 {
		return found[0], nil
	}
	return "", fmt.Errorf("%s is ambiguous: write <%s>", source.Excerpt(name), strings.Join(found[:min(len(found), 4)], "> or <"))
}

// WithHint adds likely spellings to the error for an unknown name. That reads all names, so it stops after some.
func (x *Index) WithHint(err error) error {
	const most = 25
	unknown, ok := err.(*Unknown) //nolint:errorlint // it is replaced, so it must not be wrapped
	if !ok || x.hints == most {
		return err
	}
	x.hints++
	return &Unknown{unknown.Name, source.DidYouMean(unknown.Name, slices.AppendSeq(slices.Collect(maps.Keys(x.labels)), maps.Keys(x.others)))}
}

// Entity returns the entity that a name stands for, which has the first of the wanted kinds unless it is known to have another.
func (x *Index) Entity(name string, want ...kb.Kind) (kb.Term, error) {
	var kinds manchester.Kinds
	for _, kind := range want {
		kinds |= Only(kind)
	}
	iri, err := x.Find(name, kinds)
	if err != nil {
		return 0, err
	}
	for _, kind := range want {
		if x.Kinds(iri)&Only(kind) != 0 {
			return kb.Leaf(kind, iri), nil
		}
	}
	entity := kb.Leaf(want[0], iri)
	return entity, x.Check(name, entity)
}

// Check returns an error if an entity is known only as something else.
func (x *Index) Check(name string, entity kb.Term) error {
	if kinds := x.Kinds(entity.Text()); kinds != 0 && kinds&Only(entity.Kind()) == 0 {
		return fmt.Errorf("%s is %s, not %s", source.Excerpt(name), Noun(x.Entities(entity.Text())[0].Kind()), Noun(entity.Kind()))
	}
	return nil
}

// Noun names a kind of entity, with its article.
func Noun(kind kb.Kind) string {
	return [...]string{
		kb.Class: "a class", kb.Datatype: "a datatype", kb.ObjectProperty: "an object property", kb.DataProperty: "a data property",
		kb.AnnotationProperty: "an annotation property", kb.NamedIndividual: "an individual",
	}[kind]
}
