// Package locate tells a debugger what each byte of a procedure's code stands for.
//
// An encoded procedure with [il.Debug] goes in, with the offset of each let. Its lines, the ranges
// of its scopes and the places of its variables come out. A line begins a statement only where a
// stop says so, and the variables there are those that the stop lists, as far as the registers
// and the frame still hold their values.
package locate

import (
	"slices"

	"minicc/backend/obj"
	"minicc/mid/il"
	"minicc/mid/track"
)

// Code is an encoded procedure, whose variables are locations.
type Code struct {
	Proc *il.Proc
	// Order has its blocks in reverse postorder.
	Order []*il.Block
	// Steps are in the order of their offsets, and the first is at 0.
	Steps []Step
	Size  int32
	Frame Frame
	// HasPrologue makes a breakpoint on the procedure wait for its first statement.
	HasPrologue bool
}

// A Step is the code from Offset up to the next step. It may be empty.
type Step struct {
	Offset int32
	Kind   StepKind
	Block  *il.Block
	// Index is that of a let in the block. The terminator follows the last.
	Index int
}

// StepKind says what the code of a step is for.
type StepKind uint8

// The kinds of step.
const (
	Let       StepKind = iota
	Label              // the start of the block, with its prologue if it has one
	Continued          // the start of a copy of the block, into which only the step before leads
	Padding
)

// Frame tells where things are.
type Frame interface {
	// Register returns the DWARF number of a register.
	Register(reg il.Location) (number uint8, ok bool)
	// Spill and Slot return distances from the CFA, unless the frame has no such thing.
	Spill(loc il.Location) (distance int64, ok bool)
	Slot(slot int32) (distance int64, ok bool)
	// HasAddress reports whether a relocation can give the address of sym.
	HasAddress(sym *il.Symbol) bool
}

// Description is what a debugger is told of a procedure.
type Description struct {
	Lines []obj.Line
	Scope *obj.Scope
	// Addresses are the relocations within Scope. Their symbols are yet to be filled in.
	Addresses []Address
}

// Address is a relocation for the address of a symbol.
type Address struct {
	Reloc *obj.Reloc
	Sym   *il.Symbol
}

// Describe walks through the code once.
func Describe(c Code) Description {
	w := &walker{
		Code: c, d: c.Proc.Debug, entry: track.FindHoldings(c.Proc, c.Order),
		scopes: newScopes(c.Proc.Debug), places: newPlaces(c.Proc, c.Frame),
		origins: track.FindOrigins(c.Proc),
	}
	if w.addLine(0, c.Proc.Pos, true); !c.HasPrologue {
		w.addLine(0, c.Proc.Pos, true) // a debugger takes the second line for the end of the prologue
	}
	for i, step := range c.Steps {
		end := c.Size
		if i+1 < len(c.Steps) {
			end = c.Steps[i+1].Offset
		}
		w.step(step, obj.Range{Start: step.Offset, End: end})
	}
	lists, addresses := w.places.finish(c.Size)
	return Description{w.lines, w.scopes.tree(c.Size, lists), addresses}
}

type walker struct {
	Code
	d       *il.Debug
	entry   []track.Holdings // by block
	origins []track.Origin   // by site
	order   track.Order
	lines   []obj.Line
	scopes  *scopes
	places  *places

	// The state within a block.
	block   *il.Block
	at      []int      // the places of its stops
	passed  int        // how many of them lie behind
	pending []*il.Stop // those that no code has followed yet
	held    track.Holdings
	guessed int32 // the last line that began a statement without a stop
}

func (w *walker) step(s Step, code obj.Range) {
	isEmpty := code.Start == code.End
	switch s.Kind {
	case Label, Continued:
		if w.enter(s); !isEmpty {
			w.describePrologue(code)
		}
	case Let:
		l := letAt(s.Block, s.Index)
		w.pass(s.Index)
		var rest view
		if !isEmpty {
			rest = w.describe(l, code)
		}
		// A let may be several instructions. Only what it leaves alone holds after the first, and in an outer frame.
		changed := w.held.Lose(w.Proc, l)
		if l == s.Block.Term && len(s.Block.Succs) == 0 {
			w.held, changed = w.held[:0], true // the epilogue restores the caller's registers
		}
		rest.withinCall = w.Proc.Info(l.Op).Is(il.Leaves)
		if w.places.invalidate(changed); code.End-code.Start > 1 {
			w.places.show(code.Start+1, rest, w.held)
		}
		w.places.invalidate(w.held.Gain(w.Proc, l))
	}
}

func letAt(b *il.Block, i int) *il.Let {
	if i == len(b.Lets) {
		return b.Term
	}
	return b.Lets[i]
}

func (w *walker) enter(s Step) {
	b := s.Block
	w.block, w.at, w.passed, w.guessed = b, w.order.Place(w.d, b, b.Lets), 0, 0
	if w.held = append(w.held[:0], w.entry[b.ID]...); s.Kind == Label {
		w.pending = w.pending[:0] // others come here too
	}
	if b == w.Proc.Entry() {
		w.held.Gain(w.Proc, b.Lets[0]) // it binds the parameters
		w.passed = min(len(b.Stops), 1)
	}
	w.places.invalidate(true)
}

