package source

import (
	"slices"
	"unicode"
)

// Slips finds, among some words, those that could be a mistyping of another. A look-up takes time in the length of that other.
type Slips struct {
	// Edits also counts a letter that is wrong, missing or extra, beside swapped letters, case and word breaks.
	Edits bool

	words  []string
	byHash map[uint64][]int
	runes  []rune
}

// Add adds a word, whose number is that of the words before it.
func (s *Slips) Add(word string) {
	if s.byHash == nil {
		s.byHash = map[uint64][]int{}
	}
	s.hashes(word, func(h uint64) {
		const crowded = 16 // so many words alike are a pattern, and no slips
		if len(s.byHash[h]) < crowded {
			s.byHash[h] = append(s.byHash[h], len(s.words))
		}
	})
	s.words = append(s.words, word)
}

// For returns the numbers of the words that could be slips for the given one.
func (s *Slips) For(meant string) (found []int) {
	s.hashes(meant, func(h uint64) {
		for _, i := range s.byHash[h] {
			if !slices.Contains(found, i) && s.isSlip(folded(nil, s.words[i]), s.runes) {
				found = append(found, i)
			}
		}
	})
	return found
}

// doubles are the Cyrillic and Greek letters that look like those of latin.
var doubles = []rune("АВЕКМНОРСТХаеорсухіΑΒΕΖΗΙΚΜΝΟΡΤΥΧο")

const latin = "ABEKMHOPCTXaeopcyxiABEZHIKMNOPTYXo"

// folded appends the word in lower case, without the marks that join words, and with Latin letters for their doubles.
func folded(runes []rune, word string) []rune {
	for _, r := range word {
		if r > unicode.MaxASCII && slices.Contains(doubles, r) {
			r = rune(latin[slices.Index(doubles, r)])
		}
		if r != '_' && r != '-' && r != ' ' {
			runes = append(runes, unicode.ToLower(r))
		}
	}
	return runes
}

// hashes yields a hash that ignores the order of letters and, for edits, those of the word without each letter.
// Digits count in their order, since words that differ in them are numbered, not mistyped.
func (s *Slips) hashes(word string, yield func(uint64)) {
	of := func(r rune) uint64 { h := uint64(r) * 0x9e3779b97f4a7c15; return (h ^ h>>29) * 0xbf58476d1ce4e5b9 }
	var letters, digits uint64
	s.runes = folded(s.runes[:0], word)
	for _, r := range s.runes {
		if unicode.IsDigit(r) {
			digits = digits*31 + of(r)
		} else {
			letters += of(r)
		}
	}
	yield(letters + digits)
	for _, r := range s.runes {
		if s.Edits && !unicode.IsDigit(r) {
			yield(letters + digits - of(r))
		}
	}
}

// isSlip wants longer words for greater changes, since short ones are often alike by chance.
func (s *Slips) isSlip(a, b []rune) bool {
	length := max(len(a), len(b))
	if slices.Equal(a, b) {
		return length >= 3
	}
	isSwap := slices.Equal(slices.Sorted(slices.Values(a)), slices.Sorted(slices.Values(b)))
	return (isSwap && length >= 4 || s.Edits && length >= 5) && distance(a, b, 1) == 1
}
