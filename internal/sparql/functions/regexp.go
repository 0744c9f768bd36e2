package functions

import (
	"errors"
	"fmt"
	"regexp"
	"regexp/syntax"
	"strconv"
	"strings"

	"github.com/kbctl/kbctl/internal/sparql/term"
	"github.com/kbctl/kbctl/internal/syntax/source"
)

// Classes that XPath has for all of Unicode, and Go for ASCII alone, as they stand between square brackets.
var unicodeClasses = map[byte]string{'d': `\p{Nd}`, 'D': `\P{Nd}`, 'w': `\pL\pM\pN_`, 'i': `\pL_:`, 'c': `\pL\pM\pN_:.\-`}

// Regexp compiles a regular expression of XPath, with its flags. Matching takes linear time, so there are no back-references.
func Regexp(pattern, flags string) (*regexp.Regexp, error) {
	if strings.Trim(flags, "smixq") != "" {
		return nil, fmt.Errorf("the flags of a regular expression are s, m, i, x and q, not %s", source.Excerpt(flags))
	}
	var out strings.Builder
	for _, flag := range "smi" {
		if strings.ContainsRune(flags, flag) {
			out.WriteString("(?" + string(flag) + ")")
		}
	}
	rest, inClass := pattern, false
	if strings.Contains(flags, "q") {
		out.WriteString(regexp.QuoteMeta(pattern))
		rest = ""
	}
	for ; rest != ""; rest = rest[1:] {
		switch c := rest[0]; {
		case c == '\\' && len(rest) > 1:
			out.WriteString(escape(rest[1], inClass))
			rest = rest[1:]
		case inClass && strings.HasPrefix(rest, "-["):
			return nil, fmt.Errorf("the regular expression %s subtracts a class, which is not supported", source.Excerpt(pattern))
		case inClass || !strings.Contains(flags, "x") || strings.IndexByte(" \t\r\n", c) < 0:
			inClass = c == '[' || inClass && c != ']'
			out.WriteByte(c)
		}
	}
	re, err := regexp.Compile(out.String())
	if fault := (*syntax.Error)(nil); errors.As(err, &fault) {
		return nil, fmt.Errorf("the regular expression %s cannot be used: %s at %s", source.Excerpt(pattern), fault.Code, source.Excerpt(fault.Expr))
	}
	return re, err
}

func escape(letter byte, inClass bool) string {
	switch class := unicodeClasses[letter]; {
	case class != "" && inClass:
		return class
	case class != "":
		return "[" + class + "]"
	case letter == 'W' && inClass:
		return `\p{Z}\p{C}\p{S}\p{Pd}\p{Ps}\p{Pe}\p{Pi}\p{Pf}\p{Po}`
	case !inClass && strings.IndexByte("WIC", letter) >= 0:
		return "[^" + unicodeClasses[letter|0x20] + "]"
	}
	return string([]byte{'\\', letter})
}

// regexp returns the compiled pattern, or nil if the arguments have the wrong types. There are flags or none.
func (c *Context) regexp(pattern term.Term, flags []term.Term) *regexp.Regexp {
	key := [2]string{pattern.Value}
	for _, f := range flags {
		if key[1] = f.Value; !isPlain(f) {
			return nil
		}
	}
	if !isPlain(pattern) {
		return nil
	}
	re, known := c.regexps[key]
	if !known {
		var err error
		if re, err = Regexp(key[0], key[1]); err != nil {
			c.Fail(err)
		}
		const mostKept = 256
		if c.regexps == nil || len(c.regexps) >= mostKept {
			c.regexps = map[[2]string]*regexp.Regexp{}
		}
		c.regexps[key] = re
	}
	return re
}

func matches(c *Context, args []term.Term) term.Term {
	re := c.regexp(args[1], args[2:])
	if re == nil || !args[0].IsText() {
		return term.Term{}
	}
	return Boolean(re.MatchString(args[0].Value))
}

func replace(c *Context, args []term.Term) term.Term {
	re, text := c.regexp(args[1], args[3:]), args[0].Value
	if re == nil || !args[0].IsText() || !isPlain(args[2]) || re.MatchString("") {
		return term.Term{}
	}
	parts, ok := []replacement{{args[2].Value, -1}}, true
	if len(args) < 4 || !strings.Contains(args[3].Value, "q") {
		parts, ok = replacements(args[2].Value, re.NumSubexp())
	}
	if !ok {
		return term.Term{}
	}
	var out []byte
	done := 0
	for _, match := range re.FindAllStringSubmatchIndex(text, -1) {
		out, done = append(out, text[done:match[0]]...), match[1]
		for _, part := range parts {
			out = append(out, part.text...)
			if i := 2 * part.group; i >= 0 && i < len(match) && match[i] >= 0 {
				out = append(out, text[match[i]:match[i+1]]...)
			}
			c.checkLength(len(out))
		}
	}
	return term.Text(string(out)+text[done:], args[0].Language)
}

// A replacement is some text and then a group of the match, unless that is negative.
type replacement struct {
	text  string
	group int
}

func replacements(template string, groups int) (parts []replacement, ok bool) {
	for {
		at := strings.IndexAny(template, `\$`)
		if at < 0 {
			return append(parts, replacement{template, -1}), true
		}
		text, rest := template[:at], template[at+1:]
		if template[at] == '\\' {
			if rest == "" || rest[0] != '\\' && rest[0] != '$' {
				return nil, false
			}
			parts, template = append(parts, replacement{text + rest[:1], -1}), rest[1:]
			continue
		}
		// The number is the longest that names a group, and has one digit at least.
		size := min(4, len(rest)-len(strings.TrimLeft(rest, "0123456789")))
		group, err := strconv.Atoi(rest[:size])
		if err != nil {
			return nil, false
		}
		for size > 1 && group > groups {
			size, group = size-1, group/10
		}
		parts, template = append(parts, replacement{text, group}), rest[size:]
	}
}
