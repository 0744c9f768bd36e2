// Release measures "kbctl release" of the Gene Ontology against converting it to the same six files.
package main

import (
	"fmt"

	"github.com/kbctl/kbctl/bench/internal/measure"
)

func main() {
	measure.Main(func(b *measure.Bench) {
		published := b.Unpack("ontologies/go.obo")
		measure.Run(b.Kbctl, "commit", published)
		release := func(version string) func() measure.Sample {
			return func() measure.Sample {
				sample := measure.Run(b.Kbctl, "release", version, "--output", b.Path(version))
				if sample.Status != 0 {
					panic("no release: " + sample.Output)
				}
				return sample
			}
		}
		convert := func() (all measure.Sample) {
			for _, name := range []string{"go.owl", "go.obo", "go.json", "go-base.owl", "go-base.obo", "go-base.json"} {
				one := measure.Run(b.Kbctl, "convert", published, b.Path("converted-"+name), "--plain")
				all.Time, all.Memory = all.Time+one.Time, max(all.Memory, one.Memory)
			}
			return all
		}
		release("v1")()
		measure.Run(b.Kbctl, "commit", "--add", b.Write("new.kb", "GO:9999999 SubClassOf GO:0005634\n"))
		// The second release does all that the first does, and compares itself with that.
		samples := measure.Medians(release("v2"), convert)
		measure.Header("work", "target", "measured", "peak memory")
		measure.Row("`release` of go, with notes / six conversions", "1.5×", measure.Times(samples[0], samples[1]), fmt.Sprintf("%d MB", samples[0].Memory/1e6))
	})
}
