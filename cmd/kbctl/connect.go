package main

import (
	"errors"
	"fmt"

	"github.com/urfave/cli/v2"

	"github.com/kbctl/kbctl/db/server"
	"github.com/kbctl/kbctl/internal/repo"
	"github.com/kbctl/kbctl/internal/store"
	"github.com/kbctl/kbctl/plugins"
)

// pluginsKey finds the list of plugins in the app's Metadata.
const pluginsKey = "plugins"

func pluginsOf(c *cli.Context) []plugins.Plugin { return c.App.Metadata[pluginsKey].([]plugins.Plugin) }

// databaseURL returns --db or else, having started it, the URL of the private server.
func databaseURL(c *cli.Context) (string, error) {
	if url := c.String("db"); url != "" {
		return url, nil
	}
	home, err := server.DefaultHome()
	if err != nil {
		return "", err
	}
	return server.Start(c.Context, home, func(message string) { fmt.Fprintln(stderr, message) })
}

// withStore makes an action of work that needs the database.
func withStore(work func(*cli.Context, *store.Store) error) cli.ActionFunc {
	return func(c *cli.Context) error {
		url, err := databaseURL(c)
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

// withRepo makes an action of work on the knowledge base and branch that the flags name.
func withRepo(work func(*cli.Context, *repo.Repo) error) cli.ActionFunc {
	return withStore(func(c *cli.Context, s *store.Store) error {
		k, err := s.KB(c.Context, c.String("kb"))
		if err != nil {
			return err
		}
		return work(c, repoOf(c, k))
	})
}

// withNewRepo is [withRepo] for work that may create the knowledge base. Until then it reads as an empty one.
func withNewRepo(work func(*cli.Context, *repo.Repo) error) cli.ActionFunc {
	return withStore(func(c *cli.Context, s *store.Store) error {
		k, err := s.KB(c.Context, c.String("kb"))
		if errors.Is(err, store.ErrNotFound) {
			k = s.Blank(c.String("kb"))
		} else if err != nil {
			return err
		}
		return work(c, repoOf(c, k))
	})
}

func repoOf(c *cli.Context, k *store.KB) *repo.Repo {
	return &repo.Repo{KB: k, Branch: c.String("branch"), Plugins: pluginsOf(c), Progress: progress}
}

func revisionFlag(usage string) cli.Flag {
	return &cli.StringFlag{Name: "rev", DefaultText: "the head of the branch", Usage: usage}
}
