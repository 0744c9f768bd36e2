package edit

import "strings"

// Apply makes edits to a text, in the original of which lines may also end in CRLF or CR. Each old line keeps
// its end, and a new one ends as the first line does.
func Apply(edits []Edit, text, original string) string {
	newline := "\n"
	if first := strings.IndexAny(original, "\r\n"); text != original && original[first] == '\r' {
		if newline = "\r"; strings.HasPrefix(original[first:], "\r\n") {
			newline = "\r\n"
		}
	}
	at, originalAt := 0, 0
	seek := func(offset int) int {
		if len(text) == len(original) {
			return offset
		}
		for ; at < offset; at, originalAt = at+1, originalAt+1 {
			if strings.HasPrefix(original[originalAt:], "\r\n") {
				originalAt++
			}
		}
		return originalAt
	}
	var out strings.Builder
	out.Grow(len(original) + 1<<12)
	copied := 0
	for _, e := range edits {
		out.WriteString(original[copied:seek(e.Start)])
		if e.Start == len(text) && e.rank != inPlace && strings.HasSuffix(out.String(), newline) && !strings.HasSuffix(text, "\n") {
			e.Text = strings.TrimPrefix(e.Text, "\n") // the last line, which had no end, is gone
		}
		out.WriteString(strings.ReplaceAll(e.Text, "\n", newline))
		copied = seek(e.End)
	}
	out.WriteString(original[copied:])
	return out.String()
}
