package jsonld

import (
	"bufio"
	"io"
	"strconv"
	"strings"

	"github.com/kbctl/kbctl/internal/syntax/iri"
	"github.com/kbctl/kbctl/internal/syntax/rdf"
	"github.com/kbctl/kbctl/internal/syntax/source"
	"github.com/kbctl/kbctl/kb"
)

// Holds reports whether JSON-LD can carry the statement. Other tools would drop what has a relative IRI.
func Holds(statement kb.Term) bool {
	if statement.Kind() == kb.Prefix { // whose namespace must not look as if it used the prefix itself
		name, namespace := statement.Arg(0).Text(), statement.Arg(1).Text()
		scheme, rest, _ := strings.Cut(namespace, ":")
		return iri.IsAbsolute(namespace) && (strings.HasPrefix(rest, "//") || scheme == "urn" && name != scheme)
	}
	return rdf.Holds(statement) && rdf.IsAbsolute(statement)
}

// Write writes the statements as one document with its own context, in canonical order.
func Write(w io.Writer, statements []kb.Term) error {
	p := &printer{}
	p.write("{")
	p.context(statements)
	p.write(",")
	p.key("@graph", 1)
	p.write("[")
	out := bufio.NewWriterSize(w, 1<<16) // which remembers its first error for Flush
	separator := ""
	for r := range rdf.Describe(statements, rdf.Nested) {
		p.write(separator)
		p.out, separator = source.AppendLine(p.out, 2), ","
		p.node(r, 2)
		_, _ = out.Write(p.out)
		p.out = p.out[:0]
	}
	p.out = source.AppendLine(p.out, 1)
	p.write("]\n}\n")
	_, _ = out.Write(p.out)
	return out.Flush()
}

type printer struct {
	out         []byte
	abbreviator *source.Abbreviator
}

func (p *printer) write(s string) { p.out = append(p.out, s...) }
func (p *printer) quote(s string) { p.out = appendQuoted(p.out, s) }

func (p *printer) key(key string, depth int) {
	p.out = append(appendQuoted(source.AppendLine(p.out, depth), key), ": "...)
}

// context writes the prefixes. One that is also the scheme of an IRI is switched off, or it would change that IRI.
func (p *printer) context(statements []kb.Term) {
	prefixes, schemes := source.PrefixesOf(statements), schemesOf(statements)
	usable := source.Prefixes{}
	p.key("@context", 1)
	p.write("{")
	p.key("@version", 2)
	p.write("1.1")
	for _, name := range prefixes.Names() {
		if !source.IsPrefixName(name) {
			continue
		}
		p.write(",")
		if name == "" {
			p.key("@vocab", 2)
			p.quote(prefixes[name])
			continue
		}
		if p.key(name, 2); !schemes[name] {
			usable[name] = prefixes[name]
		}
		if !schemes[name] && endsNamespace(prefixes[name]) {
			p.quote(prefixes[name])
			continue
		}
		p.write(`{"@id": `)
		p.quote(prefixes[name])
		p.write(`, "@prefix": ` + strconv.FormatBool(!schemes[name]) + "}")
	}
	p.out = append(source.AppendLine(p.out, 1), '}')
	p.abbreviator = usable.Abbreviator()
}

// schemesOf returns the schemes of the IRIs that could be taken for prefixed names.
func schemesOf(statements []kb.Term) map[string]bool {
	schemes := map[string]bool{"urn": true} // as in the marks that an export adds
	for _, s := range statements {
		s.Walk(func(t kb.Term) bool {
			if kind := t.Kind(); kind <= kb.IRI || kind == kb.Variable {
				if scheme, rest, _ := strings.Cut(t.Text(), ":"); !strings.HasPrefix(rest, "//") {
					schemes[scheme] = true
				}
			}
			return true
		})
	}
	return schemes
}

func (p *printer) name(r *rdf.Resource) string {
	if r.Name == 0 {
		return "_:" + r.Label
	}
	return p.abbreviated(r.Name)
}

func (p *printer) abbreviated(name kb.Term) string {
	if prefix, local, ok := p.abbreviator.Split(name.Text()); ok {
		return prefix + ":" + local
	}
	return name.Text()
}

// node writes a resource with its properties, each key once, where it first occurs.
func (p *printer) node(r *rdf.Resource, depth int) {
	var keys []string
	values := map[string][]*rdf.Resource{}
	for i := range r.Properties {
		property, key := &r.Properties[i], "@type"
		if !property.IsType() || property.Object.IsNested() || property.Object.Name.Kind() == kb.Literal {
			key = p.abbreviated(property.Predicate)
		}
		if values[key] == nil {
			keys = append(keys, key)
		}
		values[key] = append(values[key], &property.Object)
	}
	p.write("{")
	if !r.IsNested() {
		p.key("@id", depth+1)
		p.quote(p.name(r))
	}
	for i, key := range keys {
		if i > 0 || !r.IsNested() {
			p.write(",")
		}
		if p.key(key, depth+1); len(values[key]) == 1 {
			p.value(values[key][0], key == "@type", depth+1)
		} else {
			p.array(len(values[key]), depth+1, func(i int) { p.value(values[key][i], key == "@type", depth+2) })
		}
	}
	if r.Implied { // JSON has no comments, but an index means nothing either
		p.write(",")
		p.key("@index", depth+1)
		p.quote(rdf.ImpliedComment)
	}
	p.out = append(source.AppendLine(p.out, depth), '}')
}

func (p *printer) array(length, depth int, item func(int)) {
	for i := range length {
		p.out = source.AppendLine(append(p.out, "[,"[min(i, 1)]), depth+1)
		item(i)
	}
	p.out = append(source.AppendLine(p.out, depth), ']')
}

func (p *printer) value(r *rdf.Resource, isType bool, depth int) {
	switch {
	case isType:
		p.quote(p.name(r))
	case r.Name.Kind() == kb.Literal:
		p.literal(r.Name)
	case !r.IsNested():
		p.write(`{"@id": `)
		p.quote(p.name(r))
		p.write("}")
	case r.Items != nil:
		p.write(`{"@list": `)
		p.array(len(r.Items), depth, func(i int) { p.value(&r.Items[i], false, depth+1) })
		p.write("}")
	default:
		p.node(r, depth)
	}
}

func (p *printer) literal(t kb.Term) {
	lexical, datatype, language := t.Literal()
	if language == "" && datatype == kb.XSDString {
		p.quote(lexical)
		return
	}
	p.write(`{"@value": `)
	if p.quote(lexical); language != "" {
		p.write(`, "@language": `)
		p.quote(language)
	} else {
		p.write(`, "@type": `)
		p.quote(p.abbreviated(datatype))
	}
	p.write("}")
}
