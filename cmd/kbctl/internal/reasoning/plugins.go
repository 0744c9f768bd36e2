package reasoning

import (
	"fmt"
	"strings"
	"text/tabwriter"

	"github.com/urfave/cli/v2"

	"github.com/kbctl/kbctl/internal/ask"
	"github.com/kbctl/kbctl/internal/render"
	"github.com/kbctl/kbctl/internal/terminal"
	"github.com/kbctl/kbctl/plugins"
)

func PluginsCommand(all []plugins.Plugin) *cli.Command {
	return &cli.Command{
		Name:      "plugins",
		Usage:     "list the reasoners and their tasks",
		UsageText: "kbctl plugins\nkbctl plugins --json",
		Action: func(c *cli.Context) error {
			if c.Bool("json") {
				return terminal.PrintJSON(render.Object{"plugins": render.Each(all, pluginJSON)})
			}
			return printPlugins(all)
		},
	}
}

func printPlugins(all []plugins.Plugin) error {
	w := tabwriter.NewWriter(terminal.Stdout, 0, 0, 2, ' ', 0)
	for i, plugin := range all {
		if i > 0 {
			fmt.Fprintln(w)
		}
		fmt.Fprintf(w, "%s: %s\n", plugin.Name(), plugin.Summary())
		for _, task := range plugin.Tasks() {
			fmt.Fprintf(w, "  %s\t%s\n", strings.TrimSpace(task.Name+" "+argsUsage(task)), task.Summary)
		}
	}
	return w.Flush()
}

func pluginJSON(plugin plugins.Plugin) render.Object {
	return render.Object{"name": plugin.Name(), "summary": plugin.Summary(), "tasks": render.Each(plugin.Tasks(), func(task plugins.Task) render.Object {
		return render.Object{"name": task.Name, "summary": task.Summary, "example": example(plugin, task), "params": render.Each(task.Params, paramJSON)}
	})}
}

func paramJSON(param plugins.Param) render.Object {
	return render.Object{
		"name": param.Name, "summary": param.Summary, "type": param.Type.String(),
		"option": ask.IsOption(param), "required": ask.IsRequired(param), "repeated": param.Repeated,
		"choices": render.List(param.Choices), "default": param.Default,
	}
}
