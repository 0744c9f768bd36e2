package table

import (
	"archive/zip"
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"path"
	"strconv"
	"strings"

	"github.com/kbctl/kbctl/internal/syntax/source"
)

// A workbook is an .xlsx file, as ECMA-376 describes it. Only the values of cells are read.
type workbook struct {
	budget
	parts    map[string]*zip.File
	unpacked uint64
	strings  []string
	formats  []string // the number format of each style
	from1904 bool
}

type relationships struct {
	All []struct {
		ID     string `xml:"Id,attr"`
		Type   string `xml:"Type,attr"`
		Target string `xml:"Target,attr"`
	} `xml:"Relationship"`
}

func readWorkbook(name string, data []byte) (tables []Table, err error) {
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return nil, fmt.Errorf("this workbook is damaged or cut short: %w", err)
	}
	w := &workbook{parts: map[string]*zip.File{}}
	for _, part := range archive.File {
		w.parts[strings.ToLower(strings.ReplaceAll(part.Name, `\`, "/"))] = part
	}
	if w.parts["xl/workbook.xml"] == nil {
		return nil, errors.New("this is not an Excel workbook; save the table as .xlsx or .csv")
	}
	var book struct {
		Properties struct {
			From1904 bool `xml:"date1904,attr"`
		} `xml:"workbookPr"`
		Sheets []struct {
			Name string `xml:"name,attr"`
			ID   string `xml:"id,attr"`
		} `xml:"sheets>sheet"`
	}
	var related relationships
	if err := errors.Join(w.decode("workbook.xml", &book), w.decode("_rels/workbook.xml.rels", &related)); err != nil {
		return nil, err
	}
	w.from1904 = book.Properties.From1904
	sheets := map[string]string{}
	for _, r := range related.All {
		switch path.Base(r.Type) {
		case "worksheet":
			sheets[r.ID] = r.Target
		case "sharedStrings":
			err = w.readStrings(r.Target)
		case "styles":
			err = w.readStyles(r.Target)
		}
		if err != nil {
			return nil, err
		}
	}
	for _, sheet := range book.Sheets {
		if sheets[sheet.ID] == "" { // a chart
			continue
		}
		rows, err := w.readSheet(sheets[sheet.ID])
		if err != nil {
			return nil, fmt.Errorf("sheet %s: %w", source.Excerpt(sheet.Name), err)
		}
		tables = append(tables, Table{File: name, Sheet: sheet.Name, Rows: rows})
	}
	if len(tables) == 0 {
		return nil, errors.New("this workbook has no sheet")
	}
	return tables, nil
}

// each calls visit at the start of each element of a part, except inside those that visit has decoded.
func (w *workbook) each(target string, visit func(*xml.Decoder, *xml.StartElement) error) error {
	const deepest = 100
	name, absolute := strings.CutPrefix(target, "/")
	if !absolute {
		name = path.Join("xl", target)
	}
	part := w.parts[strings.ToLower(name)]
	if part == nil {
		return fmt.Errorf("this workbook is damaged: it lacks %s", source.Excerpt(name))
	}
	if w.unpacked += min(part.UncompressedSize64, MaxBytes+1); w.unpacked > MaxBytes { // package zip holds a part to its stated size
		return fmt.Errorf("a workbook may have at most %d MiB when unpacked", MaxBytes>>20)
	}
	content, err := part.Open()
	if err != nil {
		return fmt.Errorf("this workbook is damaged: %w", err)
	}
	defer content.Close()
	decoder := xml.NewTokenDecoder(&shallow{xml.NewDecoder(content), deepest})
	for {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return nil
		} else if start, ok := token.(xml.StartElement); ok {
			err = visit(decoder, &start)
		}
		if err != nil {
			return fmt.Errorf("%s: %w", name, err)
		}
	}
}

// shallow limits the nesting of elements.
type shallow struct {
	decoder *xml.Decoder
	room    int
}

func (s *shallow) Token() (xml.Token, error) {
	token, err := s.decoder.RawToken()
	switch token.(type) {
	case xml.StartElement:
		if s.room--; s.room < 0 {
			return nil, errors.New("the XML is nested too deeply")
		}
	case xml.EndElement:
		s.room++
	}
	return token, err
}

func (w *workbook) decode(target string, into any) error {
	return w.each(target, func(d *xml.Decoder, root *xml.StartElement) error { return d.DecodeElement(into, root) })
}

// richText leaves out phonetic guides, which are neither of these.
type richText struct {
	Plain string   `xml:"t"`
	Runs  []string `xml:"r>t"`
}

func (t richText) String() string { return unescape(t.Plain + strings.Join(t.Runs, "")) }

var escape = source.Pattern(`_x[0-9A-Fa-f]{4}_`)

// unescape reads the characters that XML cannot hold.
func unescape(text string) string {
	if strings.Contains(text, "_x") {
		text = escape().ReplaceAllStringFunc(text, func(code string) string {
			r, _ := strconv.ParseUint(code[2:6], 16, 16) // the pattern has checked it
			return string(rune(r))
		})
	}
	return strings.ReplaceAll(strings.ReplaceAll(text, "\r\n", "\n"), "\x00", "")
}

func (w *workbook) readStrings(target string) error {
	return w.each(target, func(d *xml.Decoder, start *xml.StartElement) error {
		if start.Name.Local != "si" {
			return nil
		} else if len(w.strings) == MaxCells {
			return fmt.Errorf("a file may have at most %d cells", MaxCells)
		}
		var text richText
		err := d.DecodeElement(&text, start)
		w.strings = append(w.strings, text.String())
		return err
	})
}

func (w *workbook) readStyles(target string) error {
	type format struct {
		ID   int    `xml:"numFmtId,attr"`
		Code string `xml:"formatCode,attr"`
	}
	var styles struct {
		Formats []format `xml:"numFmts>numFmt"`
		Cells   []format `xml:"cellXfs>xf"`
	}
	err := w.decode(target, &styles)
	codes := map[int]string{}
	for _, f := range styles.Formats {
		codes[f.ID] = f.Code
	}
	for _, style := range styles.Cells {
		code, ok := codes[style.ID]
		if !ok {
			code = builtInFormat(style.ID)
		}
		w.formats = append(w.formats, essence(code))
	}
	return err
}
