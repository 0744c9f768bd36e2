package table

import (
	"archive/zip"
	"bytes"
	"fmt"
	"reflect"
	"strings"
	"testing"
)

func TestText(t *testing.T) {
	want := [][]string{{"ID", "a, b"}, {"é", `say "x"`}}
	for name, text := range map[string]string{
		"commas":     "ID,\"a, b\"\né,\"say \"\"x\"\"\"\n",
		"semicolons": "ID;a, b\r\né;\"say \"\"x\"\"\"",
		"tabs":       "\ufeffID\ta, b\ré\tsay \"x\"\r",
		"hint":       "sep=|\nID|a, b\né| \"say \"\"x\"\"\" \n",
		"western":    "ID;a, b\n\xe9;say \"x\"\n",
		"wide":       "\xff\xfeI\x00D\x00\t\x00a\x00,\x00 \x00b\x00\n\x00\xe9\x00\t\x00s\x00a\x00y\x00 \x00\"\x00x\x00\"\x00",
	} {
		tables, warnings, err := Read("t.csv", []byte(text), "")
		if err != nil || !reflect.DeepEqual(tables[0].Rows, want) || (len(warnings) > 0) != (name == "western") {
			t.Errorf("%s: got %q, %q, %v", name, tables, warnings, err)
		}
	}
}

