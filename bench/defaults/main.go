// Defaults times `defaults classify` against `owl classify` on published ontologies, with rules drawn at random.
package main

import (
	"bytes"
	"flag"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/kbctl/kbctl/bench/internal/measure"
)

var (
	seeds = flag.Int("seeds", 8, "how many sets of rules of each kind to draw")
	keep  = flag.String("rules", "", "only write the rules, to this `folder`")
)

var kinds = []struct {
	name, target string
	write        func(*generator)
}{
	{"new classes", "≤ 3×", newClasses},
	{"feeding definitions", "≤ 10×", feeding},
}

func main() {
	measure.Main(func(b *measure.Bench) {
		measure.Header("ontology", "20 rules", "seed", "target", "`defaults classify` / `owl classify`", "answer")
		for _, name := range []string{"cl", "go"} {
			file := b.Unpack("ontologies/" + name + ".ofn.gz")
			o := readOntology(file)
			for _, kind := range kinds {
				for seed := 1; seed <= *seeds; seed++ {
					g := &generator{ontology: o, Rand: rand.New(rand.NewPCG(uint64(seed), 0))}
					if kind.write(g); *keep != "" {
						path := filepath.Join(*keep, fmt.Sprintf("%s-%s-%d.kb", name, strings.Fields(kind.name)[0], seed))
						measure.Check(os.WriteFile(path, []byte(g.String()), 0o644))
						continue
					}
					command := []string{b.Kbctl, "run", "defaults", "classify", "--timeout", "1m", "--file", file, "--file", b.Write("rules.kb", g.String())}
					m := measure.Medians(measure.Command(command...), measure.Command(b.Kbctl, "run", "owl", "classify", "--file", file))
					measure.Row(name, kind.name, fmt.Sprint(seed), kind.target, measure.Times(m[0], m[1]), summary(command))
				}
			}
		}
	})
}

// summary tells how much the rules did, since rules that reach nothing would be quick.
func summary(command []string) string {
	output, err := exec.Command(command[0], command[1:]...).CombinedOutput()
	if err != nil {
		return "unknown"
	}
	text := fmt.Sprintf("%d classes gain, %d conflicts", bytes.Count(output, []byte(" SubClassOf ")), bytes.Count(output, []byte("in conflict:")))
	if warning := regexp.MustCompile(`may be missing for (\d+ class(es)?)`).FindSubmatch(output); warning != nil {
		text += ", " + string(warning[1]) + " perhaps incomplete"
	}
	return text
}
