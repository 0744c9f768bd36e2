package main

import (
	"os"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
)

// TestLogicExamples runs testdata/logics/*.txtar, each with a copy of the examples.
func TestLogicExamples(t *testing.T) {
	testscript.Run(t, testscript.Params{
		Dir:                 "testdata/logics",
		RequireExplicitExec: true,
		UpdateScripts:       *update,
		Cmds:                map[string]func(*testscript.TestScript, bool, []string){"exits": exitsCommand, "database": databaseCommand},
		Setup: func(env *testscript.Env) error {
			env.Values[testKey{}] = env.T()
			return os.CopyFS(env.WorkDir, os.DirFS("../../examples"))
		},
	})
}
