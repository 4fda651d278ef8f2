package interp

import (
	"slices"

	"minicc/mid/il"
)

// A reentry is a call that returns twice, in one frame.
type reentry struct {
	call  *il.Let
	depth int
	// saved is the frame at the call's last run. It is nil once the procedure has been left.
	saved *frame
	// changed has, for each variable, the last run at which it differed from the run before.
	changed []int
}

// A resumption is one run of such a call. Runs are numbered from 1, through the whole program.
type resumption struct {
	*reentry
	sp int64
	// blocked is nil unless sigsetjmp has been asked to keep the signal mask.
	blocked *signalSet
}

func (f *frame) clone() frame {
	c := *f
	c.cells, c.trail, c.closures = slices.Clone(f.cells), slices.Clone(f.trail), slices.Clone(f.closures)
	return c
}

// setjmp keeps the resumption itself. The buffer holds its number, so that a copy of the buffer works too.
func (m *machine) setjmp(buffer datum, keepsMask bool) {
	i := slices.IndexFunc(m.reentries, func(r *reentry) bool { return r.call == m.current() })
	if i < 0 {
		i, m.reentries = len(m.reentries), append(m.reentries, &reentry{m.current(), len(m.frames), m.frame, make([]int, len(m.cells))})
	}
	r, saved := m.reentries[i], m.frame.clone()
	var blocked *signalSet
	if keepsMask {
		blocked = new(m.blocked)
	}
	m.resumptions = append(m.resumptions, resumption{r, m.sp, blocked})
	for v, old := range r.saved.cells {
		if old.value.Value != saved.cells[v].value.Value {
			r.changed[v] = len(m.resumptions)
		}
	}
	r.saved = &saved
	for i := len(m.stack) - 1; i >= 0 && m.stack[i].address < m.base; i-- {
		m.stack[i].escape()
	}
	m.storeWord(buffer, number(int64(len(m.resumptions))))
	m.complete(number(0))
}

// longjmp leaves memory as it is, and the variables as they were at the call.
func (m *machine) longjmp(buffer, result datum) {
	word := m.loadWord(buffer)
	run := int(m.decide(&word, "a longjmp"))
	if run < 1 || run > len(m.resumptions) || m.resumptions[run-1].saved == nil {
		m.stuck("longjmp to a procedure that has returned, or that never called setjmp")
	}
	if m.decide(&result, "a longjmp") == 0 {
		result = number(1)
	}
	r := m.resumptions[run-1]
	for len(m.frames) > r.depth {
		m.pop()
	}
	m.cutStack(r.sp)
	saved := r.saved.clone()
	m.block, m.next, m.cells, m.trail, m.closures = saved.block, saved.next, saved.cells, saved.trail, saved.closures
	for v, last := range r.changed {
		if value := &m.cells[v].value; last > run {
			*value = m.arbitrary(value.Value).with(value.provenance)
		}
	}
	if r.blocked != nil {
		m.blocked = *r.blocked
	}
	m.complete(result)
}

func (f *frame) endReentries() {
	for _, r := range f.reentries {
		r.saved, r.changed = nil, nil
	}
	f.reentries = f.reentries[:0]
}
