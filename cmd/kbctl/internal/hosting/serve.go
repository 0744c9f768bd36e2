package hosting

import (
	"context"
	"errors"
	"fmt"
	"net"
	"net/http"
	"time"

	"github.com/urfave/cli/v2"

	"github.com/kbctl/kbctl/cmd/kbctl/internal/verb"
	"github.com/kbctl/kbctl/internal/ask"
	"github.com/kbctl/kbctl/internal/render"
	"github.com/kbctl/kbctl/internal/repo"
	"github.com/kbctl/kbctl/internal/terminal"
	"github.com/kbctl/kbctl/internal/web"
)

func ServeCommand() *cli.Command {
	return &cli.Command{
		Name:      "serve",
		Usage:     "serve a read-only review page, JSON API and SPARQL endpoint",
		UsageText: "kbctl serve\nKBCTL_TOKEN=$(openssl rand -hex 16) kbctl serve --listen 0.0.0.0:8787",
		Flags: []cli.Flag{
			&cli.StringFlag{Name: "listen", Value: "127.0.0.1:8787", Usage: "the `HOST:PORT` to listen on; any but loopback needs a token"},
			&cli.StringFlag{Name: "token", EnvVars: []string{"KBCTL_TOKEN"}, Usage: "serve only those who know this `SECRET`"},
			&cli.GenericFlag{Name: "query-timeout", Value: new(verb.Duration(web.DefaultQueryTime)), Usage: "end a SPARQL query after this `TIME`"},
			&cli.IntFlag{Name: "query-rows", Value: web.DefaultQueryRows, Usage: "refuse a SPARQL result of more than `N` rows"},
		},
		Action: func(c *cli.Context) error {
			host, _, err := net.SplitHostPort(c.String("listen"))
			if err != nil {
				return ask.UsageError("--listen needs HOST:PORT, such as 127.0.0.1:8787")
			}
			if !web.IsLoopback(host) && c.String("token") == "" {
				return ask.UsageError("others can reach that address, so set a secret with KBCTL_TOKEN or --token")
			}
			if limits := queryLimits(c); limits.Time <= 0 || limits.Rows <= 0 {
				return ask.UsageError("--query-timeout and --query-rows must be above zero")
			}
			return verb.WithRepo(serve)(c)
		},
	}
}

func queryLimits(c *cli.Context) web.Limits {
	return web.Limits{Time: time.Duration(*c.Generic("query-timeout").(*verb.Duration)), Rows: c.Int("query-rows")}
}

func serve(c *cli.Context, r *repo.Repo) error {
	listener, err := net.Listen("tcp", c.String("listen"))
	if err != nil {
		return err
	}
	url := fmt.Sprintf("http://%s/", listener.Addr())
	if !c.Bool("json") {
		fmt.Fprintf(terminal.Stdout, "serving %s at %s\n", r.Name, url)
	} else if err := terminal.PrintJSON(render.Object{"url": url}); err != nil {
		return err
	}
	r.Progress = nil
	server := &http.Server{Handler: web.New(r, c.String("token"), queryLimits(c)), ReadHeaderTimeout: 10 * time.Second, IdleTimeout: time.Minute}
	context.AfterFunc(c.Context, func() { _ = server.Close() }) // nothing is being written
	if err := server.Serve(listener); !errors.Is(err, http.ErrServerClosed) {
		return err
	}
	return nil
}
