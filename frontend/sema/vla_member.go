package sema

import (
	"modernc.org/cc/v4"

	"minicc/frontend/ctype"
	"minicc/frontend/diag"
	"minicc/frontend/tree"
)

// In GNU C a member may have a variable length. The size of its struct or union, and the offsets
// of the members after it, are then hidden variables, set where the type is defined:
//
//	struct S { char a[n]; int b; } s;     at = (n + 3) & -4; size = at + 4; s = Alloca(size);
//	s.b                                   ((struct { int b; } *)((char *)s + at))->b
//
// A value of such a type is always the Load of an lvalue, perhaps after a Comma, and is used only for
// its address. As in gcc, an argument is passed as the address of a copy.

// A variableLayout holds the hidden variables of one struct or union.
type variableLayout struct {
	size   *tree.Var
	places map[*ctype.Field]variablePlace // of the fields that have no fixed offset
}

// A variablePlace says that a field is that of a small struct of its own, which lies at a variable offset.
type variablePlace struct {
	offset *tree.Var
	holder *ctype.Type
	field  *ctype.Field
}

func isVariableRecord(t *ctype.Type) bool { return t.IsRecord() && t.IsVLA() }

// layOutVariably leaves the computation of a record's layout in pendingSizes.
func (c *checker) layOutVariably(pos diag.Pos, t *ctype.Type, packing ctype.Packing, members []ctype.Member) {
	layout := &variableLayout{places: map[*ctype.Field]variablePlace{}}
	number := func(n int64) tree.Expr { return intConst(pos, longType(), n) }
	sizeOf := func(t *ctype.Type) tree.Expr { return c.convert(c.sizeInBytes(pos, t), longType()) }
	roundedUp := func(n tree.Expr, align int64) *tree.Var {
		v := c.newVar(pos, "", longType())
		n = c.arithmetic(pos, tree.And, c.arithmetic(pos, tree.Add, n, number(align-1)), number(-align))
		c.pendingSizes = append(c.pendingSizes, setVar(v, n))
		return v
	}

	fields := t.Record.Fields
	var end tree.Expr // of the members so far; in a struct, nil until one has a variable length
	for i, next := 0, 0; i < len(fields); i = next {
		field := &fields[i]
		switch next = i + 1; {
		case t.Kind == ctype.Union:
			size := sizeOf(field.Type)
			if field.IsBitField {
				size = number((members[i].Width + 7) / 8)
			}
			if end != nil {
				size = c.conditional(pos, c.binary(pos, tree.Gt, size, end), size, end)
			}
			end = loadVar(pos, roundedUp(size, 1))
		case end == nil && field.Type.IsVLA():
			end = c.arithmetic(pos, tree.Add, number(field.Offset), sizeOf(field.Type))
		case end != nil:
			for field.IsBitField && next < len(members) && members[next].IsBitField && members[next].Width != 0 && members[next].Align == 0 {
				next++
			}
			holder, align := holderOf(field, members[i:next], packing)
			offset := roundedUp(end, align)
			for j := range holder.Record.Fields {
				layout.places[&fields[i+j]] = variablePlace{offset, holder, &holder.Record.Fields[j]}
			}
			size := number(holder.Size())
			if !field.IsBitField {
				size = sizeOf(field.Type)
			}
			end = c.arithmetic(pos, tree.Add, loadVar(pos, offset), size)
		}
	}
	layout.size = roundedUp(end, t.Record.Align)
	if c.variableLayouts == nil {
		c.variableLayouts = map[*ctype.Record]*variableLayout{}
	}
	c.variableLayouts[t.Record] = layout
}

// holderOf returns a struct of one member or of a run of bit-fields, and the alignment of its offset.
// At a variable offset, gcc lets a bit-field straddle the units of its type.
func holderOf(first *ctype.Field, members []ctype.Member, packing ctype.Packing) (holder *ctype.Type, align int64) {
	holder = ctype.NewRecord(ctype.Struct, "")
	holder.Define(ctype.Packing{Packed: true, MaxAlign: 1}, members)
	switch m := members[0]; {
	case !m.IsBitField:
		holder.Record.Fields[0].Align = first.Align
		return holder, first.Align
	case m.Width == 0:
		return holder, max(m.Type.Align(), m.Align)
	case packing.MaxAlign != 0:
		return holder, max(min(m.Align, packing.MaxAlign), 1)
	default:
		return holder, max(m.Align, 1)
	}
}

