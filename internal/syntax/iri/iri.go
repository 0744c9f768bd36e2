// Package iri resolves relative references as RFC 3986 says, without escaping or otherwise changing them.
package iri

import "strings"

// IsAbsolute reports whether ref starts with a scheme.
func IsAbsolute(ref string) bool { return schemeEnd(ref) > 0 }

// schemeEnd returns the offset after the scheme's colon, or zero.
func schemeEnd(ref string) int {
	for i := range len(ref) {
		switch c := ref[i]; {
		case 'a' <= c|0x20 && c|0x20 <= 'z':
		case i > 0 && c == ':':
			return i + 1
		case i > 0 && ('0' <= c && c <= '9' || c == '+' || c == '-' || c == '.'):
		default:
			return 0
		}
	}
	return 0
}

// Resolve returns what ref means against base. An absolute ref, or any ref without a base, stays as it is.
func Resolve(base, ref string) string {
	if base == "" || IsAbsolute(ref) {
		return ref
	}
	base, _, _ = strings.Cut(base, "#")
	if ref == "" || ref[0] == '#' {
		return base + ref
	}
	base, _, _ = strings.Cut(base, "?")
	if ref[0] == '?' {
		return base + ref
	}
	root := schemeEnd(base)
	if strings.HasPrefix(ref, "//") {
		return base[:root] + ref
	}
	directory := base[root:]
	if authority, ok := strings.CutPrefix(directory, "//"); ok {
		host, path, _ := strings.Cut(authority, "/")
		root, directory = root+2+len(host), "/"+path
	}
	path, rest := ref, ""
	if i := strings.IndexAny(ref, "?#"); i >= 0 {
		path, rest = ref[:i], ref[i:]
	}
	if path[0] != '/' {
		path = directory[:strings.LastIndexByte(directory, '/')+1] + path
	}
	return base[:root] + withoutDots(path) + rest
}

func withoutDots(path string) string {
	if path[0] != '.' && !strings.Contains(path, "/.") {
		return path
	}
	var kept []string
	segments := strings.Split(path, "/")
	for i, segment := range segments {
		if segment != "." && segment != ".." {
			kept = append(kept, segment)
			continue
		}
		if segment == ".." && (len(kept) > 1 || len(kept) == 1 && kept[0] != "") {
			kept = kept[:len(kept)-1]
		}
		if i == len(segments)-1 {
			kept = append(kept, "")
		}
	}
	return strings.Join(kept, "/")
}
