package layout_test

import (
	"bytes"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"github.com/kbctl/kbctl/internal/layout"
	"github.com/kbctl/kbctl/internal/syntax"
	"github.com/kbctl/kbctl/internal/syntax/source"
	"github.com/kbctl/kbctl/kb"
)

// A term that is taken out and added again must come back as Protégé wrote it, whatever the line ends and the encoding.
func TestNewTermTakesItsPlaceAndStyle(t *testing.T) {
	savings := map[string]func([]byte) []byte{
		"plain": bytes.Clone,
		"windows": func(data []byte) []byte {
			return append([]byte("\uFEFF"), bytes.ReplaceAll(data, []byte("\n"), []byte("\r\n"))...)
		},
		"utf-16": func(data []byte) []byte {
			data, _ = unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().Bytes(data)
			return data
		},
	}
	for _, format := range []string{"obo", "ofn", "omn", "owx", "rdf", "ttl"} {
		for name, save := range savings {
			t.Run(format+"/"+name, func(t *testing.T) {
				file := fixture(t, "zoo."+format)
				file.Data = save(file.Data)
				all := read(t, file)
				term := slices.DeleteFunc(all.Statements(kb.AllBoxes), func(s kb.Term) bool {
					subject := source.Subject(s).Text()
					return !strings.HasSuffix(subject, "#Carnivore") && !strings.HasSuffix(subject, "ZOO_0000030")
				})
				if len(term) == 0 {
					t.Fatal("the fixture has no carnivore")
				}
				without := splice(t, file, all.Apply(kb.Change{Removed: term}), "removing")
				if again := splice(t, without, all, "adding"); !bytes.Equal(again.Data, file.Data) {
					t.Errorf("the file has become\n%s", again.Data)
				}
			})
		}
	}
}

func TestPatchGoesToTheModuleOfItsTerm(t *testing.T) {
	module := func(name, body string) layout.File {
		text := "Prefix(:=<urn:zoo:>)\nOntology(<urn:" + name + ">\n" + body + ")\n"
		return layout.File{Path: name + ".ofn", Data: []byte(text), ImportedAs: "urn:" + name}
	}
	modules := func(edit, birds string) []layout.File {
		files := []layout.File{
			module("edit", "Import(<urn:birds>)\nImport(<urn:upper>)\n"+edit), module("birds", birds), module("upper", "SubClassOf(:Animal :Being)\n"),
		}
		files[0].ImportedAs, files[2].Upstream = "", true
		return files
	}
	files := modules("", "SubClassOf(:Bird :Animal)\nSubClassOf(:Bird :Flyer)\n")
	under := func(sub, super string) kb.Term {
		return kb.New(kb.SubClassOf, kb.Leaf(kb.Class, "urn:zoo:"+sub), kb.Leaf(kb.Class, "urn:zoo:"+super))
	}
	base := read(t, files...)
	patch := kb.Change{Added: []kb.Term{under("Bird", "Biped"), under("Animal", "Mortal")}, Removed: []kb.Term{under("Bird", "Flyer")}}
	got := spliceAll(t, files, base.Apply(layout.Place(files, base, patch)), "patching")
	for i, want := range modules("SubClassOf(:Animal :Mortal)\n", "SubClassOf(:Bird :Animal)\nSubClassOf(:Bird :Biped)\n") {
		if !bytes.Equal(got[i].Data, want.Data) {
			t.Errorf("%s has become\n%s", want.Path, got[i].Data)
		}
	}
}

func TestFileWithNoRoomIsWrittenWhole(t *testing.T) {
	file := layout.File{Path: "lone.rdf", Data: []byte(`<owl:Class xmlns:owl="http://www.w3.org/2002/07/owl#"
	xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" rdf:about="urn:zoo:Bird"/>`)}
	to := read(t, file).Apply(adding(kb.New(kb.Declaration, kb.Leaf(kb.Class, "urn:zoo:Fish"))))
	files, warnings, err := layout.Splice(t.Context(), []layout.File{file}, to, syntax.Options{})
	if err != nil || len(warnings) != 1 || !strings.HasPrefix(warnings[0], "lone.rdf: written whole") {
		t.Fatal(warnings, err)
	}
	if change := to.Diff(read(t, files...)); !change.IsEmpty() {
		t.Error(change)
	}
}

// OBO gives each frame an ID annotation and a namespace. A new term that lacks them must not touch the header.
func TestNewFrameOmitsOnItsOwnLine(t *testing.T) {
	file := fixture(t, "zoo.obo")
	all, term := read(t, file), kb.Leaf(kb.Class, "http://purl.obolibrary.org/obo/ZOO_0000060")
	with := func(frame string) layout.File {
		const next = "[Term]\nid: ZOO:0000070"
		return layout.File{Path: file.Path, Data: bytes.Replace(file.Data, []byte(next), []byte(frame+next), 1)}
	}
	bare := splice(t, file, all.Apply(adding(kb.New(kb.Declaration, term), kb.New(kb.AnnotationAssertion, kb.Label, iriOf(term), kb.StringLiteral("seal", "")))), "adding")
	if !bytes.Equal(bare.Data, with("[Term]\nid: ZOO:0000060 ! kbctl-omit: ids default-namespace\nname: seal\n\n").Data) {
		t.Errorf("the file has become\n%s", bare.Data)
	}
	full := with("[Term]\nid: ZOO:0000060\nname: seal\n\n")
	if got := splice(t, bare, read(t, full), "completing"); !bytes.Equal(got.Data, full.Data) {
		t.Errorf("the file has become\n%s", got.Data)
	}
}

func TestOBOGraphsKeepsWhatAPatchAdds(t *testing.T) {
	file := layout.File{Path: "zoo.json", Data: []byte(`{"graphs": [{"nodes": [{"id": "urn:zoo:Bird", "type": "CLASS"}]}]}`)}
	to := read(t, file).Apply(adding(kb.New(kb.AnnotationAssertion, kb.Label, kb.Leaf(kb.IRI, "urn:zoo:Bird"), kb.StringLiteral("oiseau", "fr"))))
	files, _, err := layout.Splice(t.Context(), []layout.File{file}, to, syntax.Options{})
	if err != nil {
		t.Fatal(err)
	}
	if change := to.Diff(read(t, files...)); !change.IsEmpty() {
		t.Error(change)
	}
}
