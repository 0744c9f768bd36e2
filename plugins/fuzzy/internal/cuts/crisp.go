package cuts

import (
	"strings"

	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins"
)

// Prefix begins the IRI that stands for a cut.
const Prefix = "urn:kbctl:cut:"

const strictMark = "above:"

var full = kb.New(kb.Linear, zero, kb.Int(1))

// Crisp returns t with a plain name in place of each cut.
func Crisp(t kb.Term) kb.Term {
	return Map(t, func(cut kb.Term) kb.Term {
		name, at := cut.Arg(0), cut.Arg(1)
		if at == full || name.IsBuiltIn() {
			return name
		}
		prefix := Prefix
		if IsStrict(cut) {
			prefix += strictMark
		}
		return kb.Leaf(name.Kind(), prefix+at.Arg(0).Text()+":"+at.Arg(1).Text()+":"+name.Text())
	})
}

// uncrisp undoes Crisp.
func uncrisp(t kb.Term) kb.Term {
	rest, ok := strings.CutPrefix(t.Text(), Prefix)
	rest, strict := strings.CutPrefix(rest, strictMark)
	if parts := strings.SplitN(rest, ":", 3); ok && len(parts) == 3 {
		return Threshold{Level{ParseNumber(parts[0]), ParseNumber(parts[1])}, strict}.Cut(kb.Leaf(t.Kind(), parts[2]))
	}
	return t.Map(uncrisp)
}

// Restore rewords what an engine said of a translation that it could not decide.
func Restore(request *plugins.Request, result *plugins.Result) {
	for _, name := range kb.Signature(result.Doubts...) {
		result.Reason = strings.ReplaceAll(result.Reason, name.String(), request.Show(uncrisp(name)))
	}
	for i, doubt := range result.Doubts {
		result.Doubts[i] = uncrisp(doubt)
	}
}
