package fileset

import (
	"bytes"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/kbctl/kbctl/internal/syntax"
)

func noise(random *rand.Rand, lines int) (text []byte) {
	for range lines {
		text = fmt.Appendf(text, "%x\x00\xff%s", random.Uint64(), []string{"\n", "\r\n", "\r", ""}[random.IntN(4)])
	}
	return text
}

// changed edits a file of a set at random, and now and then adds or drops one.
func changed(random *rand.Rand, s *Set) *Set {
	s = s.with(slices.Clone(s.Files))
	f := &s.Files[random.IntN(len(s.Files))]
	from := random.IntN(len(f.Data) + 1)
	f.Data = slices.Concat(f.Data[:from], noise(random, random.IntN(3)), f.Data[min(from+random.IntN(60), len(f.Data)):])
	switch name := fmt.Sprint("imports/", random.IntN(4)); {
	case random.IntN(8) > 0:
		return s
	case s.Find(name) == nil:
		return s.with(append(s.Files, File{Path: name, Role: syntax.ImportFile, IRI: "urn:" + name, Data: noise(random, 5)}))
	default:
		return s.with(slices.DeleteFunc(s.Files, func(f File) bool { return f.Path == name }))
	}
}

func TestEveryVersionOfALongHistoryComesBack(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	s := &Set{Files: []File{{Path: "edit.owl", Role: syntax.NamedFile, Data: noise(random, 2000)}}}
	records, reads := [][]byte{nil}, 0
	fetch := func(revision, count int) (map[int][]byte, error) {
		line := map[int][]byte{}
		for reads++; len(line) < count; revision-- {
			line[revision] = records[revision]
		}
		return line, nil
	}
	var last *Stored
	for revision := 1; revision <= 3*longestChain; revision++ {
		s = changed(random, s)
		records, reads = append(records, Encode(s, revision-1, last)), 0
		for i, known := range []*Stored{last, nil} {
			if i > 0 && revision%19 > 0 && last.Depth > 2 {
				break
			}
			stored, err := Decode(records[revision], revision, fetch, known)
			if err != nil || !s.Equal(stored.Set) {
				t.Fatalf("revision %d does not come back: %v", revision, err)
			}
			last = stored
		}
		if reads > 2 {
			t.Fatalf("revision %d needs %d queries", revision, reads)
		}
		if size := len(records[revision]); last.Depth > 1 && size > 500 {
			t.Errorf("a few lines take %d bytes in revision %d", size, revision)
		}
	}
}

func TestADamagedRecordGivesNoOtherText(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	s := &Set{Files: []File{{Path: "a", Role: syntax.NamedFile, Data: noise(random, 3)}}}
	record := Encode(s, 0, nil)
	for i := range record {
		flipped := slices.Clone(record)
		flipped[i] ^= 0x55
		for _, damaged := range [][]byte{record[:i], flipped} {
			got, err := Decode(damaged, 1, func(int, int) (map[int][]byte, error) { return nil, nil }, nil)
			if err == nil && len(got.Files[0].Data) > 0 && !bytes.Equal(got.Files[0].Data, s.Files[0].Data) {
				t.Errorf("damage at byte %d gives %q", i, got.Files[0].Data)
			}
		}
	}
}

func TestNoStoredPathLeavesTheFolder(t *testing.T) {
	for _, path := range []string{
		"", ".", "..", "../a", "a/../../b", "/etc/a", `..\a`, "C:a", "a//b", ".git/hooks/pre-commit", "a/.GIT/config", ".git./config",
		"GIT~1/config", ".g\u200cit/config", ".kbctl/pending/journal", "a\nb", "edit.owl", "edit.owl/below",
	} {
		s := &Set{Files: []File{{Path: "edit.owl", Role: syntax.NamedFile}, {Path: path, Role: syntax.CatalogFile}}}
		if _, err := Decode(Encode(s, 0, nil), 1, nil, nil); !errors.Is(err, ErrDamaged) {
			t.Errorf("%q: got %v", path, err)
		}
	}
	for _, path := range []string{"src/ontology/ro-edit.owl", "my terms/été.ttl", ".github/a.ofn", "..a"} {
		if !IsSafe(path) {
			t.Errorf("%q is refused", path)
		}
	}
}
