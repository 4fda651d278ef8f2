package tree

import "minicc/frontend/diag"

// Element is a statement or an expression.
type Element interface {
	Position() diag.Pos
}

// Walk calls visit for root and for everything below it, parents before their
// children and otherwise in source order. It does not recurse.
func Walk(root Element, visit func(Element)) {
	stack := []Element{root}
	var children []Element
	for len(stack) > 0 {
		e := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		visit(e)
		children = appendChildren(children[:0], e)
		for i := len(children) - 1; i >= 0; i-- {
			if children[i] != nil {
				stack = append(stack, children[i])
			}
		}
	}
}

// appendChildren appends what is directly below e, with nil for what is absent.
func appendChildren(list []Element, e Element) []Element {
	switch e := e.(type) {
	case *Block:
		return appendAll(list, e.Stmts)
	case *Eval:
		return append(list, e.X)
	case *Init:
		for _, s := range e.Stores {
			list = append(list, s.Value)
		}
	case *If:
		return append(list, e.Cond, e.Then, e.Else)
	case *Loop:
		return append(list, e.Cond, e.Step, e.Body)
	case *Switch:
		return append(list, e.Value, e.Body)
	case *IndirectGoto:
		return append(list, e.Target)
	case *Return:
		return append(list, e.Value)
	case *Asm:
		for _, o := range e.Operands {
			list = append(list, o.X)
		}
	case *Deref:
		return append(list, e.Pointer)
	case *Member:
		return append(list, e.Of)
	case *Temporary:
		return append(list, e.Init)
	case *MakeComplex:
		return append(list, e.Real, e.Imag)
	case *Vector:
		return appendAll(list, e.Lanes)
	case *Shuffle:
		return append(list, e.X, e.Y, e.Mask)
	case *Load:
		return append(list, e.From)
	case *Address:
		return append(list, e.Of)
	case *Convert:
		return append(list, e.X)
	case *Unary:
		return append(list, e.X)
	case *Binary:
		return append(list, e.X, e.Y)
	case *Compare:
		return append(list, e.X, e.Y)
	case *Logical:
		return append(list, e.X, e.Y)
	case *PointerAdd:
		return append(list, e.Pointer, e.Index)
	case *PointerDiff:
		return append(list, e.X, e.Y)
	case *Conditional:
		return append(list, e.Cond, e.Then, e.Else)
	case *Comma:
		return append(list, e.First, e.Second)
	case *Assign:
		return append(list, e.Target, e.Value)
	case *Update:
		return append(list, e.Target, e.Operand, e.New)
	case *Call:
		return appendAll(append(list, e.Callee), e.Args)
	case *Builtin:
		return appendAll(list, e.Args)
	case *StmtExpr:
		return append(list, e.Body, e.Result)
	}
	return list
}

func appendAll[E Element](list []Element, elements []E) []Element {
	for _, e := range elements {
		list = append(list, e)
	}
	return list
}
