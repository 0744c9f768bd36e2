// Package ask puts a question to a plugin: it reads the text of arguments into a request, plays the
// plugin's host, and runs the task. It knows neither flags nor where knowledge bases are kept.
package ask

import (
	"context"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/kbctl/kbctl/internal/syntax/source"
	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins"
)

// A UsageError says that a question is wrongly put, whatever the knowledge base holds.
type UsageError string

func (e UsageError) Error() string { return string(e) }

func usagef(format string, args ...any) error { return UsageError(fmt.Sprintf(format, args...)) }

// TaskOf finds a task by its name and that of its plugin.
func TaskOf(all []plugins.Plugin, pluginName, taskName string) (plugins.Task, error) {
	for _, plugin := range all {
		if plugin.Name() != pluginName {
			continue
		}
		for _, task := range plugin.Tasks() {
			if task.Name == taskName {
				return task, nil
			}
		}
	}
	return plugins.Task{}, usagef("this kbctl has no task %s %s", pluginName, taskName)
}

// A Question is a task with the text of its values, checked as far as is possible without a knowledge base.
type Question struct {
	Task plugins.Task
	// Texts has the values of each parameter that was given or has a default. A switch that is on has "true".
	Texts map[string][]string
	// Files has the content of each [plugins.FileParam], after [Question.Open].
	Files map[string][]plugins.File
}

// New matches arguments, in order, and options, by name, with the parameters of the task. Its errors are [UsageError]s.
func New(task plugins.Task, arguments []string, options map[string][]string) (*Question, error) {
	q := &Question{Task: task, Texts: map[string][]string{}}
	options = maps.Clone(options)
	for _, param := range task.Params {
		var texts []string
		switch {
		case IsOption(param):
			texts = options[param.Name]
			delete(options, param.Name)
		case param.Repeated:
			texts, arguments = arguments, nil
		case len(arguments) > 0:
			texts, arguments = arguments[:1], arguments[1:]
		}
		if err := q.set(param, texts); err != nil {
			return nil, err
		}
	}
	if len(arguments) > 0 {
		return nil, usagef("unexpected argument %q", arguments[0])
	}
	if len(options) > 0 {
		return nil, usagef("%s has no option --%s", task.Name, slices.Min(slices.Collect(maps.Keys(options))))
	}
	return q, nil
}

func (q *Question) set(param plugins.Param, texts []string) error {
	if len(texts) == 0 && param.Default != "" {
		texts = []string{param.Default}
	}
	switch {
	case len(texts) == 0 && IsRequired(param):
		return usagef("missing %s", Title(param))
	case len(texts) == 0:
		return nil
	case len(texts) > 1 && !param.Repeated:
		return usagef("%s is given more than once", Title(param))
	}
	for _, text := range texts {
		if err := check(param, text); err != nil {
			return err
		}
	}
	if param.Type == plugins.SwitchParam {
		if on, _ := strconv.ParseBool(texts[0]); !on {
			return nil
		}
		texts = []string{"true"}
	}
	q.Texts[param.Name] = texts
	return nil
}

func check(param plugins.Param, text string) error {
	switch param.Type {
	case plugins.SwitchParam:
		if _, err := strconv.ParseBool(text); err != nil {
			return usagef("%s takes no value, not %q", Title(param), text)
		}
	case plugins.NumberParam:
		if n, err := strconv.Atoi(text); err != nil || n < 0 {
			return usagef("%s must be a whole number, not %q", Title(param), text)
		}
	case plugins.TextParam:
		if len(param.Choices) > 0 && !slices.Contains(param.Choices, text) {
			return usagef("%s must be %s, not %q%s", Title(param), strings.Join(param.Choices, " or "), text, source.DidYouMean(text, param.Choices))
		}
	}
	return nil
}

// IsOption reports whether the parameter is given by name.
func IsOption(param plugins.Param) bool { return param.Option || param.Type == plugins.SwitchParam }

// IsRequired reports whether a question must have a value for the parameter.
func IsRequired(param plugins.Param) bool {
	return !IsOption(param) && !param.Optional && param.Default == ""
}

// Title is what messages and help call a parameter: "--from" or "AXIOM".
func Title(param plugins.Param) string {
	if IsOption(param) {
		return "--" + param.Name
	}
	return strings.ToUpper(strings.ReplaceAll(param.Name, " ", "-"))
}

// A Reader reads the knowledge base in the named files, in which the known entities need no declaration.
type Reader func(ctx context.Context, files []string, known []kb.Term) (*kb.Base, error)

// Open reads the files of each [plugins.FileParam], once for however many times the question is put.
func (q *Question) Open(ctx context.Context, open func(ctx context.Context, path string) (plugins.File, error)) error {
	q.Files = map[string][]plugins.File{}
	for _, param := range q.Task.Params {
		if param.Type != plugins.FileParam {
			continue
		}
		for _, path := range q.Texts[param.Name] {
			file, err := open(ctx, path)
			if err != nil {
				return err
			}
			q.Files[param.Name] = append(q.Files[param.Name], file)
		}
	}
	return nil
}

// Request reads the question's values, looking names up through the host. Only a [plugins.BaseParam] needs the reader.
func (q *Question) Request(ctx context.Context, base *kb.Base, host *Host, read Reader) (*plugins.Request, error) {
	request := &plugins.Request{Base: base, Values: map[string]plugins.Value{}, Host: host}
	for _, param := range q.Task.Params {
		texts, given := q.Texts[param.Name]
		if !given {
			continue
		}
		value, err := plugins.Value{Text: strings.Join(texts, " "), Texts: texts, Files: q.Files[param.Name]}, error(nil)
		switch param.Type {
		case plugins.TextParam, plugins.SwitchParam, plugins.FileParam:
		case plugins.NumberParam:
			value.Number, err = strconv.Atoi(texts[len(texts)-1])
		case plugins.BaseParam:
			value.Base, err = host.readOther(ctx, texts, read)
		default:
			value.Terms, err = host.parse(param, texts)
		}
		if err != nil {
			return nil, err
		}
		request.Values[param.Name] = value
	}
	return request, nil
}
