package sema

import (
	"slices"

	"modernc.org/cc/v4"

	"minicc/frontend/ctype"
	"minicc/frontend/diag"
	"minicc/frontend/tree"
)

// A variable-length array type has a hidden variable, set where the type is
// written, that counts its innermost elements of fixed size. An object of such
// a type is a pointer to memory from Alloca:
//
//	double a[n][m];      rows = m; all = n * rows;
//	                     saved = StackSave(); a = Alloca(all * 8);
//	a[i][j]              *(a + (i * rows) * 8 + j * 8)
//	}                    StackRestore(saved)

func (c *checker) variableArrayType(pos diag.Pos, elem *ctype.Type, length tree.Expr) *ctype.Type {
	count := c.convert(length, longType())
	if inner, _ := c.stride(pos, elem); inner != nil {
		count = c.arithmetic(pos, tree.Mul, count, inner)
	}
	v := c.newVar(pos, "", longType())
	c.pendingSizes = append(c.pendingSizes, setVar(v, count))
	c.sizeVars = append(c.sizeVars, v)
	v.Counts = ctype.VariableArrayOf(elem, int32(len(c.sizeVars)-1))
	return v.Counts
}

// stride returns the size of t as count * unit; count is nil if the size is fixed.
func (c *checker) stride(pos diag.Pos, t *ctype.Type) (count tree.Expr, unit int64) {
	if isVariableRecord(t) {
		return loadVar(pos, c.variableLayouts[t.Record].size), 1
	}
	if t.IsVLA() {
		count = loadVar(pos, c.sizeVars[t.SizeVar])
	}
	for ; t.IsVLA(); t = t.Elem {
		if t.IsRecord() {
			return count, 1
		}
	}
	return count, t.Size()
}

// sizeInBytes returns the size of a complete type, as a size_t.
func (c *checker) sizeInBytes(pos diag.Pos, t *ctype.Type) tree.Expr {
	count, unit := c.stride(pos, t)
	size := intConst(pos, sizeType(), unit)
	if count == nil {
		return size
	}
	return c.arithmetic(pos, tree.Mul, c.convert(count, sizeType()), size)
}

// takeSizes removes and returns the pending sizes from mark on.
func (c *checker) takeSizes(mark int) []tree.Expr {
	if mark == len(c.pendingSizes) {
		return nil
	}
	sizes := slices.Clone(c.pendingSizes[mark:])
	c.pendingSizes = c.pendingSizes[:mark]
	return sizes
}

// emitSizes turns the pending sizes from mark on into statements.
func (c *checker) emitSizes(mark int) {
	for _, size := range c.takeSizes(mark) {
		c.emitEval(size)
	}
}

func (c *checker) declareVariableArray(d *declared) {
	pos := d.pos
	saved := c.newVar(pos, "", voidPointer())
	c.emitEval(setVar(saved, builtin(pos, saved.Type, tree.StackSave)))
	c.pushGuard(guard{kind: stackGuard, exit: builtin(pos, voidType(), tree.StackRestore, loadVar(pos, saved))})

	pointer := c.newVar(pos, d.name, ctype.PointerTo(d.typ))
	pointer.IsArray = true
	memory := c.alignedAlloca(pos, c.sizeInBytes(pos, d.typ), c.objectAlignment(d))
	c.emitEval(setVar(pointer, c.convert(memory, pointer.Type)))
	c.declare(d.name, entity{kind: variableArray, pos: pos, typ: d.typ, variable: pointer})
}

// initialiseVariableArray applies the only initialiser that one can have, which is {} (C23 6.7.11).
func (c *checker) initialiseVariableArray(d *declared, init *cc.Initializer) {
	if init.Case == cc.InitializerExpr || init.InitializerList != nil {
		c.log.Errorf(d.pos, "the variable-length array '%s' cannot be initialised, except by {}", d.name)
		return
	}
	c.since(2023, d.pos, "empty lists of initialisers")
	start := c.convert(c.addressOperator(d.pos, c.entityRef(d.pos, c.names.lookup(d.name))), voidPointer())
	args := []tree.Expr{start, c.zero(d.pos, intType()), c.sizeInBytes(d.pos, d.typ)}
	if call, ok := c.call(d.pos, c.value(c.libraryFunction(d.pos, "memset")), args).(*tree.Call); ok {
		call.Builtin = true
		c.emitEval(call)
	}
}

// alignedAlloca takes size bytes from the stack.
func (c *checker) alignedAlloca(pos diag.Pos, size tree.Expr, align int64) tree.Expr {
	const stackAlignment = 16
	if align <= stackAlignment {
		return builtin(pos, voidPointer(), tree.Alloca, size)
	}
	slack := intConst(pos, sizeType(), align-1)
	start := c.convert(builtin(pos, voidPointer(), tree.Alloca, c.arithmetic(pos, tree.Add, size, slack)), sizeType())
	rounded := c.arithmetic(pos, tree.And, c.arithmetic(pos, tree.Add, start, slack), intConst(pos, sizeType(), -align))
	return c.convert(rounded, voidPointer())
}
