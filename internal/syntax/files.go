package syntax

import (
	"cmp"
	"context"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"

	"github.com/kbctl/kbctl/internal/syntax/jsonld"
	"github.com/kbctl/kbctl/internal/syntax/transfer"
	"github.com/kbctl/kbctl/kb"
)

// CatalogName is that of the catalog which is looked for beside an ontology.
const CatalogName = catalogName

// A Role says why a file was read.
type Role string

// The roles.
const (
	NamedFile   Role = "named"
	ImportFile  Role = "import"
	CatalogFile Role = "catalog" // or a JSON-LD context
)

// A File is one that went into a knowledge base.
type File struct {
	// Path is the file's as it was reached, or "-" for standard input, or the address that it was downloaded from.
	Path       string
	Role       Role
	Downloaded bool
	// IRI is the one by which an import was first reached, and which its Imported statements have.
	IRI string
	// Data is the content byte for byte, but unpacked. It must not be changed.
	Data []byte
	// Format and Statements are those of an ontology. The statements are in the file's order, and as the knowledge base has them.
	Format     string
	Statements []kb.Term
}

func (d *document) asFile() File {
	role := NamedFile
	if d.importedAs != "" {
		role = ImportFile
	}
	return File{Path: d.at.String(), Role: role, Downloaded: d.at.isRemote(), IRI: d.importedAs, Data: d.data, Format: d.format, Statements: d.content.Statements}
}

// catalogFiles returns the catalogs that were read and those beside the named files, which belong to them even while idle.
func (l *loader) catalogFiles() []File {
	files := l.catalogsRead
	for _, d := range l.documents[:l.named] {
		at := location{path: filepath.Join(filepath.Dir(d.at.path), catalogName)}
		if d.at.path == "-" || !l.isFile(at) || slices.ContainsFunc(files, func(f File) bool { return l.key(location{path: f.Path}) == l.key(at) }) {
			continue
		}
		if _, data, err := l.options.ReadRaw(l.ctx, at.path); err == nil {
			files = append(files, File{Path: at.path, Role: CatalogFile, Data: data})
		}
	}
	return files
}

// ReadRaw returns what messages call a path, and its unpacked content.
func (o Options) ReadRaw(ctx context.Context, path string) (name string, data []byte, err error) {
	return transfer.Read(ctx, o.files(), o.Stdin, path, cmp.Or(o.MaxSize, DefaultMaxSize))
}

// files returns what paths are opened in.
func (o Options) files() fs.FS {
	if o.FS == nil {
		return disk{}
	}
	return slashed{o.FS}
}

// disk opens any path of the operating system.
type disk struct{}

func (disk) Open(name string) (fs.File, error)     { return os.Open(name) }
func (disk) Stat(name string) (fs.FileInfo, error) { return os.Stat(name) } // opening a pipe would block

// slashed takes paths as the operating system writes them.
type slashed struct{ fs.FS }

func (s slashed) Open(name string) (fs.File, error)     { return s.FS.Open(slashPath(name)) }
func (s slashed) Stat(name string) (fs.FileInfo, error) { return fs.Stat(s.FS, slashPath(name)) }

func slashPath(name string) string { return path.Clean(filepath.ToSlash(name)) }

// ReadData returns what [File.Data] would hold of a file on the disk.
func ReadData(ctx context.Context, path string) ([]byte, error) { return ReadDataIn(ctx, nil, path) }

// ReadDataIn is [ReadData] with an [Options.FS].
func ReadDataIn(ctx context.Context, files fs.FS, path string) ([]byte, error) {
	_, data, err := Options{FS: files}.ReadRaw(ctx, path)
	return data, err
}

// IsCatalog reports whether some bytes are an XML catalog, or a JSON-LD context, which has the same role.
func IsCatalog(data []byte) bool {
	_, err := parseCatalog(catalogName, data)
	return err == nil || jsonld.IsContext(string(data))
}
