package explain

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"minicc/mid/il"
	"minicc/mid/il/text"
)

// A recorder follows one procedure through the passes.
type recorder struct {
	sym      *il.Symbol
	files    []string
	machine  *il.Machine
	columns  []column
	pressure []chart

	verdict       string // on the latest row
	table         spanTable
	previous      listing // of the last column,
	previousLines []line  // and its lines, not packed
	temporaries   map[binding]string
	names         map[string]bool // of the source's variables
	positions     map[il.Pos]bool // of all lets seen
	demand        map[*il.Let]load
	origins       []origin // nil until registers are assigned
}

// A binding identifies a temporary from pass to pass. Its handle would not, for passes renumber those.
type binding struct {
	let   *il.Let
	block *il.Block
	index int
}

// An origin is a let as it was before its variables became registers.
type origin struct {
	let        *il.Let
	pos        il.Pos
	outs, args []string // for each, its span's Variable
	// result is the printed name of the first result.
	result string
}

func newRecorder(sym *il.Symbol, files []string) *recorder {
	return &recorder{
		sym: sym, files: files, table: spanTable{index: map[span]int32{}},
		temporaries: map[binding]string{}, names: map[string]bool{}, positions: map[il.Pos]bool{},
	}
}

// noteVerdict notes the checkers of a row. They have all accepted it if there is a page at all.
func (r *recorder) noteVerdict(p *il.Proc, checkers []string) {
	if p != nil && p.Sym != r.sym {
		return
	}
	if r.verdict = ""; len(checkers) > 0 {
		r.verdict = "accepted by " + strings.Join(checkers, ", ")
	}
}

// observe adds a column if the pass has changed the procedure.
func (r *recorder) observe(pass string, p *il.Proc) {
	if p.Sym != r.sym {
		return
	}
	current := r.list(p)
	if r.machine = p.Machine; p.Machine != nil && r.origins == nil && !hasSpilled(p) {
		r.demand = measureLoad(p)
	}
	if !slices.EqualFunc(current.Lines, r.previous.Lines, func(a, b text.Line) bool { return a.Text == b.Text }) {
		r.add(pass, current)
	}
}

func hasSpilled(p *il.Proc) bool {
	return slices.ContainsFunc(p.Values, func(info il.ValueInfo) bool { return info.Spilled })
}

// observeAssignment adds the column that has both variables and registers, and the charts.
func (r *recorder) observeAssignment(p *il.Proc, locations []il.Location) {
	if p.Sym != r.sym {
		return
	}
	current := r.list(p)
	current.locations = locations
	if !p.Checks.Off {
		r.noteVerdict(p, []string{"assignment"})
	}
	r.add("rassign", current)
	r.pressure = r.charts(current)
	r.noteOrigins(current)
}

func (r *recorder) add(pass string, current listing) {
	c, lines := column{Pass: pass, Form: generic, Verdict: r.verdict}, r.lines(current)
	if current.locations != nil || r.origins != nil {
		c.Form = located
	} else if current.proc.Machine != nil {
		c.Form = selected
	}
	if len(r.columns) > 0 && c.Form == r.columns[len(r.columns)-1].Form {
		markNew(lines, r.previousLines)
	}
	c.Lines = r.table.pack(lines)
	r.columns, r.previous, r.previousLines = append(r.columns, c), current, lines
}

// noteOrigins records each let, and gives it a position of its own: line n is origins[n-1].
// Positions are all that reaches the assembly text, so this is how an instruction is traced to its let.
func (r *recorder) noteOrigins(current listing) {
	tag := func(pos *il.Pos, o origin) {
		o.pos = *pos
		r.origins = append(r.origins, o)
		*pos = il.Pos{File: pos.File, Line: int32(len(r.origins))}
	}
	tag(&current.proc.Pos, origin{})
	for _, b := range current.proc.Blocks {
		for l := range b.All() {
			tag(&l.Pos, origin{let: l, outs: current.identify(l.Outs), args: current.identify(l.Args), result: current.Variables[l.Dst()]})
		}
	}
}

// originOf returns what noteOrigins recorded under a line number.
func (r *recorder) originOf(line int) origin {
	if line < 1 || line > len(r.origins) {
		return origin{}
	}
	return r.origins[line-1]
}

// identities returns the Variable for the spans of each value of p.
func (r *recorder) identities(p *il.Proc) []string {
	ids := make([]string, len(p.Values))
	bind := func(vars []il.Value, at binding) {
		for i, v := range vars {
			if at.index = i; p.Values[v].Name == "" && ids[v] == "" {
				if r.temporaries[at] == "" {
					r.temporaries[at] = "#" + strconv.Itoa(len(r.temporaries))
				}
				ids[v] = r.temporaries[at]
			}
		}
	}
	for _, b := range p.Blocks {
		bind(b.Params, binding{block: b})
		for _, l := range b.Lets {
			bind(l.Outs, binding{let: l})
		}
	}
	for v, info := range p.Values {
		if info.Kind == il.Variable && info.Name != "" && info.Loc == il.Nowhere {
			ids[v], r.names[info.Name] = info.Name, true
		}
	}
	for _, slot := range p.Slots {
		r.names[slot.Name] = true
	}
	return ids
}

// place returns the name of a source line, and notes that the source column must have it.
func (r *recorder) place(pos il.Pos) string {
	if pos.File == 0 {
		return ""
	}
	r.positions[pos] = true
	return placeName(pos.File, int(pos.Line))
}

func placeName(file int32, line int) string { return fmt.Sprintf("%d:%d", file, line) }

// openKeyColumns chooses what is shown first: the optimiser's result and the assignment.
func (r *recorder) openKeyColumns() {
	for i, c := range r.columns[1:] {
		if before := &r.columns[i]; before.Form == generic && c.Form != generic {
			before.Open = true
		} else if before.Form != located && c.Form == located {
			r.columns[i+1].Open = true
		}
	}
}