// selectMember is selectField for a field that may lie at a variable offset.
func (c *checker) selectMember(pos diag.Pos, object tree.Lvalue, field *ctype.Field) tree.Lvalue {
	if t := object.Type(); t.IsVLA() {
		if place, ok := c.variableLayouts[t.Record].places[field]; ok {
			start := c.addressOf(pos, object)
			holder := place.holder.Qualified(t.Quals).Aliasing()
			pointer := &tree.PointerAdd{Node: node(pos, ctype.PointerTo(holder)), Pointer: start, Index: loadVar(pos, place.offset), Scale: 1}
			object, field = &tree.Deref{Node: node(pos, holder), Pointer: pointer}, place.field
		}
	}
	return selectField(pos, object, field)
}

// recordAt returns the value of variable size that a pointer points to.
func (c *checker) recordAt(pos diag.Pos, t *ctype.Type, pointer tree.Expr) tree.Expr {
	if isInvalid(pointer) {
		return pointer
	}
	t = t.Unqualified()
	return &tree.Load{Node: node(pos, t), From: &tree.Deref{Node: node(pos, t), Pointer: c.convert(pointer, ctype.PointerTo(t))}}
}

// whereIs returns the address of a value of variable size.
func (c *checker) whereIs(value tree.Expr) tree.Expr {
	switch e := value.(type) {
	case *tree.Load:
		return c.addressOf(e.Pos, e.From)
	case *tree.Comma:
		return comma(e.First, c.whereIs(e.Second))
	}
	return c.refuse(value.Position(), "%s", heldRecord)
}

const heldRecord = "this use of a struct or union of variable size"

// checkHeldRecord refuses whatever would keep a value of variable size in a variable.
func checkHeldRecord(g *global, e tree.Element) {
	var v *tree.Var
	switch e := e.(type) {
	case *tree.VarRef:
		v = e.Var
	case *tree.Init:
		v = e.Var
	}
	if v != nil && v.Type.IsVLA() && len(g.refusals) == 0 {
		g.refusals = append(g.refusals, refusal{e.Position(), heldRecord + " is not supported"})
	}
}

// copyRecord stores a value of variable size at an address, and is then the value there.
func (c *checker) copyRecord(pos diag.Pos, to, value tree.Expr) tree.Expr {
	s := sequence{c: c}
	from := s.hold(c.convert(c.whereIs(value), voidPointer()))
	to = s.hold(c.convert(to, voidPointer()))
	s.do(c.callBuiltin(pos, "memmove", to, from, c.sizeInBytes(pos, value.Type())))
	return c.recordAt(pos, value.Type(), s.result(to))
}

// temporaryCopy copies a value of variable size to the stack, and gives the address.
func (c *checker) temporaryCopy(value tree.Expr) tree.Expr {
	pos, t := value.Position(), value.Type()
	c.fn.temporaries++
	return c.whereIs(c.copyRecord(pos, c.alignedAlloca(pos, c.sizeInBytes(pos, t), t.Align()), value))
}

// expressionStatement also frees the temporary copies, unless that would free memory from alloca.
// Those that other statements make last as long as a variable-length array there would.
func (c *checker) expressionStatement(syntax cc.ExpressionNode) {
	f := c.fn
	allocas, temporaries := f.allocas, f.temporaries
	e := c.forEffect(syntax)
	if f.temporaries != temporaries && f.allocas == allocas {
		saved := c.saved(builtin(e.Position(), voidPointer(), tree.StackSave))
		e = comma(e, builtin(e.Position(), voidType(), tree.StackRestore, saved))
	}
	c.emitEval(e)
}

// declareRecordParameter returns the pointer in which a parameter of variable size arrives.
func (c *checker) declareRecordParameter(d *declared) *tree.Var {
	pointer := c.newVar(d.pos, d.name, ctype.PointerTo(d.typ))
	if d.name != "" {
		c.declare(d.name, entity{kind: variableArray, pos: d.pos, typ: d.typ, variable: pointer}).applyAttributes(d)
	}
	return pointer
}
