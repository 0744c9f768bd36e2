package turtle

import (
	"maps"
	"strings"

	"github.com/kbctl/kbctl/internal/syntax/rdf"
	"github.com/kbctl/kbctl/internal/syntax/source"
)

// readInParallel reads as much of a large file as it can in parts, one for each core. Where a part starts is a guess, and so
// are its prefixes; it counts only if the parts before it turn out to end there and to declare nothing.
func (p *parser) readInParallel() {
	parts, starts := []*parser{p}, []int{p.at}
	cuts := p.file.Cuts(p.at, "")
	for _, cut := range cuts[1 : len(cuts)-1] {
		cut = max(cut, starts[len(starts)-1])
		if dot := strings.Index(p.text[cut:], ".\n"); dot >= 0 {
			part := &parser{scanner: scanner{file: p.file, text: p.text, at: cut + dot + 1}, allowance: p.allowance, base: p.base, prefixes: maps.Clone(p.prefixes)}
			part.peek()
			parts, starts = append(parts, part), append(starts, part.at)
		}
	}
	starts, p.directives = append(starts, len(p.text)), 0
	errs := source.InParallel(len(parts), func(i int) {
		if i > 0 {
			parts[i].graph = rdf.NewPart(p.file, starts[i], starts[i+1])
		}
		parts[i].readUntil(starts[i+1])
	})
	source.Raise(errs[0])
	for i := 1; i < len(parts) && errs[i] == nil && p.at == starts[i] && p.directives == 0; i++ {
		graph := p.graph
		graph.Append(parts[i].graph)
		*p = *parts[i]
		p.graph = graph
	}
}
