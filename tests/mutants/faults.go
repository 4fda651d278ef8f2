//go:build linux

package main

import (
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strings"
)

// A source is a Go file of the compiler.
type source struct {
	path string // from the module's root
	text string
	// header is the offset of the end of its package clause.
	header int
}

// An edit replaces the bytes of a source from one offset to another.
type edit struct {
	from, to int
	text     string
}

// A fault is a change to one line of a source.
type fault struct {
	*source
	line int
	what string
	// change makes the fault, as a person might.
	change edit
	// The other edits make it one that can be switched on. In open, # stands for its number.
	open, between, close edit
	// rank is less than that of any fault in an expression within this one's.
	rank int
}

// The ways to change a line.
const (
	dropped = "drop a condition"
	negated = "negate a condition"
	swapped = "swap operands"
	shifted = "shift a bound"
)

func (f *fault) String() string { return fmt.Sprintf("%s:%d: %s", f.path, f.line, f.what) }

// mutated returns the source with the fault in it.
func (f *fault) mutated() string {
	return f.text[:f.change.from] + f.change.text + f.text[f.change.to:]
}

// diff returns the line without the fault and with it.
func (f *fault) diff() string {
	line := func(text string) string { return strings.TrimSpace(strings.Split(text, "\n")[f.line-1]) }
	return fmt.Sprintf("- %s\n+ %s\n", line(f.text), line(f.mutated()))
}

// A finder lists the faults that a file can have.
type finder struct {
	*source
	*types.Info
	file   *token.File
	faults []*fault
	// forced holds the values that each condition takes when it is dropped.
	forced map[ast.Expr][]bool
}

func findFaults(s *source, file *token.File, syntax *ast.File, info *types.Info) []*fault {
	s.header = file.Offset(syntax.Name.End())
	f := &finder{source: s, Info: info, file: file, forced: map[ast.Expr][]bool{}}
	ast.Inspect(syntax, f.visit)
	return f.faults
}

func (f *finder) visit(node ast.Node) bool {
	if f.buildsWitness(node) {
		return false
	}
	if e, ok := node.(ast.Expr); ok {
		if f.Types[e].Value != nil {
			return false
		}
		f.condition(e)
	}
	switch node := node.(type) {
	case *ast.IfStmt:
		f.forced[node.Cond] = []bool{true, false}
	case *ast.SwitchStmt:
		for _, clause := range node.Body.List {
			if tests := clause.(*ast.CaseClause).List; node.Tag == nil && len(tests) > 0 {
				f.forced[tests[0]] = []bool{true, false}
			}
		}
	case *ast.BinaryExpr:
		f.binary(node)
	case *ast.CallExpr:
		f.arguments(node)
	case *ast.IndexExpr:
		f.operandIndex(node)
	}
	return true
}

// buildsWitness reports whether a node only serves the checkers.
func (f *finder) buildsWitness(node ast.Node) bool {
	switch node := node.(type) {
	case *ast.IfStmt:
		condition := f.textOf(node.Cond)
		return strings.HasSuffix(condition, ".IsAudited()") && !strings.Contains(condition, "||")
	case *ast.CallExpr:
		callee := f.textOf(node.Fun)
		return strings.HasSuffix(callee, ".Justify") || callee == "check.Enforce" || callee == "check.Record"
	}
	return false
}

// condition drops and negates e if it is a test, an operand of && or ||, or a comparison.
func (f *finder) condition(e ast.Expr) {
	var op token.Token
	if binary, ok := e.(*ast.BinaryExpr); ok {
		op = binary.Op
	}
	isComparison := op.Precedence() == token.EQL.Precedence()
	if op == token.LAND || op == token.LOR || f.forced[e] == nil && !isComparison {
		return
	}
	for _, forced := range f.forced[e] {
		if forced {
			f.wrap(e, dropped, "(true || "+f.textOf(e)+")", "(planted.On(#) || planted.Watch(#, true, ", "))")
		} else {
			f.wrap(e, dropped, "(false && "+f.textOf(e)+")", "(!planted.On(#) && planted.Watch(#, false, ", "))")
		}
	}
	f.wrap(e, negated, "!"+f.operand(e), "planted.Negate(#, ", ")")
}

