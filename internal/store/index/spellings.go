package index

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"iter"
	"unicode"
)

// Spellings packs the words that stand for terms into buckets, so that a word, and all that it could be a slip for,
// are found by reading a few. One wrong, missing, extra or swapped letter keeps the digits, the length to within one,
// and the first letter or the last. So each word is in two buckets, one for each of its ends.
type Spellings map[string][]byte

// Add files a word that stands for an IRI.
func (s Spellings) Add(word, iri string) {
	for _, bucket := range shapeOf(word).buckets(0) {
		s.file(bucket, word, iri)
	}
}

func (s Spellings) file(bucket, word, iri string) {
	data := s[bucket]
	for _, text := range [2]string{word, iri} {
		data = append(binary.AppendUvarint(data, uint64(len(text))), text...)
	}
	s[bucket] = data
}

// Entries yields each word of a bucket with its IRI.
func Entries(data []byte) iter.Seq2[[]byte, []byte] {
	return func(yield func(word, iri []byte) bool) {
		in := bytes.NewBuffer(data)
		next := func() []byte {
			length, _ := binary.ReadUvarint(in) // the end reads as an empty text
			return in.Next(int(min(length, uint64(in.Len()))))
		}
		for more := true; more && in.Len() > 0; {
			more = yield(next(), next())
		}
	}
}

// Bucket returns a bucket that holds a word, if anything is spelt so.
func Bucket(word string) string { return shapeOf(word).buckets(0)[1] }

// BucketsNear returns the buckets that hold a word and all that it could be a slip for.
func BucketsNear(word string) (buckets []string) {
	s := shapeOf(word)
	for more := -1; more <= 1; more++ {
		ends := s.buckets(more)
		buckets = append(buckets, ends[:]...)
	}
	return buckets
}

// A shape ignores case and the marks that join words.
type shape struct {
	length, digits int
	first, last    rune
}

func shapeOf(word string) (s shape) {
	const spread = 13 // numbered identifiers would otherwise all be in one bucket
	for _, r := range word {
		if r == '_' || r == '-' || r == ' ' {
			continue
		}
		if s.last = unicode.ToLower(r); s.length == 0 {
			s.first = s.last
		}
		if s.length++; unicode.IsDigit(r) {
			s.digits = (s.digits*10 + int(r)) % spread
		}
	}
	return s
}

func (s shape) buckets(more int) [2]string {
	return [2]string{fmt.Sprintf("%d<%x/%d", s.length+more, s.first, s.digits), fmt.Sprintf("%d>%x/%d", s.length+more, s.last, s.digits)}
}
