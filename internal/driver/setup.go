// Package driver lets git merge and compare ontologies by their statements, and check them before a commit.
package driver

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/kbctl/kbctl/internal/git"
	"github.com/kbctl/kbctl/internal/project"
	"github.com/kbctl/kbctl/internal/syntax"
)

// patterns leave out .xml and the like, which are ontologies only now and then.
var patterns = []string{"*.kb", "*.nt", "*.obo", "*.ofn", "*.omn", "*.owl", "*.owx", "*.rdf", "*.ttl"}

const attributes = "merge=kbctl diff=kbctl"

// Installed says what [Setup] did.
type Installed struct {
	// Share are the files that it wrote which belong in the repository, from its top.
	Share []string
	Hook  string
	// Files are those that the hook checks. Without any it is idle.
	Files []string
}

// Setup makes a program the merge and diff driver of a repository, and installs its pre-commit hook. If the repository
// has no kbctl.yaml, the files, if any, become one. Doing it again changes nothing.
func Setup(ctx context.Context, r *git.Repository, program string, files []string) (*Installed, error) {
	if inside, err := r.Run(ctx, "rev-parse", "--is-inside-work-tree"); err != nil || inside != "true" {
		return nil, errors.Join(fmt.Errorf("%s has no working files", r.Top), err)
	}
	done := &Installed{}
	if err := done.configure(r.Top, files); err != nil {
		return nil, err
	}
	program = quoted(filepath.ToSlash(program))
	for _, setting := range [][2]string{
		{"merge.kbctl.name", "kbctl's merge of ontologies"},
		{"merge.kbctl.driver", strings.ReplaceAll(program, "%", "%%") + " git merge-driver --marker-size %L -- %O %A %B %P"},
		{"merge.kbctl.recursive", "binary"}, // a base with conflict markers could not be read
		{"diff.kbctl.command", program + " git diff-driver --"},
	} {
		if _, err := r.Run(ctx, "config", "--local", setting[0], setting[1]); err != nil {
			return nil, err
		}
	}
	if err := done.addAttributes(r.Top); err != nil {
		return nil, err
	}
	var err error
	done.Hook, err = installHook(ctx, r, program)
	return done, err
}

func (done *Installed) configure(top string, files []string) error {
	for _, file := range files {
		whole, err := filepath.Abs(file)
		if err == nil {
			whole, err = filepath.EvalSymlinks(whole)
		}
		if err != nil {
			return err
		}
		short, err := filepath.Rel(top, whole)
		if err != nil || !filepath.IsLocal(short) {
			return fmt.Errorf("%s lies outside the repository", file)
		}
		done.Files = append(done.Files, filepath.ToSlash(short))
	}
	config, err := project.ReadConfig(os.DirFS(top))
	switch {
	case err != nil:
		return err
	case config != nil && len(files) > 0 && !slices.Equal(config.Files, done.Files):
		return fmt.Errorf("%s is there already; list the files in it", project.ConfigName)
	case config != nil:
		done.Files = config.Files
	case len(files) > 0:
		list, _ := json.Marshal(done.Files) // strings always encode, and YAML reads JSON
		done.Share = append(done.Share, project.ConfigName)
		return write(filepath.Join(top, project.ConfigName), fmt.Sprintf("files: %s\n", list))
	}
	return nil
}

// addAttributes puts its lines first, so that what the team has said of some files, as for git-lfs, still holds.
func (done *Installed) addAttributes(top string) error {
	const name = ".gitattributes"
	old, err := os.ReadFile(filepath.Join(top, name))
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	wanted := slices.Clone(patterns)
	for _, file := range done.Files {
		if !slices.Contains(patterns, "*"+path.Ext(file)) {
			wanted = append(wanted, patternOf(file))
		}
	}
	present, added := strings.Split(strings.ReplaceAll(string(old), "\r", ""), "\n"), ""
	for _, pattern := range wanted {
		if line := pattern + " " + attributes; !slices.Contains(present, line) {
			added += line + "\n"
		}
	}
	if added == "" {
		return nil
	}
	done.Share = append(done.Share, name)
	return write(filepath.Join(top, name), added+string(old))
}

// patternOf returns the pattern that matches just one path.
func patternOf(file string) string {
	pattern := "/" + strings.NewReplacer(`\`, `\\`, "*", `\*`, "?", `\?`, "[", `\[`).Replace(file)
	if strings.ContainsAny(pattern, " \t\n\"") {
		return strconv.Quote(pattern)
	}
	return pattern
}

// quoted returns a word for the shell.
func quoted(word string) string {
	if word == "kbctl" {
		return word
	}
	return "'" + strings.ReplaceAll(word, "'", `'\''`) + "'"
}

func write(path, text string) error {
	return syntax.ReplaceFile(path, func(w io.Writer) error {
		_, err := io.WriteString(w, text)
		return err
	})
}
