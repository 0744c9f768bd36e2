package source

import (
	"cmp"
	"maps"
	"slices"
	"strings"
	"unicode"

	"github.com/kbctl/kbctl/kb"
)

// Prefixes maps prefix names, without their colon, to namespaces.
type Prefixes map[string]string

// StandardPrefixes returns a new map of the prefixes that need no declaration.
func StandardPrefixes() Prefixes {
	return Prefixes{"owl": kb.OWL, "rdf": kb.RDF, "rdfs": kb.RDFS, "xsd": kb.XSD, "xml": "http://www.w3.org/XML/1998/namespace"}
}

// PrefixesOf returns the standard prefixes and those that the statements declare, imports aside.
// Where a name has several namespaces, the first in canonical order wins.
func PrefixesOf(statements []kb.Term) Prefixes {
	var declared []kb.Term
	for _, s := range statements {
		if s.Kind() == kb.Prefix {
			declared = append(declared, s)
		}
	}
	slices.SortFunc(declared, kb.Compare)
	prefixes := StandardPrefixes()
	for _, s := range slices.Backward(declared) {
		prefixes[s.Arg(0).Text()] = s.Arg(1).Text()
	}
	return prefixes
}

// Names returns the prefix names in order.
func (p Prefixes) Names() []string { return slices.Sorted(maps.Keys(p)) }

// DeclarePrefix records a prefix declaration. Standard ones are left out, since writers add them to every file.
func (d *Document) DeclarePrefix(name, namespace string, offset int) {
	if standard[name] != namespace {
		d.Add(kb.New(kb.Prefix, kb.Leaf(kb.Text, name), kb.Leaf(kb.IRI, namespace)), offset)
	}
}

var standard = StandardPrefixes()

// An Abbreviator splits IRIs into a prefix name and a local name.
type Abbreviator struct {
	longestFirst []prefix
}

type prefix struct{ name, namespace string }

// Abbreviator returns an Abbreviator that prefers long namespaces, and then short names.
func (p Prefixes) Abbreviator() *Abbreviator {
	a := &Abbreviator{}
	for name, namespace := range p {
		if namespace != "" && IsPrefixName(name) {
			a.longestFirst = append(a.longestFirst, prefix{name, namespace})
		}
	}
	slices.SortFunc(a.longestFirst, func(x, y prefix) int {
		return cmp.Or(len(y.namespace)-len(x.namespace), len(x.name)-len(y.name), strings.Compare(x.name, y.name))
	})
	return a
}

// Split abbreviates iri, if some prefix leaves a local name that every format accepts without escapes.
func (a *Abbreviator) Split(iri string) (name, local string, ok bool) {
	for _, p := range a.longestFirst {
		if local, found := strings.CutPrefix(iri, p.namespace); found && IsLocalName(local) {
			return p.name, local, true
		}
	}
	return "", "", false
}

// IsPrefixName reports whether s may stand before the colon in every format.
func IsPrefixName(s string) bool {
	return s == "" || IsLocalName(s) && s[0] != '_' && (s[0] < '0' || s[0] > '9')
}

// IsLocalName reports whether s may stand after the colon of a prefixed name, or as the label of an
// anonymous individual: letters, digits and "_", with "-" after the first and "." between them.
func IsLocalName(s string) bool {
	for i, r := range s {
		switch {
		case 'a' <= r && r <= 'z', 'A' <= r && r <= 'Z', '0' <= r && r <= '9', r == '_':
		case r == '-' && i > 0, r == '.' && i > 0 && i < len(s)-1:
		case r >= 0xC0 && (unicode.IsLetter(r) || i > 0 && (unicode.IsDigit(r) || unicode.IsMark(r))):
		default:
			return false
		}
	}
	return s != ""
}

// IsLanguageTag reports whether s has the form of a language tag: letters and digits in groups joined by "-" or "_".
func IsLanguageTag(s string) bool {
	for i := range len(s) {
		switch c := s[i]; {
		case 'a' <= c && c <= 'z', 'A' <= c && c <= 'Z', '0' <= c && c <= '9':
		case (c == '-' || c == '_') && i > 0 && i < len(s)-1 && s[i-1] != '-' && s[i-1] != '_':
		default:
			return false
		}
	}
	return s != ""
}
