// Package measure is what the benchmarks share: a fresh build of kbctl, the public data, and timing.
// Run a benchmark from the top of the checkout. It stops at the first fault, since its figures would mean nothing.
package measure

import (
	"compress/gzip"
	"flag"
	"io"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
)

var (
	data = flag.String("data", "../shared/data", "the folder of public data")
	runs = flag.Int("runs", 5, "how many times to run each command")
)

// A Bench is a scratch folder with a build of kbctl, whose private server lives there too.
type Bench struct {
	Dir, Kbctl string
}

// Main parses the flags, builds kbctl, calls run, and then stops the server and removes the folder.
func Main(run func(b *Bench)) {
	log.SetFlags(0)
	flag.Parse()
	dir := Must(os.MkdirTemp("", "kbctl-bench-"))
	defer func() { Check(os.RemoveAll(dir)) }()
	Check(os.Chmod(dir, 0o755)) // as root, the server runs under another account
	Check(os.Setenv("KBCTL_HOME", filepath.Join(dir, "home")))
	Check(os.Unsetenv("KBCTL_DB"))
	b := &Bench{Dir: dir, Kbctl: filepath.Join(dir, "kbctl")}
	Run("go", "build", "-o", b.Kbctl, "./cmd/kbctl")
	defer func() { _ = exec.Command(b.Kbctl, "db", "stop").Run() }() // there may be none
	run(b)
}

// Data returns the absolute path of a file of the public data.
func Data(name string) string { return Must(filepath.Abs(filepath.Join(*data, name))) }

// Path returns the path of a scratch file.
func (b *Bench) Path(name string) string { return filepath.Join(b.Dir, name) }

// Write makes a scratch file and returns its path.
func (b *Bench) Write(name, content string) string {
	Check(os.WriteFile(b.Path(name), []byte(content), 0o644))
	return b.Path(name)
}

// Unpack copies a file of the public data to the scratch folder, gunzipped if it is there only with ".gz", and returns its path.
func (b *Bench) Unpack(name string) string {
	name = strings.TrimSuffix(name, ".gz")
	file, err := os.Open(Data(name))
	var content io.Reader = file
	if os.IsNotExist(err) {
		file, err = os.Open(Data(name + ".gz"))
		Check(err)
		content, err = gzip.NewReader(file)
	}
	Check(err)
	defer file.Close()
	out := Must(os.Create(b.Path(filepath.Base(name))))
	Must(io.Copy(out, content))
	Check(out.Close())
	return out.Name()
}

// Konclude returns the command by which the peer classifies a file.
func (b *Bench) Konclude(file string) []string {
	return []string{"Konclude", "classification", "-w", "2", "-i", file, "-o", b.Path("konclude.xml")}
}

// Check panics on an error, so that Main still cleans up.
func Check(err error) {
	if err != nil {
		log.Panic(err)
	}
}

// Must returns the value, after a [Check] of the error.
func Must[T any](value T, err error) T {
	Check(err)
	return value
}
