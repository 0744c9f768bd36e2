package history

import (
	"bytes"
	"cmp"
	"fmt"
	"iter"
	"os"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/kbctl/kbctl/cmd/kbctl/internal/verb"
	"github.com/kbctl/kbctl/internal/ask"
	"github.com/kbctl/kbctl/internal/reason/materialize"
	"github.com/kbctl/kbctl/internal/render"
	"github.com/kbctl/kbctl/internal/repo"
	"github.com/kbctl/kbctl/internal/sparql"
	"github.com/kbctl/kbctl/internal/sparql/algebra"
	"github.com/kbctl/kbctl/internal/sparql/index"
	"github.com/kbctl/kbctl/internal/sparql/results"
	"github.com/kbctl/kbctl/internal/sparql/term"
	"github.com/kbctl/kbctl/internal/syntax"
	"github.com/kbctl/kbctl/internal/syntax/iri"
	"github.com/kbctl/kbctl/internal/syntax/rdf"
	"github.com/kbctl/kbctl/internal/syntax/source"
	"github.com/kbctl/kbctl/internal/terminal"
	"github.com/kbctl/kbctl/internal/workdir"
	"github.com/kbctl/kbctl/kb"
)

const queryFormats = "table, csv, tsv, json, xml, w3c-csv, w3c-tsv, nt, ttl or rdf"

// QueryCommand returns "kbctl query".
func QueryCommand() *cli.Command {
	return &cli.Command{
		Name:      "query",
		Usage:     "ask a revision or a file in SPARQL",
		ArgsUsage: "QUERY [FILE...]",
		Description: "QUERY is a file, the text itself, or - for standard input. The knowledge base's prefixes need no declaration.\n" +
			"Further files belong to --file or --rdf. With --rdf, an update prints the default graph that results, and changes no file.\n" +
			"csv and tsv are safe to open in a spreadsheet; json, xml, w3c-csv and w3c-tsv are exactly as the W3C specifies.",
		UsageText: "kbctl query 'SELECT ?bird { ?bird rdfs:subClassOf+ :Bird }'\nkbctl query orphans.rq --rev main~2 --inferred --format csv\n" +
			"kbctl query report.rq --rdf data.ttl --graph http://example.org/old=old.ttl",
		Flags: slices.Concat([]cli.Flag{
			verb.RevisionFlag("ask this `REVISION`"),
			&cli.StringSliceFlag{Name: "file", KeepSpace: true, Usage: "ask the ontology in this `FILE`, with no database; may be repeated"},
			&cli.BoolFlag{Name: "inferred", Usage: "add the superclasses, types and property values that follow"},
			&cli.StringSliceFlag{Name: "rdf", KeepSpace: true, Usage: "ask the plain triples of this `FILE`, with no mapping to OWL; may be repeated"},
			&cli.StringSliceFlag{Name: "graph", KeepSpace: true, Usage: "read a named graph, given as `IRI=FILE`; may be repeated"},
			&cli.StringFlag{Name: "base", Usage: "resolve relative IRIs in the query and in --rdf files against this `IRI`"},
			&cli.StringFlag{Name: "format", DefaultText: "table, or ttl for triples", Usage: "the `LAYOUT`: " + queryFormats},
		}, verb.ReadingFlags()),
		Action: askInSPARQL,
	}
}

func checkQueryFlags(c *cli.Context) error {
	plain, format, base := c.IsSet("rdf") || c.IsSet("graph"), c.String("format"), c.String("base")
	switch _, known := results.Named(format); {
	case !known && format != "table" && c.IsSet("format"):
		return verb.Usagef("--format must be %s", queryFormats)
	case c.Bool("json") && cmp.Or(format, "json") != "json":
		return verb.Usagef("--json and --format %s contradict each other", format)
	case plain && (c.IsSet("rev") || c.IsSet("file") || c.Bool("inferred")):
		return verb.Usagef("--rdf and --graph are for plain triples, and cannot go with --rev, --file or --inferred")
	case c.IsSet("file") && c.IsSet("rev"):
		return verb.Usagef("--file and --rev contradict each other")
	case c.NArg() > 1 && !c.IsSet("rdf") && !c.IsSet("file"):
		return verb.Usagef("give one QUERY, in quotes; files to ask go after --file or --rdf")
	case base != "" && (!iri.IsAbsolute(base) || !iri.IsWellFormed(base)):
		return verb.Usagef("--base needs an absolute IRI")
	}
	return nil
}

