package source

import "strings"

var margin = "\n" + strings.Repeat("    ", 32)

// AppendLine starts a new line at the given depth. The margin stops growing at some point, so that
// the size of deeply nested output stays linear.
func AppendLine(b []byte, depth int) []byte {
	return append(b, margin[:min(1+4*depth, len(margin))]...)
}

// AppendEscaped appends text, with each byte that has an escape replaced by it.
func AppendEscaped(b []byte, text string, escapes *[256]string) []byte {
	start := 0
	for i := range len(text) {
		if escape := escapes[text[i]]; escape != "" {
			b = append(append(b, text[start:i]...), escape...)
			start = i + 1
		}
	}
	return append(b, text[start:]...)
}
