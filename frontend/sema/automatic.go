package sema

import (
	"slices"

	"modernc.org/cc/v4"

	"minicc/frontend/ctype"
	"minicc/frontend/diag"
	"minicc/frontend/tree"
)

// A storeList is the destination of the initialiser of an automatic object.
type storeList struct {
	stores   []tree.Store
	end      int64 // in bits, of the stores so far
	covered  int64 // bytes that the stores write in full
	unsorted bool  // a store begins before the end of an earlier one
}

func bitRange(s tree.Store) (start, end int64) {
	start = 8*s.Offset + int64(s.Bits.Shift)
	if s.Bits.Unit != 0 {
		return start, start + int64(s.Bits.Width)
	}
	return start, start + 8*s.Value.Type().Size()
}

func (l *storeList) store(s tree.Store) {
	start, end := bitRange(s)
	l.unsorted, l.end = l.unsorted || start < l.end, max(l.end, end)
	if s.Bits.Unit == 0 {
		l.covered += (end - start) / 8
	}
	l.stores = append(l.stores, s)
}

// clear is noted as a store of a block of zeros, which is made only if it turns out to be needed.
func (l *storeList) clear(pos diag.Pos, offset, size int64) {
	l.store(tree.Store{Offset: offset, Value: &tree.IntConst{Node: node(pos, ctype.ArrayOf(ctype.Basic(ctype.UChar), size))}})
	l.unsorted = true
}

// dropOverridden removes the stores that later ones hide, and the clearing of
// what was never written. It reports whether what is left still overlaps.
func (l *storeList) dropOverridden() (overlapping bool) {
	order := make([]int, len(l.stores))
	for i := range order {
		order[i] = i
	}
	// By start, then the widest first, then the latest first.
	slices.SortFunc(order, func(i, j int) int {
		a, aEnd := bitRange(l.stores[i])
		b, bEnd := bitRange(l.stores[j])
		return slices.Compare([]int64{a, bEnd, int64(j)}, []int64{b, aEnd, int64(i)})
	})
	type open struct {
		end   int64
		index int
	}
	var around []open
	keep := make([]bool, len(l.stores))
	for _, i := range order {
		start, end := bitRange(l.stores[i])
		for len(around) > 0 && around[len(around)-1].end <= start {
			around = around[:len(around)-1]
		}
		if len(around) > 0 && around[len(around)-1].end >= end && around[len(around)-1].index > i {
			continue
		}
		// A clearing matters only on top of a store; any other store may be on top of one.
		onStore := slices.ContainsFunc(around, func(o open) bool { return !isClearing(l.stores[o.index]) })
		keep[i] = onStore || !isClearing(l.stores[i])
		overlapping = overlapping || onStore
		around = append(around, open{end, i})
	}
	kept := l.stores[:0]
	for i, s := range l.stores {
		if keep[i] {
			kept = append(kept, s)
		}
	}
	l.stores = kept
	return overlapping
}

func isClearing(s tree.Store) bool {
	k, ok := s.Value.(*tree.IntConst)
	return ok && k.T.Kind == ctype.Array
}

// initialiseAutomatic checks the initialiser of a variable, and completes its
// type. The code that it returns begins by computing the given sizes.
func (c *checker) initialiseAutomatic(v *tree.Var, init *cc.Initializer, constexpr bool, sizes []tree.Expr) tree.Stmt {
	if constexpr {
		return c.initialiseConstexpr(v, init)
	}
	list := &storeList{}
	in := initializer{c: c, to: list, repeats: maxAutomaticRepeats, before: sequence{c, sizes}}
	v.Type = in.run(v.Type, init)
	code := c.storeInto(v, list)
	if len(in.before.effects) == 0 {
		return code
	}
	block := &tree.Block{At: at(v.Pos)}
	for _, e := range in.before.effects {
		block.Stmts = append(block.Stmts, eval(e))
	}
	block.Stmts = append(block.Stmts, code)
	return block
}

