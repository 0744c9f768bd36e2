package manchester

import (
	"maps"
	"slices"
	"strings"

	"github.com/kbctl/kbctl/internal/syntax/ofn"
	"github.com/kbctl/kbctl/internal/syntax/source"
	"github.com/kbctl/kbctl/kb"
)

// Undeclared is the comment that follows the name in a frame that declares nothing. Other tools need
// a frame for every entity; with this mark, writing and reading again adds no declaration.
const Undeclared = "# not declared"

var entityFrames = map[string]kb.Kind{
	"Class:": kb.Class, "Datatype:": kb.Datatype, "ObjectProperty:": kb.ObjectProperty, "DataProperty:": kb.DataProperty,
	"AnnotationProperty:": kb.AnnotationProperty, "Individual:": kb.NamedIndividual,
}

var listFrames = map[string]kb.Kind{
	"EquivalentClasses:": kb.EquivalentClasses, "DisjointClasses:": kb.DisjointClasses,
	"EquivalentProperties:": kb.EquivalentObjectProperties, "DisjointProperties:": kb.DisjointObjectProperties,
	"SameIndividual:": kb.SameIndividual, "DifferentIndividuals:": kb.DifferentIndividuals, "Rule:": kb.DLSafeRule,
}

// Headings returns the words that start a frame or a line of the header.
func Headings() []string {
	return slices.Concat([]string{"Prefix:", "Ontology:", "Import:", "Annotations:"},
		slices.Collect(maps.Keys(entityFrames)), slices.Collect(maps.Keys(listFrames)))
}

// Frame reads a frame or a line of the header, if one starts here, and adds its statements.
func (p *Parser) Frame() bool {
	heading := p.Token
	switch {
	case !heading.IsHeading():
		return false
	case p.Accept("Prefix:"):
		p.prefix(heading.Start)
	case p.Accept("Ontology:"):
		p.ontology(heading.Start)
	case p.Accept("Import:"):
		p.Add(kb.New(kb.Import, p.Entity(kb.IRI)), heading.Start)
	case p.Accept("Annotations:"):
		for more := true; more; more = p.Accept(",") {
			start := p.Token.Start
			p.Add(p.annotation(), start)
		}
	case entityFrames[heading.Text] != 0:
		p.Next()
		p.entityFrame(entityFrames[heading.Text], heading.Start)
	default:
		if !IsListHeading(heading.Text) {
			return false
		}
		if statement := p.ListAxiom(); statement != 0 {
			p.Add(statement, heading.Start)
		}
	}
	return true
}

func (p *Parser) prefix(start int) {
	if !p.Token.IsHeading() || strings.Count(p.Token.Text, ":") > 1 || p.Token.isAnonymous() {
		p.Unexpected("a prefix name and its colon")
	}
	prefix := strings.TrimSuffix(p.Next().Text, ":")
	p.DeclarePrefix(prefix, p.FullIRI(), start)
}

// FullIRI reads an IRI in angle brackets.
func (p *Parser) FullIRI() string {
	if p.Token.first() != '<' {
		p.Unexpected("a full <IRI>")
	}
	text := p.Next().Text
	return ofn.UnescapeIRI(text[1 : len(text)-1])
}

func (p *Parser) ontology(start int) {
	var iris []kb.Term
	for len(iris) < 2 && p.Token.IsName() {
		iris = append(iris, p.Entity(kb.IRI))
	}
	if len(iris) == 0 {
		return
	}
	p.Add(kb.New(kb.Ontology, iris...), start)
	if namespace := iris[0].Text(); p.mode == Frames && !p.fixed[""] { // as in Protégé
		if !strings.HasSuffix(namespace, "#") && !strings.HasSuffix(namespace, "/") {
			namespace += "#"
		}
		p.prefixes[""] = namespace
	}
}

// ListAxiom reads an axiom such as "DisjointClasses: A, B, C", or a rule. It returns zero if none starts here,
// or if it is a frame with one member.
func (p *Parser) ListAxiom() kb.Term {
	start, kind := p.Token.Start, listFrames[p.Token.Text]
	if kind == 0 {
		return 0
	}
	p.Next()
	annotations := p.Annotations()
	var members []kb.Term
	switch {
	case kind == kb.DLSafeRule:
		return kb.Annotate(p.rule(), annotations...)
	case kind.Operand(0) == kb.ClassExpressions:
		members = p.List(",", p.ClassExpression)
	case kind.Operand(0) == kb.Individuals:
		members = p.List(",", p.Individual)
	default:
		var properties []Property
		for len(properties) == 0 || p.Accept(",") {
			properties = append(properties, p.Property(ObjectProperty|DataProperty))
		}
		members = p.Settle(ObjectProperty|DataProperty, properties...)
	}
	if p.mode == Frames && p.doc.SaysNothing(kind, len(members), start) {
		return 0
	}
	return kb.Annotate(p.PropertyAxiom(start, kind, members...), annotations...)
}

