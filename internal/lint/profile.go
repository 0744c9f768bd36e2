package lint

import (
	"fmt"
	"path"
	"slices"
	"strings"

	"github.com/kbctl/kbctl/internal/syntax/source"
)

// A Level says how grave a violation is.
type Level uint8

// The levels, the mildest first.
const (
	Info Level = iota + 1
	Warn
	Error
)

var levelNames = []string{"", "INFO", "WARN", "ERROR"}

func (l Level) String() string { return levelNames[l] }

// LevelNamed returns the level with a name, in any case, or zero.
func LevelNamed(name string) Level {
	return Level(max(0, slices.Index(levelNames, strings.ToUpper(name))))
}

// A Profile gives the level of each rule that is to be applied.
type Profile map[string]Level

// DefaultProfile has all the rules.
func DefaultProfile() Profile {
	profile := Profile{}
	for _, r := range rules {
		profile[r.name] = r.level
	}
	return profile
}

// String returns the text that [ParseProfile] reads.
func (p Profile) String() string {
	var text strings.Builder
	for _, r := range rules {
		if p[r.name] != 0 {
			fmt.Fprintf(&text, "%s\t%s\n", p[r.name], r.name)
		}
	}
	return text.String()
}

// A QueryFile is a line of a profile that names a query of the project's own.
type QueryFile struct {
	// Path is a slash path. One that is written as relative starts from the folder of the profile.
	Path  string
	Level Level
}

// ParseProfile reads a profile as ROBOT has it: on each line a level, and then a rule or "file:" and the path of a query.
// A line may also be empty, or a comment that starts with #.
func ParseProfile(name, text string) (profile Profile, queries []QueryFile, err error) {
	profile = Profile{}
	var names []string
	for _, r := range rules {
		names = append(names, r.name)
	}
	for i, line := range strings.Split(strings.TrimPrefix(text, "\ufeff"), "\n") {
		words := strings.Fields(line)
		if len(words) == 0 || words[0][0] == '#' {
			continue
		}
		level, rest := LevelNamed(words[0]), strings.TrimSpace(strings.TrimSpace(line)[len(words[0]):])
		file, isQuery := strings.CutPrefix(rest, "file:")
		cause := ""
		switch {
		case level == 0 || rest == "":
			cause = "expected ERROR, WARN or INFO, and then the name of a rule"
		case isQuery:
			if file = strings.TrimPrefix(file, "//"); !path.IsAbs(file) {
				file = path.Join(path.Dir(name), file)
			}
			queries = append(queries, QueryFile{file, level})
		case !slices.Contains(names, rest):
			cause = fmt.Sprintf("unknown rule %q%s", rest, source.DidYouMean(rest, names))
		case profile[rest] != 0 && profile[rest] != level:
			cause = fmt.Sprintf("%s has the level %s already", rest, profile[rest])
		default:
			profile[rest] = level
		}
		if cause != "" {
			return nil, nil, &source.Error{File: name, Line: i + 1, Column: 1, Cause: cause}
		}
	}
	if len(profile)+len(queries) == 0 {
		return nil, nil, &source.Error{File: name, Cause: "this profile names no rule"}
	}
	return profile, queries, nil
}
