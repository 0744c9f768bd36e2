package edit

import (
	"context"
	"fmt"
	"slices"

	"github.com/kbctl/kbctl/internal/syntax/source"
	"github.com/kbctl/kbctl/internal/syntax/table"
	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins/edit/internal/template"
)

func fillTemplate(ctx context.Context, d *draft) error {
	var tables []table.Table
	for _, file := range d.Values["table"].Files {
		more, warnings, err := table.Read(file.Name, file.Data, file.Encoding)
		if err != nil {
			return err
		}
		tables, d.warnings = append(tables, more...), append(d.warnings, warnings...)
	}
	tables, err := chosenSheets(tables, d.Values["sheet"].Texts)
	if err != nil {
		return err
	}
	statements, warnings, err := template.Fill(ctx, d.Request, d.names, tables)
	if err != nil {
		return err
	}
	declared := kb.NewBase(d.Base.Axioms(kb.DeclarationBox)...)
	for _, s := range statements {
		if s != s.Bare() && d.Base.Has(s.Bare()) { // it only gains annotations
			d.replace(s.Bare())
		}
		if !declared.Has(s) {
			d.add(s)
		}
	}
	d.warnings = append(d.warnings, warnings...)
	return nil
}

func chosenSheets(tables []table.Table, chosen []string) ([]table.Table, error) {
	var sheets []string
	for _, t := range tables {
		sheets = append(sheets, t.Sheet)
	}
	for _, name := range chosen {
		if !slices.Contains(sheets, name) {
			return nil, fmt.Errorf("no workbook has a sheet %s%s", source.Excerpt(name), source.DidYouMean(name, sheets))
		}
	}
	return slices.DeleteFunc(slices.Clone(tables), func(t table.Table) bool {
		return t.Sheet != "" && len(chosen) > 0 && !slices.Contains(chosen, t.Sheet)
	}), nil
}