// pass takes the stops that come before let i.
func (w *walker) pass(i int) {
	for ; w.passed < len(w.at) && w.at[w.passed] <= i; w.passed++ {
		w.pending = append(w.pending, &w.block.Stops[w.passed])
	}
}

func (w *walker) describePrologue(code obj.Range) {
	switch {
	case w.block != w.Proc.Entry():
		w.pass(0)
		w.describe(letAt(w.block, 0), code)
	case w.passed > 0:
		w.places.show(code.Start, view{bindings: w.block.Stops[0].Bindings}, w.held)
	}
}

// describe says what holds at the start of the code for l, and returns what is to be shown after that.
func (w *walker) describe(l *il.Let, code obj.Range) (rest view) {
	defer func() { w.pending = w.pending[:0] }()
	if statements := w.statements(); len(statements) > 0 {
		last := w.pending[len(w.pending)-1]
		for _, stop := range statements {
			w.addLine(code.Start, stop.Pos, true)
		}
		if w.frameOf(last) != w.frameOf(statements[len(statements)-1]) {
			w.addLine(code.Start, last.Pos, false)
			statements = append(statements, last)
		}
		w.scopes.enter(code.Start, w.scopeOf(last))
		w.places.show(code.Start, view{bindings: w.agreed(statements)}, w.held)
		return view{bindings: last.Bindings}
	}
	pos, shown, beginsStatement := w.attribute(l)
	if pos.File != 0 {
		w.addLine(code.Start, pos, beginsStatement)
		w.scopes.enter(code.Start, w.d.Sites[pos.Site])
	}
	w.places.show(code.Start, shown, w.held)
	return shown
}

func (w *walker) scopeOf(stop *il.Stop) int32 { return w.d.Sites[stop.Pos.Site] }
func (w *walker) frameOf(stop *il.Stop) int32 { return w.scopes.frames[w.scopeOf(stop)] }

// statements returns the pending stops that begin a statement here, the outermost first. One address
// can show only one moment of each frame, so of several statements without code between them, the last wins.
func (w *walker) statements() (kept []*il.Stop) {
	if len(w.pending) == 0 {
		return nil
	}
	inner := w.scopeOf(w.pending[len(w.pending)-1])
	for _, stop := range slices.Backward(w.pending) {
		isTaken := len(kept) > 0 && w.frameOf(kept[len(kept)-1]) == w.frameOf(stop)
		if stop.Kind == il.Statement && !isTaken && w.scopes.encloses(w.scopeOf(stop), inner) {
			kept, inner = append(kept, stop), w.scopeOf(stop)
		}
	}
	slices.Reverse(kept)
	return kept
}

// agreed returns the bindings of the last of some stops, one for each frame, but for
// those of a variable that has changed since the stop of its own frame.
func (w *walker) agreed(stops []*il.Stop) []il.Binding {
	list := stops[len(stops)-1].Bindings
	for _, outer := range stops[:len(stops)-1] {
		list = slices.DeleteFunc(slices.Clone(list), func(b il.Binding) bool {
			return w.scopes.encloses(b.Scope, w.scopeOf(outer)) && !slices.ContainsFunc(outer.Bindings, func(old il.Binding) bool {
				return old.Scope == b.Scope && old.Index == b.Index && old.Offset == b.Offset && old.InMemory == b.InMemory && track.Equal(old.Term, b.Term)
			})
		})
	}
	return list
}

// attribute finds the position and the variables for a let before which no statement's stop stands.
func (w *walker) attribute(l *il.Let) (pos il.Pos, shown view, beginsStatement bool) {
	info := w.Proc.Info(l.Op)
	if w.passed > 0 {
		current := &w.block.Stops[w.passed-1]
		// A let from elsewhere goes with its neighbours, unless a user may find the program in it.
		mayStop := info.Is(il.Reads|il.Writes|il.Leaves) && current.Kind != il.Arrival || info.Is(il.Leaves)
		switch {
		case w.order.StopOf(l) == w.passed-1:
			return l.Pos, view{bindings: current.Bindings}, false
		case !mayStop || l.Pos.File == 0:
			return current.Pos, view{bindings: current.Bindings}, false
		}
	}
	from := w.origins[l.Pos.Site]
	if from.Block == w.block && from.Index < w.passed || from.Block != nil && from.Block != w.block && from.Block.Dominates(w.block) {
		return l.Pos, view{bindings: from.Block.Stops[from.Index].Bindings, withoutMemory: true}, false
	}
	// The code for several trips of a loop at once has no stops, but a breakpoint must not miss it.
	isEarlyCall := info.Is(il.Leaves) && from.Block != nil // to the library, for arithmetic that has left a loop
	isWork := info.Is(il.Writes) && !isEarlyCall || info.Is(il.Reads) && w.block.ClosesCycle()
	if beginsStatement = isWork && len(w.block.Stops) == 0 && l.Pos.Line != w.guessed; beginsStatement {
		w.guessed = l.Pos.Line
	}
	return l.Pos, view{}, beginsStatement
}

func (w *walker) addLine(offset int32, pos il.Pos, beginsStatement bool) {
	line := obj.Line{Offset: offset, File: pos.File - 1, Line: pos.Line, Midway: !beginsStatement}
	if n := len(w.lines); pos.File != 0 && (beginsStatement || n == 0 || w.lines[n-1].File != line.File || w.lines[n-1].Line != line.Line) {
		w.lines = append(w.lines, line)
	}
}
