package source

import (
	"errors"
	"runtime"
	"strings"
	"sync"
)

// Cuts divides the text from start on into a part for each core, for reading in parallel. It returns where
// each part starts, and then the end. All parts but the first start a line with the given prefix.
func (f *File) Cuts(start int, prefix string) []int {
	const leastPart = 1 << 18
	length := len(f.Text) - start
	parts := min(runtime.GOMAXPROCS(0), length/leastPart)
	cuts := []int{start}
	for part := 1; part < parts; part++ {
		from := max(start+length/parts*part, cuts[len(cuts)-1])
		i := strings.Index(f.Text[from:], "\n"+prefix)
		if i < 0 {
			break
		}
		cuts = append(cuts, from+i+1)
	}
	return append(cuts, len(f.Text))
}

// Raise fails again with an error of [InParallel], unless it is nil.
func Raise(err error) {
	if fault, ok := errors.AsType[*Error](err); ok {
		panic(failure{fault})
	}
}

// InParallel calls read for each of so many parts, all at once, and returns how each failed with [File.Fail].
func InParallel(parts int, read func(part int)) []error {
	errs := make([]error, parts)
	run := func(part int) {
		defer Recover(&errs[part])
		read(part)
	}
	var others sync.WaitGroup
	for part := 1; part < parts; part++ {
		others.Go(func() { run(part) })
	}
	run(0)
	others.Wait()
	return errs
}
