package hosting

import (
	"errors"
	"fmt"
	"io"
	"os"
	"strings"

	"github.com/urfave/cli/v2"
	"golang.org/x/term"

	"github.com/kbctl/kbctl/cmd/kbctl/internal/verb"
	"github.com/kbctl/kbctl/internal/render"
	"github.com/kbctl/kbctl/internal/repo"
	"github.com/kbctl/kbctl/internal/store"
	"github.com/kbctl/kbctl/internal/terminal"
	"github.com/kbctl/kbctl/plugins"
)

func UserCommand() *cli.Command {
	return &cli.Command{
		Name:      "user",
		Usage:     "list the users of the knowledge base, or change their roles",
		UsageText: "kbctl user\nkbctl user add editor writer --password-stdin",
		Action:    verb.WithRepo(listUsers),
		Subcommands: []*cli.Command{{
			Name:      "list",
			Usage:     "list the users and their roles",
			UsageText: "kbctl user list",
			Action:    verb.WithRepo(listUsers),
		}, {
			Name:        "add",
			Usage:       "give a user a role: reader, writer or maintainer",
			ArgsUsage:   "NAME ROLE",
			Description: "NAME is a PostgreSQL login or group. A login is created if there is none. Any earlier role is replaced.",
			UsageText:   "kbctl user add editor writer --password-stdin",
			Flags:       []cli.Flag{&cli.BoolFlag{Name: "password-stdin", Usage: "set the login's password, read from standard input"}},
			Action:      verb.WithNewRepo(addUser),
		}, {
			Name:      "remove",
			Usage:     "take a user's role away; their login stays",
			ArgsUsage: "NAME",
			UsageText: "kbctl user remove editor",
			Action:    verb.WithRepo(removeUser),
		}},
	}
}

func listUsers(c *cli.Context, r *repo.Repo) error {
	users, err := r.Users(c.Context)
	if err != nil {
		return err
	}
	if c.Bool("json") {
		return terminal.PrintJSON(render.Object{"users": users})
	}
	terminal.PrintColumns(render.Each(users, func(user store.User) []string { return []string{user.Name, string(user.Role)} }))
	return nil
}

func addUser(c *cli.Context, r *repo.Repo) (err error) {
	user, password := store.User{Name: c.Args().First(), Role: store.Role(c.Args().Get(1))}, ""
	if user.Role != store.Reader && user.Role != store.Writer && user.Role != store.Maintainer {
		return verb.Usagef("ROLE must be %s, %s or %s", store.Reader, store.Writer, store.Maintainer)
	}
	if c.Bool("password-stdin") {
		if password, err = readPassword(); err != nil {
			return err
		}
	}
	k, err := r.Create(c.Context)
	if err != nil {
		return err
	}
	created, err := k.SetUser(c.Context, user, password)
	if err != nil {
		return err
	}
	if c.Bool("json") {
		return terminal.PrintJSON(render.Object{"answer": plugins.Done, "name": user.Name, "role": user.Role, "created": created})
	}
	fmt.Fprintf(terminal.Stdout, "%s is a %s of %s\n", user.Name, user.Role, k.Name)
	if created && password == "" {
		terminal.Warn([]string{"the new login has no password; if the server asks for one, run this again with --password-stdin"})
	}
	return nil
}

func readPassword() (string, error) {
	read := func() ([]byte, error) { return io.ReadAll(io.LimitReader(os.Stdin, 1<<12)) }
	if terminal.IsTerminal(os.Stdin) {
		fmt.Fprint(terminal.Stderr, "Password: ")
		defer fmt.Fprintln(terminal.Stderr)
		read = func() ([]byte, error) { return term.ReadPassword(int(os.Stdin.Fd())) }
	}
	typed, err := read()
	password := strings.TrimRight(string(typed), "\r\n")
	if err == nil && password == "" {
		err = errors.New("the password is empty")
	}
	return password, err
}

func removeUser(c *cli.Context, r *repo.Repo) error {
	if err := r.RemoveUser(c.Context, c.Args().First()); err != nil {
		return err
	}
	if c.Bool("json") {
		return terminal.PrintJSON(render.Object{"answer": plugins.Done, "name": c.Args().First()})
	}
	fmt.Fprintf(terminal.Stdout, "%s no longer has a role in %s\n", c.Args().First(), r.Name)
	return nil
}
