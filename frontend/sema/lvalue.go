package sema

import (
	"minicc/frontend/ctype"
	"minicc/frontend/diag"
	"minicc/frontend/tree"
)

// value turns an lvalue into the value of its object, or into the address of an
// array or function (C11 6.3.2.1). It passes other expressions on.
func (c *checker) value(e tree.Expr) tree.Expr {
	object, ok := e.(tree.Lvalue)
	if !ok {
		return e
	}
	pos, t := e.Position(), e.Type()
	switch {
	case t.Kind == ctype.Array:
		if !c.checkNotRegister(pos, object) {
			return invalid(pos)
		}
		return c.addressAs(pos, object, ctype.PointerTo(t.Elem))
	case t.Kind == ctype.Func:
		return c.addressOf(pos, object)
	case t.Kind == ctype.Void:
		return c.convert(c.addressOf(pos, object), voidType())
	case !t.IsComplete():
		return c.errorf(pos, "use of a value of the incomplete type '%s'", t)
	case t.Kind == ctype.Invalid:
		return invalid(pos)
	}
	isReadable := c.inStatic && !c.inConstexpr
	if t.Quals&ctype.Const != 0 {
		if data := c.constexprData(object); data != nil {
			object, isReadable = data, true
		}
	}
	if isReadable {
		if known := c.constantContents(object); known != nil {
			return known
		}
	}
	if lanes := literalVector(object); lanes != nil {
		return lanes
	}
	return &tree.Load{Node: node(pos, t.Unqualified()), From: object}
}

// rootOf returns the lvalue of which object is a member, at any depth, and where it lies in that.
func rootOf(object tree.Lvalue) (root tree.Lvalue, offset int64) {
	for {
		m, ok := object.(*tree.Member)
		if !ok {
			return object, offset
		}
		object, offset = m.Of, offset+m.Field.Offset
	}
}

// variableOf returns the automatic variable that holds object, or nil.
func variableOf(object tree.Lvalue) *tree.Var {
	switch root, _ := rootOf(object); root := root.(type) {
	case *tree.VarRef:
		return root.Var
	case *tree.Temporary:
		return root.Var
	}
	return nil
}

// asLvalue returns e if it is an lvalue in the sense of C, or nil.
func (c *checker) asLvalue(e tree.Expr) tree.Lvalue {
	object, ok := e.(tree.Lvalue)
	if !ok {
		return nil
	}
	if v := variableOf(object); v != nil && v.Name == "" && c.varFacts[v].rvalue {
		return nil
	}
	return object
}

func (c *checker) addressOperator(pos diag.Pos, e tree.Expr) tree.Expr {
	object := c.asLvalue(e)
	switch {
	case isInvalid(e):
		return e
	case object == nil:
		return c.errorf(pos, "'&' needs an lvalue")
	case bitFieldOf(e) != nil:
		return c.errorf(pos, "cannot take the address of bit-field '%s'", bitFieldOf(e).Name)
	case isReversed(e.Type()) && e.Type().Kind != ctype.Array && !isAtNull(object):
		return c.errorf(pos, "cannot take the address of a big-endian number")
	case !c.checkNotRegister(pos, object):
		return invalid(pos)
	}
	return c.addressOf(pos, object)
}

func (c *checker) checkNotRegister(pos diag.Pos, object tree.Lvalue) bool {
	if v := variableOf(object); v != nil && c.varFacts[v].register {
		c.log.Errorf(pos, "cannot take the address of register variable '%s'", v.Name)
		return false
	}
	return true
}

// subscripted is value for the left side of a subscript, which in GNU C may be a register array, or a vector.
func (c *checker) subscripted(e tree.Expr) tree.Expr {
	if array, ok := e.(tree.Lvalue); ok && e.Type().Kind == ctype.Array {
		return c.addressAs(e.Position(), array, ctype.PointerTo(e.Type().Elem))
	} else if isVector(e) {
		return e
	}
	return c.value(e)
}

func (c *checker) addressOf(pos diag.Pos, object tree.Lvalue) tree.Expr {
	return c.addressAs(pos, object, ctype.PointerTo(object.Type()))
}

func (c *checker) addressAs(pos diag.Pos, object tree.Lvalue, t *ctype.Type) tree.Expr {
	root, offset := rootOf(object)
	if deref, ok := root.(*tree.Deref); ok {
		// The traditional offsetof, &((T *)0)->member, is a constant.
		if base, ok := deref.Pointer.(*tree.IntConst); ok {
			return intConst(pos, t, int64(base.Lo)+offset)
		}
		if object.Type().Kind == ctype.Func {
			return deref.Pointer
		}
	} else if v := variableOf(root); v != nil {
		v.AddressTaken = true
	}
	return &tree.Address{Node: node(pos, t), Of: object}
}

