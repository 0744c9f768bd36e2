package workdir

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
)

// exportsPath is that of the list of the revisions that were exported in the nearest working folder. Any of them may have
// been copied over a file since.
func exportsPath(lineage string) string {
	return filepath.Join(nearestFolder(), folderName, sumOf([]byte(lineage))[:24]+".exported")
}

// recordExport does nothing where there is no .kbctl, since there is then no note to go stale.
func recordExport(lineage string, revision int) {
	if slices.Contains(exported(lineage), revision) {
		return
	}
	if file, err := os.OpenFile(exportsPath(lineage), os.O_WRONLY|os.O_CREATE|os.O_APPEND, 0o666); err == nil {
		defer file.Close()
		fmt.Fprintln(file, revision)
	}
}

func exported(lineage string) (revisions []int) {
	data, _ := os.ReadFile(exportsPath(lineage)) // there may be none
	for field := range strings.FieldsSeq(string(data)) {
		if revision, err := strconv.Atoi(field); err == nil {
			revisions = append(revisions, revision)
		}
	}
	return revisions
}
