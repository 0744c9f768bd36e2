package store

import (
	"errors"
	"fmt"
	"io"
	"net"
	"slices"
	"strings"

	"github.com/jackc/pgx/v5/pgconn"
)

// The kinds of error that callers tell apart, with [errors.Is].
var (
	// ErrNotFound says that there is no such knowledge base, branch, revision or record.
	ErrNotFound = errors.New("not found")
	// ErrForbidden says that the user's role does not allow the act.
	ErrForbidden = errors.New("forbidden")
	// ErrMoved says that a branch's head or policy changed after it was read. Nothing was written.
	ErrMoved = errors.New("the branch has moved")
	// ErrOver says that a job or a request has ended. Nothing was written.
	ErrOver = errors.New("it is over already")
)

// A kindError has a message for people, and one of the kinds above or the error that it stands for.
type kindError struct {
	kind    error
	message string
}

func (e kindError) Error() string { return e.message }
func (e kindError) Unwrap() error { return e.kind }

func errorOf(kind error, format string, args ...any) error {
	return kindError{kind, fmt.Sprintf(format, args...)}
}

// PostgreSQL's error codes, and the schema's own.
const (
	codeForbidden   = "42501"
	codeNoSchema    = "3F000"
	codeNoRoutine   = "42883"
	codeNotReady    = "57P03"
	codeBadPassword = "28P01"
	codeProtocol    = "08P01"
	codeLockTimeout = "55P03"
	codeRaised      = "P0001"
	codeMoved       = "KB001"
	codeOver        = "KB002"
)

func codeOf(err error) string {
	if failure, ok := errors.AsType[*pgconn.PgError](err); ok {
		return failure.Code
	}
	return ""
}

// explain gives the errors that the schema raises on purpose their kind, and drops their decoration.
func explain(err error) error {
	failure, ok := errors.AsType[*pgconn.PgError](err)
	if !ok {
		return err
	}
	switch failure.Code {
	case codeForbidden:
		return kindError{ErrForbidden, failure.Message}
	case codeMoved:
		return kindError{ErrMoved, failure.Message}
	case codeOver:
		return kindError{ErrOver, failure.Message}
	case codeLockTimeout:
		return kindError{failure, "the time ran out while waiting for a lock that another session holds; nothing was written"}
	case codeRaised:
		return errors.New(failure.Message)
	}
	return err
}

// IsTransient reports whether an error may well pass: a lost connection; a server that is stopping, starting, failing over or
// short of something; or a transaction that it ended for a deadlock or a limit of time.
func IsTransient(err error) bool {
	if code := codeOf(err); code != "" {
		passing := []string{"08", "25006", "25P03", "25P04", "40", "53", codeLockTimeout, "57014", "57P"}
		return slices.ContainsFunc(passing, func(class string) bool { return strings.HasPrefix(code, class) })
	}
	_, isNetwork := errors.AsType[*net.OpError](err)
	_, isConnecting := errors.AsType[*pgconn.ConnectError](err)
	return isNetwork || isConnecting || errors.Is(err, io.ErrUnexpectedEOF) || errors.Is(err, pgconn.ErrConnClosed)
}
