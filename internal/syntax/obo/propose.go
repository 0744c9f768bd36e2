package obo

import (
	"regexp"
	"slices"
	"strings"

	"github.com/kbctl/kbctl/internal/syntax/source"
	"github.com/kbctl/kbctl/kb"
)

// A clause is the writer's proposal for saying a statement. It may have several lines.
type clause struct {
	tag, text string // the text starts with the tag, and ends in a newline
	statement kb.Term
	once      bool
}

// A proposer spells clauses. It notes when something has no spelling, so that its callers need not check each part.
type proposer struct {
	*names
	shorthands map[string]string // the IDs of relations, by IRI
	labels     source.Labels     // for comments
	failed     bool
}

func (p *proposer) id(named kb.Term) string {
	id := ""
	if named.Kind() <= kb.IRI {
		if id = p.shorthands[named.Text()]; id == "" || named.Kind() == kb.Class {
			id = p.names.id(named.Text())
		}
	}
	p.need(id != "")
	return id
}

func (p *proposer) need(condition bool) { p.failed = p.failed || !condition }

// A value is the part of a clause after its tag.
type value struct {
	text       string
	qualifiers []string
}

// clause joins values, a line each, with the annotations that they have not already said.
func (p *proposer) clause(tag string, annotations []kb.Term, values ...value) clause {
	var shared []string
	for _, a := range annotations {
		shared = append(shared, p.qualifier(a))
	}
	lines := make([]string, len(values))
	for i, v := range values {
		comment := ""
		if TakesComment(tag) && len(p.labels) > 0 {
			comment = Comment(strings.Fields(v.text), func(id string) string { return p.labels.Of(p.iri(id)) })
		}
		if qualifiers := slices.Concat(v.qualifiers, shared); len(qualifiers) > 0 {
			sortQualifiers(qualifiers)
			v.text += " {" + strings.Join(qualifiers, ", ") + "}"
		}
		lines[i] = tag + ": " + v.text + comment + "\n"
	}
	slices.SortFunc(lines, compareValues)
	return clause{tag: tag, text: strings.Join(lines, "")}
}

func (p *proposer) qualifier(annotation kb.Term) string {
	s, ok := plainValue(annotation)
	if p.need(ok && annotation.Kind() == kb.Annotation); p.failed {
		return ""
	}
	key, isOwn := strings.CutPrefix(annotation.Arg(0).Text(), oboInOwl)
	if t := tagsByProperty[annotation.Arg(0)]; t != nil {
		key = t.name
	} else if !isOwn {
		key = p.id(annotation.Arg(0))
	}
	// Other readers act on these wherever they stand.
	p.need(!slices.Contains([]string{"gci_relation", "gci_filler", "cardinality", "minCardinality", "maxCardinality", "all_some", "all_only", languageQualifier}, key))
	p.need(isWord(key) && !strings.ContainsAny(key, "=,"))
	return key + "=" + quote(s)
}

// plainValue returns the value of an annotation if it is a string without a language.
func plainValue(annotation kb.Term) (string, bool) {
	args := annotation.Bare().Args()
	v := args[len(args)-1]
	if v.Kind() != kb.Literal {
		return "", false
	}
	s, datatype, _ := v.Literal()
	return s, datatype == kb.XSDString
}

