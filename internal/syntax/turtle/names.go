package turtle

import (
	"strings"
	"unicode/utf8"

	"github.com/kbctl/kbctl/internal/syntax/xmlscan"
)

// The scanner takes more for a word than the grammar does. These tell what the grammar allows, which is nearly what XML does.

func isPrefixName(name string) bool {
	return name == "" || name[0] != '_' && !strings.HasSuffix(name, ".") && xmlscan.IsName(name)
}

func isLabel(label string) bool {
	if isDigit(label[0]) {
		label = "_" + label
	}
	return xmlscan.IsName(label)
}

func isLocalName(local string) bool {
	for i := 0; i < len(local); i++ {
		switch c := local[i]; {
		case c == '\\':
			i++
		case c == '%':
			if i+2 >= len(local) || strings.Trim(local[i+1:i+3], "0123456789abcdefABCDEF") != "" {
				return false
			}
		case c >= utf8.RuneSelf:
			_, size := utf8.DecodeRuneInString(local[i:])
			if !xmlscan.IsName("_"[:min(i, 1)] + local[i:i+size]) {
				return false
			}
			i += size - 1
		case i == 0 && (c == '-' || c == '.'):
			return false
		}
	}
	return true
}
