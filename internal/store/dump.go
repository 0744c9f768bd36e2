package store

import (
	"bufio"
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"

	"github.com/jackc/pgx/v5"
	"github.com/klauspost/compress/gzip"

	"github.com/kbctl/kbctl/kb"
)

// A dump is text, which may be gzipped, with a JSON object on each line, whose one member says what the line is:
// "dump" first; for each revision its "add" and "remove" lines, any "layout", and then "revision"; the other records; and "end".
// It holds no revision's packs. Format 2 added layouts and requests.
const dumpFormat = 2

type dumpHeader struct {
	Format  int    `json:"format"`
	KB      string `json:"kb"`
	Lineage string `json:"lineage"`
}

// Dump writes the knowledge base with its whole history, as it is at one moment, and returns the number of revisions.
// Users are left out, since they belong to a server.
func (k *KB) Dump(ctx context.Context, w io.Writer) (revisions int, err error) {
	buffered := bufio.NewWriterSize(w, 1<<16)
	encoder := json.NewEncoder(buffered)
	encoder.SetEscapeHTML(false)
	var failure error
	put := func(kind string, record any) {
		if failure == nil {
			failure = encoder.Encode(map[string]any{kind: record})
		}
	}
	put("dump", dumpHeader{dumpFormat, k.Name, k.Lineage})
	options := pgx.TxOptions{IsoLevel: pgx.RepeatableRead, AccessMode: pgx.ReadOnly}
	err = pgx.BeginTxFunc(ctx, k.store.pool, options, func(tx pgx.Tx) error {
		k := k.within(tx)
		if revisions, err = k.dumpRevisions(ctx, put); err != nil {
			return err
		}
		records, err := k.queries.DumpRecords(ctx, k.id)
		for _, row := range records {
			put(row.Kind, json.RawMessage(row.Record))
		}
		return err
	})
	if err != nil {
		return 0, err
	}
	put("end", revisions)
	return revisions, cmp.Or(failure, buffered.Flush())
}

func (k *KB) dumpRevisions(ctx context.Context, put func(kind string, record any)) (int, error) {
	history, err := k.oldestFirst(ctx)
	if err != nil {
		return 0, err
	}
	for _, r := range history {
		rows, err := k.queries.ChangeList(ctx, k.id, r.Number)
		if err != nil {
			return 0, err
		}
		for _, row := range rows {
			if row.Added {
				put("add", row.Owl)
			} else {
				put("remove", row.Owl)
			}
		}
		if r.HasLayout {
			layout, err := k.Layout(ctx, r.Number)
			if err != nil {
				return 0, err
			}
			put("layout", layout)
		}
		r.CommittedAt, r.GitDate = r.CommittedAt.UTC(), r.GitDate.UTC()
		put("revision", r)
	}
	return len(history), nil
}

func (k *KB) oldestFirst(ctx context.Context) (history []Revision, err error) {
	for r, err := range k.Revisions(ctx) {
		if err != nil {
			return nil, err
		}
		history = append(history, r)
	}
	slices.Reverse(history)
	return history, nil
}

