package rules

import (
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/kbctl/kbctl/internal/syntax/source"
)

// texts returns the arguments as strings, if they all are.
func texts(args []*value) ([]string, bool) {
	all := make([]string, len(args))
	for i, arg := range args {
		if all[i] = arg.text; arg.sort != text {
			return nil, false
		}
	}
	return all, true
}

func textTest(holds func(a, b string) bool) builtIn {
	return predicate(2, func(args []*value) (bool, error) {
		s, ok := texts(args)
		return ok && holds(s[0], s[1]), nil
	})
}

// textual makes a function of n strings.
func textual(n int, apply func([]string) *value) builtIn {
	return function(n, n, func(args []*value) ([]*value, error) {
		if s, ok := texts(args); ok {
			return one(apply(s))
		}
		return nil, nil
	})
}

func concatenate(args []*value) ([]*value, error) {
	var whole strings.Builder
	for _, arg := range args {
		whole.WriteString(arg.String())
	}
	return one(textValue(whole.String()))
}

// substring counts characters from one.
func substring(args []*value) ([]*value, error) {
	if args[0].sort != text || slices.ContainsFunc(args[1:], func(v *value) bool { return !v.isNumber() }) {
		return nil, nil
	}
	from, to := round(args[1]).as(double).float, math.Inf(1)
	if len(args) > 2 {
		to = from + round(args[2]).as(double).float
	}
	var part []rune
	for i, r := range []rune(args[0].text) {
		if position := float64(i + 1); position >= from && position < to {
			part = append(part, r)
		}
	}
	return one(textValue(string(part)))
}

func normalizeSpace(s []string) *value {
	return textValue(strings.Join(strings.FieldsFunc(s[0], func(r rune) bool { return strings.ContainsRune(" \t\r\n", r) }), " "))
}

func translate(s []string) *value {
	from, to := []rune(s[1]), []rune(s[2])
	return textValue(strings.Map(func(r rune) rune {
		switch i := slices.Index(from, r); {
		case i < 0:
			return r
		case i < len(to):
			return to[i]
		}
		return -1
	}, s[0]))
}

func substringAfter(s []string) *value {
	_, after, _ := strings.Cut(s[0], s[1])
	return textValue(after)
}

// expression compiles a pattern with its flags. It fails on what XPath has and Go lacks or would misread.
func expression(pattern string, flags []string) (*regexp.Regexp, error) {
	if len(flags) > 0 && flags[0] != "" {
		if strings.Trim(flags[0], "ims") != "" {
			return nil, errBeyond
		}
		pattern = "(?" + flags[0] + ")" + pattern
	}
	compiled, err := regexp.Compile(pattern)
	if err != nil || subtraction().MatchString(pattern) {
		return nil, errBeyond
	}
	return compiled, nil
}

var (
	subtraction = source.Pattern(`\[[^\]]*-\[`)
	reference   = source.Pattern(`\\.|\$\d`)
)

func matches(args []*value) (bool, error) {
	s, ok := texts(args)
	if !ok {
		return false, nil
	}
	pattern, err := expression(s[1], s[2:])
	return err == nil && pattern.MatchString(s[0]), err
}

func replace(args []*value) ([]*value, error) {
	s, ok := texts(args)
	if !ok {
		return nil, nil
	}
	pattern, err := expression(s[1], s[3:])
	if err != nil || pattern.MatchString("") {
		return nil, err
	}
	template := reference().ReplaceAllStringFunc(s[2], func(written string) string {
		if written[0] == '$' {
			return "${" + written[1:] + "}"
		}
		return strings.ReplaceAll(written[1:], "$", "$$")
	})
	return one(textValue(pattern.ReplaceAllString(s[0], template)))
}

func tokenize(args []*value) (tokens []*value, err error) {
	s, ok := texts(args)
	if !ok {
		return nil, nil
	}
	pattern, err := expression(s[1], s[2:])
	if err != nil || pattern.MatchString("") || s[0] == "" {
		return nil, err
	}
	for _, token := range pattern.Split(s[0], -1) {
		tokens = append(tokens, textValue(token))
	}
	return tokens, nil
}
