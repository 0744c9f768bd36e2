package pgtest

import (
	"crypto/rand"
	"strings"
	"testing"
)

func TestMain(m *testing.M) { Main(m) }

func TestDatabasesAreSeparateAndDropped(t *testing.T) {
	var databases []string
	t.Run("use", func(t *testing.T) {
		databases = []string{URL(t), URL(t)}
		for _, database := range databases {
			if err := execute(database, "CREATE TABLE t ()"); err != nil {
				t.Error(err)
			}
		}
	})
	for _, database := range databases {
		if err := execute(database); err == nil || !strings.Contains(err.Error(), "does not exist") {
			t.Errorf("connecting after the test: %v", err)
		}
	}
}

func TestAsConnectsAsAnotherRole(t *testing.T) {
	database, role := URL(t), "reader "+rand.Text()
	if err := execute(database, "CREATE TABLE t ()", `CREATE ROLE "`+role+`" LOGIN PASSWORD 'a b'`); err != nil {
		t.Fatal(err)
	}
	err := execute(As(t, database, role, "a b"), "TABLE t")
	if err == nil || !strings.Contains(err.Error(), "permission denied for table") {
		t.Errorf("reading another role's table: %v", err)
	}
	if err := execute(database, `DROP ROLE "`+role+`"`); err != nil {
		t.Error(err)
	}
}