func (f *finder) binary(e *ast.BinaryExpr) {
	shift := func(to token.Token, function string) {
		if f.isInteger(e.X) && (f.hasOwnType(e.X) || f.hasOwnType(e.Y)) {
			change := fmt.Sprint(f.textOf(e.X), " ", to, " ", f.textOf(e.Y))
			f.join(e.X, e.Y, shifted, change, "planted."+function+"(#, ", ")")
		}
	}
	switch e.Op {
	case token.LAND, token.LOR:
		f.forced[e.X], f.forced[e.Y] = []bool{e.Op == token.LAND}, []bool{e.Op == token.LAND}
	case token.LSS:
		shift(token.LEQ, "Less")
	case token.LEQ:
		shift(token.LSS, "AtMost")
	case token.GTR:
		shift(token.GEQ, "Greater")
	case token.GEQ:
		shift(token.GTR, "AtLeast")
	case token.ADD, token.SUB:
		if f.textOf(e.Y) == "1" && f.isInteger(e) && f.hasOwnType(e) {
			by := map[token.Token]string{token.ADD: "-1", token.SUB: "1"}[e.Op]
			f.wrap(e, shifted, f.textOf(e.X), "planted.Nudge(#, "+by+", ", ")")
			return
		}
	}
	if slices.Contains([]token.Token{token.SUB, token.QUO, token.REM, token.SHL, token.SHR, token.AND_NOT}, e.Op) {
		f.swap(e.X, e.Y, " "+e.Op.String()+" ")
	}
}

// arguments swaps neighbours, each argument with at most one other.
func (f *finder) arguments(call *ast.CallExpr) {
	if f.Types[call.Fun].IsBuiltin() || call.Ellipsis.IsValid() {
		return
	}
	for i := len(call.Args) - 1; i > 0; i-- {
		if f.swap(call.Args[i-1], call.Args[i], ", ") {
			i--
		}
	}
}

// operandIndex takes the second operand or successor of a let for the first, or the first for the second.
func (f *finder) operandIndex(e *ast.IndexExpr) {
	if list, ok := e.X.(*ast.SelectorExpr); !ok || list.Sel.Name != "Args" && list.Sel.Name != "Succs" {
		return
	}
	switch f.textOf(e.Index) {
	case "0":
		f.wrap(e.Index, swapped, "1", "planted.Nudge(#, 1, ", ")")
	case "1":
		f.wrap(e.Index, swapped, "0", "planted.Nudge(#, -1, ", ")")
	}
}

// swap exchanges operands of one type. One of them must bear evaluating twice.
func (f *finder) swap(x, y ast.Expr, separator string) bool {
	if !types.Identical(f.TypeOf(x), f.TypeOf(y)) || f.textOf(x) == f.textOf(y) {
		return false
	}
	for _, sample := range []ast.Expr{x, y} {
		if f.hasOwnType(sample) && !hasCall(sample) {
			change := f.operand(y) + separator + f.operand(x)
			f.join(x, y, swapped, change, "planted.First(#, ", ")"+separator+"planted.Second("+f.textOf(sample)+")")
			return true
		}
	}
	return false
}

func hasCall(e ast.Expr) bool {
	for node := range ast.Preorder(e) {
		if _, ok := node.(*ast.CallExpr); ok {
			return true
		}
	}
	return false
}

func (f *finder) isInteger(e ast.Expr) bool {
	basic, ok := f.TypeOf(e).Underlying().(*types.Basic)
	return ok && basic.Info()&types.IsInteger != 0
}

// hasOwnType reports whether e is no constant, and does not take its type from its place as 1<<n does.
func (f *finder) hasOwnType(e ast.Expr) bool {
	if f.Types[e].Value != nil || f.Types[e].IsNil() {
		return false
	}
	switch e := ast.Unparen(e).(type) {
	case *ast.UnaryExpr:
		return f.hasOwnType(e.X)
	case *ast.BinaryExpr:
		return f.hasOwnType(e.X) || e.Op != token.SHL && e.Op != token.SHR && f.hasOwnType(e.Y)
	}
	return true
}

func (f *finder) textOf(node ast.Node) string {
	return f.text[f.file.Offset(node.Pos()):f.file.Offset(node.End())]
}

// operand returns the text of e, bracketed if need be.
func (f *finder) operand(e ast.Expr) string {
	if _, ok := e.(*ast.BinaryExpr); ok {
		return "(" + f.textOf(e) + ")"
	}
	return f.textOf(e)
}

// wrap adds a fault that is switched by text on both sides of e.
func (f *finder) wrap(e ast.Expr, what, change, open, close string) {
	f.join(e, e, what, change, open, close)
}

// join adds a fault that is switched by a call which has x and y as its last arguments.
func (f *finder) join(x, y ast.Expr, what, change, open, close string) {
	line, from, to := f.file.Line(x.Pos()), f.file.Offset(x.Pos()), f.file.Offset(y.End())
	if f.file.Line(y.End()) != line {
		return
	}
	added := &fault{
		source: f.source, line: line, what: what, rank: len(f.faults),
		change: edit{from, to, change}, open: edit{from, from, open}, close: edit{to, to, close},
	}
	if x != y {
		added.between = edit{f.file.Offset(x.End()), f.file.Offset(y.Pos()), ", "}
	}
	f.faults = append(f.faults, added)
}
