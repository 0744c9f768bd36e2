package store

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgconn"
	"github.com/jackc/pgx/v5/pgtype"
)

// A Table is the answer to a user's query.
type Table struct {
	Columns []Column
	// Rows hold each value as PostgreSQL prints it, and nil for NULL.
	Rows [][]*string
	// Notices are the server's warnings.
	Notices []string
}

// A Column describes one column of a [Table].
type Column struct {
	Name string
	// Type is PostgreSQL's internal name for it, such as "int8" or "_text"; empty if it is not built in.
	Type string
}

// IsNumber reports whether the column holds numbers.
func (c Column) IsNumber() bool {
	return slices.Contains([]string{"int2", "int4", "int8", "oid", "float4", "float8", "numeric"}, c.Type)
}

// JSON returns a value of the column as JSON should show it: a number, a boolean, a list, JSON itself, or else text.
func (c Column) JSON(value *string) any {
	switch {
	case value == nil:
		return nil
	case c.Type == "bool":
		return *value == "t"
	case (c.IsNumber() || c.Type == "json" || c.Type == "jsonb") && json.Valid([]byte(*value)):
		return json.RawMessage(*value)
	}
	var items []*string
	itemType, isList := strings.CutPrefix(c.Type, "_")
	if !isList || strings.HasPrefix(*value, "{{") || pgtype.NewMap().Scan(pgtype.TextArrayOID, pgtype.TextFormatCode, []byte(*value), &items) != nil {
		return *value
	}
	list := make([]any, len(items))
	for i, item := range items {
		list[i] = Column{Type: itemType}.JSON(item)
	}
	return list
}

// Query runs one SQL statement in a transaction that is read-only and is rolled back, on a connection of its own.
func (s *Store) Query(ctx context.Context, sql string) (*Table, error) {
	table := &Table{}
	config := s.pool.Config().ConnConfig
	config.OnNotice = func(_ *pgconn.PgConn, notice *pgconn.Notice) { table.Notices = append(table.Notices, notice.Message) }
	conn, err := pgx.ConnectConfig(ctx, config)
	if err != nil {
		return nil, err
	}
	defer func() {
		_ = conn.Close(context.WithoutCancel(ctx)) // which rolls back
		<-conn.PgConn().CleanupDone()              // so that an interrupted query is cancelled on the server too
	}()
	if _, err := conn.BeginTx(ctx, pgx.TxOptions{AccessMode: pgx.ReadOnly}); err != nil {
		return nil, err
	}
	// The extended protocol takes one statement only, so none can follow a COMMIT.
	statement, err := conn.PgConn().Prepare(ctx, "", sql, nil)
	if err != nil {
		return nil, queryError(err, sql)
	}
	if len(statement.Fields) == 0 { // such as COPY, which writes files even in a read-only transaction
		return nil, errors.New("this command is read-only, and runs only queries that return columns")
	}
	result := conn.PgConn().ExecPrepared(ctx, "", nil, nil, nil)
	types := pgtype.NewMap()
	for _, field := range statement.Fields {
		column := Column{Name: field.Name}
		if known, ok := types.TypeForOID(field.DataTypeOID); ok {
			column.Type = known.Name
		}
		table.Columns = append(table.Columns, column)
	}
	for result.NextRow() {
		row := make([]*string, len(table.Columns))
		for i, value := range result.Values() {
			if value != nil {
				row[i] = new(string(value))
			}
		}
		table.Rows = append(table.Rows, row)
	}
	if _, err := result.Close(); err != nil {
		return nil, queryError(err, sql)
	}
	return table, nil
}

// queryError says where in the query the fault is, as file errors do.
func queryError(err error, sql string) error {
	failure, ok := errors.AsType[*pgconn.PgError](err)
	if !ok {
		return err
	}
	message := failure.Message
	if runes := []rune(sql); failure.Position > 0 && int(failure.Position) <= len(runes)+1 {
		lines := strings.Split(string(runes[:failure.Position-1]), "\n")
		message = fmt.Sprintf("query:%d:%d: %s", len(lines), len([]rune(lines[len(lines)-1]))+1, message)
	}
	if failure.Hint != "" {
		message += "\n" + failure.Hint
	}
	return errors.New(message)
}