// Restore makes a new knowledge base from a dump, all or nothing, and checks every content hash on the way.
// An empty name means the one in the dump. Since it sets authors, only the owner of the schema may do it.
func (s *Store) Restore(ctx context.Context, name string, dump io.Reader) (k *KB, revisions int, err error) {
	r := &restorer{lines: bufio.NewReaderSize(dump, 1<<16)}
	if magic, _ := r.lines.Peek(2); string(magic) == "\x1f\x8b" {
		unpacked, err := gzip.NewReader(r.lines)
		if err != nil {
			return nil, 0, err
		}
		r.lines = bufio.NewReaderSize(unpacked, 1<<16)
	}
	var header dumpHeader
	if kind, record, err := r.next(); err != nil || kind != "dump" || json.Unmarshal(record, &header) != nil {
		return nil, 0, errors.New("this is not a dump of a knowledge base, or it is no longer in UTF-8")
	}
	if header.Format > dumpFormat {
		return nil, 0, fmt.Errorf("this dump has format %d, and this kbctl knows only %d; upgrade kbctl", header.Format, dumpFormat)
	}
	name = cmp.Or(name, header.KB)
	err = s.transact(ctx, func(tx pgx.Tx) error {
		queries := s.queries.WithTx(tx)
		id, err := queries.RestoreKB(ctx, name, header.Lineage)
		switch {
		case errors.Is(err, pgx.ErrNoRows):
			return fmt.Errorf("there is already a knowledge base %q; give the copy another name with --kb", name)
		case codeOf(err) == codeForbidden:
			return errorOf(ErrForbidden, "only the owner of the database's schema may restore a dump, since that sets authors")
		case err != nil:
			return err
		}
		r.KB = &KB{Name: name, id: id, store: s, queries: queries, packs: new(packCache)}
		if err := r.restore(ctx); err != nil {
			return fmt.Errorf("line %d of the dump: %s", r.line, explain(err).Error())
		}
		return queries.RestoreFinish(ctx, id, header.KB)
	})
	if err != nil {
		return nil, 0, cmp.Or(ctx.Err(), err)
	}
	k, err = s.KB(ctx, name)
	return k, r.revisions, err
}

type restorer struct {
	*KB
	lines           *bufio.Reader
	line, revisions int
	change          kb.Change // of the next revision
	layout          []byte    // likewise
}

func (r *restorer) next() (kind string, record json.RawMessage, err error) {
	r.line++
	text, err := r.lines.ReadBytes('\n')
	text = bytes.TrimPrefix(text, []byte("\uFEFF"))
	if errors.Is(err, io.EOF) && json.Valid(text) { // the last line needs no end
		err = nil
	} else if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		return "", nil, errors.New("the dump is cut short")
	}
	var members map[string]json.RawMessage
	if err == nil {
		err = json.Unmarshal(text, &members)
	}
	if err == nil && len(members) != 1 {
		err = errors.New("a line must have one member")
	}
	for kind, record := range members {
		return kind, record, err
	}
	return "", nil, err
}

func (r *restorer) restore(ctx context.Context) error {
	for {
		kind, record, err := r.next()
		switch {
		case err != nil:
		case kind == "end" && string(record) != strconv.Itoa(r.revisions):
			err = fmt.Errorf("the dump should have %s revisions, and has %d", record, r.revisions)
		case kind == "end":
			_, err := io.Copy(io.Discard, r.lines) // gzip's checksum comes last
			return err
		case kind == "add":
			r.change.Added, err = appendDumped(r.change.Added, record)
		case kind == "remove":
			r.change.Removed, err = appendDumped(r.change.Removed, record)
		case kind == "layout":
			err = json.Unmarshal(record, &r.layout)
		case kind == "revision":
			err = r.revision(ctx, record)
		default:
			err = r.queries.RestoreRecord(ctx, r.id, kind, record)
		}
		if err != nil {
			return err
		}
	}
}

func appendDumped(statements []kb.Term, record json.RawMessage) ([]kb.Term, error) {
	var text string
	if err := json.Unmarshal(record, &text); err != nil {
		return nil, err
	}
	statement, err := parseStored(text)
	return append(statements, statement), err
}

func (r *restorer) revision(ctx context.Context, record json.RawMessage) error {
	var dumped Revision
	if err := json.Unmarshal(record, &dumped); err != nil {
		return err
	}
	base, err := r.Revision(ctx, dumped.Base)
	if err != nil {
		return err
	}
	restored, err := r.append(ctx, r.queries.RestoreRevision, dumped, base, r.change, r.layout)
	if err == nil && (restored.Number != dumped.Number || restored.Content != dumped.Content) {
		err = fmt.Errorf("revision %d does not match its content hash", dumped.Number)
	}
	r.change, r.layout, r.revisions = kb.Change{}, nil, r.revisions+1
	return err
}
