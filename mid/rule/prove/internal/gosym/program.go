// Package gosym runs small functions of this module on symbolic arguments, straight from their source.
// What comes out is their result as terms of package smt, and the condition under which they panic.
//
// It knows integers, truths, structs, arrays, calls, ifs, switches, and loops over an array.
// Nothing may be changed through a pointer. It refuses all else, by a panic with a [Refusal].
package gosym

import (
	"cmp"
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"path/filepath"
	"strings"
)

// Refusal says what could not be translated.
type Refusal string

func (r Refusal) Error() string { return string(r) }

// Program is the source of the module. It reads a package when that is first needed.
type Program struct {
	root      string
	positions *token.FileSet
	info      *types.Info
	packages  map[string]*types.Package
	bodies    map[types.Object]*ast.FuncDecl
	initial   map[types.Object]ast.Expr
	globals   map[types.Object]Value
	// standIns are called in place of the functions that have these full names.
	standIns map[string]Value
	typed    map[string]ast.Expr
}

// Open returns the module in the directory root.
func Open(root string) *Program {
	return &Program{
		root: root, positions: token.NewFileSet(), packages: map[string]*types.Package{},
		bodies: map[types.Object]*ast.FuncDecl{}, initial: map[types.Object]ast.Expr{}, globals: map[types.Object]Value{}, typed: map[string]ast.Expr{},
		info: &types.Info{
			Types: map[ast.Expr]types.TypeAndValue{}, Defs: map[*ast.Ident]types.Object{},
			Uses: map[*ast.Ident]types.Object{}, Selections: map[*ast.SelectorExpr]*types.Selection{},
		},
	}
}

// library is all that is known of the standard library. [intrinsic] gives the functions their meaning.
var library = map[string]string{
	"math": "package math; const MaxInt64, MinInt64, MaxInt32, MinInt32, MaxUint32, MaxUint64 = 1<<63 - 1, -1 << 63, 1<<31 - 1, -1 << 31, 1<<32 - 1, 1<<64 - 1",
	"math/bits": `package bits
		func Len64(uint64) int; func LeadingZeros64(uint64) int; func TrailingZeros64(uint64) int; func TrailingZeros(uint) int; func OnesCount64(uint64) int
		func ReverseBytes64(uint64) uint64; func Add64(x, y, carry uint64) (sum, carryOut uint64); func Mul64(x, y uint64) (hi, lo uint64)`,
}

// Import makes a Program a [types.Importer]. What depends on an unknown import gets no type, and is refused if it is run.
func (p *Program) Import(path string) (*types.Package, error) {
	if pkg := p.packages[path]; pkg != nil {
		return pkg, nil
	}
	files, err := p.parse(path)
	if err != nil {
		return nil, err
	}
	p.packages[path], _ = (&types.Config{Importer: p, Error: func(error) {}}).Check(path, p.positions, files, p.info)
	for _, file := range files {
		ast.Inspect(file, func(node ast.Node) bool {
			switch node := node.(type) {
			case *ast.FuncDecl:
				p.bodies[p.info.Defs[node.Name]] = node
				return false
			case *ast.ValueSpec:
				for i := 0; len(node.Names) == len(node.Values) && i < len(node.Names); i++ {
					p.initial[p.info.Defs[node.Names[i]]] = node.Values[i]
				}
			}
			return true
		})
	}
	return p.packages[path], nil
}

func (p *Program) parse(path string) (files []*ast.File, err error) {
	if src, ok := library[path]; ok {
		file, err := parser.ParseFile(p.positions, path, src, 0)
		return []*ast.File{file}, err
	}
	dir, isOurs := strings.CutPrefix(path, "minicc/")
	names, _ := filepath.Glob(filepath.Join(p.root, dir, "*.go"))
	if !isOurs || len(names) == 0 {
		return nil, fmt.Errorf("%s is not in the module", path)
	}
	for _, name := range names {
		if !strings.HasSuffix(name, "_test.go") {
			file, err := parser.ParseFile(p.positions, name, nil, parser.SkipObjectResolution)
			if err != nil {
				return nil, err
			}
			files = append(files, file)
		}
	}
	return files, nil
}

// With returns the program in which a function, such as "minicc/mid/il.Truth", is replaced.
func (p Program) With(name string, standIn Value) *Program {
	p.standIns = map[string]Value{name: standIn}
	return &p
}

func (p *Program) refuse(node ast.Node, what string) {
	panic(Refusal(fmt.Sprintf("%v: cannot translate %s", p.positions.Position(node.Pos()), what)))
}

// expression parses and types src as if it stood in a file of the package in dir, one that imports il.
func (p *Program) expression(dir, src string) ast.Expr {
	if e := p.typed[dir+" "+src]; e != nil {
		return e
	}
	pkg, err := p.Import("minicc/" + dir)
	e, mistake := parser.ParseExprFrom(p.positions, src, src, parser.SkipObjectResolution)
	if err = cmp.Or(err, mistake); err == nil {
		at := token.NoPos
		for file := range pkg.Scope().Children() {
			if file.Lookup("il") != nil {
				at = file.Pos()
			}
		}
		err = types.CheckExpr(p.positions, pkg, at, e, p.info)
	}
	if err != nil {
		panic(Refusal(err.Error()))
	}
	p.typed[dir+" "+src] = e
	return e
}

// Type returns the type that has that name in the package in dir.
func (p *Program) Type(dir, name string) types.Type { return p.info.TypeOf(p.expression(dir, name)) }

// Function returns the function that src names or spells out, in the package in dir.
func (p *Program) Function(dir, src string) Value {
	return (&Run{Program: p}).eval(p.expression(dir, src), place{})
}

// Lambda returns the function that has these parameters and gives the expression body, and the type of its result.
func (p *Program) Lambda(dir, params, body string) (Value, types.Type) {
	literal := p.expression(dir, fmt.Sprintf("func(%s) interface{} { return %s }", params, body)).(*ast.FuncLit)
	return function(p.info.TypeOf(literal).(*types.Signature), literal.Body), p.info.TypeOf(literal.Body.List[0].(*ast.ReturnStmt).Results[0])
}
