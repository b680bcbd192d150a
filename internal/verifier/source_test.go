package verifier

import (
	"go/ast"
	"go/importer"
	"go/parser"
	"go/token"
	"go/types"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
)

const (
	self      = "github.com/colonnade-vrp/colonnade/internal/verifier"
	command   = "../../cmd/colonnade-verify"
	mostLines = 2000
)

func parse(t *testing.T, positions *token.FileSet, folder string) (files []*ast.File) {
	t.Helper()
	names, err := filepath.Glob(folder + "/*.go")
	if err != nil || len(names) == 0 {
		t.Fatalf("no source in %s: %v", folder, err)
	}
	for _, name := range names {
		if !strings.HasSuffix(name, "_test.go") {
			f, err := parser.ParseFile(positions, name, nil, 0)
			if err != nil {
				t.Fatal(err)
			}
			files = append(files, f)
		}
	}
	return files
}

// checkFormats returns the message of each call of require and expect.
func checkFormats(t *testing.T) (formats []string) {
	t.Helper()
	for _, f := range parse(t, token.NewFileSet(), ".") {
		for n := range ast.Preorder(f) {
			if call, ok := n.(*ast.CallExpr); ok && slices.Contains([]string{"require", "expect"}, types.ExprString(call.Fun)) {
				format, err := strconv.Unquote(call.Args[1].(*ast.BasicLit).Value)
				if err != nil {
					t.Fatal(err)
				}
				formats = append(formats, format)
			}
		}
	}
	return formats
}

func TestTheProgramIsShortAndImportsOnlyTheStandardLibrary(t *testing.T) {
	positions, lines := token.NewFileSet(), 0
	for _, f := range slices.Concat(parse(t, positions, "."), parse(t, positions, command)) {
		lines += positions.File(f.Pos()).LineCount()
		for _, spec := range f.Imports {
			path := strings.Trim(spec.Path.Value, `"`)
			if first, _, _ := strings.Cut(path, "/"); path != self && (strings.Contains(first, ".") || slices.Contains([]string{"C", "unsafe", "os/exec"}, path)) {
				t.Errorf("%s imports %s", positions.Position(spec.Pos()), path)
			}
		}
	}
	if t.Logf("%d lines", lines); lines > mostLines {
		t.Errorf("the verifier has %d lines, which is over %d", lines, mostLines)
	}
}

func TestNoExpressionHasFloatingPoint(t *testing.T) {
	positions, info := token.NewFileSet(), &types.Info{Types: map[ast.Expr]types.TypeAndValue{}}
	config := types.Config{Importer: importer.Default()}
	if _, err := config.Check(self, positions, parse(t, positions, "."), info); err != nil {
		t.Fatal(err)
	}
	for expression, value := range info.Types {
		if basic, ok := value.Type.Underlying().(*types.Basic); ok && basic.Info()&(types.IsFloat|types.IsComplex) != 0 {
			t.Errorf("%s is of type %s", positions.Position(expression.Pos()), basic)
		}
	}
}
