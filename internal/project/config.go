package project

import (
	"errors"
	"fmt"
	"io/fs"
	"path"

	"go.yaml.in/yaml/v3"

	"github.com/kbctl/kbctl/internal/gate"
	"github.com/kbctl/kbctl/internal/syntax/source"
)

// ConfigName is the file at the top of a repository that names its ontology and its policy.
const ConfigName = "kbctl.yaml"

const largestConfig = 1 << 20

// A Config is what that file says.
type Config struct {
	// Files are slash paths from the top.
	Files  []string
	Policy gate.Policy
	text   string
}

// ReadConfig returns the configuration at the top of some files, or nil if there is none.
func ReadConfig(files fs.FS) (*Config, error) {
	switch info, err := fs.Stat(files, ConfigName); {
	case errors.Is(err, fs.ErrNotExist):
		return nil, nil
	case err != nil:
		return nil, err
	case !info.Mode().IsRegular() || info.Size() > largestConfig:
		return nil, &source.Error{File: ConfigName, Cause: "this must be a file of at most 1 MB"}
	}
	data, err := fs.ReadFile(files, ConfigName)
	if err != nil {
		return nil, err
	}
	var document yaml.Node
	if err := yaml.Unmarshal(data, &document); err != nil {
		return nil, &source.Error{File: ConfigName, Cause: err.Error()}
	}
	c := &Config{Policy: gate.Policy{}, text: string(data)}
	if len(document.Content) == 0 {
		return c, nil
	}
	return c, eachMember(document.Content[0], c.set)
}

func (c *Config) set(key, value *yaml.Node) error {
	switch key.Value {
	case "files":
		names, err := texts(value)
		for _, name := range names {
			c.Files = append(c.Files, path.Clean(name))
		}
		return err
	case "policy":
		return eachMember(value, func(key, value *yaml.Node) error {
			values, err := texts(value)
			if err != nil {
				return err
			}
			if err := c.Policy.Set(key.Value, values...); err != nil {
				return faultAt(key, "%v", err)
			}
			return nil
		})
	}
	return faultAt(key, "unknown key %q; choose from files, policy", key.Value)
}

// readChecks takes the texts that the checks lack from some files, and from nowhere outside them.
func (c *Config) readChecks(files fs.FS) error {
	entries, err := gate.ReadChecks(c.Policy.List(gate.CheckSetting), func(name string) ([]byte, error) {
		if name = path.Clean(name); !fs.ValidPath(name) {
			return nil, fmt.Errorf("%s lies outside the folder of %s", name, ConfigName)
		}
		if info, err := fs.Stat(files, name); errors.Is(err, fs.ErrNotExist) {
			return nil, fmt.Errorf("there is no file %s", name)
		} else if err == nil && (!info.Mode().IsRegular() || info.Size() > gate.LargestCheck) {
			return nil, fmt.Errorf("%s must be a file of at most 1 MB", name)
		}
		return fs.ReadFile(files, name)
	})
	if err != nil {
		return err
	}
	return c.Policy.Set(gate.CheckSetting, entries...)
}

func eachMember(mapping *yaml.Node, visit func(key, value *yaml.Node) error) error {
	if mapping.Kind != yaml.MappingNode && mapping.Tag != "!!null" {
		return faultAt(mapping, `expected lines of the form "key: value"`)
	}
	seen := map[string]bool{}
	for i := 0; i+1 < len(mapping.Content); i += 2 {
		key := mapping.Content[i]
		if seen[key.Value] {
			return faultAt(key, "%q is given twice; write its values as one list", key.Value)
		}
		seen[key.Value] = true
		if err := visit(key, mapping.Content[i+1]); err != nil {
			return err
		}
	}
	return nil
}

// texts reads one value, or a list of them.
func texts(node *yaml.Node) (values []string, err error) {
	if node.Kind == yaml.AliasNode {
		node = node.Alias
	}
	items := []*yaml.Node{node}
	if node.Kind == yaml.SequenceNode {
		items = node.Content
	}
	for _, item := range items {
		if item.Kind != yaml.ScalarNode {
			return nil, faultAt(item, "expected a text, or a list of texts")
		}
		if item.Tag != "!!null" {
			values = append(values, item.Value)
		}
	}
	return values, nil
}

func faultAt(node *yaml.Node, format string, args ...any) error {
	return &source.Error{File: ConfigName, Line: node.Line, Column: node.Column, Cause: fmt.Sprintf(format, args...)}
}
