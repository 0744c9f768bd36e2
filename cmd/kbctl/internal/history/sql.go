package history

import (
	"encoding/csv"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/kbctl/kbctl/cmd/kbctl/internal/verb"
	"github.com/kbctl/kbctl/internal/render"
	"github.com/kbctl/kbctl/internal/sparql/results"
	"github.com/kbctl/kbctl/internal/store"
	"github.com/kbctl/kbctl/internal/terminal"
)

func SQLCommand() *cli.Command {
	return &cli.Command{
		Name:        "sql",
		Usage:       "query the history; nothing can be changed this way",
		ArgsUsage:   "QUERY",
		Description: "The views and functions are in the schema kb. A QUERY of - is read from standard input.",
		UsageText:   "kbctl sql 'SELECT revision, author, message FROM kb.revisions'\nkbctl sql 'TABLE kb.witnesses' --format csv",
		Flags:       []cli.Flag{&cli.StringFlag{Name: "format", Value: "table", Usage: "the `LAYOUT`: table, csv or json"}},
		Action:      verb.WithStore(query),
	}
}

func query(c *cli.Context, s *store.Store) error {
	printTable := map[string]func(*store.Table) error{"table": printAligned, "csv": printCSV, "json": printRows}[c.String("format")]
	switch {
	case printTable == nil:
		return verb.Usagef("--format must be table, csv or json")
	case c.Bool("json") && c.IsSet("format") && c.String("format") != "json":
		return verb.Usagef("--json and --format %s contradict each other", c.String("format"))
	case c.Bool("json"):
		printTable = printRows
	}
	text := c.Args().First()
	if text == "-" {
		typed, err := io.ReadAll(os.Stdin)
		if err != nil {
			return err
		}
		text = string(typed)
	}
	table, err := s.Query(c.Context, text)
	if err != nil {
		return err
	}
	terminal.Warn(table.Notices)
	return printTable(table)
}

func headings(table *store.Table) []string {
	return render.Each(table.Columns, func(column store.Column) string { return column.Name })
}

func cellText(cell *string) string {
	if cell == nil {
		return ""
	}
	return *cell
}

func printAligned(table *store.Table) error {
	rows := [][]string{headings(table), render.Each(headings(table), func(name string) string { return strings.Repeat("-", terminal.TextWidth(name)) })}
	for _, row := range table.Rows {
		rows = append(rows, render.Each(row, cellText))
	}
	terminal.PrintColumns(rows)
	return nil
}

func printCSV(table *store.Table) error {
	records := [][]string{render.Each(headings(table), results.Defuse)}
	for _, row := range table.Rows {
		cells := render.Each(row, cellText)
		for i, column := range table.Columns {
			if !column.IsNumber() {
				cells[i] = results.Defuse(cells[i])
			}
		}
		records = append(records, cells)
	}
	return csv.NewWriter(terminal.DataOut()).WriteAll(records)
}

// printRows makes an object of each row. Columns that share a name are told apart as name, name_2 and so on.
func printRows(table *store.Table) error {
	names := headings(table)
	for i, name := range names {
		for n := 2; slices.Contains(names[:i], names[i]); n++ {
			names[i] = fmt.Sprintf("%s_%d", name, n)
		}
	}
	return terminal.PrintJSON(render.Object{"columns": names, "warnings": render.List(table.Notices), "rows": render.Each(table.Rows, func(row []*string) render.Object {
		members := render.Object{}
		for i, column := range table.Columns {
			members[names[i]] = column.JSON(row[i])
		}
		return members
	})})
}
