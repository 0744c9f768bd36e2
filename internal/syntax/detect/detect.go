// Package detect tells the format of a file from its content, or what else the file is.
package detect

import (
	"bytes"
	"encoding/json"
	"errors"
	"slices"
	"strings"

	"github.com/kbctl/kbctl/internal/syntax/obographs"
	"github.com/kbctl/kbctl/internal/syntax/source"
)

var (
	startsFunctional    = source.Pattern(`^(Prefix|Ontology)\s*\(`)
	startsXML           = source.Pattern(`^<(\?|!|[\pL_][\pL\d_.-]*(:[\pL_][\pL\d_.-]*)?\s+[^\s<>=]+\s*=|rdf:RDF|Ontology)`)
	startsHTML          = source.Pattern(`^(?i)<(!doctype\s+html|html|head|body|title|meta|script|h1|div|p)[\s>]`)
	startsTurtle        = source.Pattern(`^(@prefix|@base|(?i:prefix)\s+[^\s:]*:\s*<|(?i:base)\s*<)`)
	startsTriple        = source.Pattern(`^(\[|(<[^>\s]*>|_:\S+)\s*(a\s|<|[\w-]*:)[^\r\n]*[.;,\[(][ \t]*(#[^\r\n]*)?([\r\n]|$))`)
	startsGraph         = source.Pattern(`^((?i:graph)\s*)?(<[^>\s]*>|_:\S+)?\s*\{\s*(<|_:|\[)`)
	startsOBO           = source.Pattern(`^(!|\[(Term|Typedef|Instance)\]|(format-version|data-version|ontology|default-namespace|date|saved-by):|[a-z][\w-]*:[ \t])`)
	startsManchester    = source.Pattern(`^(Prefix|Ontology):`)
	startsJSON          = source.Pattern(`^(\[\s*)?\{\s*"`)
	startsCommentedJSON = source.Pattern(`^((//.*|/\*(?s:.*?)\*/)\s*)+[\[{]`)
	startsHTTPError     = source.Pattern(`^(?i)([45]\d\d:? [a-z ]+|not found|forbidden|access denied)\s*$`)
	conflictMarker      = source.Pattern(`(?m)^<{7} `)
)

// Formats returns the formats that a text may be in, the likeliest first. The hint, which comes from
// the extension, only settles what the content leaves open.
func Formats(name, text, hint string) ([]string, error) {
	head := afterComments(text)
	head = head[:min(len(head), 4096)]
	if what := impostor(text, head); what != "" {
		return nil, source.ErrorIn(name, "%s", what)
	}
	switch {
	case startsFunctional().MatchString(head):
		return orKB("ofn", hint), nil
	case startsXML().MatchString(head):
		return detectXML(name, text)
	case strings.HasPrefix(head, "{") && obographs.Recognizes(text):
		return []string{"json"}, nil
	case isJSONLD(text, head, hint):
		return []string{"jsonld"}, nil
	case hint == "json" && strings.HasPrefix(head, "{") && !json.Valid([]byte(text)): // the reader tells where the fault is
		return []string{"json"}, nil
	case startsJSON().MatchString(head):
		return nil, source.ErrorIn(name, `this is JSON, but not JSON-LD or OBO Graphs: it has no @context, @id or @graph, and no "graphs"`)
	case startsOBO().MatchString(head) && (hint != "kb" || strings.HasPrefix(head, "format-version:")):
		return []string{"obo"}, nil
	case startsTurtle().MatchString(head), startsTriple().MatchString(head), startsGraph().MatchString(head) && hint != "kb":
		return turtleFamily(hint), nil
	case startsManchester().MatchString(head):
		return orKB("omn", hint), nil
	case hint == "ofn": // axioms without "Ontology(" around them are lines of kb
		return []string{"ofn", "kb"}, nil
	case hint == "ttl", hint == "nt", hint == "trig", hint == "nq":
		return turtleFamily(hint), nil
	case hint == "omn", hint == "obo":
		return []string{hint}, nil
	case hint == "json":
		return []string{"json", "kb", "ttl"}, nil
	}
	return []string{"kb", "ttl", "omn"}, nil
}

// turtleFamily returns Turtle and the formats that add graphs to it. Turtle comes first, since only it can be edited in place.
func turtleFamily(hint string) []string {
	if hint == "nq" {
		return []string{"ttl", "nq", "trig"}
	}
	return []string{"ttl", "trig", "nq"}
}

// isJSONLD tells JSON-LD from other JSON by its keywords.
func isJSONLD(text, head, hint string) bool {
	if hint == "jsonld" && (strings.HasPrefix(head, "{") || strings.HasPrefix(head, "[")) {
		return true
	}
	return startsJSON().MatchString(head) && slices.ContainsFunc([]string{`"@context"`, `"@id"`, `"@graph"`, `"@type"`}, func(keyword string) bool {
		return strings.Contains(text, keyword)
	})
}

// orKB is for the formats that a kb file may start like. Where the extension agrees with the content,
// a fault is a fault, and not a reason to try the more lenient language.
func orKB(format, hint string) []string {
	switch hint {
	case format:
		return []string{format}
	case "kb":
		return []string{"kb", format}
	}
	return []string{format, "kb"}
}

// afterComments skips white space and lines that start with "#".
func afterComments(text string) string {
	for {
		if text = strings.TrimLeft(text, " \t\r\n"); !strings.HasPrefix(text, "#") {
			return text
		}
		end := strings.IndexAny(text, "\r\n")
		if end < 0 {
			return ""
		}
		text = text[end:]
	}
}

