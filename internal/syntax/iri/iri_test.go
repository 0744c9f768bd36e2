package iri

import "testing"

func TestResolve(t *testing.T) {
	const base = "http://h/one/two/file;p?q#f"
	for _, c := range [][3]string{
		{base, "urn:x/../y", "urn:x/../y"},
		{base, "", "http://h/one/two/file;p?q"},
		{base, "#A", "http://h/one/two/file;p?q#A"},
		{base, "?r", "http://h/one/two/file;p?r"},
		{base, "//other/x", "http://other/x"},
		{base, "/x/./y", "http://h/x/y"},
		{base, "鸟", "http://h/one/two/鸟"},
		{base, ".", "http://h/one/two/"},
		{base, "..", "http://h/one/"},
		{base, "../../../x", "http://h/x"},
		{base, "x/../y?a/../b#c/../d", "http://h/one/two/y?a/../b#c/../d"},
		{base, "..x/.y", "http://h/one/two/..x/.y"},
		{base, "1:x", "http://h/one/two/1:x"},
		{"http://h", "x", "http://h/x"},
		{"file:/home/a.owl", "b.owl", "file:/home/b.owl"},
		{"urn:a", "#b", "urn:a#b"},
		{"", "../x", "../x"},
	} {
		if got := Resolve(c[0], c[1]); got != c[2] {
			t.Errorf("%q against %q is %q, want %q", c[1], c[0], got, c[2])
		}
	}
}
