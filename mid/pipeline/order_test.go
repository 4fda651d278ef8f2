package pipeline

import (
	"slices"
	"strings"
	"sync"
	"testing"
)

func TestABrokenOrderingIsFound(t *testing.T) {
	mark := func(names string) (rows Rows) {
		for name := range strings.FieldsSeq(names) {
			rows = append(rows, landmark(name))
		}
		return rows
	}
	back := Backend{
		Start: mark("generator"), Encode: mark("duplicate-tails align-loops encode"),
		Select: mark("labels switches expand hoist-constants sibling-calls callee-clobbers select combine-accesses shrink-wrap"),
	}
	for _, c := range []struct{ first, second, want string }{
		{"ilgen", "ilgen", ""},
		{"ssa", "rename-apart", "ssa must come before rename-apart"},
		{"unswitch", "if-convert.2", "unswitch must come before if-convert"},
		{"summarise.2", "globals.2", "globals.2 needs summarise before it"},
	} {
		stages, _ := number(table(back))
		find := func(label string) *Row {
			for _, s := range stages {
				if i := slices.IndexFunc(s.rows, func(row Row) bool { return row.label == label }); i >= 0 {
					return &s.rows[i]
				}
			}
			return nil
		}
		x, y := find(c.first), find(c.second)
		*x, *y = *y, *x
		if err := checkOrder(stages); (err == nil) != (c.want == "") || err != nil && !strings.HasPrefix(err.Error(), c.want) {
			t.Errorf("with %s and %s exchanged: got %v, want %q", c.first, c.second, err, c.want)
		}
	}
}

func TestATaskStartsOnlyAfterThoseItWaitsForSucceed(t *testing.T) {
	waitsFor := [][]int{{}, {}, {0}, {1, 2}, {3}, {2}}
	for threads := 1; threads <= 4; threads++ {
		var mu sync.Mutex
		var done []int
		schedule(threads, waitsFor, func(task int) bool {
			mu.Lock()
			defer mu.Unlock()
			if slices.ContainsFunc(waitsFor[task], func(earlier int) bool { return !slices.Contains(done, earlier) }) {
				t.Errorf("task %d starts after only %v", task, done)
			}
			done = append(done, task)
			return task != 3
		})
		if slices.Sort(done); !slices.Equal(done, []int{0, 1, 2, 3, 5}) {
			t.Errorf("with %d threads the tasks %v ran; want all but 4", threads, done)
		}
	}
}
