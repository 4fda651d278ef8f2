package il_test

import (
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"io/fs"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

// The test goes by spelling: it finds an order or a sum of which one side is an operation or a relation by name.
func TestNothingDependsOnTheOrderOfOperationsOrRelations(t *testing.T) {
	files, unordered := token.NewFileSet(), map[string]bool{}
	inspect := func(path string, visit func(ast.Node) bool) {
		file, err := parser.ParseFile(files, path, nil, parser.SkipObjectResolution)
		if err != nil {
			t.Fatal(err)
		}
		ast.Inspect(file, visit)
	}
	for _, table := range []string{"op.go", "cond.go"} {
		inspect(table, func(n ast.Node) bool {
			if row, ok := n.(*ast.KeyValueExpr); ok {
				unordered[types.ExprString(row.Key)], unordered["il."+types.ExprString(row.Key)] = true, true
			}
			return true
		})
	}
	if !unordered["il.Add"] || !unordered["il.LtS"] {
		t.Fatal("the tables have moved")
	}
	ordering := []token.Token{token.LSS, token.LEQ, token.GTR, token.GEQ, token.ADD, token.SUB}
	err := filepath.WalkDir("../..", func(path string, _ fs.DirEntry, err error) error {
		if strings.HasSuffix(path, ".go") {
			isNamed := func(e ast.Expr) bool {
				name := types.ExprString(e)
				return unordered[name] && (strings.HasPrefix(name, "il.") || filepath.Dir(path) == "../../mid/il")
			}
			inspect(path, func(n ast.Node) bool {
				if e, ok := n.(*ast.BinaryExpr); ok && slices.Contains(ordering, e.Op) && (isNamed(e.X) || isNamed(e.Y)) {
					t.Errorf("%v: %s; use a flag or a column of the table", files.Position(e.Pos()), types.ExprString(e))
				}
				return true
			})
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
}
