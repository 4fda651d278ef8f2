package pipeline

import (
	"cmp"
	"slices"
	"sync"

	"minicc/mid/check/audit"
)

// auditors holds those that are idle. Each keeps room for the largest procedure that it has
// followed, which a sync.Pool would drop at each collection.
type auditors struct {
	mu   sync.Mutex
	idle []*audit.Auditor // by ascending room
}

func compareRoom(a *audit.Auditor, size int) int { return cmp.Compare(a.Room(), size) }

// take returns the smallest that has room for so many lets, or else the largest. So only one grows to fit a huge procedure.
func (pool *auditors) take(size int) *audit.Auditor {
	pool.mu.Lock()
	defer pool.mu.Unlock()
	at, _ := slices.BinarySearchFunc(pool.idle, size, compareRoom)
	if at = min(at, len(pool.idle)-1); at < 0 {
		return audit.New()
	}
	a := pool.idle[at]
	pool.idle = slices.Delete(pool.idle, at, at+1)
	return a
}

func (pool *auditors) give(a *audit.Auditor) {
	pool.mu.Lock()
	defer pool.mu.Unlock()
	at, _ := slices.BinarySearchFunc(pool.idle, a.Room(), compareRoom)
	pool.idle = slices.Insert(pool.idle, at, a)
}
