package table

import (
	"encoding/xml"
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"

	"github.com/kbctl/kbctl/internal/syntax/source"
)

type cell struct {
	Type    string    `xml:"t,attr"`
	Style   uint      `xml:"s,attr"`
	Value   string    `xml:"v"`
	Formula *struct{} `xml:"f"`
	Inline  richText  `xml:"is"`
}

func (w *workbook) readSheet(target string) (rows [][]string, err error) {
	row, column := -1, -1
	err = w.each(target, func(d *xml.Decoder, start *xml.StartElement) (err error) {
		switch place := attribute(start, "r"); start.Name.Local {
		case "row":
			if row, column = row+1, -1; place != "" {
				row, _, err = cellAt("A" + place)
			}
		case "c":
			var c cell
			if column++; place != "" || row < 0 {
				row, column, err = cellAt(place)
			}
			if err == nil {
				err = d.DecodeElement(&c, start)
			}
			if err == nil {
				err = w.putCell(&rows, row, column, c)
			}
		case "mergeCell":
			err = w.fillDown(&rows, attribute(start, "ref"))
		}
		return err
	})
	return rows, err
}

func attribute(element *xml.StartElement, name string) string {
	for _, a := range element.Attr {
		if a.Name.Local == name {
			return a.Value
		}
	}
	return ""
}

// cellAt is the inverse of [CellName].
func cellAt(name string) (row, column int, err error) {
	digits := strings.TrimLeft(name, "ABCDEFGHIJKLMNOPQRSTUVWXYZ")
	letters := name[:len(name)-len(digits)]
	if row, err = strconv.Atoi(digits); err != nil || row < 1 || row > MaxRows || letters == "" || len(letters) > 3 {
		return 0, 0, fmt.Errorf("%s names no cell", source.Excerpt(name))
	}
	for _, letter := range letters {
		column = column*26 + int(letter-'A') + 1
	}
	return row - 1, column - 1, nil
}

// fillDown gives each row of a merged range the value that a person sees there.
func (w *workbook) fillDown(rows *[][]string, merged string) error {
	from, to, isRange := strings.Cut(merged, ":")
	first, column, err := cellAt(from)
	if err != nil || !isRange || first >= len(*rows) || column >= len((*rows)[first]) {
		return err
	}
	last, _, err := cellAt(to)
	for row := first + 1; err == nil && row <= last && row < len(*rows); row++ {
		w.cells++ // ranges may overlap
		err = w.put(rows, row, column, (*rows)[first][column])
	}
	return err
}

func (w *workbook) putCell(rows *[][]string, row, column int, c cell) error {
	text := c.Value
	switch {
	case c.Type == "inlineStr":
		text = c.Inline.String()
	case c.Type == "str":
		text = unescape(text)
	case text == "" && c.Formula != nil:
		text = uncalculated
	case text == "":
	case c.Type == "s":
		i, err := strconv.Atoi(text)
		if err != nil || i < 0 || i >= len(w.strings) {
			return fmt.Errorf("the text of cell %s is missing", CellName(row, column))
		}
		text = w.strings[i]
	case c.Type == "b":
		text = strconv.FormatBool(text != "0" && text != "false")
	case c.Type == "" || c.Type == "n":
		format := ""
		if c.Style < uint(len(w.formats)) {
			format = w.formats[c.Style]
		}
		text = w.number(text, format)
	}
	if text == "" {
		return nil
	}
	return w.put(rows, row, column, text)
}

// builtInFormat returns enough of a format to tell what sort of value it shows.
func builtInFormat(id int) string {
	switch {
	case id == 9 || id == 10:
		return "0%"
	case 14 <= id && id <= 17, 27 <= id && id <= 31, id == 36, 50 <= id && id <= 58:
		return "d"
	case 18 <= id && id <= 21, 32 <= id && id <= 35, 45 <= id && id <= 47:
		return "s"
	case id == 22:
		return "d h"
	}
	return ""
}

var decoration = source.Pattern(`"[^"]*"|\[[^\]]*\]|[\\_*].|general|;.*`)

// essence returns a format without its literal text, colours and locale.
func essence(format string) string {
	return decoration().ReplaceAllString(strings.ToLower(format[:min(len(format), 255)]), "")
}

// number returns a stored number as it was typed: a date in ISO 8601, and any other with the 15 digits that a spreadsheet keeps.
func (w *workbook) number(stored, format string) string {
	value, err := strconv.ParseFloat(stored, 64)
	if err != nil {
		return stored
	}
	const lastDay = 2958465 // of the year 9999
	if strings.ContainsAny(format, "ydhsm") && value >= 0 && value <= lastDay {
		return w.date(value, format)
	}
	suffix := ""
	if strings.Contains(format, "%") {
		value, suffix = value*100, "%"
	}
	value, _ = strconv.ParseFloat(strconv.FormatFloat(value, 'g', 15, 64), 64)
	text := strconv.FormatFloat(value, 'f', -1, 64)
	if strings.Trim(format, "0") == "" && strings.Trim(text, "0123456789") == "" {
		text = strings.Repeat("0", max(0, len(format)-len(text))) + text
	}
	return text + suffix
}

func (w *workbook) date(serial float64, format string) string {
	days, fraction := math.Modf(serial)
	epoch := time.Date(1899, 12, 30, 0, 0, 0, 0, time.UTC)
	if w.from1904 {
		epoch = time.Date(1904, 1, 1, 0, 0, 0, 0, time.UTC)
	} else if days < 60 { // Excel counts a 29 February 1900
		days++
	}
	moment := epoch.AddDate(0, 0, int(days)).Add(time.Duration(math.Round(fraction*86400)) * time.Second)
	switch hasTime := strings.ContainsAny(format, "hs"); {
	case hasTime && serial < 1:
		return moment.Format(time.TimeOnly)
	case hasTime || fraction != 0:
		return moment.Format("2006-01-02T15:04:05")
	}
	return moment.Format(time.DateOnly)
}
