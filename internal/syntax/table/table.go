// Package table reads tables as people save them: text with some separator, and Excel workbooks.
package table

import (
	"bytes"
	"fmt"
	"strconv"
	"strings"

	"github.com/kbctl/kbctl/internal/syntax/source"
)

// The limits of one file. Those of rows and columns are Excel's own.
const (
	MaxBytes   = 256 << 20 // of the file, of what is unpacked from it, and of the text of its cells
	MaxRows    = 1 << 20
	MaxColumns = 1 << 14
	MaxCells   = 10_000_000
)

// A Table is a text file, or one sheet of a workbook.
type Table struct {
	// File is what messages call the file, and Sheet is empty unless that is a workbook.
	File, Sheet string
	// Rows has the empty ones too, so that each keeps the number that a spreadsheet shows. They may differ in length.
	Rows [][]string
}

// Read returns the tables in a file. The encoding is that of a text file, or "" if the user names none.
func Read(name string, data []byte, encoding string) (tables []Table, warnings []string, err error) {
	switch {
	case len(data) > MaxBytes:
		return nil, nil, source.ErrorIn(name, "a table may have at most %d MiB", MaxBytes>>20)
	case bytes.HasPrefix(data, []byte("PK\x03\x04")):
		if tables, err = readWorkbook(name, data); err != nil {
			return nil, nil, source.ErrorIn(name, "%v", err)
		}
		return tables, nil, nil
	case bytes.HasPrefix(data, []byte("\xd0\xcf\x11\xe0")):
		return nil, nil, source.ErrorIn(name, "this is an old .xls workbook, or one with a password; save it as plain .xlsx or .csv")
	}
	text, warnings, err := decode(name, data, encoding)
	if err != nil {
		return nil, nil, err
	}
	rows, err := readText(name, text)
	if err != nil {
		return nil, nil, err
	}
	return []Table{{File: name, Rows: rows}}, warnings, nil
}

// A budget holds a file to the limits.
type budget struct{ cells, bytes int }

// put sets a cell, by row and column from zero.
func (b *budget) put(rows *[][]string, row, column int, text string) error {
	switch {
	case row >= MaxRows:
		return fmt.Errorf("a table may have at most %d rows", MaxRows)
	case column >= MaxColumns:
		return fmt.Errorf("a table may have at most %d columns", MaxColumns)
	}
	if more := row + 1 - len(*rows); more > 0 {
		*rows, b.cells = append(*rows, make([][]string, more)...), b.cells+more
	}
	cells := &(*rows)[row]
	if more := column + 1 - len(*cells); more > 0 {
		*cells, b.cells = append(*cells, make([]string, more)...), b.cells+more
	}
	(*cells)[column] = text
	if b.bytes += len(text); b.cells > MaxCells || b.bytes > MaxBytes {
		return fmt.Errorf("a file may have at most %d cells, with %d MiB of text", MaxCells, MaxBytes>>20)
	}
	return nil
}

// CellName returns a name such as "C5", given the row and the column from zero.
func CellName(row, column int) string {
	letters := ""
	for column++; column > 0; column = (column - 1) / 26 {
		letters = string(rune('A'+(column-1)%26)) + letters
	}
	return letters + strconv.Itoa(row+1)
}

// uncalculated stands for a formula that was saved without its value, as scripts do.
const uncalculated = "#UNCALCULATED!"

// Fault says what is wrong with a cell that holds a spreadsheet's error in place of a value, and is "" for any other.
func Fault(cell string) string {
	switch cell {
	case uncalculated:
		return "this formula has no value yet; open the workbook in a spreadsheet, and save it"
	case "#N/A", "#REF!", "#NAME?", "#VALUE!", "#DIV/0!", "#NULL!", "#NUM!", "#SPILL!", "#CALC!", "#ERROR!":
		return cell + " is a spreadsheet's error, and no value"
	}
	if len(cell) > 4 && strings.Trim(cell, "#") == "" {
		return "a spreadsheet has hidden this value; widen the column, and save again"
	}
	return ""
}
