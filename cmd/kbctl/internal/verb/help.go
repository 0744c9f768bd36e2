package verb

import (
	"fmt"
	"io"
	"slices"
	"strings"
	"text/tabwriter"

	"github.com/urfave/cli/v2"
)

// PrintHelp describes the last command of the path, with all the flags that it accepts.
func PrintHelp(out io.Writer, path []*cli.Command) {
	command := path[len(path)-1]
	w := tabwriter.NewWriter(out, 0, 0, 2, ' ', 0)
	fmt.Fprintf(w, "%s: %s\n", FullName(path), command.Usage)
	printSection(w, "Usage", []string{synopsis(path)})
	if command.Description != "" {
		fmt.Fprintf(w, "\n%s\n", command.Description)
	}

	var commands, flags, global []string
	for _, sub := range command.VisibleCommands() {
		commands = append(commands, sub.Name+"\t"+sub.Usage)
	}
	for _, owner := range slices.Backward(path[1:]) {
		flags = append(flags, describeFlags(owner)...)
	}
	global = describeFlags(path[0])
	noun := subcommandNoun(command)
	printSection(w, strings.ToUpper(noun[:1])+noun[1:]+"s", commands)
	printSection(w, "Flags", flags)
	printSection(w, "Global flags", global)
	printSection(w, "Examples", strings.FieldsFunc(command.UsageText, func(r rune) bool { return r == '\n' }))
	_ = w.Flush() // the screen remembers a failure
}

func printSection(w io.Writer, title string, lines []string) {
	if len(lines) > 0 {
		fmt.Fprintf(w, "\n%s:\n  %s\n", title, strings.Join(lines, "\n  "))
	}
}

// FullName returns the words that name a command, such as "kbctl db url".
func FullName(path []*cli.Command) string {
	var names []string
	for _, command := range path {
		names = append(names, command.Name)
	}
	return strings.Join(names, " ")
}

func synopsis(path []*cli.Command) string {
	command := path[len(path)-1]
	arguments := command.ArgsUsage
	if arguments == "" && command.Action == nil {
		arguments = "COMMAND"
	}
	return strings.TrimSpace(FullName(path)+" "+arguments) + " [flags]"
}

// describeFlags returns a line for each flag. As in urfave/cli, a word in backquotes names the flag's value.
func describeFlags(command *cli.Command) (lines []string) {
	for _, declared := range command.VisibleFlags() {
		flag := declared.(cli.DocGenerationFlag)
		var names []string
		for _, name := range flag.Names() {
			names = append(names, Dashed(name))
		}
		left, usage := strings.Join(names, ", "), strings.ReplaceAll(flag.GetUsage(), "`", "")
		if flag.TakesValue() {
			value := "VALUE"
			if parts := strings.Split(flag.GetUsage(), "`"); len(parts) > 2 {
				value = parts[1]
			}
			left += " " + value
			if text := strings.Trim(flag.GetDefaultText(), `"`); text != "" && text != "0" {
				usage += " (default: " + text + ")"
			}
		}
		for _, variable := range flag.GetEnvVars() {
			usage += " [$" + variable + "]"
		}
		lines = append(lines, left+"\t"+usage)
	}
	return lines
}