// Annotations reads "Annotations:" and its list, if it comes next.
func (p *Parser) Annotations() []kb.Term {
	if !p.Accept("Annotations:") {
		return nil
	}
	return p.List(",", p.annotation)
}

func (p *Parser) annotation() kb.Term {
	var inner []kb.Term
	if p.Token.Text == "Annotations:" {
		p.Nested(func() kb.Term { inner = p.Annotations(); return 0 })
	}
	return kb.Annotate(kb.New(kb.Annotation, p.annotationProperty(), p.AnnotationValue()), inner...)
}

func (p *Parser) annotationProperty() kb.Term {
	return p.as(p.Property(AnnotationProperty), AnnotationProperty)
}

// AnnotationValue reads a literal, an anonymous individual or an IRI.
func (p *Parser) AnnotationValue() kb.Term {
	if p.AtLiteral() {
		return p.Literal()
	}
	return p.Resource()
}

// Resource reads an anonymous individual or an IRI.
func (p *Parser) Resource() kb.Term {
	if p.Token.isAnonymous() {
		return p.Individual()
	}
	return p.Entity(kb.IRI)
}

func (p *Parser) entityFrame(kind kb.Kind, start int) {
	subject := p.frameSubject(kind, start)
	for p.lines && p.Accept(",") {
		if subject = p.frameSubject(kind, p.Token.Start); p.Token.IsHeading() {
			p.Unexpected("the end of the statement, since it declares several names")
		}
	}
	for p.Token.IsHeading() {
		read, ok := sections[kind][p.Token.Text]
		if p.Token.Text == "Annotations:" {
			read, ok = section{kb.AnnotationAssertion, annotationItem}, true
		}
		if !ok {
			p.checkEndOfFrame(kind)
			return
		}
		p.Next()
		p.section(read, subject)
	}
}

// checkEndOfFrame fails unless the heading here starts another frame.
func (p *Parser) checkEndOfFrame(kind kb.Kind) {
	heading := p.Token.Text
	if entityFrames[heading] != 0 || listFrames[heading] != 0 || slices.Contains(Headings(), heading) {
		return
	}
	p.File.Fail(p.Token.Start, "the frame of %s has no section %s%s", only(kind).withArticle(), source.Excerpt(heading),
		source.DidYouMean(heading, slices.AppendSeq(Headings(), maps.Keys(sections[kind]))))
}

// frameSubject reads what a frame is about, and declares it if it is a name. Some tools put an expression there.
func (p *Parser) frameSubject(kind kb.Kind, start int) kb.Term {
	annotations := p.Annotations()
	t := p.Token
	if next := p.Peek().Text; !t.IsName() || IsRestriction(next) || next == "and" || next == "or" || next == "that" {
		return p.anonymousSubject(kind, annotations)
	}
	if t.first() == '\'' {
		p.declared[p.unquote(t)] = true
	}
	entity := p.state(p.name(only(kind)), kind, t.Start)
	if comment, _, _ := strings.Cut(p.File.Text[t.End():p.nextStart()], "\n"); p.mode != Frames || strings.TrimSpace(comment) != Undeclared {
		p.Add(kb.Annotate(kb.New(kb.Declaration, entity), annotations...), start)
	}
	return entity
}

func (p *Parser) anonymousSubject(kind kb.Kind, annotations []kb.Term) (subject kb.Term) {
	switch {
	case len(annotations) > 0:
	case kind == kb.Class:
		subject = p.ClassExpression()
	case kind == kb.ObjectProperty:
		subject = p.ObjectProperty()
	case kind == kb.NamedIndividual:
		return p.Individual()
	}
	if subject == 0 {
		p.Unexpected("the name of " + only(kind).withArticle())
	}
	if _, ok := sections[kind][p.Token.Text]; !ok {
		p.Unexpected("a section, since an expression cannot be declared")
	}
	return subject
}

// IsListHeading reports whether a word starts what [Parser.ListAxiom] reads.
func IsListHeading(word string) bool { return strings.HasSuffix(word, ":") && listFrames[word] != 0 }
