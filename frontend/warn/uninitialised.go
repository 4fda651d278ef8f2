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
	isIgnored  []bool        // by Var.Index: it has a value from the start, or may get one out of sight
	isArgument []bool        // likewise: it still holds what another unit may have passed
	indexes    map[place]int // in followed
	followed   []followed
	accesses   []access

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
	isGuarded   bool
}

func (s *variables) start(f *tree.Function) {
	s.isIgnored, s.isArgument, s.indexes = make([]bool, len(f.Vars)), make([]bool, len(f.Vars)), map[place]int{}
	for i, v := range f.Vars {
		s.isIgnored[i] = v.Name == "" || v.At != nil || v.Type.Quals&(ctype.Volatile|ctype.Atomic) != 0 || v.Type.Kind == ctype.Vector || v.Type.Kind == ctype.Complex
	}
	for _, v := range f.Params {
		s.isIgnored[v.Index], s.isArgument[v.Index] = true, !v.AddressTaken && f.Symbol.Linkage == tree.External
	}
}

func (s *variables) ignore(v *tree.Var) {
	if v != nil && v.Index < len(s.isIgnored) {
		s.isIgnored[v.Index] = true
	}
}

// eval walks an expression statement. If that is an initialiser, its variable need not be
// followed, unless the value reads it. To say x = x there is to ask for silence.
func (k *walker) eval(s *tree.Eval) {
	if store, ok := s.X.(*tree.Assign); ok {
		if ref, ok := store.Target.(*tree.VarRef); ok && ref.Var.Pos == s.Pos {
			if !areSame(store.Value, &tree.Load{From: ref}) {
				k.value(store.Value)
			}
			if _, isRead := k.indexes[place{v: ref.Var}]; !isRead {
				k.ignore(ref.Var)
			}
			k.access(ref, writes, nil)
			return
		}
	}
	k.effects(s.X)
}

// escape walks an object whose address is taken.
func (k *walker) escape(object tree.Lvalue) {
	p, _ := k.locate(object, false)
	k.ignore(p.v)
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
	p, isFixed := k.locate(object, true)
	v, part := p.v, p.part
	if v == nil || v.Index >= len(k.isIgnored) {
		return
	}
	if a&writes != 0 {
		k.isArgument[v.Index] = false
	}
	if a&writes != 0 && part == nil && v.Type.Kind == ctype.Struct {
		k.ignore(v)
	}
	if !isFixed || !object.Type().IsScalar() || part != nil && part.IsBitField {
		a &^= reads
	}
	if !k.uninitialised || k.isIgnored[v.Index] || a == 0 {
		return
	}
	index, isKnown := k.indexes[p]
	if !isKnown {
		index = len(k.followed)
		k.indexes[p], k.followed = index, append(k.followed, followed{place: p})
	}
	k.accesses = append(k.accesses, access{k.here, k.loopTop, object.Position(), index, a, k.purpose, k.guards > 0})
	if f := &k.followed[index]; a&writes != 0 {
		if f.writes++; f.writes == 1 {
			f.loopTop, f.inOneLoop = k.loopTop, true
		}
		f.inOneLoop = f.inOneLoop && f.loopTop == k.loopTop
		_, isCopy := withoutConversions(value).(*tree.Load)
		f.isDoubtful = k.guards == 0 && k.loopTop == 0 && value != nil && !isCopy && k.isUnknowable(value, maxDepth)
	}
}

// reportUninitialised reports the reads of variables that have no value. With keepsResult,
// the function has callers out of sight, and only one value to give them.
func (k *walker) reportUninitialised(reached []bool, keepsResult bool) {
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
					isOnEveryPath: bypasses[k.orderOf(a.at)] == 0, isInEveryTurn: skips[k.orderOf(a.at)] == 0, keepsResult: keepsResult,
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
	keepsResult      bool
}

func (k *walker) judge(f *followed, a access, is knowledge) {
	warning, message := "maybe-uninitialized", "'%s' may be used uninitialised"
	isKept := a.purpose == passed || a.purpose == returned && is.keepsResult
	switch {
	case !is.maySet && is.isOnEveryPath:
		warning, message = "uninitialized", "'%s' is used uninitialised"
	case !f.v.Type.IsScalar():
		return
	case !is.maySet && (!k.isOptimising() || isKept && !a.isGuarded):
	case !k.isOptimising() || !is.mayUnset:
		return
	case !is.maySetAtFirst && is.isInEveryTurn && f.inOneLoop && f.loopTop == a.loopTop && a.loopTop != 0 && f.isReadBeyond: // as a sum that was not cleared
	case f.writes == 1 && f.isDoubtful && is.isOnEveryPath && isKept: // set in only one branch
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
