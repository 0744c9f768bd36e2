package verb

import (
	"github.com/urfave/cli/v2"

	"github.com/kbctl/kbctl"
	"github.com/kbctl/kbctl/db/server"
	"github.com/kbctl/kbctl/internal/repo"
	"github.com/kbctl/kbctl/internal/store"
	"github.com/kbctl/kbctl/internal/terminal"
	"github.com/kbctl/kbctl/plugins"
)

// PluginsKey finds the list of plugins in the app's Metadata.
const PluginsKey = "plugins"

// PluginsOf returns those that the command may run.
func PluginsOf(c *cli.Context) []plugins.Plugin { return c.App.Metadata[PluginsKey].([]plugins.Plugin) }

// DatabaseURL returns --db or else, having started it, the URL of the private server.
func DatabaseURL(c *cli.Context) (string, error) {
	if url := c.String("db"); url != "" {
		return url, nil
	}
	home, err := server.DefaultHome()
	if err != nil {
		return "", err
	}
	return server.Start(c.Context, home, terminal.Notify)
}

// WithStore makes an action of work that needs the database.
func WithStore(work func(*cli.Context, *store.Store) error) cli.ActionFunc {
	return func(c *cli.Context) error {
		url, err := DatabaseURL(c)
		if err != nil {
			return err
		}
		s, err := store.Open(c.Context, url)
		if err != nil {
			return err
		}
		defer s.Close()
		return work(c, s)
	}
}

// WithRepo makes an action of work on the knowledge base and branch that the flags name.
func WithRepo(work func(*cli.Context, *repo.Repo) error) cli.ActionFunc {
	return WithStore(func(c *cli.Context, s *store.Store) error {
		k, err := s.KB(c.Context, c.String("kb"))
		if err != nil {
			return err
		}
		return work(c, repoOf(c, k))
	})
}

// WithNewRepo is [WithRepo] for work that may create the knowledge base. Until then it reads as an empty one.
func WithNewRepo(work func(*cli.Context, *repo.Repo) error) cli.ActionFunc {
	return WithStore(func(c *cli.Context, s *store.Store) error {
		k, err := s.KBOrBlank(c.Context, c.String("kb"))
		if err != nil {
			return err
		}
		return work(c, repoOf(c, k))
	})
}

func repoOf(c *cli.Context, k *store.KB) *repo.Repo {
	return &repo.Repo{KB: k, Branch: c.String("branch"), Plugins: PluginsOf(c), Progress: terminal.Progress}
}

// RevisionFlag returns --rev.
func RevisionFlag(usage string) cli.Flag {
	return &cli.StringFlag{Name: "rev", DefaultText: "the head of the branch", Usage: usage}
}

// ConfigOf returns the set-up of the Go API for the command: its plugins, and the terminal.
func ConfigOf(c *cli.Context) kbctl.Config {
	return kbctl.Config{Plugins: PluginsOf(c), Progress: terminal.Progress, Warn: terminal.WarnOf, Notify: terminal.Notify}
}

// WithClient makes an action of work that the Go API does.
func WithClient(work func(*cli.Context, *kbctl.Client) error) cli.ActionFunc {
	return func(c *cli.Context) error {
		client, err := ConfigOf(c).Open(c.Context, c.String("db"))
		if err != nil {
			return err
		}
		defer client.Close()
		return work(c, client)
	}
}
