// Package verb holds what the commands share: reading the command line, common flags, connecting, and how they end.
package verb

import (
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/urfave/cli/v2"

	"github.com/kbctl/kbctl/internal/syntax/source"
)

// A Line is what the user typed, sorted into commands, flags and arguments.
// urfave/cli wants each flag right after the command that declares it; users put flags anywhere.
type Line struct {
	Path      []*cli.Command // from the program itself to the command that will run
	Flags     []givenFlag
	Arguments []string
	Err       error // the first fault; reading goes on, since a later --json says how to report it
}

type givenFlag struct {
	Name, value string
	HasValue    bool
}

// ParseLine never fails: a fault is in the line's Err.
func ParseLine(app *cli.App, args []string) *Line {
	root := &cli.Command{Name: app.Name, Usage: app.Usage, UsageText: app.UsageText, Flags: app.Flags, Subcommands: app.Commands}
	line := &Line{Path: []*cli.Command{root}}
	for flagsEnded := false; len(args) > 0; args = args[1:] {
		flag, isFlag := splitFlag(args[0])
		switch {
		case !flagsEnded && args[0] == "--":
			flagsEnded = true
		case flagsEnded || !isFlag:
			line.addWord(args[0])
		default:
			if !flag.HasValue && len(args) > 1 && line.TakesValue(flag.Name) {
				args = args[1:]
				flag.value, flag.HasValue = args[0], true
			}
			line.Flags = append(line.Flags, flag)
		}
	}
	return line
}

// splitFlag recognises -name, --name and --name=value. Anything else, such as "-" or "-1", is an argument.
func splitFlag(arg string) (flag givenFlag, ok bool) {
	rest, dashed := strings.CutPrefix(arg, "-")
	flag.Name, flag.value, flag.HasValue = strings.Cut(strings.TrimPrefix(rest, "-"), "=")
	return flag, dashed && strings.IndexFunc(flag.Name, unicode.IsLetter) == 0 && !strings.ContainsFunc(flag.Name, unicode.IsSpace)
}

// Command returns the one that will run.
func (l *Line) Command() *cli.Command { return l.Path[len(l.Path)-1] }

func (l *Line) addWord(word string) {
	command := l.Command()
	choosing := len(command.Subcommands) > 0 && len(l.Arguments) == 0
	switch sub := command.Command(word); {
	case choosing && sub != nil:
		l.Path = append(l.Path, sub)
	case choosing && word == "help" && command.Action == nil:
		l.Flags = append(l.Flags, givenFlag{Name: "help"})
	case choosing && command.Action == nil:
		l.Err = l.unknownCommand(word)
		fallthrough
	default:
		l.Arguments = append(l.Arguments, word)
	}
}

// unknownCommand blames a mistyped flag first, since the word may have been meant as its value.
func (l *Line) unknownCommand(word string) error {
	for _, flag := range l.Flags {
		if l.anyFlag(flag.Name) == nil {
			return l.unknownFlag(flag.Name)
		}
	}
	names := CommandNames(l.Command())
	hint := source.DidYouMean(word, names)
	if hint == "" {
		hint = "; choose from " + strings.Join(names, ", ")
	}
	return Usagef("unknown %s %q%s", subcommandNoun(l.Command()), word, hint)
}

func (l *Line) unknownFlag(name string) error {
	var known []string
	for _, command := range l.Path {
		for _, flag := range command.Flags {
			known = append(known, Dashed(flag.Names()[0]))
		}
	}
	return Usagef("unknown flag %s%s", Dashed(name), source.DidYouMean(Dashed(name), known))
}

// owner returns the innermost command on the path that declares the flag, and the declaration; or nils.
func (l *Line) owner(name string) (*cli.Command, cli.Flag) {
	for _, command := range slices.Backward(l.Path) {
		if flag := flagNamed(command, name); flag != nil {
			return command, flag
		}
	}
	return nil, nil
}

// anyFlag also looks at the subcommands that may yet follow.
func (l *Line) anyFlag(name string) cli.Flag {
	_, flag := l.owner(name)
	for below := slices.Clone(l.Command().Subcommands); flag == nil && len(below) > 0; below = below[1:] {
		flag = flagNamed(below[0], name)
		below = append(below, below[0].Subcommands...)
	}
	return flag
}

// TakesValue reports whether a flag is followed by its value.
func (l *Line) TakesValue(name string) bool {
	flag, ok := l.anyFlag(name).(cli.DocGenerationFlag)
	return ok && flag.TakesValue()
}

// IsOn reports whether a switch was given.
func (l *Line) IsOn(name string) (on bool) {
	for _, given := range l.Flags {
		if _, flag := l.owner(given.Name); flag != nil && flag.Names()[0] == name {
			value, _ := strconv.ParseBool(given.value)
			on = value || !given.HasValue
		}
	}
	return on
}

// Arrange checks the line, and returns it in the order that urfave/cli reads.
func (l *Line) Arrange() ([]string, error) {
	flags := map[*cli.Command][]string{}
	for _, given := range l.Flags {
		owner, flag := l.owner(given.Name)
		switch {
		case flag == nil:
			return nil, l.unknownFlag(given.Name)
		case !given.HasValue && l.TakesValue(given.Name):
			return nil, Usagef("%s needs a value", Dashed(given.Name))
		case !given.HasValue:
			given.value = "true"
		}
		flags[owner] = append(flags[owner], "--"+flag.Names()[0]+"="+given.value)
	}
	if err := l.checkArguments(); err != nil {
		return nil, err
	}
	var arranged []string
	for _, command := range l.Path {
		arranged = append(append(arranged, command.Name), flags[command]...)
	}
	return append(append(arranged, "--"), l.Arguments...), nil
}

// checkArguments holds the arguments against the command's ArgsUsage, where [X] is optional and X... repeats.
func (l *Line) checkArguments() error {
	command := l.Command()
	if command.Action == nil {
		return Usagef("missing %s; choose from %s", subcommandNoun(command), strings.Join(CommandNames(command), ", "))
	}
	wanted, given := strings.Fields(command.ArgsUsage), len(l.Arguments)
	if given < len(wanted) && !strings.HasPrefix(wanted[given], "[") {
		return Usagef("missing %s", strings.TrimSuffix(wanted[given], "..."))
	}
	if given > len(wanted) && !strings.Contains(command.ArgsUsage, "...") {
		hint := ""
		if len(wanted) > 0 {
			hint = "; an argument with spaces needs quotes"
		}
		return Usagef("unexpected argument %q%s", l.Arguments[len(wanted)], hint)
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

// CommandNames lists the subcommands that help shows.
func CommandNames(command *cli.Command) (names []string) {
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

// Dashed returns a flag as it is typed.
func Dashed(name string) string {
	if len(name) == 1 {
		return "-" + name
	}
	return "--" + name
}