var (
	quotedEscapes = strings.NewReplacer(`\`, `\\`, "\n", `\n`, `"`, `\"`)
	textEscapes   = strings.NewReplacer(`\`, `\\`, "\n", `\n`, "\t", `\t`, "!", `\!`, "{", `\{`, "}", `\}`)
	xrefEscapes   = strings.NewReplacer(`\`, `\\`, "\n", `\n`, "\t", `\t`, "!", `\!`, "{", `\{`, "}", `\}`, `"`, `\"`, ",", `\,`, "]", `\]`, ":", `\:`)
)

func quote(s string) string { return `"` + quotedEscapes.Replace(s) + `"` }

// escape writes text that has no quotes around it, and so must protect a blank at either end.
func escape(escapes *strings.Replacer, s string) string {
	s = escapes.Replace(s)
	if rest, ok := strings.CutPrefix(s, " "); ok {
		s = `\W` + rest
	}
	if rest, ok := strings.CutSuffix(s, " "); ok {
		s = rest + `\W`
	}
	return s
}

var headerDate = regexp.MustCompile(`^\d\d:\d\d:\d{4} \d\d:\d\d$`)

// tagged proposes the clause of the standard for an annotation.
func (p *proposer) tagged(t *tag, object kb.Term, annotations []kb.Term) clause {
	name, v := t.name, value{}
	shape := t.shape
	if shape == replacement && p.textReplacements {
		shape = plainText
	}
	switch shape {
	case reference, replacement:
		p.need(object.Kind() == kb.IRI)
		v.text = p.id(object)
	case boolean:
		if p.need(object == yes || object == no); !p.failed {
			v.text, _, _ = object.Literal()
		}
	case plainText:
		s := p.text(object, &v)
		p.need(strings.TrimSpace(s) != "" && (t != dateTag || headerDate.MatchString(s)))
		p.need(isWord(s) || !slices.Contains([]string{"namespace", "default-namespace", "alt_id", "replaced_by", "consider"}, name))
		p.need(name != "creation_date" || !strings.Contains(s, "\n"))
		v.text = escape(textEscapes, s)
	case xref:
		v.text = p.xref(p.text(object, &v), &annotations)
	case synonym:
		name, v.text = "synonym", quote(p.text(object, &v))+" "+t.name
		if kind := extract(&annotations, func(a kb.Term) bool { return a.Arg(0) == synonymTypeTag.property && a.Arg(1).Kind() == kb.IRI }); kind != 0 {
			v.text += " " + p.id(kind.Arg(1))
		}
		v.text += p.xrefList(&annotations)
	case quotedText:
		v.text = quote(p.text(object, &v)) + p.xrefList(&annotations)
	}
	c := p.clause(name, annotations, v)
	c.once = t.once
	return c
}

// text returns the text of a string, and puts its language among the qualifiers of v.
func (p *proposer) text(literal kb.Term, v *value) string {
	if p.need(literal.Kind() == kb.Literal); p.failed {
		return ""
	}
	s, datatype, language := literal.Literal()
	if language != "" {
		v.qualifiers = []string{languageQualifier + "=" + quote(language)}
	}
	p.need(language != "" || datatype == kb.XSDString)
	return s
}

// extract removes and returns the first annotation that is wanted and has none of its own, or zero.
func extract(annotations *[]kb.Term, wanted func(kb.Term) bool) kb.Term {
	for i, a := range *annotations {
		if a.Kind() == kb.Annotation && wanted(a) {
			*annotations = slices.Concat((*annotations)[:i], (*annotations)[i+1:])
			return a
		}
	}
	return 0
}

// xref spells an xref, with the description that it extracts from the annotations.
func (p *proposer) xref(id string, annotations *[]kb.Term) string {
	p.need(strings.TrimSpace(id) != "")
	id = strings.Replace(escape(xrefEscapes, id), `\:`, ":", 1) // other tools escape every colon but the first
	label := extract(annotations, func(a kb.Term) bool {
		_, plain := plainValue(a)
		return plain && a.Arg(0) == kb.Label
	})
	if label == 0 {
		return id
	}
	description, _ := plainValue(label)
	return id + " " + quote(description)
}

// xrefList extracts the xrefs from the annotations, and spells them as a list.
func (p *proposer) xrefList(annotations *[]kb.Term) string {
	var list []string
	var others []kb.Term
	for _, a := range *annotations {
		if id, plain := plainValue(a); plain && a.Bare().Arg(0) == xrefTag.property {
			inner := a.Annotations()
			list = append(list, p.xref(id, &inner))
			p.need(len(inner) == 0)
		} else {
			others = append(others, a)
		}
	}
	*annotations = others
	slices.SortFunc(list, alphabetical)
	return " [" + strings.Join(list, ", ") + "]"
}

// propertyValue proposes the clause that can hold any property.
func (p *proposer) propertyValue(property, object kb.Term, annotations []kb.Term) clause {
	v := value{text: p.id(property) + " "}
	if object.Kind() != kb.Literal {
		v.text += p.id(object)
	} else if s, datatype, language := object.Literal(); language != "" {
		v.text += quote(p.text(object, &v)) + " xsd:string"
	} else {
		name, ok := strings.CutPrefix(datatype.Text(), kb.XSD)
		p.need(ok && slices.Contains(commonDatatypes, name))
		v.text += quote(s) + " xsd:" + name
	}
	return p.clause("property_value", annotations, v)
}

// commonDatatypes are those that the OWL API takes in a property_value clause.
var commonDatatypes = strings.Fields("string boolean integer int long short byte decimal float double " +
	"nonNegativeInteger positiveInteger nonPositiveInteger negativeInteger anyURI dateTime")

// restriction spells a class, or a relation and a class.
func (p *proposer) restriction(class kb.Term) value {
	args := class.Args()
	counted := func(key string) value {
		p.need(args[0].Int() > 0 && args[0].Int() < 1<<31)
		return value{p.id(args[1]) + " " + p.id(args[2]), []string{key + "=" + quote(args[0].Text())}}
	}
	switch class.Kind() {
	case kb.ObjectSomeValuesFrom:
		return value{text: p.id(args[0]) + " " + p.id(args[1])}
	case kb.ObjectHasValue:
		def := p.typedefs[p.id(args[0])]
		p.need(def != nil && def.classLevel)
		return value{text: p.id(args[0]) + " " + p.id(args[1])}
	case kb.ObjectAllValuesFrom:
		if args[1].Kind() == kb.ObjectComplementOf {
			return value{p.id(args[0]) + " " + p.id(args[1].Arg(0)), []string{`cardinality="0"`}}
		}
		return value{p.id(args[0]) + " " + p.id(args[1]), []string{`all_only="true"`}}
	case kb.ObjectExactCardinality:
		return counted("cardinality")
	case kb.ObjectMinCardinality:
		return counted("minCardinality")
	case kb.ObjectMaxCardinality:
		return counted("maxCardinality")
	case kb.ObjectIntersectionOf: // of two restrictions that one clause can say
		if len(args) == 2 && args[0].Kind() == kb.ObjectMinCardinality && args[1].Kind() == kb.ObjectMaxCardinality {
			least, most := p.restriction(args[0]), p.restriction(args[1])
			p.need(least.text == most.text)
			return value{least.text, append(most.qualifiers, least.qualifiers...)}
		}
	}
	return value{text: p.id(class)}
}

// classAxiom proposes a clause for a class axiom, and says in which frame.
func (p *proposer) classAxiom(axiom kb.Term, annotations []kb.Term) (subject kb.Term, c clause) {
	subject, object := axiom.Arg(0), axiom.Arg(1)
	p.need(len(axiom.Args()) == 2 && subject != object)
	var narrowing []string
	if parts := subject.Args(); axiom.Kind() == kb.SubClassOf && subject.Kind() == kb.ObjectIntersectionOf &&
		len(parts) == 2 && parts[1].Kind() == kb.ObjectSomeValuesFrom {
		subject = parts[0]
		narrowing = []string{"gci_filler=" + quote(p.id(parts[1].Arg(1))), "gci_relation=" + quote(p.id(parts[1].Arg(0)))}
	}
	p.need(subject.Kind() == kb.Class)
	switch {
	case object.Kind() == kb.Class:
		return subject, p.clause(tagOf(classAxioms, axiom.Kind()), annotations, value{p.id(object), narrowing})
	case axiom.Kind() == kb.SubClassOf:
		v := p.restriction(object)
		v.qualifiers = append(v.qualifiers, narrowing...)
		return subject, p.clause("relationship", annotations, v)
	}
	name := map[kb.Kind]string{kb.ObjectIntersectionOf: "intersection_of", kb.ObjectUnionOf: "union_of"}[object.Kind()]
	if p.need(axiom.Kind() == kb.EquivalentClasses && name != ""); p.failed {
		return 0, clause{}
	}
	var values []value
	for _, operand := range object.Args() {
		p.need(name == "intersection_of" || operand.Kind() == kb.Class)
		values = append(values, p.restriction(operand))
	}
	c = p.clause(name, annotations, values...)
	c.once = true
	return subject, c
}

// propertyAxiom proposes a clause for a property axiom, and says in which frame.
func (p *proposer) propertyAxiom(axiom kb.Term, annotations []kb.Term) (subject kb.Term, c clause) {
	args := axiom.Args()
	subject = args[0]
	name, v := tagOf(characteristics, axiom.Kind()), value{text: "true"}
	switch links := subject.Args(); {
	case subject.Kind() == kb.ObjectPropertyChain:
		p.need(len(links) == 2)
		subject, name, v.text = args[1], "holds_over_chain", p.id(links[0])+" "+p.id(links[1])
		if extract(&annotations, func(a kb.Term) bool { return a == reversibleChain }) != 0 {
			name = "equivalent_to_chain"
		} else if links[0] == subject {
			name, v.text = "transitive_over", p.id(links[1])
		}
	case axiom.Kind() == kb.SubAnnotationPropertyOf:
		return subject, p.clause("is_a", annotations, value{text: p.id(args[1])})
	case len(args) > 1:
		p.need(len(args) == 2 && args[0] != args[1])
		name, v.text = tagOf(relationAxioms, axiom.Kind()), p.id(args[1])
	}
	p.need(name != "" && subject.Kind() == kb.ObjectProperty)
	return subject, p.clause(name, annotations, v)
}

func tagOf(tags map[string]kb.Kind, kind kb.Kind) string {
	if kind == kb.SubClassOf {
		return "is_a"
	}
	for name, k := range tags {
		if k == kind {
			return name
		}
	}
	return ""
}
