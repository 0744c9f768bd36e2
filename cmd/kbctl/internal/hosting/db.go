// Package hosting has the commands of whoever looks after the database and its users.
package hosting

import (
	"errors"
	"fmt"

	"github.com/urfave/cli/v2"

	"github.com/kbctl/kbctl/cmd/kbctl/internal/verb"
	"github.com/kbctl/kbctl/db/server"
	"github.com/kbctl/kbctl/internal/render"
	"github.com/kbctl/kbctl/internal/store"
	"github.com/kbctl/kbctl/internal/terminal"
	"github.com/kbctl/kbctl/plugins"
)

func DBCommand() *cli.Command {
	return &cli.Command{
		Name:      "db",
		Usage:     "look after the database server",
		UsageText: "psql \"$(kbctl db url)\"\nkbctl db stop",
		Subcommands: []*cli.Command{
			{
				Name: "url", Usage: "print the database's URL, without any password", UsageText: `psql "$(kbctl db url)"`, Action: printURL,
				Flags: []cli.Flag{&cli.BoolFlag{Name: "bare", Usage: "do not set up kbctl's tables, so that pg_dump's output can be loaded"}},
			},
			{Name: "status", Usage: "say whether the server is running", UsageText: "kbctl db status", Action: serverStatus},
			{Name: "stop", Usage: "stop the private server", UsageText: "kbctl db stop", Action: stopServer},
		},
	}
}

func printURL(c *cli.Context) error {
	show := func(url string) error {
		if c.Bool("json") {
			return terminal.PrintJSON(render.Object{"url": url})
		}
		fmt.Fprintln(terminal.Stdout, url)
		return nil
	}
	switch {
	case !c.Bool("bare"):
		return verb.WithStore(func(_ *cli.Context, s *store.Store) error { return show(s.URL()) })(c)
	case c.String("db") != "":
		return verb.Usagef("--bare is for the private server, not one that --db or KBCTL_DB names")
	}
	url, err := verb.DatabaseURL(c)
	if err != nil {
		return err
	}
	return show(url)
}

func serverStatus(c *cli.Context) error {
	if c.String("db") != "" {
		return verb.WithStore(func(c *cli.Context, s *store.Store) error {
			return printServer(c, false, server.State{Running: true, URL: s.URL()})
		})(c)
	}
	home, err := server.DefaultHome()
	if err != nil {
		return err
	}
	state, err := server.Status(home)
	if err != nil {
		return err
	}
	return printServer(c, true, state)
}

func printServer(c *cli.Context, private bool, state server.State) error {
	answer := "stopped"
	if state.Running {
		answer = "running"
	}
	reply, rows := render.Object{"answer": answer, "running": state.Running, "private": private}, [][]string{}
	for _, fact := range []struct {
		name  string
		value any
	}{{"url", render.OrNull(state.URL)}, {"pid", render.OrNull(state.PID)}, {"version", render.OrNull(state.Version)}, {"data", render.OrNull(state.Data)}, {"log", render.OrNull(state.Log)}} {
		if reply[fact.name] = fact.value; fact.value != nil {
			rows = append(rows, []string{"", fact.name, fmt.Sprint(fact.value)})
		}
	}
	if c.Bool("json") {
		return terminal.PrintJSON(reply)
	}
	fmt.Fprintln(terminal.Stdout, answer)
	terminal.PrintColumns(rows)
	return nil
}

func stopServer(c *cli.Context) error {
	if c.String("db") != "" {
		return errors.New("kbctl stops only its private server, not one that --db or KBCTL_DB names")
	}
	home, err := server.DefaultHome()
	if err != nil {
		return err
	}
	if err := server.Stop(c.Context, home); err != nil {
		return err
	}
	if c.Bool("json") {
		return terminal.PrintJSON(render.Object{"answer": plugins.Done})
	}
	fmt.Fprintln(terminal.Stdout, "stopped")
	return nil
}
