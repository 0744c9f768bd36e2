package plugintest

import (
	"cmp"
	"fmt"
	"math/rand/v2"
	"regexp"
	"strings"
	"testing"
)

// Seeds calls test with each of so many seeded generators, until one fails.
func Seeds(t *testing.T, count int, test func(random *rand.Rand)) {
	for seed := range count {
		if test(rand.New(rand.NewPCG(uint64(seed), 1))); t.Failed() {
			t.Fatalf("seed %d", seed)
		}
	}
}

// Pick returns one of the choices.
func Pick[T any](random *rand.Rand, choices ...T) T { return choices[random.IntN(len(choices))] }

var wordPattern = regexp.MustCompile(`\w+`)

// Disguise shuffles the lines of a knowledge base, and renames the given words in it. It returns the renaming
// for use on questions. The new names are in another order, and new to the process, so terms are numbered differently too.
func Disguise(random *rand.Rand, text string, words []string) (disguised string, rename func(string) string) {
	names := map[string]string{}
	for _, word := range words {
		names[word] = fmt.Sprintf("w%d%s", random.Uint32(), word)
	}
	rename = func(text string) string {
		return wordPattern.ReplaceAllStringFunc(text, func(word string) string { return cmp.Or(names[word], word) })
	}
	lines := strings.Split(text, "\n")
	random.Shuffle(len(lines), func(i, j int) { lines[i], lines[j] = lines[j], lines[i] })
	return rename(strings.Join(lines, "\n")), rename
}
