package warn

import (
	"minicc/frontend/ctype"
	"minicc/frontend/diag"
	"minicc/frontend/tree"
)

// gcc finds some uninitialised variables before it optimises, and others in what the optimiser has left,
// where it also reasons about conditions. The first kind is plain to see in the graph. Of the second,
// only those cases are reported here that no optimisation or reasoning is likely to remove.

// The variables of a function are followed 64 at a time, one in each bit. The limit keeps the time linear.
const (
	batchSize   = 64
	maxFollowed = 16 * batchSize
)

// variables is what a walker keeps about the automatic variables that are declared without an initialiser.
type variables struct {
	isIgnored   []bool // by Var.Index: it has a value from the start, or may get one out of sight
	isParameter []bool
	indexes     map[place]int // in followed
	followed    []followed
	accesses    []access

	loopTop node    // of the innermost loop, or zero
	guards  int     // how many of the conditions around this place an optimiser might decide
	purpose purpose // of the value being walked, if it is just a variable's
}

// A place is a variable, or a member of one that is a struct.
type place struct {
	v    *tree.Var
	part *ctype.Field
}

type followed struct {
	place
	writes int
	// These tell of the writes.
	loopTop      node // of the first
	inOneLoop    bool // they all have the same innermost loop
	isDoubtful   bool // the last has a value and conditions that no optimiser can know
	isReadBeyond bool // it is read outside that loop
	isReported   bool
}

type action uint8

const (
	reads action = 1 << iota
	writes
)

// A purpose is a use of a value that an optimiser cannot remove.
type purpose uint8

const (
	returned purpose = 1 + iota
	passed           // to a function of another unit, or used as an address
)

type access struct {
	at, loopTop node
	pos         diag.Pos
	index       int // in followed
	action      action
	purpose     purpose
}

func (s *variables) start(f *tree.Function) {
	s.isIgnored, s.isParameter, s.indexes = make([]bool, len(f.Vars)), make([]bool, len(f.Vars)), map[place]int{}
	for i, v := range f.Vars {
		s.isIgnored[i] = v.Name == "" || v.At != nil || v.Type.Quals&(ctype.Volatile|ctype.Atomic) != 0 || v.Type.Kind == ctype.Vector || v.Type.Kind == ctype.Complex
	}
	for _, v := range f.Params {
		s.isIgnored[v.Index], s.isParameter[v.Index] = true, !v.AddressTaken
	}
}

func (s *variables) ignore(v *tree.Var) {
	if v != nil && v.Index < len(s.isIgnored) {
		s.isIgnored[v.Index] = true
	}
}

// noteInitialiser ignores the variable that s initialises, if it is an initialiser.
func (k *walker) noteInitialiser(s *tree.Eval) {
	if store, ok := s.X.(*tree.Assign); ok {
		if ref, ok := store.Target.(*tree.VarRef); ok && ref.Var.Pos == s.Pos {
			k.ignore(ref.Var)
		}
	}
}

// escape walks an object whose address is taken.
func (k *walker) escape(object tree.Lvalue) {
	v, _ := k.locate(object, false)
	k.ignore(v)
}

// essential walks a value that is used for a purpose.
func (k *walker) essential(e tree.Expr, p purpose) {
	if load, ok := withoutConversions(e).(*tree.Load); ok {
		if _, ok := load.From.(*tree.VarRef); ok {
			k.purpose = p
		}
	}
	k.value(e)
	k.purpose = 0
}

// access walks an object that is read or written. The value is that of a plain assignment, or nil.
func (k *walker) access(object tree.Lvalue, a action, value tree.Expr) {
	v, part := k.locate(object, true)
	if v == nil || !k.uninitialised || v.Index >= len(k.isIgnored) {
		return
	}
	if a&writes != 0 {
		k.isParameter[v.Index] = false
	}
	isScalar := object.Type().IsScalar()
	if a&writes != 0 && part == nil && v.Type.Kind == ctype.Struct {
		k.ignore(v)
	}
	if k.isIgnored[v.Index] || a == reads && (!isScalar || part != nil && part.IsBitField) {
		return
	}
	index, isKnown := k.indexes[place{v, part}]
	if !isKnown {
		index = len(k.followed)
		k.indexes[place{v, part}], k.followed = index, append(k.followed, followed{place: place{v, part}})
	}
	k.accesses = append(k.accesses, access{k.here, k.loopTop, object.Position(), index, a, k.purpose})
	if f := &k.followed[index]; a&writes != 0 {
		if f.writes++; f.writes == 1 {
			f.loopTop, f.inOneLoop = k.loopTop, true
		}
		f.inOneLoop = f.inOneLoop && f.loopTop == k.loopTop
		_, isCopy := withoutConversions(value).(*tree.Load)
		f.isDoubtful = k.guards == 0 && k.loopTop == 0 && value != nil && !isCopy && k.isUnknowable(value, maxDepth)
	}
}

// openGuard notes that what follows depends on a condition. It returns what the caller must then take from k.guards.
func (k *walker) openGuard(cond tree.Expr) int {
	if !k.uninitialised || k.isUnknowable(cond, maxDepth) {
		return 0
	}
	k.guards++
	return 1
}

