package reasoning

import (
	"fmt"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/kbctl/kbctl"
	"github.com/kbctl/kbctl/internal/ask"
	"github.com/kbctl/kbctl/internal/render"
	"github.com/kbctl/kbctl/plugins"
)

// pluginCommand makes the subcommand of "run" for a plugin, and below it one for each task.
func pluginCommand(plugin plugins.Plugin) *cli.Command {
	tasks := render.Each(plugin.Tasks(), func(task plugins.Task) *cli.Command { return taskCommand(plugin, task) })
	return &cli.Command{
		Name:        plugin.Name(),
		Usage:       plugin.Summary(),
		ArgsUsage:   "TASK [ARG...]",
		UsageText:   strings.Join(render.Each(tasks, func(task *cli.Command) string { return task.UsageText }), "\n"),
		Subcommands: tasks,
	}
}

func taskCommand(plugin plugins.Plugin, task plugins.Task) *cli.Command {
	command := &cli.Command{
		Name:      task.Name,
		Usage:     task.Summary,
		ArgsUsage: argsUsage(task),
		UsageText: example(plugin, task),
		Action: func(c *cli.Context) error {
			options := kbctl.RunOptions{Plugin: plugin.Name(), Task: task.Name, Args: c.Args().Slice(), Options: optionsOf(c, task)}
			question, err := ask.New(task, options.Args, options.Options)
			if err != nil {
				return err
			}
			// The context of "run" itself, where no option of the task hides a flag.
			return run(c.Lineage()[2], options, question)
		},
	}
	var arguments []string
	for _, param := range task.Params {
		if ask.IsOption(param) {
			command.Flags = append(command.Flags, optionFlag(param))
		} else {
			arguments = append(arguments, fmt.Sprintf("  %s\t%s", ask.Title(param), describeParam(param)))
		}
	}
	if len(arguments) > 0 {
		command.Description = "Arguments:\n" + strings.Join(arguments, "\n")
	}
	return command
}

func argsUsage(task plugins.Task) string {
	var words []string
	for _, param := range task.Params {
		if ask.IsOption(param) {
			continue
		}
		word := ask.Title(param)
		if param.Repeated {
			word += "..."
		}
		if !ask.IsRequired(param) {
			word = "[" + word + "]"
		}
		words = append(words, word)
	}
	return strings.Join(words, " ")
}

func example(plugin plugins.Plugin, task plugins.Task) string {
	if task.Example == "" {
		return strings.TrimSpace(fmt.Sprintf("kbctl run %s %s %s", plugin.Name(), task.Name, argsUsage(task)))
	}
	return fmt.Sprintf("kbctl run %s %s", plugin.Name(), task.Example)
}

func describeParam(param plugins.Param) string {
	text := param.Summary
	if len(param.Choices) > 0 {
		text += " [" + strings.Join(param.Choices, "|") + "]"
	}
	if param.Default != "" {
		text += " (default: " + param.Default + ")"
	}
	return text
}

// optionFlag collects an option's values as text. Checking them, and defaults, are left to package ask.
func optionFlag(param plugins.Param) cli.Flag {
	if param.Type == plugins.SwitchParam {
		return &cli.BoolFlag{Name: param.Name, Usage: param.Summary}
	}
	return &cli.StringSliceFlag{Name: param.Name, Usage: describeParam(param), KeepSpace: true}
}

func optionsOf(c *cli.Context, task plugins.Task) map[string][]string {
	options := map[string][]string{}
	for _, param := range task.Params {
		switch {
		case !ask.IsOption(param) || !c.IsSet(param.Name):
		case param.Type == plugins.SwitchParam:
			options[param.Name] = []string{fmt.Sprint(c.Bool(param.Name))}
		default:
			options[param.Name] = c.StringSlice(param.Name)
		}
	}
	return options
}