func askInSPARQL(c *cli.Context) error {
	if err := checkQueryFlags(c); err != nil {
		return err
	}
	files, err := verb.NewReader(c)
	if err != nil {
		return err
	}
	name, text := "query", c.Args().First()
	// Every query has a brace, and an update or a DESCRIBE at least a space.
	if _, missing := os.Stat(text); missing == nil || !strings.ContainsAny(text, " \t\n{") {
		name = text
		if text, err = files.ReadQuery(c.Context, name); err != nil {
			return err
		}
	}
	if c.IsSet("rdf") || c.IsSet("graph") {
		q, err := parseQuery(c, name, text, source.StandardPrefixes())
		if err != nil {
			return err
		}
		return printAnswer(c, q, func() (*sparql.Dataset, error) { return readDataset(c, files) })
	}
	base, err := queriedBase(c, files)
	if err != nil {
		return err
	}
	q, err := parseQuery(c, name, text, sparql.Prefixes(base))
	switch {
	case err != nil:
		return err
	case q.Form == algebra.UpdateForm && len(q.Operations) == 0:
		return source.ErrorIn(name, "there is no query here")
	case q.Form == algebra.UpdateForm:
		return source.ErrorIn(name, `this is an update; "kbctl commit --update FILE" applies one, and with --dry-run shows what it would do`)
	case q.From != nil:
		terminal.WarnOf(sparql.NoNamedGraphs)
	}
	return printAnswer(c, q, func() (*sparql.Dataset, error) {
		if c.Bool("inferred") {
			conclusions, warnings, err := materialize.Conclusions(c.Context, base, terminal.Progress)
			if err != nil {
				return nil, fmt.Errorf("cannot list what follows: %w", err)
			}
			terminal.Warn(warnings)
			base = repo.WithConclusions(base, conclusions)
		}
		terminal.Progress("indexing", 0, 0)
		return sparql.DatasetOf(base), nil
	})
}

func parseQuery(c *cli.Context, name, text string, prefixes source.Prefixes) (*sparql.Query, error) {
	q, err := sparql.Parse(name, text, prefixes, c.String("base"))
	if format, _ := results.Named(c.String("format")); err == nil && format.OnlyGraphs && q.Kind() != results.Graph {
		return nil, verb.Usagef("--format %s is for triples, which %v does not give", format.Name, q.Form)
	}
	return q, err
}

func queriedBase(c *cli.Context, files *workdir.Reader) (base *kb.Base, err error) {
	if c.IsSet("file") {
		files.Need(kb.AllBoxes)
		return files.Read(c.Context, slices.Concat(c.StringSlice("file"), c.Args().Tail()), nil)
	}
	err = verb.WithRepo(func(c *cli.Context, r *repo.Repo) error {
		revision, err := r.Resolve(c.Context, cmp.Or(c.String("rev"), r.Branch))
		if err == nil {
			base, _, err = r.PlainContent(c.Context, revision)
		}
		return err
	})(c)
	return base, err
}

// readDataset reads the files of --rdf and --graph.
func readDataset(c *cli.Context, files *workdir.Reader) (*sparql.Dataset, error) {
	var parts []iter.Seq[rdf.Quad]
	var names []kb.Term
	read := func(path, base string, graph kb.Term) error {
		terminal.Progress("reading "+path, 0, 0)
		quads, warnings, err := syntax.ReadQuads(c.Context, path, base, files.Options)
		terminal.Warn(warnings)
		parts, names = append(parts, quads), append(names, graph)
		return err
	}
	for _, path := range slices.Concat(c.StringSlice("rdf"), c.Args().Tail()) {
		if err := read(path, c.String("base"), 0); err != nil {
			return nil, err
		}
	}
	for _, graph := range c.StringSlice("graph") {
		at := strings.LastIndexByte(graph, '=') // an IRI is likelier to have one than a file's name
		if at < 0 || !iri.IsAbsolute(graph[:at]) {
			return nil, verb.Usagef("--graph needs IRI=FILE, with an absolute IRI")
		}
		if err := read(graph[at+1:], graph[:at], kb.Leaf(kb.IRI, graph[:at])); err != nil {
			return nil, err
		}
	}
	return index.New(func(yield func(rdf.Quad) bool) {
		for i, quads := range parts {
			for q := range quads {
				if q.Graph = cmp.Or(q.Graph, names[i]); !yield(q) {
					return
				}
			}
		}
	}, names...), nil
}

func printAnswer(c *cli.Context, q *sparql.Query, load func() (*sparql.Dataset, error)) error {
	data, err := ask.Await(c.Context, load)
	if err != nil {
		return err
	}
	terminal.Progress("querying", 0, 0)
	result, name := q.Result(c.Context, data), c.String("format")
	if c.Bool("json") { // which promises one object, even if the query fails half way
		var whole bytes.Buffer
		format, _ := results.Named("json")
		if err = format.Write(&whole, result); err == nil {
			terminal.PrintData(whole.String())
		}
		return err
	}
	if name == "" && result.Kind == results.Graph {
		name = "ttl"
	}
	rows := result.Rows
	result.Rows = func(yield func([]term.Term, error) bool) {
		rows(func(row []term.Term, err error) bool { return !terminal.IsClosed() && yield(row, err) })
	}
	if format, found := results.Named(name); found {
		return format.Write(terminal.DataOut(), result)
	}
	return printResult(result)
}

// printResult aligns so many rows at a time, so that a long result streams.
func printResult(result results.Result) error {
	const batch = 10_000
	var rows [][]string
	if result.Kind != results.Boolean {
		rows = append(rows, result.Columns, render.Each(result.Columns, func(name string) string { return strings.Repeat("-", terminal.TextWidth(name)) }))
	}
	names := results.NewNames(result.Prefixes)
	for row, err := range result.Rows {
		if err != nil {
			return err
		}
		if rows = append(rows, render.Each(row, names.Show)); len(rows) == batch {
			terminal.PrintColumns(rows)
			rows = nil
		}
	}
	terminal.PrintColumns(rows)
	return nil
}
