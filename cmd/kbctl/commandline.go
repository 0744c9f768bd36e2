package main

import (
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/urfave/cli/v2"

	"github.com/kbctl/kbctl/internal/syntax/source"
)

// A commandLine is what the user typed, sorted into commands, flags and arguments.
// urfave/cli wants each flag right after the command that declares it; users put flags anywhere.
type commandLine struct {
	path      []*cli.Command // from the program itself to the command that will run
	flags     []givenFlag
	arguments []string
	err       error // the first fault; reading goes on, since a later --json says how to report it
}

type givenFlag struct {
	name, value string
	hasValue    bool
}

func parseLine(app *cli.App, args []string) *commandLine {
	root := &cli.Command{Name: app.Name, Usage: app.Usage, UsageText: app.UsageText, Flags: app.Flags, Subcommands: app.Commands}
	line := &commandLine{path: []*cli.Command{root}}
	for flagsEnded := false; len(args) > 0; args = args[1:] {
		flag, isFlag := splitFlag(args[0])
		switch {
		case !flagsEnded && args[0] == "--":
			flagsEnded = true
		case flagsEnded || !isFlag:
			line.addWord(args[0])
		default:
			if !flag.hasValue && len(args) > 1 && line.takesValue(flag.name) {
				args = args[1:]
				flag.value, flag.hasValue = args[0], true
			}
			line.flags = append(line.flags, flag)
		}
	}
	return line
}

// splitFlag recognises -name, --name and --name=value. Anything else, such as "-" or "-1", is an argument.
func splitFlag(arg string) (flag givenFlag, ok bool) {
	rest, dashed := strings.CutPrefix(arg, "-")
	flag.name, flag.value, flag.hasValue = strings.Cut(strings.TrimPrefix(rest, "-"), "=")
	return flag, dashed && strings.IndexFunc(flag.name, unicode.IsLetter) == 0 && !strings.ContainsFunc(flag.name, unicode.IsSpace)
}

func (l *commandLine) command() *cli.Command { return l.path[len(l.path)-1] }

func (l *commandLine) addWord(word string) {
	command := l.command()
	choosing := len(command.Subcommands) > 0 && len(l.arguments) == 0
	switch sub := command.Command(word); {
	case choosing && sub != nil:
		l.path = append(l.path, sub)
	case choosing && word == "help" && command.Action == nil:
		l.flags = append(l.flags, givenFlag{name: "help"})
	case choosing && command.Action == nil:
		l.err = l.unknownCommand(word)
		fallthrough
	default:
		l.arguments = append(l.arguments, word)
	}
}

// unknownCommand blames a mistyped flag first, since the word may have been meant as its value.
func (l *commandLine) unknownCommand(word string) error {
	for _, flag := range l.flags {
		if l.anyFlag(flag.name) == nil {
			return l.unknownFlag(flag.name)
		}
	}
	names := commandNames(l.command())
	hint := source.DidYouMean(word, names)
	if hint == "" {
		hint = "; choose from " + strings.Join(names, ", ")
	}
	return usagef("unknown %s %q%s", subcommandNoun(l.command()), word, hint)
}

func (l *commandLine) unknownFlag(name string) error {
	var known []string
	for _, command := range l.path {
		for _, flag := range command.Flags {
			known = append(known, dashed(flag.Names()[0]))
		}
	}
	return usagef("unknown flag %s%s", dashed(name), source.DidYouMean(dashed(name), known))
}

// owner returns the innermost command on the path that declares the flag, and the declaration; or nils.
func (l *commandLine) owner(name string) (*cli.Command, cli.Flag) {
	for _, command := range slices.Backward(l.path) {
		if flag := flagNamed(command, name); flag != nil {
			return command, flag
		}
	}
	return nil, nil
}

// anyFlag also looks at the subcommands that may yet follow.
func (l *commandLine) anyFlag(name string) cli.Flag {
	_, flag := l.owner(name)
	for below := slices.Clone(l.command().Subcommands); flag == nil && len(below) > 0; below = below[1:] {
		flag = flagNamed(below[0], name)
		below = append(below, below[0].Subcommands...)
	}
	return flag
}

func (l *commandLine) takesValue(name string) bool {
	flag, ok := l.anyFlag(name).(cli.DocGenerationFlag)
	return ok && flag.TakesValue()
}

// isOn reports whether a switch was given.
func (l *commandLine) isOn(name string) (on bool) {
	for _, given := range l.flags {
		if _, flag := l.owner(given.name); flag != nil && flag.Names()[0] == name {
			value, _ := strconv.ParseBool(given.value)
			on = value || !given.hasValue
		}
	}
	return on
}

// arrange checks the line, and returns it in the order that urfave/cli reads.
func (l *commandLine) arrange() ([]string, error) {
	flags := map[*cli.Command][]string{}
	for _, given := range l.flags {
		owner, flag := l.owner(given.name)
		switch {
		case flag == nil:
			return nil, l.unknownFlag(given.name)
		case !given.hasValue && l.takesValue(given.name):
			return nil, usagef("%s needs a value", dashed(given.name))
		case !given.hasValue:
			given.value = "true"
		}
		flags[owner] = append(flags[owner], "--"+flag.Names()[0]+"="+given.value)
	}
	if err := l.checkArguments(); err != nil {
		return nil, err
	}
	var arranged []string
	for _, command := range l.path {
		arranged = append(append(arranged, command.Name), flags[command]...)
	}
	return append(append(arranged, "--"), l.arguments...), nil
}

// checkArguments holds the arguments against the command's ArgsUsage, where [X] is optional and X... repeats.
func (l *commandLine) checkArguments() error {
	command := l.command()
	if command.Action == nil {
		return usagef("missing %s; choose from %s", subcommandNoun(command), strings.Join(commandNames(command), ", "))
	}
	wanted, given := strings.Fields(command.ArgsUsage), len(l.arguments)
	if given < len(wanted) && !strings.HasPrefix(wanted[given], "[") {
		return usagef("missing %s", strings.TrimSuffix(wanted[given], "..."))
	}
	if given > len(wanted) && !strings.Contains(command.ArgsUsage, "...") {
		hint := ""
		if len(wanted) > 0 {
			hint = "; an argument with spaces needs quotes"
		}
		return usagef("unexpected argument %q%s", l.arguments[len(wanted)], hint)
	}
	return nil
}

func flagNamed(command *cli.Command, name string) cli.Flag {
	for _, flag := range command.Flags {
		if slices.Contains(flag.Names(), name) {
			return flag
		}
	}
	return nil
}

func commandNames(command *cli.Command) (names []string) {
	for _, sub := range command.VisibleCommands() {
		names = append(names, sub.Name)
	}
	return names
}

// subcommandNoun says what the subcommands of a command are. For one that only holds others,
// that is the first word of its ArgsUsage, as in "PLUGIN TASK".
func subcommandNoun(command *cli.Command) string {
	if noun, _, _ := strings.Cut(command.ArgsUsage, " "); noun != "" && command.Action == nil {
		return strings.ToLower(noun)
	}
	return "command"
}

func dashed(name string) string {
	if len(name) == 1 {
		return "-" + name
	}
	return "--" + name
}
