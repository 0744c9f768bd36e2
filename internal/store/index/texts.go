package index

import (
	"hash/crc32"
	"strconv"
	"strings"

	"github.com/kbctl/kbctl/kb"
)

// The properties, beside rdfs:label and the first of definitions, whose texts two terms should not share.
var (
	elucidation     = property(obo + "IAO_0000600")
	alternativeTerm = property(obo + "IAO_0000118")
	exactSynonym    = property("http://www.geneontology.org/formats/oboInOwl#hasExactSynonym")
)

// A Digest stands for a label, a definition or an exact synonym. Two texts may have the same.
type Digest uint32

// DigestOf returns that of the text which a statement gives a term, if it is such a text. A synonym counts in any case.
func DigestOf(statement kb.Term) (d Digest, ok bool) {
	s := statement.Bare()
	if s.Kind() != kb.AnnotationAssertion || s.Arg(1).Kind() != kb.IRI || s.Arg(2).Kind() != kb.Literal {
		return 0, false
	}
	switch s.Arg(0) {
	case kb.Label, definitions[0], elucidation:
		return Digest(crc32.ChecksumIEEE([]byte(s.Arg(2).Arg(0).Text()))), true
	case exactSynonym, alternativeTerm:
		return Digest(crc32.ChecksumIEEE([]byte(strings.ToLower(s.Arg(2).Arg(0).Text())))), true
	}
	return 0, false
}

// Bucket returns the bucket of [Spellings] that holds the digest, and no word.
func (d Digest) Bucket() string { return "=" + strconv.Itoa(int(d>>23)) }

// Word returns the digest as its bucket has it.
func (d Digest) Word() string {
	return string([]byte{byte(d >> 24), byte(d >> 16), byte(d >> 8), byte(d)})
}

// AddTexts files the subject of each statement that has a digest.
func (s Spellings) AddTexts(statements []kb.Term) {
	for _, statement := range statements {
		if d, ok := DigestOf(statement); ok {
			s.file(d.Bucket(), d.Word(), statement.Bare().Arg(1).Text())
		}
	}
}