const (
	isHTML     = "this is an HTML page, not an ontology; a download may have saved an error or login page, or the page about the file"
	notRead    = ", which kbctl does not read; "
	unpackIt   = notRead + "unpack it first, or pack the file with gzip"
	isNotPlain = "this is a binary file, not an ontology"
)

// impostor says what a text is, if it is something that is often taken for an ontology.
func impostor(text, head string) string {
	switch {
	case strings.TrimSpace(text) == "":
		return "the file is empty"
	case strings.IndexByte(head, 0) >= 0 && !strings.Contains(head, `"`):
		return isNotPlain
	case strings.HasPrefix(head, "version https://git-lfs.github.com/spec/"):
		return `this is a Git LFS pointer, not the file that it stands for; run "git lfs pull"`
	case strings.HasPrefix(head, "/annex/objects/"):
		return `this is a git-annex pointer, not the file that it stands for; run "git annex get"`
	case startsHTML().MatchString(head) && (strings.Contains(text, "</") || strings.HasPrefix(head, "<!")):
		return isHTML
	case strings.HasPrefix(head, "```"):
		return "this starts with a Markdown code fence; remove the lines with ```"
	case startsCommentedJSON().MatchString(head):
		return "this is JSON with a comment, which JSON does not allow"
	case startsHTTPError().MatchString(head):
		return "this is a web server's error message, not an ontology: " + source.Excerpt(strings.TrimSpace(head))
	}
	return ""
}

var binaryKinds = []struct{ magic, what string }{
	{"PK\x03\x04", "this is a zip archive or an Office document" + unpackIt},
	{"BZh91AY", "this is packed with bzip2" + unpackIt},
	{"\xfd7zXZ\x00", "this is packed with xz" + unpackIt},
	{"\x28\xb5\x2f\xfd", "this is packed with Zstandard" + unpackIt},
	{"7z\xbc\xaf", "this is a 7-Zip archive" + unpackIt},
	{"%PDF-", "this is a PDF document, not an ontology"},
	{`{\rtf`, "this is rich text; save the file as plain text"},
	{"\x89PNG", isNotPlain},
	{"\x7fELF", isNotPlain},
}

// NotBinary returns an error that names what the bytes are, if they are of a known kind that is no text.
func NotBinary(name string, data []byte) error {
	for _, kind := range binaryKinds {
		if bytes.HasPrefix(data, []byte(kind.magic)) {
			return source.ErrorIn(name, "%s", kind.what)
		}
	}
	if len(data) > 512 && string(data[257:262]) == "ustar" && data[99] == 0 {
		return source.ErrorIn(name, "this is a tar archive%s", unpackIt)
	}
	return nil
}

// detectXML goes by the root element.
func detectXML(name, text string) ([]string, error) {
	tag, attributes := rootElement(text)
	_, local, _ := strings.Cut(tag, ":")
	switch {
	case strings.EqualFold(tag, "html"):
		return nil, source.ErrorIn(name, isHTML)
	case tag == "Error":
		return nil, source.ErrorIn(name, "this is a web server's error message, not an ontology")
	case tag == "catalog":
		return nil, source.ErrorIn(name, "this is an XML catalog, not an ontology; name it with --catalog")
	case (tag == "Ontology" || local == "Ontology") && !strings.Contains(attributes, ":about"):
		return []string{"owx"}, nil
	}
	return []string{"rdf"}, nil
}

// rootElement returns the name in the first start tag, and the rest of that tag.
func rootElement(text string) (tag, attributes string) {
	for found := true; found; {
		switch _, text, found = strings.Cut(text, "<"); {
		case strings.HasPrefix(text, "!--"):
			_, text, _ = strings.Cut(text, "-->")
		case strings.HasPrefix(text, "!ENTITY"): // whose value may hold markup
			if quote := strings.IndexAny(text, `"'`); quote >= 0 {
				_, text, _ = strings.Cut(text[quote+1:], text[quote:quote+1])
			}
		case !strings.HasPrefix(text, "!") && !strings.HasPrefix(text, "?"):
			text, _, _ = strings.Cut(text, ">")
			end := strings.IndexAny(text+" ", " \t\r\n/")
			return text[:end], text[end:]
		}
	}
	return "", ""
}

// Explain returns the likely reason why a file could not be read, if there is a better one than err.
func Explain(file *source.File, err error) error {
	if at := conflictMarker().FindStringIndex(file.Text); at != nil && strings.Contains(file.Text[at[0]:], "\n>>>>>>> ") {
		return file.Errorf(at[0], "this is the marker of a merge conflict; resolve the conflict first")
	}
	fault, ok := errors.AsType[*source.Error](err)
	if !ok {
		return err
	}
	for _, stray := range []struct{ found, what string }{
		{`\u00a0`, "this is a no-break space (U+00A0); replace it with an ordinary one"},
		{`\x1b`, "this is a terminal's colour code; save the text without colours"},
		{`\x00`, "this is a zero byte; the file may be damaged"},
	} {
		if _, found, _ := strings.Cut(fault.Cause, "found "); strings.HasPrefix(strings.TrimPrefix(found, "the text "), `"`+stray.found) {
			fault.Cause += "; " + stray.what
		}
	}
	return err
}
