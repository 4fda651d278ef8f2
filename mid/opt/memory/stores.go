package memory

import (
	"minicc/mid/analysis"
	"minicc/mid/il"
	"minicc/mid/opt"
)

// RemoveDeadStores removes each write that nothing reads before it is
// overwritten, or before its object's life ends.
//
//	store (p, 1);
//	store (q, 2);       =>     store (q, 2);
//	store (p, 3);              store (p, 3);
//
// From each write it searches forwards, for a bounded number of steps.
func RemoveDeadStores(p *il.Proc, env *opt.Env) bool {
	if !p.HasLet(il.Store) && len(p.Slots) == 0 {
		return false
	}
	s := &storeSearch{p: p, aliases: analysis.FindAliases(p, env.Summaries), visited: make([]int32, len(p.Blocks))}
	read := s.objectsRead()
	// A dead write hides nothing that its successor does not, so it can stay until all are known.
	// It must, since the checker judges each in the old procedure, where a dead MemCopy still reads.
	dead := map[*il.Let]bool{}
	for _, b := range p.Blocks {
		for i, l := range b.Lets {
			if !isPlainWrite(l) {
				continue
			}
			ref := s.aliases.Ref(l)
			if s.aliases.IsPrivate(ref.Object) && !read[ref.Object] || s.isOverwritten(b, i, ref) {
				dead[l] = true
			}
		}
	}
	if len(dead) == 0 {
		return false
	}
	for _, b := range p.Blocks {
		b.RemoveLets(func(l *il.Let) bool { return isPlainWrite(l) && dead[l] })
	}
	return opt.Moved(p, true, nil)
}

type storeSearch struct {
	p       *il.Proc
	aliases *analysis.Aliases
	visited []int32 // by block: the last search that got there
	search  int32
	budget  int
}

// objectsRead tells, for the objects that do not escape, whether anything reads them.
func (s *storeSearch) objectsRead() []bool {
	read := make([]bool, s.aliases.NumObjects())
	for _, b := range s.p.Blocks {
		for _, l := range b.Lets {
			operands := l.Args
			if isPlainWrite(l) {
				operands = operands[1:]
			}
			if l.Mem.Volatile || l.Op.Info().Is(il.Reads) {
				for _, v := range operands {
					read[s.aliases.ObjectOf(v)] = true
				}
			}
		}
	}
	return read
}

// isOverwritten reports whether nothing reads what let i of b writes at ref.
func (s *storeSearch) isOverwritten(b *il.Block, i int, ref analysis.Ref) bool {
	s.search++
	s.budget = searchBudget
	return s.isDeadFrom(b, b.Lets[i+1:], ref)
}

func (s *storeSearch) isDeadFrom(b *il.Block, lets []*il.Let, ref analysis.Ref) bool {
	for _, l := range lets {
		switch s.budget--; {
		case s.budget < 0:
			return false
		case !l.Op.Info().Is(il.Reads | il.Writes):
		case s.aliases.MayObserve(ref, l) || l.Mem.Volatile && !s.aliases.IsPrivate(ref.Object):
			return false
		case isPlainWrite(l) && s.aliases.Ref(l).Covers(ref):
			return true
		}
	}
	if len(b.Succs) == 0 {
		return s.aliases.InFrame(ref.Object)
	}
	// Round a loop the variables in an address change, and a loop may also be waiting for another thread.
	mayCycle := ref.Base == il.None && ref.Index == il.None && s.aliases.IsPrivate(ref.Object)
	for _, e := range b.Succs {
		switch s.budget--; {
		case e.To.ID <= b.ID && !mayCycle || s.budget < 0:
			return false
		case s.visited[e.To.ID] != s.search:
			s.visited[e.To.ID] = s.search
			if !s.isDeadFrom(e.To, e.To.Lets, ref) {
				return false
			}
		}
	}
	return true
}
