package driver

import (
	"slices"
	"strconv"

	"minicc/backend"
	"minicc/mid/il"
	"minicc/mid/opt"
	"minicc/mid/opt/scalar"
)

// A stage is a run of passes. Each procedure goes through all of them before it
// is put down, and the next stage starts when all procedures are through.
type stage struct {
	order  order
	passes []pass
}

type order int

const (
	wholeModule  order = iota // the passes run once, on the module
	anyOrder                  // the passes look at no other procedure
	calleesFirst              // a procedure waits for those that it names, except round a cycle
)

// A pass is a row of the table.
type pass struct {
	name string
	// run reports whether it changed the procedure.
	run      func(*unit) bool
	required bool

	label string // the name, and from its second row on a number
	id    int    // the same for all rows of one name
}

func required(name string, run func(*unit) bool) pass {
	return pass{name: name, run: run, required: true}
}

func optional(name string, run func(*unit) bool) pass { return pass{name: name, run: run} }

// landmark is a row that only gives a name to its place.
func landmark(name string) pass { return required(name, func(*unit) bool { return false }) }

func plain(run func(*il.Proc) bool) func(*unit) bool {
	return func(u *unit) bool { return run(u.p) }
}

func withEnv(run func(*il.Proc, *opt.Env) bool) func(*unit) bool {
	return func(u *unit) bool { return run(u.p, &u.env) }
}

// compact changes no term, so it gives no other pass a reason to run again.
func (u *unit) compact() bool {
	opt.Compact(u.p)
	return false
}

// labelledTable returns the table, with the labels and IDs filled in, and the number of IDs.
func labelledTable() (stages []stage, ids int) {
	stages = passTable()
	id, rows := map[string]int{}, map[string]int{}
	for _, s := range stages {
		for i := range s.passes {
			row := &s.passes[i]
			if rows[row.name]++; rows[row.name] == 1 {
				id[row.name], row.label = len(id), row.name
			} else {
				row.label = row.name + "." + strconv.Itoa(rows[row.name])
			}
			row.id = id[row.name]
		}
	}
	return stages, len(id)
}

// PassNames lists the rows of the table in order. The second row of a pass is NAME.2, and so on.
func PassNames() []string {
	var names []string
	stages, _ := labelledTable()
	for _, s := range stages {
		for _, row := range s.passes {
			names = append(names, row.label)
		}
	}
	return names
}

// OptionalPasses lists the passes that can be disabled, and the optimisations
// within the back end's, in alphabetical order.
func OptionalPasses() []string {
	names := slices.Clone(backend.Optimisations())
	for _, s := range passTable() {
		for _, row := range s.passes {
			if !row.required {
				names = append(names, row.name)
			}
		}
	}
	slices.Sort(names)
	return slices.Compact(names)
}

func (u *unit) contract() bool {
	return u.FuseMultiplyAdd && u.env.Features.MulAdd && scalar.Contract(u.p)
}
