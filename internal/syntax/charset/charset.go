// Package charset turns the bytes of a file into text, and an edited text back into bytes of the same encoding.
package charset

import (
	"bytes"
	"fmt"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/kbctl/kbctl/internal/syntax/source"
)

const byteOrderMark = "\uFEFF"

// A charset is an encoding, and what messages call it.
type charset struct {
	name string
	encoding.Encoding
}

var utf8Charset = charset{"UTF-8", unicode.UTF8}

// wideCharsets show themselves by a byte-order mark, or by which of the first four bytes are zero.
var wideCharsets = []struct {
	charset
	mark, zeros string
}{
	{charset{"UTF-32", utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)}, "\xff\xfe\x00\x00", "x000"},
	{charset{"UTF-32", utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)}, "\x00\x00\xfe\xff", "000x"},
	{charset{"UTF-16", unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)}, "\xff\xfe", "x0x0"},
	{charset{"UTF-16", unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)}, "\xfe\xff", "0x0x"},
}

// Check returns an error unless an encoding has this name.
func Check(name string) error {
	_, err := named(name)
	return err
}

var otherCharsetNames = strings.NewReplacer("latin-", "latin", "macroman", "macintosh", "mac-roman", "macintosh", "cp932", "shift_jis", "cp936", "gbk")

func named(name string) (charset, error) {
	e, err := htmlindex.Get(otherCharsetNames.Replace(strings.ToLower(name)))
	if err != nil || e == encoding.Replacement {
		return charset{}, fmt.Errorf("unknown encoding %s; some known ones are utf-8, utf-16le, latin1, windows-1252, macintosh, gbk and shift_jis", source.Excerpt(name))
	}
	return charset{name, e}, nil
}

// markedCharset returns the encoding that the first bytes leave in no doubt.
func markedCharset(data []byte) (charset, bool) {
	zeros := []byte("xxxx")
	for i, c := range data[:min(4, len(data))] {
		if c == 0 {
			zeros[i] = '0'
		}
	}
	for _, wide := range wideCharsets {
		if bytes.HasPrefix(data, []byte(wide.mark)) || string(zeros) == wide.zeros {
			return wide.charset, true
		}
	}
	return utf8Charset, bytes.HasPrefix(data, []byte(byteOrderMark))
}

var xmlDeclaration = source.Pattern(`^\s*<\?xml\s[^>]*?encoding\s*=\s*["']([^"']*)["']`)

// declaredEncoding returns the name in an XML declaration, or "".
func declaredEncoding(data []byte) string {
	if match := xmlDeclaration().FindSubmatch(data[:min(len(data), 256)]); match != nil {
		return string(match[1])
	}
	return ""
}

// Decode returns the text of a file, without a byte-order mark. Such a mark decides the encoding; failing
// that the user's choice, then an XML declaration. Anything else must be UTF-8: code pages are never guessed.
func Decode(name string, data []byte, chosen string) (text string, warning, err error) {
	set, marked := markedCharset(data)
	declared := declaredEncoding(data)
	switch {
	case marked:
	case chosen != "":
		set, err = named(chosen)
	case declared != "" && !strings.HasPrefix(strings.ToLower(declared), "utf-"): // a wide one would not have matched
		set, err = named(declared)
		if err == nil && set.Encoding != unicode.UTF8 && utf8.Valid(data) && utf8.RuneCount(data) < len(data) {
			warning = source.ErrorIn(name, "read as %s, as it declares, though the bytes look like UTF-8; if accents come out wrong, use --encoding utf-8", set.name)
		}
	}
	if err != nil {
		return "", nil, source.ErrorIn(name, "%v", err)
	}
	text, err = set.decode(name, data)
	return strings.TrimLeft(text, byteOrderMark), warning, err
}

func (c charset) decode(name string, data []byte) (string, error) {
	if c.Encoding == unicode.UTF8 {
		if !utf8.Valid(data) {
			return "", notUTF8(name, data)
		}
		return source.View(data), nil
	}
	decoded, err := c.NewDecoder().Bytes(data)
	if err != nil {
		return "", source.ErrorIn(name, "this is not valid %s: %v", c.name, err)
	}
	text := source.View(decoded)
	// A decoder puts U+FFFD for what it cannot read, but the file may really have one.
	if at := strings.IndexRune(text, utf8.RuneError); at >= 0 {
		if again, err := c.NewEncoder().Bytes(decoded); err != nil || !bytes.Equal(again, data) {
			return "", (&source.File{Name: name, Text: text}).Errorf(at, "the bytes here are not valid %s; is the file cut short, or in another encoding?", c.name)
		}
	}
	return text, nil
}

func notUTF8(name string, data []byte) error {
	at := 0
	for {
		r, size := utf8.DecodeRune(data[at:])
		if r == utf8.RuneError && size <= 1 {
			break
		}
		at += size
	}
	file := &source.File{Name: name, Text: source.View(data[:at])}
	if !utf8.FullRune(data[at:]) && utf8.RuneCount(data[:at]) < at {
		return file.Errorf(at, "the file ends in the middle of a UTF-8 character; is it cut short?")
	}
	return file.Errorf(at, "byte 0x%02X is not UTF-8; save the file as UTF-8, or name its encoding, as in --encoding windows-1252", data[at])
}

// WithNewlines ends every line in "\n". In some formats a string may hold a carriage return as it is;
// there, they are taken for line ends only if the first line ends in one.
func WithNewlines(text, format string) string {
	first := strings.IndexByte(text, '\r')
	if first < 0 {
		return text
	}
	inString := strings.Contains(text[:first], `"`) && strings.HasSuffix(text, "\n") && !strings.HasSuffix(text, "\r\n")
	if format != "rdf" && format != "owx" && format != "obo" && format != "jsonld" && (inString || strings.Contains(text[:first], "\n")) {
		return text
	}
	text = strings.ReplaceAll(text, "\r\n", "\n")
	return strings.ReplaceAll(text, "\r", "\n")
}

// IsEvident reports whether a file needs no choice of encoding: it is UTF-8, or declares one.
func IsEvident(data []byte) bool { return utf8.Valid(data) || declaredEncoding(data) != "" }

// Encode returns a text in the encoding of the original, after its byte-order mark if it has one.
func Encode(text string, original []byte, chosen string, isXML bool) ([]byte, error) {
	set, marked := markedCharset(original)
	name := chosen
	if declared := declaredEncoding(original); name == "" && !strings.HasPrefix(strings.ToLower(declared), "utf-") {
		name = declared
	}
	if !marked && name != "" {
		set, _ = named(name) // it has been read by that name
	}
	if mark, err := set.NewEncoder().String(byteOrderMark); err == nil && bytes.HasPrefix(original, []byte(mark)) {
		text = byteOrderMark + text
	}
	if set.Encoding == unicode.UTF8 {
		return []byte(text), nil
	}
	encoder := set.NewEncoder()
	if isXML {
		encoder = encoding.HTMLEscapeUnsupported(encoder)
	}
	data, err := encoder.Bytes([]byte(text))
	if err != nil {
		return nil, fmt.Errorf("%s lacks a character of the new text", set.name)
	}
	return data, nil
}
