package store

import (
	"context"

	"github.com/kbctl/kbctl/internal/store/dbsqlc"
)

// A Role is what a user may do in one knowledge base.
type Role string

// The roles, each of which includes those before it.
const (
	Reader     Role = "reader"
	Writer     Role = "writer"     // commits, records runs, and creates branches and tags
	Maintainer Role = "maintainer" // overrides the gate, sets policy, and manages users
)

// A User is a PostgreSQL role, a login or a group, that has a role in a knowledge base.
type User struct {
	Name string `json:"name"`
	Role Role   `json:"role"`
}

// Users returns the users, by name.
func (k *KB) Users(ctx context.Context) ([]User, error) {
	rows, err := k.queries.MemberList(ctx, k.Name)
	users := make([]User, len(rows))
	for i, row := range rows {
		users[i] = User{row.Name, Role(row.Role)}
	}
	return users, err
}

// SetUser gives a user a role, and reports whether it had to create their login. A password that is not empty
// becomes theirs. Both of those need PostgreSQL's CREATEROLE.
func (k *KB) SetUser(ctx context.Context, user User, password string) (created bool, err error) {
	verifier := ""
	if password != "" {
		if verifier, err = scramVerifier(password); err != nil {
			return false, err
		}
	}
	err = k.write(ctx, func(queries *dbsqlc.Queries) error {
		if created, err = queries.LoginEnsure(ctx, user.Name, verifier); err != nil {
			return err
		}
		return queries.MemberSet(ctx, k.id, user.Name, string(user.Role))
	})
	return created, err
}

// RemoveUser takes a user's role away. Their login stays, since it belongs to the whole server.
func (k *KB) RemoveUser(ctx context.Context, name string) error {
	return k.write(ctx, func(queries *dbsqlc.Queries) error { return queries.MemberSet(ctx, k.id, name, "") })
}