func TestFaults(t *testing.T) {
	for text, want := range map[string]string{
		"a,b\nc,\"d\ne,f\n":                                              "t:2:2: cell B2: this quote is not closed",
		"a,b\n\"c\"d,e\n":                                                "cell A2: text follows",
		"a,b\n\xea\xeb\xe5\xf2\xea\xe0,c\n":                              "--encoding",
		"a,b\x00\x01\x02":                                                "neither text nor",
		"\xd0\xcf\x11\xe0":                                               "old .xls",
		"PK\x03\x04":                                                     "damaged",
		strings.Repeat(",", MaxColumns):                                  "at most 16384 columns",
		strings.Repeat("\n", MaxRows+1):                                  "at most 1048576 rows",
		string(xlsx(`<row><c r="XFE1"><v>1</v></c></row>`)):              "at most 16384 columns",
		string(xlsx(strings.Repeat(`<row>`, 200))):                       "nested too deeply",
		string(xlsx(`<row><c t="s"><v>9</v></c></row>`)):                 "cell A1 is missing",
		string(xlsx(strings.Repeat(`<row><c r="XFD1"/></row>`, 2)[:30])): "sheet \"Terms\"",
	} {
		if _, _, err := Read("t", []byte(text), ""); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

// xlsx makes a workbook of one sheet, with the styles: none, a date, a date and time, seven digits, a percentage and a unit.
func xlsx(rows string, after ...string) []byte {
	var data bytes.Buffer
	archive := zip.NewWriter(&data)
	for _, part := range [][2]string{
		{"workbook.xml", `<workbook xmlns:r="r"><sheets><sheet name="Terms" r:id="a"/></sheets></workbook>`},
		{"_rels/workbook.xml.rels", `<Relationships><Relationship Id="a" Type="x/worksheet" Target="/xl/s.xml"/>
			<Relationship Id="b" Type="x/sharedStrings" Target="t.xml"/><Relationship Id="c" Type="x/styles" Target="f.xml"/></Relationships>`},
		{"t.xml", `<sst><si><t>ID</t></si><si><r><t>red </t></r><r><t>cell_x000D_&#10;!</t></r><rPh><t>no</t></rPh></si></sst>`},
		{"f.xml", `<styleSheet><numFmts><numFmt numFmtId="164" formatCode="0000000"/><numFmt numFmtId="165" formatCode="0.0 &quot;days&quot;"/></numFmts>
			<cellXfs><xf/><xf numFmtId="14"/><xf numFmtId="22"/><xf numFmtId="164"/><xf numFmtId="9"/><xf numFmtId="165"/></cellXfs></styleSheet>`},
		{"s.xml", `<worksheet><sheetData>` + rows + `</sheetData>` + strings.Join(after, "") + `</worksheet>`},
	} {
		w, _ := archive.CreateHeader(&zip.FileHeader{Name: "xl/" + part[0]})
		fmt.Fprint(w, part[1])
	}
	_ = archive.Close()
	return data.Bytes()
}

var sample = xlsx(`<row r="2"><c r="A2" t="s"><v>0</v></c><c r="C2" t="s"><v>1</v></c><c t="inlineStr"><is><t>x</t></is></c></row>
	<row><c/><c s="1"><v>45293</v></c><c s="2"><v>45293.5</v></c><c s="3"><v>12</v></c><c s="4"><v>0.07</v></c><c s="5"><v>3</v></c>
	<c><v>0.30000000000000004</v></c><c><v>1.2E+12</v></c><c t="b"><v>1</v></c><c t="e"><v>#N/A</v></c><c><f>A1</f></c></row>`,
	`<mergeCells><mergeCell ref="A2:A3"/></mergeCells>`)

func TestWorkbook(t *testing.T) {
	want := []Table{{"t.xlsx", "Terms", [][]string{nil, {"ID", "", "red cell\n!", "x"},
		{"ID", "2024-01-02", "2024-01-02T12:00:00", "0000012", "7%", "3", "0.3", "1200000000000", "true", "#N/A", uncalculated}}}}
	if got, _, err := Read("t.xlsx", sample, ""); err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("got %q, %v", got, err)
	}
}

func TestValues(t *testing.T) {
	// Each line has the sort of value, a cell, the others in its column, and the value or a part of the error.
	for line := range strings.Lines(`decimal|0,2||0.2
decimal|1.234||1.234
decimal|1.234|0,5|1234
decimal|1,234||may be 1234 or 1.234
decimal|1,234|0.5|1234
decimal|1.234,5||1234.5
decimal|1 234,5||1234.5
decimal|1.5E-03||0.0015
decimal|(7%)||-0.07
decimal|seven||not a number
integer|1,234||1234
integer|12.0||12
integer|1.000||may be 1 or 1000
integer|1.000|1.000.000|1000
integer|1E+03||1000
integer|1.5||not a whole number
integer|1.23457E+11||rounded
date|2024/1/2||2024-01-02
date|02.01.2024||2024-01-02
date|1/2/2024||may be 2024-02-01 or 2024-01-02
date|1/2/2024|1/13/2024|2024-01-02
date|2-Jan-2024||2024-01-02
date|August 1st, 2024 3:04 PM||2024-08-0115:04:00
date|2024-01-02 10:00:05+0100||2024-01-0210:00:05+01:00
date|1/2/24||full year
date|2024-02-30||not a date
date|45293||count of days`) {
		f := strings.Split(strings.TrimSpace(line), "|")
		l := LocaleOf(f[1:3])
		got, err := map[string]func(string) (string, error){"decimal": l.Decimal, "integer": l.Integer, "date": func(cell string) (string, error) {
			day, clock, err := l.Date(cell)
			return day + clock, err
		}}[f[0]](f[1])
		if err == nil && got != f[3] || err != nil && (!strings.Contains(err.Error(), f[3]) || !strings.ContainsAny(f[3], "aeiou")) {
			t.Errorf("%q: got %q, %v", f, got, err)
		}
	}
}

func FuzzRead(f *testing.F) {
	f.Add(sample)
	f.Add([]byte("sep=;\nID;\"a\"\"\n\"\n1,5e3;2 Jan 2024 1:00\n"))
	f.Add([]byte(`<row r="1"><c r="B1" s="1"><v>1e9</v></c></row>`))
	f.Fuzz(func(t *testing.T, data []byte) {
		for _, data := range [][]byte{data, xlsx(string(data))} { // checksums would keep changes from the XML
			tables, _, err := Read("t", data, "")
			if err == nil && len(tables) == 0 {
				t.Fatal("neither a table nor an error")
			}
			for _, table := range tables {
				for _, cells := range table.Rows {
					l := LocaleOf(cells)
					for _, cell := range cells {
						if plain, err := l.Decimal(cell); err == nil && strings.Trim(plain, "+-.0123456789") != "" {
							t.Fatalf("%q is read as %q", cell, plain)
						}
						_, _ = l.Integer(cell)
						_, _, _ = l.Date(cell)
					}
				}
			}
		}
	})
}
