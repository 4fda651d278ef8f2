package pipeline

import (
	"slices"
	"strconv"

	"minicc/mid/il"
)

// A Part of the table is a [Row], or a sequence of [Rows].
type Part interface{ appendTo([]Row) []Row }

// A Row is one run of a pass.
type Row struct {
	name string
	// run reports whether it changed the procedure.
	run      func(*Unit) bool
	required bool
	// tidies is set if the row is skipped until something in its stage has changed the procedure.
	tidies  bool
	retired bool
	// checker names what decides that the pass has kept the meaning, or is empty.
	checker string
	// audited is set if the pass ends each of its steps with a witness.
	audited, mayBeUndone bool

	label string // the name, and from its second row on a number
	id    int    // the same for all rows of one name
}

// Rows are parts that run one after the other.
type Rows []Part

func (row Row) appendTo(rows []Row) []Row { return append(rows, row) }

func (parts Rows) appendTo(rows []Row) []Row {
	for _, part := range parts {
		rows = part.appendTo(rows)
	}
	return rows
}

// Required returns a row that runs at -O0 too.
func Required(name string, run func(*Unit) bool) Row { return Optional(name, run).always() }

// Optional returns a row that can be switched off by its name, and that is
// skipped if the procedure has not changed since that pass last ran.
func Optional(name string, run func(*Unit) bool) Row { return Row{name: name, run: run} }

// Audited returns the row of a pass that justifies each change by a witness. That of its main step is of the given kind.
func (row Row) Audited(kind il.Witness) Row {
	row.checker, row.audited = kind.Checker(), true
	return row
}

// orUndone returns the row of a pass whose checker has to find proofs about the arithmetic of
// loops. It may find none for a step that is right, so a rejected step is taken back.
func (row Row) orUndone() Row {
	row.mayBeUndone = true
	return row
}

// CheckedBy returns the row of a pass whose result the named checker decides on without a witness, in that row or a later one.
func (row Row) CheckedBy(checker string) Row {
	row.checker, row.audited = checker, false
	return row
}

func (row Row) always() Row {
	row.required = true
	return row
}

// ifChanged returns rows that have nothing to do unless their stage has changed the procedure.
func ifChanged(parts ...Part) (tidying Rows) {
	for _, row := range Rows(parts).appendTo(nil) {
		row.tidies = true
		tidying = append(tidying, row)
	}
	return tidying
}

// landmark returns a row that only gives a name to its place.
func landmark(name string) Row { return Required(name, func(*Unit) bool { return false }) }

// retired returns a row that does nothing, in the place of a pass that a release had. So -fno-NAME and --after=NAME stay accepted.
func retired(name string) Row {
	row := Optional(name, func(*Unit) bool { return false })
	row.retired = true
	return row
}

// Backend holds the rows that know the target, by their places in the table.
type Backend struct {
	// Start runs on the module. After it, no procedure is added or removed.
	Start Rows
	// LowerABI and Legalize keep to IL's own operations, so the optimiser can tidy after each.
	LowerABI, Legalize Rows
	// Select leaves the machine's operations, and Encode takes them once the variables are locations.
	Select, Encode Rows
}

// A stage is a run of passes. Each procedure goes through all of them before it
// is put down, and the next stage starts when all procedures are through.
type stage struct {
	order order
	rows  Rows
}

type order int

const (
	wholeModule  order = iota // the passes run once, on the module
	anyOrder                  // the passes look at no other procedure
	calleesFirst              // a procedure waits for those that it names, except round a cycle
)

type numberedStage struct {
	order order
	rows  []Row
}

// number flattens the stages, and fills in the labels and IDs. It returns the number of IDs.
func number(stages []stage) (numbered []numberedStage, ids int) {
	const mostRows, mostPasses = 200, 100 // only as room
	id, count, all := make(map[string]int, mostPasses), make(map[string]int, mostPasses), make([]Row, 0, mostRows)
	for _, s := range stages {
		first := len(all)
		all = s.rows.appendTo(all)
		rows := all[first:]
		for i := range rows {
			row := &rows[i]
			if count[row.name]++; count[row.name] == 1 {
				id[row.name], row.label = len(id), row.name
			} else {
				row.label = row.name + "." + strconv.Itoa(count[row.name])
			}
			row.id = id[row.name]
		}
		numbered = append(numbered, numberedStage{s.order, rows})
	}
	return numbered, len(id)
}

// Entry describes a row of the table.
type Entry struct {
	// Name is that of the pass. So is Label, but the second row of a pass is NAME.2, and so on.
	Name, Label string
	Optional    bool
	// OnModule is set if the pass works on the whole module, and not on one procedure.
	OnModule bool
	// Retired is set if only the name is left.
	Retired bool
	// Checker names what decides that the pass has kept the meaning, or is empty.
	Checker string
}

// List returns the rows of the table in order.
func List(back Backend) (entries []Entry) {
	stages, _ := number(table(back))
	for _, s := range stages {
		for _, row := range s.rows {
			entries = append(entries, Entry{row.name, row.label, !row.required, s.order == wholeModule, row.retired, row.checker})
		}
	}
	return entries
}

// Names returns the names of the entries for which wanted holds, each once, in the order of their first rows.
func Names(entries []Entry, wanted func(Entry) bool) (names []string) {
	for _, e := range entries {
		if wanted(e) && !slices.Contains(names, e.Name) {
			names = append(names, e.Name)
		}
	}
	return names
}
