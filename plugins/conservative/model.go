package conservative

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/kbctl/kbctl/internal/reason/conservative/el"
	"github.com/kbctl/kbctl/internal/reason/conservative/nnf"
	"github.com/kbctl/kbctl/internal/reason/module"
	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins"
	"github.com/kbctl/kbctl/plugins/internal/answer"
)

func model(ctx context.Context, request *plugins.Request) (*plugins.Result, error) {
	class := request.Term("class")
	if !nnf.IsEL(class) {
		return nil, fmt.Errorf(`%s has no canonical model: only classes made with "and" and "some" have one`, request.Show(class))
	}
	if err := answer.Reasoner(request).RequireConsistent(ctx); err != nil {
		return nil, err
	}
	supported, beyond := el.Supported(module.NewIndex(request.Base.Axioms(kb.TBox | kb.RBox)).Bottom(kb.Signature(class)))
	m := el.NewModel(supported)
	root, err := m.Node(ctx, nnf.Of(class))
	if err != nil {
		return nil, err
	}
	if slices.Contains(root.Classes, kb.Nothing) {
		return nil, fmt.Errorf("%s is unsatisfiable, so it has no model; \"kbctl run owl explain --unsatisfiable\" shows why", request.Show(class))
	}
	nodes := root.Reach()
	result := &plugins.Result{
		Answer: plugins.Done,
		Report: func() string { return draw(request, nodes).text() },
		Fields: func() map[string]any { return map[string]any{"nodes": draw(request, nodes)} },
	}
	if request.Values["format"].Text == "dot" {
		result.Raw, result.Report = true, func() string { return draw(request, nodes).dot() }
	}
	if result.Doubts = slices.Concat(beyond, m.BrokenRanges(nodes)); len(result.Doubts) > 0 {
		result.Answer, result.Reason = plugins.Unknown, "this is the model of the EL axioms only, and others may add to it"
	}
	return result, nil
}

// A drawing is a model in words, and in the shape that JSON gives it. The first node is that of the class itself.
type drawing []drawnNode

type drawnNode struct {
	ID      int         `json:"id"`
	Concept shown       `json:"concept"`
	Classes []shown     `json:"classes"`
	Edges   []drawnEdge `json:"edges"`
}

type drawnEdge struct {
	Property shown `json:"property"`
	To       int   `json:"to"`
	Implied  bool  `json:"implied"`
}

// shown is a term in the .kb language, with labels, and in functional syntax, with full IRIs.
type shown struct {
	Text string `json:"text"`
	OWL  string `json:"owl"`
}

func show(request *plugins.Request, terms ...kb.Term) []shown {
	all := make([]shown, len(terms))
	for i, t := range terms {
		all[i] = shown{request.Show(t), t.String()}
	}
	return all
}

func texts(terms []shown) []string {
	all := make([]string, len(terms))
	for i, t := range terms {
		all[i] = t.Text
	}
	return all
}

func draw(request *plugins.Request, nodes []*el.Node) drawing {
	ids := map[*el.Node]int{}
	for i, n := range nodes {
		ids[n] = i + 1
	}
	d := make(drawing, len(nodes))
	for i, n := range nodes {
		d[i] = drawnNode{ids[n], show(request, n.Concept)[0], show(request, n.Classes...), []drawnEdge{}}
		for _, e := range n.Edges {
			d[i].Edges = append(d[i].Edges, drawnEdge{show(request, e.Role)[0], ids[e.To], e.Implied})
		}
	}
	return d
}

// others returns the classes of a node but the one that it stands for.
func (n drawnNode) others() []string {
	return slices.DeleteFunc(texts(n.Classes), func(class string) bool { return class == n.Concept.Text })
}

// stated leaves out the edges that property axioms imply, which would swamp the others.
func (n drawnNode) stated() []drawnEdge {
	return slices.DeleteFunc(slices.Clone(n.Edges), func(e drawnEdge) bool { return e.Implied })
}

func (d drawing) text() string {
	var b strings.Builder
	for _, n := range d {
		fmt.Fprintf(&b, "\n#%d %s\n", n.ID, n.Concept.Text)
		if others := n.others(); len(others) > 0 {
			fmt.Fprintf(&b, "  is a %s\n", strings.Join(others, ", "))
		}
		for _, e := range n.stated() {
			fmt.Fprintf(&b, "  %s #%d %s\n", e.Property.Text, e.To, d[e.To-1].Concept.Text)
		}
	}
	return b.String()
}

func (d drawing) dot() string {
	escape := strings.NewReplacer(`\`, `\\`, `"`, `\"`, "\n", `\n`).Replace
	var b strings.Builder
	b.WriteString("digraph model {\n  node [shape=box];\n  1 [style=bold];\n")
	for _, n := range d {
		fmt.Fprintf(&b, "  %d [label=\"%s\"];\n", n.ID, escape(strings.Join(append([]string{n.Concept.Text}, n.others()...), "\n")))
		for _, e := range n.stated() {
			fmt.Fprintf(&b, "  %d -> %d [label=\"%s\"];\n", n.ID, e.To, escape(e.Property.Text))
		}
	}
	return b.String() + "}\n"
}