func (c *checker) dereference(pos diag.Pos, pointer tree.Expr) tree.Expr {
	switch t := pointer.Type(); {
	case t.Kind == ctype.Invalid:
		return pointer
	case t.Kind == ctype.Pointer && !t.IsNullptr:
		if owner := c.fn.global; owner != nil && owner.dialect&noStrictAliasing != 0 {
			return &tree.Deref{Node: node(pos, t.Elem.Aliasing()), Pointer: pointer}
		}
		return &tree.Deref{Node: node(pos, t.Elem), Pointer: pointer}
	default:
		return c.errorf(pos, "'*' needs a pointer, not '%s'", t)
	}
}

func (c *checker) subscript(pos diag.Pos, array, index tree.Expr) tree.Expr {
	if array.Type().Kind != ctype.Pointer && index.Type().Kind == ctype.Pointer {
		array, index = index, array
	}
	switch {
	case isInvalid(array, index):
		return invalid(pos)
	case isVector(array):
		return c.lane(pos, array, index)
	case array.Type().Kind != ctype.Pointer:
		return c.errorf(pos, "a subscript needs an array or a pointer, not '%s'", array.Type())
	case !index.Type().IsInteger():
		return c.errorf(pos, "a subscript must be an integer, not '%s'", index.Type())
	case array.Type().Elem.Kind == ctype.Func:
		return c.errorf(pos, "a subscript cannot be applied to a pointer to a function")
	}
	return c.dereference(pos, c.pointerAdd(pos, tree.Add, array, index))
}

// materialise returns e if it is an lvalue, and otherwise a temporary that holds it.
func (c *checker) materialise(e tree.Expr) tree.Lvalue {
	if object, ok := e.(tree.Lvalue); ok {
		return object
	}
	if isVariableRecord(e.Type()) {
		return &tree.Deref{Node: node(e.Position(), e.Type()), Pointer: c.whereIs(e)}
	}
	v := c.newVar(e.Position(), "", e.Type())
	c.varFacts[v] = varFacts{rvalue: true}
	return &tree.Temporary{Node: node(e.Position(), v.Type), Var: v, Init: eval(setVar(v, e))}
}

func (c *checker) member(pos diag.Pos, e tree.Expr, name string) tree.Expr {
	switch t := e.Type(); {
	case isInvalid(e):
		return e
	case t.Kind == ctype.Pointer && t.Elem.IsRecord():
		return c.errorf(pos, "'%s' is a pointer: use '->' to reach its member '%s'", t, name)
	case !t.IsRecord():
		return c.errorf(pos, "'%s' is not a struct or union, and has no member '%s'", t, name)
	case !t.Record.Complete:
		return c.errorf(pos, "member '%s' of the incomplete type '%s'", name, t)
	case t.Record.Find(name) < 0:
		return c.errorf(pos, "'%s' has no member '%s'%s", t, name, c.suggestMember(t, name))
	}
	for object := c.materialise(e); ; {
		record := object.Type().Record
		field := &record.Fields[record.Find(name)]
		c.checkUsable(pos, c.restrictedMembers[memberKey{record, name}])
		if object = c.selectMember(pos, object, field); field.Name != "" {
			return object
		}
	}
}

// selectField returns a member, which inherits from its object const, volatile and may_alias.
func selectField(pos diag.Pos, object tree.Lvalue, field *ctype.Field) tree.Lvalue {
	t := field.Type.Qualified(object.Type().Quals & (ctype.Const | ctype.Volatile))
	if object.Type().IsAliasing() {
		t = t.Aliasing()
	}
	return &tree.Member{Node: node(pos, t), Of: object, Field: field}
}

// bitFieldOf returns the bit-field that e designates or has the value of, or nil.
func bitFieldOf(e tree.Expr) *ctype.Field {
	for {
		switch n := e.(type) {
		case *tree.Member:
			if n.Field.IsBitField {
				return n.Field
			}
			return nil
		case *tree.Load:
			e = n.From
		case *tree.Assign:
			e = n.Target
		case *tree.Update:
			e = n.Target
		case *tree.Comma:
			e = n.Second
		case *tree.StmtExpr:
			e = n.Result
		default:
			return nil
		}
	}
}
