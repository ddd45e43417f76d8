package bis_test

import (
	"go/parser"
	"go/token"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/sharpbis/bis/approx"
	"github.com/sharpbis/bis/bipartite"
	"github.com/sharpbis/bis/boundeddeg"
	"github.com/sharpbis/bis/count"
	"github.com/sharpbis/bis/internal/testkit"
	"github.com/sharpbis/bis/interp"
	"github.com/sharpbis/bis/reduce"
)

var _ = []reduce.Oracle{count.Size, count.Counter{Workers: 1}.LeftMax, boundeddeg.LeftSize, approx.Oracle(approx.Size, 0.1, 0.1, nil)}

func TestEveryPackageHasTheSameErrors(t *testing.T) {
	for name, errs := range map[string][2]error{
		"approx":     {approx.ErrInvalid, approx.ErrTooLarge},
		"bipartite":  {bipartite.ErrInvalid, bipartite.ErrTooLarge},
		"boundeddeg": {boundeddeg.ErrInvalid, boundeddeg.ErrTooLarge},
		"interp":     {interp.ErrInvalid, interp.ErrTooLarge},
		"reduce":     {reduce.ErrInvalid, reduce.ErrTooLarge},
	} {
		if errs != [2]error{count.ErrInvalid, count.ErrTooLarge} {
			t.Errorf("%s has errors of its own: %v", name, errs)
		}
	}
}

// The public packages are built on internal/graph, so it must not import them back.
func TestGraphImportsNoPublicPackage(t *testing.T) {
	const module = "github.com/sharpbis/bis"
	err := filepath.WalkDir("internal/graph", func(name string, _ fs.DirEntry, err error) error {
		if err != nil || !strings.HasSuffix(name, ".go") || strings.HasSuffix(name, "_test.go") {
			return err
		}
		file, err := parser.ParseFile(token.NewFileSet(), name, nil, parser.ImportsOnly)
		if err != nil {
			return err
		}
		for _, spec := range file.Imports {
			rest, ours := strings.CutPrefix(strings.Trim(spec.Path.Value, `"`), module)
			if ours && !strings.HasPrefix(rest, "/internal/") {
				t.Errorf("%s imports %s", name, spec.Path.Value)
			}
		}
		return nil
	})
	if err != nil {
		t.Error(err)
	}
}

func TestReadmeShowsTheExample(t *testing.T) {
	read := func(name string) string {
		return strings.ReplaceAll(string(testkit.Must(os.ReadFile(name))), "\r", "")
	}
	_, body, _ := strings.Cut(read("example_test.go"), "func Example() {\n")
	if !strings.Contains(read("README.md"), "func main() {\n"+body) {
		t.Errorf("the README's main is not this:\n%s", body)
	}
}
