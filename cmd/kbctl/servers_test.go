//go:build unix

package main

import (
	"fmt"
	"io"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/jackc/pgx/v5"

	"github.com/kbctl/kbctl/internal/pgtest"
)

// program finds one on PATH or in one of some folders, or skips the test.
func program(t *testing.T, name string, folders ...string) string {
	t.Helper()
	for _, folder := range append(folders, "") {
		if path, err := exec.LookPath(filepath.Join(folder, name)); err == nil {
			return path
		}
	}
	t.Skip("needs", name)
	return ""
}

// As the manual says to change versions, and to a server whose OIDs belong to other logins.
func TestAMoveToAnotherServerKeepsHistoryAndRoles(t *testing.T) {
	t.Parallel()
	old, next := newDesk(t, ""), newDesk(t, "")
	old.run("commit", old.write("zoo.kb", "Bird SubClassOf Animal"))
	old.run("run", "owl", "classify")
	for _, user := range []string{"leaver", "editor", "absent"} {
		old.run("user", "add", user, "maintainer")
	}
	conn := old.connect()
	old.execute(conn, "DROP ROLE leaver")
	var bin string
	if err := conn.QueryRow(t.Context(), "SELECT setting FROM pg_config WHERE name = 'BINDIR'").Scan(&bin); err != nil {
		t.Fatal(err)
	}
	dump, err := exec.Command(program(t, "pg_dump", bin), "--dbname", conn.Config().ConnString()).Output()
	if err != nil {
		t.Fatal(err)
	}
	psql := exec.Command(program(t, "psql", bin), "-Xq", "-v", "ON_ERROR_STOP=1", strings.TrimSpace(next.run("db", "url", "--bare")))
	psql.Stdin = strings.NewReader(string(dump) + "CREATE ROLE visitor; CREATE ROLE editor;" + strings.Repeat("DO $$ BEGIN EXECUTE format('CREATE ROLE %I', gen_random_uuid()); END $$;", 400))
	if out, err := psql.CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, out)
	}
	for range 2 { // before the first write, and after
		if got := next.run("sql", "--format", "csv", "SELECT name, role FROM kb.users WHERE name <> session_user"); got != "name,role\neditor,maintainer\n" {
			t.Errorf("the users are:\n%s", got)
		}
		next.run("commit", "--add", next.write("more.kb", "Robin SubClassOf Bird"))
	}
	if got := next.run("verify"); got != "intact: 3 revisions checked\n" {
		t.Error(got)
	}
}

func TestAPasswordLogsInAsItWasTyped(t *testing.T) {
	t.Parallel()
	const password = "größe-in-m²"
	d := newDesk(t, "")
	add := d.command("user", "add", "editor", "writer", "--password-stdin")
	add.Stdin = strings.NewReader(password)
	if out, err := add.CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, out)
	}
	conn, rules := d.connect(), filepath.Join(d.folder, "home/postgres/data/pg_hba.conf")
	d.execute(conn, "CREATE ROLE by_server LOGIN PASSWORD '"+password+"'")
	trusting, err := os.ReadFile(rules)
	if err == nil {
		err = os.WriteFile(rules, append([]byte("local all editor,by_server scram-sha-256\n"), trusting...), 0o600)
	}
	if err != nil {
		t.Fatal(err)
	}
	url := conn.Config().ConnString()
	d.run("db", "stop")
	d.run("db", "url")
	for _, user := range []string{"editor", "by_server"} {
		d.run("sql", "SELECT 1", "--db", pgtest.As(t, url, user, password))
		if d.command("sql", "SELECT 1", "--db", pgtest.As(t, url, user, "größe")).Run() == nil {
			t.Errorf("%s logs in with a wrong password", user)
		}
	}
}

func TestEverydayCommandsWorkThroughAPooler(t *testing.T) {
	t.Parallel()
	pgbouncer := program(t, "pgbouncer", "/usr/sbin")
	d := newDesk(t, "")
	server, err := pgx.ParseConfig(strings.TrimSpace(d.run("db", "url", "--bare")))
	if err != nil {
		t.Fatal(err)
	}
	// The pooler, like the server, refuses to run as root, and its account cannot enter the server's folder.
	relay, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	defer relay.Close()
	go forward(relay, fmt.Sprintf("%s/.s.PGSQL.%d", server.Host, server.Port))
	sockets, err := os.MkdirTemp("/tmp", "pooler")
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = os.RemoveAll(sockets) })
	settings := fmt.Sprintf("[databases]\nkb = host=127.0.0.1 port=%d dbname=%s user=%s\n[pgbouncer]\nunix_socket_dir = %s\nlisten_port = 6432\n"+
		"auth_type = any\npool_mode = transaction\nserver_round_robin = 1\nmin_pool_size = 3\n", relay.Addr().(*net.TCPAddr).Port, server.Database, server.User, sockets)
	if os.Geteuid() == 0 {
		settings += "user = nobody\n"
	}
	if err := os.Chmod(sockets, 0o777); err != nil {
		t.Fatal(err)
	}
	d.background(exec.Command(pgbouncer, filepath.Join(d.folder, d.write("pooler.ini", settings))))
	for start := time.Now(); time.Since(start) < time.Minute; time.Sleep(10 * time.Millisecond) {
		if _, err := os.Stat(sockets + "/.s.PGSQL.6432"); err == nil {
			break
		}
	}

	pooled := desk{t, d.folder, "postgresql:///kb?port=6432&user=anyone&host=" + sockets}
	command := func(args ...string) *exec.Cmd {
		cmd := pooled.command(args...)
		cmd.Env = append(cmd.Env, "PGOPTIONS=") // which a pooler refuses
		return cmd
	}
	d.write("zoo.kb", "Bird SubClassOf Animal")
	d.write("more.kb", "Robin SubClassOf Bird")
	for _, line := range []string{
		"commit zoo.kb", "worker", "branch side", "commit --add more.kb --branch side", "merge side", "run owl classify", "run owl consistent --queue",
		"jobs wait --timeout 2m", "log", "blame Robin", "status", "export", "diff 1 main", "sql VALUES(1)", "dump all.gz", "restore all.gz --kb copy", "verify",
	} {
		args := strings.Fields(line)
		if line == "worker" {
			d.background(command(args...))
		} else if out, err := command(args...).CombinedOutput(); err != nil {
			t.Errorf("%s: %v\n%s", line, err, out)
		}
	}
}

func forward(from net.Listener, socket string) {
	for {
		client, err := from.Accept()
		if err != nil {
			return
		}
		server, err := net.Dial("unix", socket)
		if err != nil {
			_ = client.Close()
			continue
		}
		pipe := func(to, from net.Conn) { _, _ = io.Copy(to, from); _ = to.Close() }
		go pipe(client, server)
		go pipe(server, client)
	}
}
