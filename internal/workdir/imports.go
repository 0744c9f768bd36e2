package workdir

import (
	"path/filepath"

	"github.com/kbctl/kbctl/internal/syntax"
)

// importPaths says where the imports among some files lie, by their IRIs: a slash path from the working folder, or an address.
func importPaths(files []syntax.File) map[string]string {
	paths, top := map[string]string{}, nearestFolder()
	for _, file := range files {
		if file.Role == syntax.ImportFile && file.Downloaded {
			paths[file.IRI] = file.Path
		} else if file.Role == syntax.ImportFile {
			paths[file.IRI] = filepath.ToSlash(relative(top, realPath(file.Path)))
		}
	}
	return paths
}