// isUnknowable reports whether e is computed from parameters, and from the results of other units' functions.
func (k *walker) isUnknowable(e tree.Expr, depth int) bool {
	either := func(x, y tree.Expr) bool {
		return k.isUnknowable(x, depth) && (isConstant(y) || k.isUnknowable(y, depth))
	}
	if depth--; depth < 0 {
		return false
	}
	switch e := e.(type) {
	case *tree.Load:
		ref, ok := e.From.(*tree.VarRef)
		return ok && ref.Var.Index < len(k.isParameter) && k.isParameter[ref.Var.Index]
	case *tree.Call:
		return callsElsewhere(e) && !tree.AddressedSymbol(e.Callee).HasLibraryType
	case *tree.Convert:
		return k.isUnknowable(e.X, depth)
	case *tree.Unary:
		return k.isUnknowable(e.X, depth)
	case *tree.Binary:
		return either(e.X, e.Y)
	case *tree.Compare:
		return either(e.X, e.Y)
	case *tree.Logical:
		return either(e.X, e.Y)
	}
	return false
}

// reportUninitialised reports the reads of variables that have no value. With isExternal, the function has callers out of sight.
func (k *walker) reportUninitialised(reached []bool, isExternal bool) {
	batches := k.batches(reached)
	if len(batches) == 0 {
		return
	}
	bypasses := k.bypasses(reached, func(node) bool { return true })
	skips := k.bypasses(reached, func(to node) bool { return to != exit && !k.vertices[to].isLoopExit })
	for _, batch := range batches {
		stored := make([]uint64, len(k.vertices))
		for _, a := range batch {
			if a.action&writes != 0 {
				stored[a.at] |= a.bit
			}
		}
		set := func(n node, in uint64) uint64 { return in | stored[n] }
		unset := func(n node, in uint64) uint64 {
			if n == entry {
				in = ^uint64(0)
			}
			return in &^ stored[n]
		}
		always := func(_, _ node) bool { return true }
		maySet, mayUnset := k.spread(reached, set, always), k.spread(reached, unset, always)
		maySetAtFirst := k.spread(reached, set, func(from, to node) bool { return k.orderOf(to) > k.orderOf(from) || k.orderOf(to) == 0 })

		clear(stored) // now for the stores so far in each node
		for _, a := range batch {
			if f := &k.followed[a.index]; a.action&reads != 0 && stored[a.at]&a.bit == 0 && !f.isReported {
				k.judge(f, a.access, knowledge{
					maySet: maySet[a.at]&a.bit != 0, maySetAtFirst: maySetAtFirst[a.at]&a.bit != 0, mayUnset: mayUnset[a.at]&a.bit != 0,
					isOnEveryPath: bypasses[k.orderOf(a.at)] == 0, isInEveryTurn: skips[k.orderOf(a.at)] == 0, isExternal: isExternal,
				})
			}
			if a.action&writes != 0 {
				stored[a.at] |= a.bit
			}
		}
	}
}

// A batched is an access, with the bit that its variable has in a batch.
type batched struct {
	access
	bit uint64
}

// batches sorts the accesses that can happen into batches, and notes how each variable is read.
func (k *walker) batches(reached []bool) (batches [][]batched) {
	numbers, count := make([]int, len(k.followed)), 0 // from 1
	for _, a := range k.accesses {
		f := &k.followed[a.index]
		if !reached[a.at] || k.isIgnored[f.v.Index] {
			continue
		}
		if numbers[a.index] == 0 && count < maxFollowed {
			if count%batchSize == 0 {
				batches = append(batches, nil)
			}
			count++
			numbers[a.index] = count
		}
		if n := numbers[a.index] - 1; n >= 0 {
			batches[n/batchSize] = append(batches[n/batchSize], batched{a, 1 << (n % batchSize)})
		}
		f.isReadBeyond = f.isReadBeyond || a.action == reads && a.loopTop != f.loopTop
	}
	return batches
}

// knowledge is what the graph says about a read.
type knowledge struct {
	maySet, mayUnset bool // on some path to it, the variable has been set, or has not
	maySetAtFirst    bool // and on one that never goes back
	isOnEveryPath    bool // through the function
	isInEveryTurn    bool // nothing passes it by but the end of a loop, or of the function
	isExternal       bool
}

func (k *walker) judge(f *followed, a access, is knowledge) {
	warning, message := "maybe-uninitialized", "'%s' may be used uninitialised"
	switch {
	case !is.maySet && is.isOnEveryPath:
		warning, message = "uninitialized", "'%s' is used uninitialised"
	case !f.v.Type.IsScalar():
		return
	case !is.maySet && (!k.isOptimising() || a.purpose == passed):
	case !k.isOptimising() || !is.mayUnset:
		return
	case !is.maySetAtFirst && is.isInEveryTurn && f.inOneLoop && f.loopTop == a.loopTop && a.loopTop != 0 && f.isReadBeyond: // as a sum that was not cleared
	case f.writes == 1 && f.isDoubtful && is.isExternal && is.isOnEveryPath && a.purpose != 0: // set in only one branch
	default:
		return
	}
	name := f.v.Name
	if f.part != nil && f.part.Name != "" {
		name += "." + f.part.Name
	}
	f.isReported = true
	k.log.Warnf(a.pos, warning, message, name)
	k.log.Notef(f.v.Pos, "'%s' is declared here", f.v.Name)
}
