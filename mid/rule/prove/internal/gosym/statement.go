package gosym

import (
	"go/ast"
	"go/token"
	"go/types"
	"maps"
	"slices"

	"minicc/mid/rule/prove/internal/smt"
)

// Run is a call that is being followed down all its paths.
type Run struct {
	*Program
	panics []*smt.Term
}

// Call applies a function. The result means nothing where the condition panics holds.
func (p *Program) Call(function Value, args ...Value) (result Value, panics *smt.Term) {
	r := &Run{Program: p}
	result = function.Call(r, smt.Truth(true), args...)
	return result, smt.Any(r.panics...)
}

func (r *Run) panicIf(at place, condition *smt.Term) {
	r.panics = append(r.panics, smt.All(at.path, condition))
}

// place is a point on a path through a function.
type place struct {
	path      *smt.Term // holds if control comes this way
	variables map[types.Object]Value
	results   *types.Tuple
}

func (at place) given(c *smt.Term) place {
	return place{smt.All(at.path, c), maps.Clone(at.variables), at.results}
}

// rest is what remains to be done after a statement. It returns the result of the function.
type rest func(place) Value

// function returns a function that sees no local variables of others. Its receiver is its first argument.
func function(signature *types.Signature, body *ast.BlockStmt) Value {
	return Value{Call: func(r *Run, path *smt.Term, args ...Value) Value {
		at, params := place{path, map[types.Object]Value{}, signature.Results()}, slices.Collect(signature.Params().Variables())
		if signature.Recv() != nil {
			params = slices.Insert(params, 0, signature.Recv())
		}
		if len(args) != len(params) || signature.Variadic() || at.results.Len() == 0 {
			r.refuse(body, "a call of this function")
		}
		for i, param := range params {
			if args[i].Term != nil && args[i].Bits != Width(param.Type()) {
				r.refuse(body, "an argument of the wrong width for "+param.Name())
			}
			at.variables[param] = args[i]
		}
		for result := range at.results.Variables() {
			at.variables[result] = zero(result.Type())
		}
		return r.block(body.List, at, nil)
	}}
}

func (r *Run) block(list []ast.Stmt, at place, then rest) Value {
	if len(list) == 0 {
		return then(at)
	}
	return r.statement(list[0], at, func(at place) Value { return r.block(list[1:], at, then) })
}

func (r *Run) statement(s ast.Stmt, at place, then rest) Value {
	switch s := s.(type) {
	case nil:
		return then(at)
	case *ast.BlockStmt:
		return r.block(s.List, at, then)
	case *ast.ReturnStmt:
		results := r.list(s.Results, at)
		for i := len(results); i < at.results.Len(); i++ {
			results = append(results, at.variables[at.results.At(i)])
		}
		if len(results) == 1 {
			return results[0]
		}
		return Tuple(results...)
	case *ast.AssignStmt:
		var values []Value
		if s.Tok == token.ASSIGN || s.Tok == token.DEFINE {
			values = r.list(s.Rhs, at)
		} else {
			values = []Value{r.binary(s.Lhs[0], s.Tok-token.ADD_ASSIGN+token.ADD, s.Rhs[0], at)}
		}
		for i, target := range s.Lhs {
			r.assign(target, values[i], at)
		}
		return then(at)
	case *ast.IncDecStmt:
		r.assign(s.X, Of(smt.Add.By(r.eval(s.X, at).Term, map[token.Token]int64{token.INC: 1, token.DEC: -1}[s.Tok])), at)
		return then(at)
	case *ast.DeclStmt:
		r.declare(s.Decl.(*ast.GenDecl), at)
		return then(at)
	case *ast.IfStmt:
		return r.statement(s.Init, at, func(at place) Value {
			return branch(r.eval(s.Cond, at).Term, at,
				func(at place) Value { return r.statement(s.Body, at, then) },
				func(at place) Value { return r.statement(s.Else, at, then) })
		})
	case *ast.SwitchStmt:
		return r.statement(s.Init, at, func(at place) Value { return r.cases(s.Tag, s.Body.List, at, then) })
	case *ast.RangeStmt:
		if _, isArray := r.info.TypeOf(s.X).Underlying().(*types.Array); isArray {
			return r.trip(s, r.eval(s.X, at).Parts, 0, at, then)
		}
	}
	r.refuse(s, "this statement")
	return Value{}
}

func branch(c *smt.Term, at place, yes, no rest) Value {
	switch {
	case c.Is(true):
		return yes(at)
	case c.Is(false):
		return no(at)
	}
	return either(c, yes(at.given(c)), no(at.given(smt.Not(c))))
}

func (r *Run) cases(tag ast.Expr, clauses []ast.Stmt, at place, then rest) Value {
	if len(clauses) == 0 {
		return then(at)
	}
	clause := clauses[0].(*ast.CaseClause)
	if clause.List == nil && len(clauses) > 1 {
		r.refuse(clause, "a default that is not last")
	}
	matches := smt.Truth(clause.List == nil)
	for _, e := range clause.List {
		if matches.Is(true) {
			break
		} else if tried := at.given(smt.Not(matches)); tag == nil {
			matches = smt.Any(matches, r.eval(e, tried).Term)
		} else {
			matches = smt.Any(matches, equal(r.eval(tag, tried), r.eval(e, tried)))
		}
	}
	return branch(matches, at,
		func(at place) Value { return r.block(clause.Body, at, then) },
		func(at place) Value { return r.cases(tag, clauses[1:], at, then) })
}

func (r *Run) trip(loop *ast.RangeStmt, elements []Value, i int, at place, then rest) Value {
	if i == len(elements) {
		return then(at)
	}
	r.assign(loop.Key, Of(smt.Number(int64(i), 64)), at)
	r.assign(loop.Value, elements[i], at)
	return r.statement(loop.Body, at, func(at place) Value { return r.trip(loop, elements, i+1, at, then) })
}

func (r *Run) declare(d *ast.GenDecl, at place) {
	for _, spec := range d.Specs {
		if d.Tok != token.VAR {
			return
		}
		spec := spec.(*ast.ValueSpec)
		values := r.list(spec.Values, at)
		for i, name := range spec.Names {
			if i == len(values) {
				values = append(values, zero(r.info.TypeOf(name)))
			}
			r.assign(name, values[i], at)
		}
	}
}

// assign changes a local variable, or a field of one.
func (r *Run) assign(target ast.Expr, v Value, at place) {
	switch target := target.(type) {
	case nil:
		return
	case *ast.Ident:
		if variable := r.info.ObjectOf(target); r.initial[variable] == nil {
			at.variables[variable] = v
			return
		}
	case *ast.SelectorExpr:
		if field := r.info.Selections[target]; field != nil && !field.Indirect() && len(field.Index()) == 1 {
			parts := slices.Clone(r.eval(target.X, at).Parts)
			parts[field.Index()[0]] = v
			r.assign(target.X, Tuple(parts...), at)
			return
		}
	}
	r.refuse(target, "an assignment to this")
}
