package store

import (
	"bytes"
	"crypto/sha256"
	"encoding/binary"
	"encoding/hex"
	"fmt"
	"math/bits"
	"strings"

	"github.com/jackc/pgx/v5/pgtype"

	"github.com/kbctl/kbctl/internal/syntax/ofn"
	"github.com/kbctl/kbctl/kb"
)

// storedForm puts a statement's canonical form in buffer, which it overwrites. PostgreSQL's text
// cannot hold NUL, which becomes \0; the canonical form itself never has that escape.
func storedForm(buffer []byte, statement kb.Term) []byte {
	buffer = statement.AppendFunctional(buffer[:0], nil)
	if bytes.IndexByte(buffer, 0) >= 0 {
		return bytes.ReplaceAll(buffer, []byte{0}, []byte(`\0`))
	}
	return buffer
}

var unescapeNUL = strings.NewReplacer(`\\`, `\\`, `\0`, "\x00")

func parseStored(text string) (kb.Term, error) {
	if strings.Contains(text, `\0`) {
		text = unescapeNUL.Replace(text)
	}
	return ofn.ParseStatement(text)
}

// idOf is the key that the database gives a statement with this hash.
func idOf(hash [sha256.Size]byte) pgtype.UUID {
	return pgtype.UUID{Bytes: [16]byte(hash[:16]), Valid: true}
}

func idsOf(statements []kb.Term) []pgtype.UUID {
	ids := make([]pgtype.UUID, len(statements))
	var text []byte
	for i, s := range statements {
		text = storedForm(text, s)
		ids[i] = idOf(sha256.Sum256(text))
	}
	return ids
}

// A digest is the hash of a set of statements: the sum of their SHA-256 hashes, modulo 2^256.
// So a revision's digest follows from its parent's and the change alone.
type digest [sha256.Size]byte

// include counts in a statement's hash, or counts it out.
func (d *digest) include(hash [sha256.Size]byte, added bool) {
	step := bits.Add64
	if !added {
		step = bits.Sub64
	}
	var word, carry uint64
	for at := len(d) - 8; at >= 0; at -= 8 {
		word, carry = step(binary.BigEndian.Uint64(d[at:]), binary.BigEndian.Uint64(hash[at:]), carry)
		binary.BigEndian.PutUint64(d[at:], word)
	}
}

func (d digest) String() string { return hex.EncodeToString(d[:]) }

// parseDigest takes "" for the digest of nothing.
func parseDigest(text string) (d digest, err error) {
	raw, err := hex.DecodeString(text)
	if err != nil {
		return d, fmt.Errorf("bad content hash: %w", err)
	}
	copy(d[:], raw)
	return d, nil
}

// boxNames lists boxes as the tables name them.
func boxNames(boxes kb.Box) []string { return strings.Split(boxes.String(), ",") }

// BoxesOf returns the boxes that hold the statements.
func BoxesOf(statements []kb.Term) (boxes kb.Box) {
	for _, s := range statements {
		boxes |= s.Box()
	}
	return boxes
}
