package warn

import (
	"modernc.org/cc/v4"

	"minicc/frontend/ctype"
	"minicc/frontend/diag"
	"minicc/frontend/tree"
)

// Usage is what a program has done with a name. The checker keeps the counts.
type Usage struct {
	// Mentions counts all uses, in operands that are not evaluated too, and Sets those that only store to it.
	Mentions, Sets int32
	// IsSpare stands for the attribute unused, or for anything else that excuses a name from being used.
	IsSpare bool
}

// Kind says what a [Name] stands for.
type Kind uint8

// The kinds of name.
const (
	Variable Kind = iota
	Parameter
	Function
	Typedef
	Constant // an enumerator
)

// A Name is a declared identifier.
type Name struct {
	Usage
	Text     string
	Pos      diag.Pos
	Kind     Kind
	Type     *ctype.Type
	IsGlobal bool // it has file scope
}

// EndOfScope looks at a name of a block, or at a parameter of a definition, that can be used no more.
func (w *Watcher) EndOfScope(n Name) {
	switch isUnused, isOnlySet := n.Mentions == 0, n.Mentions == n.Sets; {
	case n.IsSpare:
	case n.Kind == Variable && isUnused:
		w.log.Warnf(n.Pos, "unused-variable", "unused variable '%s'", n.Text)
	case n.Kind == Variable && isOnlySet:
		w.log.Warnf(n.Pos, "unused-but-set-variable", "variable '%s' is set but not used", n.Text)
	case n.Kind == Parameter && isUnused:
		w.log.Warnf(n.Pos, "unused-parameter", "unused parameter '%s'", n.Text)
	case n.Kind == Parameter && isOnlySet:
		w.log.Warnf(n.Pos, "unused-but-set-parameter", "parameter '%s' is set but not used", n.Text)
	case n.Kind == Typedef && isUnused:
		w.log.Warnf(n.Pos, "unused-local-typedefs", "typedef '%s' is defined in a block but not used", n.Text)
	case n.Kind == Function && isUnused:
		w.log.Warnf(n.Pos, "unused-function", "'%s' is defined but not used", n.Text)
	}
}

// EndOfUnit looks at a function or an object with internal linkage.
func (w *Watcher) EndOfUnit(n Name, isDefined bool) {
	switch {
	case n.Mentions > 0:
	case n.Kind == Function && !isDefined:
		w.log.Warnf(n.Pos, "unused-function", "'%s' is declared static but never defined", n.Text)
	case n.IsSpare || n.Type.Quals&ctype.Volatile != 0:
	case n.Kind == Function:
		w.log.Warnf(n.Pos, "unused-function", "'%s' is defined but not used", n.Text)
	case n.Type.Quals&ctype.Const == 0:
		w.log.Warnf(n.Pos, "unused-variable", "'%s' is defined but not used", n.Text)
	case w.log.Level("unused-const-variable") > 1 || w.isInMainFile(n.Pos):
		w.log.Warnf(n.Pos, "unused-const-variable", "'%s' is defined but not used", n.Text)
	}
}

// isInMainFile also follows the line markers of preprocessed text, the first of which names the main file.
func (w *Watcher) isInMainFile(pos diag.Pos) bool {
	f := w.log.FileOf(pos)
	name, _ := w.log.Line(pos)
	last, _ := w.log.Line(f.Pos(len(f.Text)))
	return f.IncludedAt == 0 && !f.Forced && name == last
}

// UnusedLabel reports a label that is placed, and that no goto names.
func (w *Watcher) UnusedLabel(pos diag.Pos, name string) {
	w.log.Warnf(pos, "unused-label", "label '%s' is defined but not used", name)
}

// Hides looks at a declaration that hides one of an outer scope.
func (w *Watcher) Hides(inner, outer Name) {
	isCallable := inner.Kind == Function || inner.Type.Kind == ctype.Pointer && inner.Type.Elem.Kind == ctype.Func
	if outer.Pos == 0 || w.log.InSystemHeader(outer.Pos) || outer.Kind == Function && !isCallable {
		return
	}
	warning, what := "shadow", "an earlier local"
	switch {
	case outer.IsGlobal:
		what = "a global declaration"
	case outer.Kind == Parameter:
		what = "a parameter"
	}
	switch {
	case outer.IsGlobal || w.log.Asks("shadow"):
	case ctype.Compatible(inner.Type, outer.Type):
		warning = "shadow=compatible-local"
	default:
		warning = "shadow=local"
	}
	w.log.Warnf(inner.Pos, warning, "the declaration of '%s' shadows %s", inner.Text, what)
	w.log.Notef(outer.Pos, "the shadowed declaration is here")
}

// OnlySets returns the variable that an expression stores to, in whole or in part, and does
// not read, given that its value is not used. If there is none it returns "".
func OnlySets(source cc.ExpressionNode, e tree.Expr) string {
	source, e = lastOperand(source, e)
	assignment, _ := source.(*cc.AssignmentExpression)
	store, _ := e.(*tree.Assign)
	if assignment == nil || store == nil || isThroughPointer(store.Target) {
		return ""
	}
	for source = assignment.UnaryExpression; ; {
		switch n := withoutParentheses(source).(type) {
		case *cc.PrimaryExpression:
			return n.Token.SrcStr()
		case *cc.PostfixExpression:
			if n.Case != cc.PostfixExpressionIndex && n.Case != cc.PostfixExpressionSelect {
				return ""
			}
			source = n.PostfixExpression
		default:
			return ""
		}
	}
}

// wholeOf returns the struct, union or array of which object is a member or an element, or nil.
func wholeOf(object tree.Lvalue) tree.Lvalue {
	if member, ok := object.(*tree.Member); ok {
		return member.Of
	}
	array, _ := asElement(object)
	return array
}

// asElement takes array[index] apart. For anything else, as a subscript of a pointer, it returns nil.
func asElement(object tree.Lvalue) (array tree.Lvalue, index tree.Expr) {
	deref, _ := object.(*tree.Deref)
	if deref == nil {
		return nil, nil
	}
	sum, _ := deref.Pointer.(*tree.PointerAdd)
	if sum == nil {
		return nil, nil
	}
	start, _ := sum.Pointer.(*tree.Address)
	if start == nil || start.Of.Type().Kind != ctype.Array || start.T.Elem != start.Of.Type().Elem || sum.Scale != start.T.Elem.Size() {
		return nil, nil
	}
	return start.Of, sum.Index
}
