package kbctl

import (
	"cmp"
	"context"

	"github.com/kbctl/kbctl/db/server"
	"github.com/kbctl/kbctl/internal/repo"
	"github.com/kbctl/kbctl/internal/store"
	"github.com/kbctl/kbctl/internal/workdir"
	"github.com/kbctl/kbctl/plugins"
	"github.com/kbctl/kbctl/plugins/actions"
	"github.com/kbctl/kbctl/plugins/agent"
	"github.com/kbctl/kbctl/plugins/conservative"
	"github.com/kbctl/kbctl/plugins/defaults"
	"github.com/kbctl/kbctl/plugins/edit"
	"github.com/kbctl/kbctl/plugins/fuzzy"
	"github.com/kbctl/kbctl/plugins/lint"
	"github.com/kbctl/kbctl/plugins/owl"
	"github.com/kbctl/kbctl/plugins/release"
)

// Plugins returns the built-in plugins, in the order that help shows them and the gate asks them.
func Plugins() []plugins.Plugin {
	// Every command pays for this call, so a plugin's constructor and its Tasks must do no real work.
	return []plugins.Plugin{owl.New(), conservative.New(), defaults.New(), fuzzy.New(), actions.New(), agent.New(), edit.New(), lint.New(), release.New()}
}

// A Config is for a program that has plugins of its own, or a user to keep informed. Any field may be left out.
type Config struct {
	// Plugins are those that can be run, and that guard the gate. Nil means [Plugins].
	Plugins []plugins.Plugin
	// Progress hears of each stage of long work; total is zero if it is not known.
	Progress func(stage string, done, total int)
	// Warn hears of each warning as it arises. They are in the outcome or the reply too.
	Warn func(warning string)
	// Notify hears why there is a wait, such as that a private database is being made.
	Notify func(message string)
}

// A Client commits to the knowledge bases of one database, and reasons with them. It is safe for concurrent use.
type Client struct {
	config Config
	store  *store.Store
}

// Open connects to the PostgreSQL at a URL, and sets up or upgrades its schema. An empty URL means the private
// server under $KBCTL_HOME, which is started if need be, and goes on running after [Client.Close].
func Open(ctx context.Context, url string) (*Client, error) { return Config{}.Open(ctx, url) }

// Open is [Open] with a configuration.
func (c Config) Open(ctx context.Context, url string) (*Client, error) {
	if c = c.filled(); url == "" {
		home, err := server.DefaultHome()
		if err == nil {
			url, err = server.Start(ctx, home, c.Notify)
		}
		if err != nil {
			return nil, err
		}
	}
	s, err := store.Open(ctx, url)
	if err != nil {
		return nil, err
	}
	return &Client{c, s}, nil
}

func (c Config) filled() Config {
	if c.Plugins == nil {
		c.Plugins = Plugins()
	}
	if c.Warn == nil {
		c.Warn = func(string) {}
	}
	if c.Notify == nil {
		c.Notify = func(string) {}
	}
	return c
}

// Close ends the client's connections.
func (c *Client) Close() { c.store.Close() }

func (c *Client) repo(k *store.KB, branch string) *repo.Repo {
	return &repo.Repo{KB: k, Branch: cmp.Or(branch, "main"), Plugins: c.config.Plugins, Progress: c.config.Progress}
}

func kbName(name string) string { return cmp.Or(name, "default") }

// ReadOptions say how files are read, as the flags of the same names do. A limit of zero is the default.
type ReadOptions struct {
	Catalog, Encoding                                 string
	IgnoreImports, IgnoreMissingImports, FetchImports bool
	MaxDepth, MaxExpansion                            int
	MaxSize                                           int64
}

func (c Config) reader(options ReadOptions) (*workdir.Reader, error) {
	reading := workdir.ReadOptions(options)
	return reading.NewReader(c.Warn, c.Progress), reading.Check()
}

// A Witness is an axiom that only one side of a change entails.
type Witness struct {
	// Change is "gained" or "lost", and Kind the kind of change that it proves.
	Change, Kind string
	// Axiom is in the .kb language, with labels, and OWL in functional syntax, with full IRIs.
	Axiom, OWL string
	// Because holds the axioms that it follows from, in the .kb language.
	Because []string
}

func witnessesOf(found []store.Witness) (witnesses []Witness) {
	for _, w := range found {
		witness := Witness{Change: w.Change, Kind: w.Kind, Axiom: w.Axiom, OWL: w.OWL}
		for _, cause := range w.Because {
			witness.Because = append(witness.Because, cause.Axiom)
		}
		witnesses = append(witnesses, witness)
	}
	return witnesses
}
