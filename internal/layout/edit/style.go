package edit

import (
	"maps"
	"strings"

	"github.com/kbctl/kbctl/internal/syntax/source"
	"github.com/kbctl/kbctl/kb"
)

// Count returns how often the text has the fragments, which is how a file shows its style.
func (j *Job) Count(fragments ...string) (total int) {
	for _, fragment := range fragments {
		if _, ok := j.counts[fragment]; !ok {
			j.counts[fragment] = strings.Count(j.Text, fragment)
		}
		total += j.counts[fragment]
	}
	return total
}

// Prefixes returns the prefixes that the text has after the change. A standard one counts only if the text has
// the given declaration for it, with %s for its name, since other tools do not take it for granted.
func (j *Job) Prefixes(declaration string) source.Prefixes {
	prefixes := source.PrefixesOf(j.After.Statements(kb.PrefixBox))
	for name, namespace := range source.StandardPrefixes() {
		if prefixes[name] == namespace && j.Count(strings.ReplaceAll(declaration, "%s", name)) == 0 {
			delete(prefixes, name)
		}
	}
	return prefixes
}

// Abbreviator returns a function that splits an IRI into a prefix name and a local name, unless
// the text prefers to write such IRIs in full, in angle brackets.
func (j *Job) Abbreviator(prefixes source.Prefixes) func(iri string) (name, local string, ok bool) {
	uses := func(name string) int {
		return j.Count(" "+name+":", "("+name+":", "^"+name+":", "\n"+name+":", "\t"+name+":")
	}
	usual, nameOf := maps.Clone(prefixes), map[string]string{}
	for _, name := range prefixes.Names() { // of two names for one namespace, the one that is used more
		if other, ok := nameOf[prefixes[name]]; ok && uses(other) >= uses(name) {
			delete(usual, name)
			continue
		} else if ok {
			delete(usual, other)
		}
		nameOf[prefixes[name]] = name
	}
	abbreviator := usual.Abbreviator()
	return func(iri string) (name, local string, ok bool) {
		name, local, ok = abbreviator.Split(iri)
		if !ok {
			return "", "", false
		}
		full := j.Count("<"+prefixes[name]) - j.Count("<"+prefixes[name]+">")
		return name, local, full == 0 || full <= uses(name)
	}
}

// TypesStrings reports whether the text gives most strings their datatype, as older versions of Protégé did.
// The fragments are its ways of doing so.
func (j *Job) TypesStrings(fragments ...string) bool {
	if j.typed == nil {
		count := 0
		for _, s := range j.Document.Statements {
			if args := s.Bare().Args(); len(args) > 0 && isString(args[len(args)-1]) {
				count++
			}
		}
		j.typed = new(2*j.Count(fragments...) > count)
	}
	return *j.typed
}

func isString(t kb.Term) bool { return t.Kind() == kb.Literal && t.Arg(1) == kb.XSDString }

// spelledString stands for xsd:string where it is to be written, which the printers never do by themselves.
var spelledString = kb.Leaf(kb.Datatype, kb.XSD+"string ")

// WithTypedStrings returns a term whose strings will be printed with a datatype. Its IRI must pass through [TrueIRI].
func WithTypedStrings(t kb.Term) kb.Term {
	if isString(t) {
		return kb.TypedLiteral(t.Arg(0).Text(), spelledString)
	}
	return t.Map(WithTypedStrings)
}

// TrueIRI undoes [WithTypedStrings].
func TrueIRI(iri string) string {
	if iri == spelledString.Text() {
		return kb.XSDString.Text()
	}
	return iri
}
