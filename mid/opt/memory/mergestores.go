package memory

import (
	"cmp"
	"slices"

	"minicc/mid/analysis"
	"minicc/mid/il"
	"minicc/mid/opt"
)

// MergeStores makes one store of narrow ones to neighbouring addresses, if they
// store constants or the bytes of one integer.
//
//	store.i8 (p, trunc (x >> 8));
//	store.i8 (p + 1, trunc x);        =>     store.i16 (p, bswap (trunc x));
//
// The wide store takes the place of the last narrow one.
func MergeStores(p *il.Proc, env *opt.Env) bool {
	m := &storeMerger{p: p}
	changed := false
	for _, b := range p.Blocks {
		if !hasTwoNarrowStores(b) {
			continue
		}
		if m.aliases == nil {
			m.aliases = analysis.FindAliases(p, env.Summaries)
		}
		m.before, m.merged = map[*il.Let][]*il.Let{}, map[*il.Let]bool{}
		for i, l := range b.Lets {
			m.visit(l, i)
		}
		m.flush()
		b.InsertBefore(m.before)
		changed = b.RemoveLets(func(l *il.Let) bool { return m.merged[l] }) || changed
	}
	return opt.Moved(p, changed, nil)
}

func isNarrowStore(l *il.Let) bool {
	return l.Op == il.Store && !l.Mem.Volatile && l.Type.IsInt() && l.Type != il.I64
}

func hasTwoNarrowStores(b *il.Block) bool {
	first := slices.IndexFunc(b.Lets, isNarrowStore)
	return first >= 0 && slices.ContainsFunc(b.Lets[first+1:], isNarrowStore)
}

type narrowStore struct {
	*il.Let
	ref      analysis.Ref
	position int
}

type storeMerger struct {
	p       *il.Proc
	aliases *analysis.Aliases
	// group holds stores with one base that do not overlap, and that nothing has looked at since.
	group  []narrowStore
	before map[*il.Let][]*il.Let
	merged map[*il.Let]bool
}

func (m *storeMerger) visit(l *il.Let, position int) {
	const maxGroup = 32
	if m.p.IsPure(l) {
		return
	}
	disturbs := func(s narrowStore) bool { return m.aliases.MayObserve(s.ref, l) || m.aliases.MayWrite(l, s.ref) }
	if l.Op != il.Load && l.Op != il.Store || l.Mem.Volatile || len(m.group) == maxGroup || slices.ContainsFunc(m.group, disturbs) {
		m.flush()
	}
	if isNarrowStore(l) {
		s := narrowStore{l, m.aliases.Ref(l), position}
		if len(m.group) > 0 && !s.ref.SameBase(m.group[0].ref.Place) {
			m.flush()
		}
		m.group = append(m.group, s)
	}
}

func (m *storeMerger) flush() {
	slices.SortFunc(m.group, func(x, y narrowStore) int { return cmp.Compare(x.ref.Offset, y.ref.Offset) })
	for rest := m.group; len(rest) > 1; {
		taken := 1
		for size := int64(8); size > 1 && taken == 1; size /= 2 {
			if stores := tiling(rest, size); len(stores) > 1 && m.merge(stores, size) {
				taken = len(stores)
			}
		}
		rest = rest[taken:]
	}
	m.group = m.group[:0]
}

// tiling returns the first stores if they fill exactly size bytes.
func tiling(stores []narrowStore, size int64) []narrowStore {
	filled := int64(0)
	for i, s := range stores {
		if s.ref.Offset != stores[0].ref.Offset+filled {
			break
		}
		if filled += s.ref.Size; filled == size {
			return stores[:i+1]
		}
	}
	return nil
}

func (m *storeMerger) merge(stores []narrowStore, size int64) bool {
	last := slices.MaxFunc(stores, func(x, y narrowStore) int { return cmp.Compare(x.position, y.position) })
	b := &il.Builder{Proc: m.p, Block: &il.Block{}, Line: last.Pos}
	whole := m.wholeValue(b, stores, size)
	if whole == il.None {
		return false
	}
	mem := last.Mem
	for _, s := range stores {
		mem, m.merged[s.Let] = mem.Common(s.Mem), true
	}
	b.Store(b.Offset(last.Args[0], stores[0].ref.Offset-last.ref.Offset), whole, mem)
	m.before[last.Let] = b.Block.Lets
	return true
}

// wholeValue returns the integer that the stores write between them, or None.
func (m *storeMerger) wholeValue(b *il.Builder, stores []narrowStore, size int64) il.Value {
	var bytes []byteOf
	var number uint64
	allNumbers := true
	for _, s := range stores {
		n, isInt := m.p.IntValue(s.Args[1])
		number, allNumbers = number|s.Type.Unsigned(n)<<(8*len(bytes)), allNumbers && isInt
		traced := traceBytes(m.p, s.Args[1])
		bytes = append(bytes, traced[:s.ref.Size]...)
	}
	if allNumbers {
		return b.Int(il.IntOfSize(size), int64(number))
	}
	if run, ok := runWithin(bytes); ok {
		return run.extract(b, bytes[0].v)
	}
	return il.None
}
