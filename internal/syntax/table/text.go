package table

import (
	"fmt"
	"path"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/kbctl/kbctl/internal/syntax/charset"
	"github.com/kbctl/kbctl/internal/syntax/source"
)

// decode also takes Windows-1252, in which Excel saves "CSV", if that gives plausible text.
func decode(name string, data []byte, encoding string) (text string, warnings []string, err error) {
	text, _, err = charset.Decode(name, data, encoding)
	if err != nil && encoding == "" {
		western, _, failure := charset.Decode(name, data, "windows-1252")
		if sample := westernSample(western); failure == nil && sample != "" {
			text, err = western, nil
			warnings = []string{fmt.Sprintf("%s: this is not UTF-8, and is read as windows-1252; if %s is wrong, name the encoding with --encoding", name, source.Excerpt(sample))}
		}
	}
	if err == nil && strings.ContainsRune(text, 0) {
		err = source.ErrorIn(name, "this is neither text nor an .xlsx workbook")
	}
	return strings.TrimSuffix(charset.WithNewlines(strings.ReplaceAll(text, "\r\n", "\n"), ""), "\x1a"), warnings, err
}

// westernSample returns a word with a character beyond ASCII, or "" unless all of those are common in Western Europe,
// and stand as they would there. Other scripts and damaged UTF-8 come out as runs of such characters.
func westernSample(text string) (sample string) {
	for word := range strings.FieldsFuncSeq(text, func(r rune) bool { return r < 'A' }) {
		run, previous := 0, rune(0)
		for _, r := range word {
			if run++; r < utf8.RuneSelf {
				run = 0
			} else if run > 3 || previous == 'Ã' || previous == 'Â' || (r < 'À' || r > 'ÿ') && !strings.ContainsRune("\u00a0‘’“”–—…€£§©®°±²³µ·«»½œŒ™•", r) {
				return ""
			} else if sample == "" {
				sample = word
			}
			previous = r
		}
	}
	return sample
}

func readText(name, text string) (rows [][]string, err error) {
	var separator byte
	if first, rest, _ := strings.Cut(text, "\n"); len(strings.Trim(first, `"`)) == 5 && strings.HasPrefix(strings.Trim(first, `"`), "sep=") {
		separator, text = strings.Trim(first, `"`)[4], rest // Excel's own hint, which is no row
	} else {
		separator = separatorOf(name, text)
	}
	// Files with tabs are mostly written without any quoting.
	s, b := scanner{text: text, separator: separator, lenient: separator == '\t'}, budget{}
	for row := 0; s.text != ""; row++ {
		for column, more := 0, true; more; column++ {
			var cell, fault string
			if cell, more, fault = s.cell(); fault != "" {
				return nil, &source.Error{File: name, Line: row + 1, Column: column + 1, Cause: "cell " + CellName(row, column) + ": " + fault}
			}
			if err := b.put(&rows, row, column, cell); err != nil {
				return nil, source.ErrorIn(name, "%v", err)
			}
		}
	}
	return rows, nil
}

// separatorOf returns the separator that divides most of the first rows, and then most evenly. The file's name settles a tie.
func separatorOf(name, text string) (best byte) {
	const sample = 50
	candidates := ",\t;|"
	if extension := strings.ToLower(path.Ext(name)); extension == ".tsv" || extension == ".tab" {
		candidates = "\t,;|"
	}
	most := []int{-1}
	for _, separator := range []byte(candidates) {
		s := scanner{text: text[:min(len(text), 1<<20)], separator: separator, lenient: true}
		widths, score := map[int]int{}, []int{0, 0}
		for rows := 0; rows < sample && s.text != ""; rows++ {
			s.text = strings.TrimLeft(s.text, "\n")
			width := 0
			for more := true; more; width++ {
				_, more, _ = s.cell()
			}
			if widths[width]++; width > 1 {
				score[0], score[1] = score[0]+1, max(score[1], widths[width])
			}
		}
		if slices.Compare(score, most) > 0 {
			best, most = separator, score
		}
	}
	return best
}

type scanner struct {
	text      string // what is left
	separator byte
	// lenient takes a cell as it stands if its quotes do not enclose it.
	lenient bool
}

// cell reads one, and reports whether its row has more.
func (s *scanner) cell() (text string, more bool, fault string) {
	if quoted, ok := strings.CutPrefix(strings.TrimLeft(s.text, " "), `"`); ok {
		inside, rest, closed := cutQuoted(quoted)
		rest = strings.TrimLeft(rest, " ")
		switch {
		case closed && (rest == "" || rest[0] == '\n' || rest[0] == s.separator):
			return strings.ReplaceAll(inside, `""`, `"`), s.pass(rest), ""
		case s.lenient:
		case closed:
			return "", false, `text follows the closing quote; inside quotes, write a quote as ""`
		default:
			return "", false, "this quote is not closed; is the file cut short?"
		}
	}
	end := 0
	for end < len(s.text) && s.text[end] != '\n' && s.text[end] != s.separator {
		end++
	}
	text = s.text[:end]
	return text, s.pass(s.text[end:]), ""
}

// pass moves over the end of a cell, which starts rest.
func (s *scanner) pass(rest string) (more bool) {
	s.text = rest[min(1, len(rest)):]
	return rest != "" && rest[0] == s.separator
}

// cutQuoted cuts at the first quote that is not doubled.
func cutQuoted(text string) (inside, rest string, found bool) {
	for at := 0; ; at += 2 {
		i := strings.IndexByte(text[at:], '"')
		if i < 0 {
			return "", "", false
		}
		if at += i; !strings.HasPrefix(text[at:], `""`) {
			return text[:at], text[at+1:], true
		}
	}
}
