// Package outside makes plugins of the programs named kbctl-plugin-NAME on PATH. docs/plugins.md has their protocol.
package outside

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins"
)

const (
	prefix   = "kbctl-plugin-"
	protocol = 1
	// describeLimit is how long a program may take to describe itself.
	describeLimit = 5 * time.Second
)

var isName = regexp.MustCompile(`^[a-zA-Z][a-zA-Z0-9_-]*$`).MatchString

// Names returns the names of the plugins on PATH, sorted.
func Names() []string {
	found := map[string]bool{}
	for _, folder := range filepath.SplitList(os.Getenv("PATH")) {
		entries, _ := os.ReadDir(folder) // PATH may name folders that are not there
		for _, entry := range entries {
			if name, ok := strings.CutPrefix(strings.TrimSuffix(entry.Name(), ".exe"), prefix); ok && isName(name) {
				if _, err := exec.LookPath(prefix + name); err == nil {
					found[name] = true
				}
			}
		}
	}
	return slices.Sorted(maps.Keys(found))
}

type plugin struct {
	name, summary string
	tasks         []plugins.Task
}

func (p *plugin) Name() string          { return p.name }
func (p *plugin) Summary() string       { return p.summary }
func (p *plugin) Tasks() []plugins.Task { return p.tasks }

type description struct {
	Protocol int               `json:"protocol"`
	Version  string            `json:"version"`
	Summary  string            `json:"summary"`
	Tasks    []taskDescription `json:"tasks"`
}

type taskDescription struct {
	Name    string             `json:"name"`
	Summary string             `json:"summary"`
	Example string             `json:"example"`
	Boxes   []string           `json:"boxes"`
	Params  []paramDescription `json:"params"`
}

type paramDescription struct {
	plugins.Param
	Type string `json:"type"`
}

// Load asks the named plugin's program to describe itself.
func Load(ctx context.Context, name string) (plugins.Plugin, error) {
	path, err := exec.LookPath(prefix + name)
	if err != nil {
		return nil, err
	}
	ctx, cancel := context.WithTimeout(ctx, describeLimit)
	defer cancel()
	var d description
	if err := program(path).call(ctx, "describe", nil, &d); err != nil {
		return nil, err
	}
	tasks, err := d.tasks(program(path))
	if err != nil {
		return nil, program(path).errorf("describes itself wrongly: %v", err)
	}
	return &plugin{name, d.Summary, tasks}, nil
}

func (d description) tasks(p program) (tasks []plugins.Task, err error) {
	if d.Protocol != protocol {
		return nil, fmt.Errorf("its protocol is %d, and this kbctl speaks %d", d.Protocol, protocol)
	} else if len(d.Tasks) == 0 {
		return nil, errors.New("it has no task")
	}
	for _, t := range d.Tasks {
		if !isName(t.Name) || slices.ContainsFunc(tasks, func(other plugins.Task) bool { return other.Name == t.Name }) {
			return nil, fmt.Errorf("%q cannot name a task, or names two", t.Name)
		}
		task := plugins.Task{Name: t.Name, Summary: t.Summary, Example: t.Example, Version: d.Version + " " + p.stamp()}
		if task.Boxes, err = boxesNamed(t.Boxes); err != nil {
			return nil, err
		}
		if task.Params, err = paramsOf(t.Params); err != nil {
			return nil, err
		}
		task.Run = func(ctx context.Context, request *plugins.Request) (*plugins.Result, error) {
			return p.run(ctx, task, request)
		}
		tasks = append(tasks, task)
	}
	return tasks, nil
}

func boxesNamed(names []string) (boxes kb.Box, err error) {
	if names == nil {
		return kb.LogicalBoxes, nil
	}
	known := strings.Split(kb.AllBoxes.String(), ",")
	for _, name := range names {
		i := slices.Index(known, name)
		if i < 0 {
			return 0, fmt.Errorf("%q is not a box", name)
		}
		boxes |= 1 << i
	}
	return boxes, nil
}

func paramsOf(described []paramDescription) (params []plugins.Param, err error) {
	for _, d := range described {
		if !isName(d.Name) || slices.ContainsFunc(params, func(other plugins.Param) bool { return other.Name == d.Name }) {
			return nil, fmt.Errorf("%q cannot name a parameter, or names two", d.Name)
		}
		for d.Param.Type.String() != d.Type {
			if d.Param.Type++; d.Param.Type > plugins.BaseParam {
				return nil, fmt.Errorf("%q is not a type of parameter", d.Type)
			}
		}
		params = append(params, d.Param)
	}
	return params, nil
}