func (c *checker) storeInto(v *tree.Var, list *storeList) tree.Stmt {
	if len(list.stores) == 1 && (!hasElements(v.Type) || v.Type.Kind != ctype.Array && initialisesWhole(v.Type, list.stores[0].Value)) {
		value := list.stores[0].Value
		if isReadOnly(v.Type) {
			facts := c.varFacts[v]
			if rounded := c.rounded(value); isConstant(rounded) {
				facts.constant = rounded
			}
			facts.isKnownFormat = v.Type.Kind == ctype.Pointer && c.isKnownFormat(value)
			c.varFacts[v] = facts
		}
		return &tree.Eval{At: at(v.Pos), X: setVar(v, value)}
	}

	result := &tree.Init{At: at(v.Pos), Var: v, Zero: list.unsorted || list.covered < v.Type.Size()}
	if list.unsorted && list.dropOverridden() {
		for i, s := range list.stores {
			if t := s.Value.Type(); isClearing(s) {
				list.stores[i].Value = loadArray(v.Pos, &c.anonymousObject(v.Pos, t.Qualified(ctype.Const)).Symbol, t)
			}
		}
		result.Stores = list.stores
		return result
	}
	if result.Stores = list.stores; result.Zero {
		result.Stores = slices.DeleteFunc(list.stores, func(s tree.Store) bool { return tree.IsZeroBits(s.Value) })
	}
	c.useTable(result)
	return result
}

// useTable replaces many stores of constants, which do not overlap, by one copy of a static table.
func (c *checker) useTable(init *tree.Init) {
	const fewestStores, mostBytesPerStore = 16, 64
	isTabular := func(s tree.Store) bool {
		a, known := constantAddress(s.Value)
		return isConstant(s.Value) || known && a.symbol != nil && s.Bits.Unit == 0 && !s.Reversed
	}
	var count int64
	for _, s := range init.Stores {
		if isTabular(s) {
			count++
		}
	}
	size := init.Var.Type.Size()
	if count <= fewestStores || size > count*mostBytesPerStore {
		return
	}
	t := ctype.ArrayOf(ctype.Basic(ctype.UChar), size)
	table := c.anonymousObject(init.Pos, t.Qualified(ctype.Const))
	table.Align = init.Var.Align
	image := newImage(c, table.Data)
	rest := []tree.Store{{Value: loadArray(init.Pos, &table.Symbol, t)}}
	for _, s := range init.Stores {
		if isTabular(s) {
			image.store(s)
		} else {
			rest = append(rest, s)
		}
	}
	image.finish()
	init.Zero, init.Stores = false, rest
}

// compoundLiteral is C23 6.5.3.6.
func (c *checker) compoundLiteral(pos diag.Pos, n *cc.PostfixExpression) tree.Expr {
	mark := len(c.pendingSizes)
	d := c.abstractDeclaration(n.TypeName)
	d.pos, d.name = pos, "compound literal"
	sizes := c.takeSizes(mark)
	if d.typ.IsVLA() {
		return c.errorf(pos, "a compound literal cannot be a variable-length array")
	}
	if d.storage != noStorage || d.constexpr || d.threadLocal {
		c.since(2023, pos, "storage classes in compound literals")
		c.checkStorage(&declared{specifiers: specifiers{pos: pos, typ: d.typ, storage: d.storage, threadLocal: d.threadLocal}, name: d.name})
	}
	if d.constexpr {
		c.checkConstexpr(d, true)
	}
	t, align := c.initialisableType(d, true, maxAutomaticSize), c.checkedAlignas(d)
	if t.Kind == ctype.Invalid {
		return invalid(pos)
	}
	init := &cc.Initializer{Case: cc.InitializerInitList, Token: n.Token3, InitializerList: n.InitializerList}
	if c.inStatic || d.storage == staticStorage || d.threadLocal {
		g := c.anonymousObject(pos, t)
		g.Type, g.automatic = c.initialiseStatic(g.Data, t, init, d.constexpr), c.fn.global != nil && d.storage != staticStorage
		g.Align, g.ThreadLocal, g.constexpr = align, d.threadLocal, d.constexpr
		return symbolRef(pos, g, g.Type)
	}
	v := c.newVar(pos, "", t)
	if v.Align = max(v.Align, align); d.storage == registerStorage {
		c.varFacts[v] = varFacts{register: true}
	}
	code := c.initialiseAutomatic(v, init, d.constexpr, sizes)
	return &tree.Temporary{Node: node(pos, c.requireObjectType(d, v.Type, maxAutomaticSize)), Var: v, Init: code}
}
