package main

import (
	"errors"
	"flag"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/kbctl/kbctl"
	"github.com/kbctl/kbctl/internal/pgtest"
)

var update = flag.Bool("update", false, "rewrite the expected output that scripts cmp with")

func TestMain(m *testing.M) {
	testscript.Main(pgtest.Wrap(m), map[string]func(){
		"kbctl": func() { os.Exit(int(execute(newApp(append(kbctl.Plugins(), toy{})), os.Args[1:]))) },
	})
}

// TestScripts runs testdata/*.txtar. In them kbctl also has the [toy] plugin, and there are more commands:
//
//	exits STATUS PROGRAM ARG...   is exec, for a program that must end with exactly that status
//	database                      sets KBCTL_DB to a new, empty database
//	login VARIABLE                sets VARIABLE to a new PostgreSQL role, and VARIABLE_DB to its URL for KBCTL_DB
func TestScripts(t *testing.T) {
	testscript.Run(t, testscript.Params{
		Dir:                 "testdata",
		RequireExplicitExec: true,
		RequireUniqueNames:  true,
		UpdateScripts:       *update,
		Cmds:                map[string]func(*testscript.TestScript, bool, []string){"exits": exitsCommand, "database": databaseCommand, "login": loginCommand},
		Setup: func(env *testscript.Env) error {
			env.Setenv("KBCTL_HOME", filepath.Join(env.WorkDir, "home"))
			env.Values[testKey{}] = env.T()
			return nil
		},
	})
}

type testKey struct{}

func exitsCommand(ts *testscript.TestScript, negated bool, args []string) {
	if negated || len(args) < 2 {
		ts.Fatalf("usage: exits STATUS PROGRAM ARG...")
	}
	got, err := 0, ts.Exec(args[1], args[2:]...)
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		got, err = exit.ExitCode(), nil
	}
	ts.Check(err)
	if strconv.Itoa(got) != args[0] {
		ts.Fatalf("exit status %d, want %s", got, args[0])
	}
}

func databaseCommand(ts *testscript.TestScript, negated bool, args []string) {
	if negated || len(args) > 0 {
		ts.Fatalf("usage: database")
	}
	ts.Setenv("KBCTL_DB", pgtest.URL(ts.Value(testKey{}).(testing.TB)))
}

func loginCommand(ts *testscript.TestScript, negated bool, args []string) {
	if negated || len(args) != 1 {
		ts.Fatalf("usage: login VARIABLE")
	}
	role, url := pgtest.Login(ts.Value(testKey{}).(testing.TB), ts.Getenv("KBCTL_DB"))
	ts.Setenv(args[0], role)
	ts.Setenv(args[0]+"_DB", url)
}
