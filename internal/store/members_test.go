package store

import (
	"errors"
	"fmt"
	"testing"

	"github.com/kbctl/kbctl/internal/pgtest"
)

func roleAt(t *testing.T, url, name string) Role {
	t.Helper()
	k, err := open(t, url).KB(t.Context(), name)
	if errors.Is(err, ErrNotFound) {
		return ""
	}
	return must(k, err)(t).Role
}

func TestARoleFollowsItsLogin(t *testing.T) {
	k, url := newKB(t)
	name, asUser := pgtest.Login(t, url)
	must(k.SetUser(t.Context(), User{name, Writer}, ""))(t)
	run := func(sql string) { must(connect(t, url).Exec(t.Context(), fmt.Sprintf(sql, name)))(t) }

	run("ALTER ROLE %[1]s RENAME TO %[1]s_2; CREATE ROLE %[1]s LOGIN")
	if renamed, namesake := roleAt(t, pgtest.As(t, url, name+"_2", ""), "zoo"), roleAt(t, asUser, "zoo"); renamed != Writer || namesake != "" {
		t.Errorf("the renamed login is a %q, and the new one with its old name a %q", renamed, namesake)
	}
	run("DROP ROLE %s_2")
	commit(t, k, "main", adding("SubClassOf(A B)"))
	if got := rows(t, k.store, "SELECT count(*) FROM kb_private.members WHERE role = 'writer'"); got != "0" {
		t.Errorf("%s members outlive their login", got)
	}
}

func TestCreatingALoginGivesNoneOfItsRoles(t *testing.T) {
	k, url := newKB(t)
	lead, asLead := pgtest.Login(t, url)
	must(connect(t, url).Exec(t.Context(), "ALTER ROLE "+lead+" CREATEROLE"))(t)
	_ = execute(t, url, "ALTER ROLE "+lead+" SET createrole_self_grant = 'set, inherit'") // PostgreSQL 15 has no such setting
	must(k.SetUser(t.Context(), User{lead, Maintainer}, ""))(t)
	editor := lead + "_editor"
	must(must(open(t, asLead).KB(t.Context(), "zoo"))(t).SetUser(t.Context(), User{editor, Writer}, ""))(t)
	defer func() { must(connect(t, url).Exec(t.Context(), "DROP ROLE "+editor))(t) }()

	must(must(k.store.CreateKB(t.Context(), "private"))(t).SetUser(t.Context(), User{editor, Maintainer}, ""))(t)
	if role := roleAt(t, asLead, "private"); role != "" {
		t.Errorf("the login's creator is a %s", role)
	}
}

func TestSASLPrep(t *testing.T) {
	for typed, want := range map[string]string{
		"plain": "plain", "m²": "m2", "I\u00adX": "IX", "a\u00a0b": "a b", "a\u200bb": "a b", "e\u0301": "é", "\u2168": "IX",
		"²\u0007": "²\u0007", "²😀": "²😀", "\u06271²": "\u06271²", "\u00ad": "\u00ad", "²\xff": "²\xff",
	} {
		if got := saslPrep(typed); got != want {
			t.Errorf("%+q becomes %+q, not %+q", typed, got, want)
		}
	}
}
