// Package pgtest gives tests empty databases on a real PostgreSQL.
//
// A package that uses it needs
//
//	func TestMain(m *testing.M) { pgtest.Main(m) }
//
// or, with testscript,
//
//	func TestMain(m *testing.M) { testscript.Main(pgtest.Wrap(m), commands) }
//
// The first call of [URL] starts a temporary server, which is removed when the
// package's tests end. To use an existing server instead, set KBCTL_TEST_DB to a
// superuser's URL.
package pgtest

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"net/url"
	"os"
	"os/exec"
	"strconv"
	"strings"
	"sync"
	"testing"

	"github.com/jackc/pgx/v5"

	"github.com/kbctl/kbctl/db/server"
)

var (
	wrapped   bool      // whether anything will remove the temporary server
	home      string    // of the temporary server, once there is one
	watchdog  *exec.Cmd // kept here, since the collector would close its input
	serverURL = sync.OnceValues(start)
)

// Main runs the tests, removes the temporary server, and exits.
func Main(m *testing.M) { os.Exit(Wrap(m).Run()) }

// A Runner runs a package's tests, as [testing.M] does.
type Runner interface{ Run() int }

// Wrap returns a Runner that runs m and then removes the temporary server.
func Wrap(m Runner) Runner { return wrapper{m} }

type wrapper struct{ tests Runner }

func (w wrapper) Run() int {
	wrapped = true
	code := w.tests.Run()
	if home == "" {
		return code
	}
	if err := errors.Join(server.Stop(context.Background(), home), os.RemoveAll(home)); err != nil {
		fmt.Fprintln(os.Stderr, "pgtest:", err)
		return 1
	}
	return code
}

// URL creates an empty database, which is dropped when the test ends, and returns
// a superuser's URL for it. Roles belong to the whole server, so a test should
// get them from [Login].
func URL(t testing.TB) string {
	t.Helper()
	admin, err := serverURL()
	if err != nil {
		t.Fatal("pgtest:", err)
	}
	name := "kbctl_test_" + strings.ToLower(rand.Text())
	if err := execute(admin, "CREATE DATABASE "+name+" TEMPLATE template0 ENCODING 'UTF8'"); err != nil {
		t.Fatal("pgtest:", err)
	}
	t.Cleanup(func() {
		if err := execute(admin, "DROP DATABASE IF EXISTS "+name+" WITH (FORCE)"); err != nil {
			t.Error("pgtest:", err)
		}
	})
	return edit(t, admin, func(u *url.URL, query url.Values) {
		u.Path = "/" + name
		query.Del("dbname")
	})
}

// As returns the URL of the same database for another role. The temporary server
// ignores the password.
func As(t testing.TB, database, role, password string) string {
	t.Helper()
	return edit(t, database, func(u *url.URL, query url.Values) {
		u.User = nil
		query.Set("user", role)
		query.Del("password")
		if password != "" {
			query.Set("password", password)
		}
	})
}

// Login creates a role with a random name and no rights, which is dropped when the test ends.
// It returns the name, and the URL of the database for that role.
func Login(t testing.TB, database string) (role, url string) {
	t.Helper()
	role, password := "kbctl_test_"+strings.ToLower(rand.Text()), rand.Text()
	if err := execute(database, "CREATE ROLE "+role+" LOGIN PASSWORD '"+password+"'"); err != nil {
		t.Fatal("pgtest:", err)
	}
	t.Cleanup(func() {
		if err := execute(database, "DROP OWNED BY "+role, "DROP ROLE "+role); err != nil {
			t.Error("pgtest:", err)
		}
	})
	return role, As(t, database, role, password)
}

func edit(t testing.TB, database string, change func(*url.URL, url.Values)) string {
	t.Helper()
	u, err := url.Parse(database)
	if err != nil || u.Scheme == "" {
		t.Fatal("pgtest: the database's address is not a URL")
	}
	query := u.Query()
	change(u, query)
	u.RawQuery = strings.ReplaceAll(query.Encode(), "+", "%20") // libpq takes "+" literally
	return u.String()
}

func start() (string, error) {
	if existing := os.Getenv("KBCTL_TEST_DB"); existing != "" {
		return existing, nil
	}
	if !wrapped {
		return "", errors.New("TestMain must call pgtest.Main or pgtest.Wrap")
	}
	var err error
	if home, err = os.MkdirTemp("", "pgtest-"); err != nil {
		return "", err
	}
	admin, err := server.Start(context.Background(), home, nil)
	if err != nil {
		return "", err
	}
	if err := watch(); err != nil {
		return "", err
	}
	return admin, execute(admin,
		"ALTER SYSTEM SET fsync = off",
		"ALTER SYSTEM SET full_page_writes = off",
		"SELECT pg_reload_conf()")
}

// watch starts a process that removes the temporary server if this one panics or
// is killed, which it notices by the end of its input.
func watch() error {
	state, err := server.Status(home)
	if err != nil {
		return err
	}
	const script = `trap '' HUP INT TERM; read _; [ -d "$1" ] && kill -QUIT "$2" && sleep 1; rm -rf "$1"`
	watchdog = exec.Command("sh", "-c", script, "pgtest", home, strconv.Itoa(state.PID))
	if _, err := watchdog.StdinPipe(); err != nil {
		return err
	}
	return watchdog.Start()
}

func execute(database string, statements ...string) error {
	ctx := context.Background()
	conn, err := pgx.Connect(ctx, database)
	if err != nil {
		return err
	}
	for _, statement := range statements {
		if _, err = conn.Exec(ctx, statement); err != nil {
			break
		}
	}
	return errors.Join(err, conn.Close(ctx))
}
