package main

import (
	"context"
	"fmt"
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/kbctl/kbctl/cmd/kbctl/internal/verb"
	"github.com/kbctl/kbctl/internal/outside"
	"github.com/kbctl/kbctl/internal/terminal"
	"github.com/kbctl/kbctl/plugins"
)

// withOutsidePlugins parses a command line, with the plugins on PATH if it may concern them.
// Finding those takes a while, so a command that does not list plugins or name an unknown one is spared it.
func withOutsidePlugins(ctx context.Context, app *cli.App, args []string) (*cli.App, *verb.Line) {
	line := verb.ParseLine(app, args)
	if len(line.Path) != 2 || !slices.Contains([]string{"run", "plugins", "worker", "policy"}, line.Command().Name) {
		return app, line
	}
	all := slices.Clone(app.Metadata[verb.PluginsKey].([]plugins.Plugin))
	names := slices.DeleteFunc(outside.Names(), func(name string) bool {
		return slices.ContainsFunc(all, func(builtin plugins.Plugin) bool { return builtin.Name() == name })
	})
	isNamed := len(line.Arguments) > 0 && slices.Contains(names, line.Arguments[0])
	if isNamed {
		names = line.Arguments[:1]
	}
	for _, name := range names {
		switch plugin, err := outside.Load(ctx, name); {
		case err == nil:
			all = append(all, plugin)
		case isNamed:
			line.Err = err
			return app, line
		default:
			fmt.Fprintln(terminal.Stderr, "warning:", err)
		}
	}
	app = newApp(all)
	return app, verb.ParseLine(app, args)
}
