package gate

import (
	"encoding/json"
	"fmt"
	"path"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/kbctl/kbctl/internal/ask"
	"github.com/kbctl/kbctl/internal/lint"
)

// An entry of the setting check is a name: "lint", "lint:PROFILE" or the path of a query. Once its files have been
// read, a tab follows, and a JSON object with their texts by their paths.

// LargestCheck is the size in bytes that the file of a check may have.
const LargestCheck = 1 << 20

// A FileReader returns the content of the file at a slash path.
type FileReader func(path string) ([]byte, error)

// A check is an entry, ready to be run.
type check struct {
	name    string
	profile lint.Profile
	queries []*lint.Query
}

func checkName(entry string) string {
	name, _, _ := strings.Cut(entry, "\t")
	return name
}

func validateCheck(entry string) error {
	name := checkName(entry)
	profile, hasProfile := strings.CutPrefix(name, "lint:")
	isQuery := slices.Contains([]string{".rq", ".sparql"}, strings.ToLower(path.Ext(name)))
	if name != "lint" && (!hasProfile || profile == "") && !isQuery || strings.ContainsFunc(name, unicode.IsControl) || strings.Contains(entry, "\n") {
		return ask.UsageError(fmt.Sprintf("check must be lint, lint:PROFILE or a query's file, ending in .rq or .sparql, not %q", name))
	}
	return nil
}

// ReadChecks returns entries of the setting check with the texts of their files, which it has found to be sound.
// One that has its texts already stays as it is.
func ReadChecks(entries []string, read FileReader) ([]string, error) {
	entries = slices.Clone(entries)
	for i, entry := range entries {
		if entry == "" || entry == "lint" || entry != checkName(entry) {
			continue
		}
		if err := validateCheck(entry); err != nil {
			return nil, err
		}
		texts := map[string]string{}
		_, err := parseCheck(entry, func(path string) (string, error) {
			data, err := read(path)
			switch {
			case err != nil:
				return "", fmt.Errorf("check=%s: %w", entry, err)
			case len(data) > LargestCheck || !utf8.Valid(data) || slices.Contains(data, 0):
				return "", fmt.Errorf("%s must be text in UTF-8, of at most 1 MB", path)
			}
			texts[path] = string(data)
			return texts[path], nil
		})
		if err != nil {
			return nil, err
		}
		encoded, _ := json.Marshal(texts) // strings always can be
		entries[i] += "\t" + string(encoded)
	}
	return entries, nil
}

func parseCheck(name string, read func(path string) (string, error)) (c check, err error) {
	c.name = name
	files := []lint.QueryFile{{Path: name, Level: lint.Error}}
	if name == "lint" {
		c.profile, files = lint.DefaultProfile(), nil
	} else if profile, ok := strings.CutPrefix(name, "lint:"); ok {
		text, err := read(profile)
		if err != nil {
			return c, err
		}
		if c.profile, files, err = lint.ParseProfile(profile, text); err != nil {
			return c, err
		}
	}
	for _, file := range files {
		text, err := read(file.Path)
		if err != nil {
			return c, err
		}
		query, err := lint.ParseQuery(file.Path, text, file.Level)
		if err != nil {
			return c, err
		}
		c.queries = append(c.queries, query)
	}
	return c, nil
}

// HasChecks reports whether the policy has any.
func (p Policy) HasChecks() bool { return len(p.List(CheckSetting)) > 0 }

// CheckTexts returns the files that the policy keeps for its checks, by their paths.
func (p Policy) CheckTexts() map[string]string {
	texts := map[string]string{}
	for _, entry := range p.List(CheckSetting) {
		_, encoded, _ := strings.Cut(entry, "\t")
		_ = json.Unmarshal([]byte(encoded), &texts) // an entry without texts adds none
	}
	return texts
}

func (p Policy) checks() (checks []check, err error) {
	for _, entry := range p.List(CheckSetting) {
		texts := Policy{CheckSetting: entry}.CheckTexts()
		c, err := parseCheck(checkName(entry), func(path string) (string, error) {
			if text, ok := texts[path]; ok {
				return text, nil
			}
			return "", fmt.Errorf("the policy lacks the text of %s; set check again", path)
		})
		if err != nil {
			return nil, err
		}
		checks = append(checks, c)
	}
	return checks, nil
}
