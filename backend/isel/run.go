package isel

import "minicc/mid/il"

// Patterns are a target's ways to replace a generic let.
type Patterns struct {
	// Tables are those of the target's rules that start from a whole let. The first that gives a value has selected it.
	Tables []func(l *il.Let) (result il.Value, ok bool)
	// The rest select what is no pattern.
	Call, JumpTable, Syscall, ThreadAddress, Vector func(l *il.Let)
	// Address returns the operands for an access at v, on a target that gives any address to an asm let.
	Address func(v il.Value) []il.Value
}

// Run selects instructions for the whole procedure.
func (s *Selector) Run(machine *il.Machine, patterns Patterns) {
	s.Machine, s.patterns = machine, patterns
	for _, b := range s.Blocks {
		lets, term := b.Lets, b.Term
		s.Block, b.Lets = b, make([]*il.Let, 0, len(lets)+2)
		if b.ID == 0 {
			s.enter(s.target.Description().Enter)
		}
		for _, l := range lets {
			s.Line, s.last = l.Pos, lets[len(lets)-1]
			s.facts[l.Dst()].writes, s.facts[l.Dst()].done = s.writes, s.done
			if s.let(l); s.ReturnsTwice(l) {
				clear(s.constants)
			}
			if s.done++; l.Op.Is(il.Writes) || l.Mem.Volatile {
				s.writes++
			}
		}
		if s.Line = term.Pos; b.Term == term { // unless the last call has become a jump
			s.let(term)
		}
	}
	s.aliases.Apply(s.Proc)
}

func (s *Selector) let(l *il.Let) {
	switch l.Op {
	case il.Jump, il.Trap, il.Unreachable:
	case il.Copy:
		s.Alias(l.Dst(), l.Args[0])
	case il.Barrier:
		s.Let(il.Barrier, il.Void, il.None)
		for _, v := range l.Args {
			if s.IsVar(v) {
				s.Let(il.Barrier, il.Void, il.None, v)
			}
		}
	case il.Asm, il.PureAsm, il.TotalAsm:
		s.asm(l)
	case il.Return:
		s.leave(l, s.target.Description().Return)
	case il.Call:
		s.patterns.Call(l)
	case il.Switch:
		s.patterns.JumpTable(l)
	case il.Syscall:
		s.patterns.Syscall(l)
	case il.ThreadAddr:
		s.patterns.ThreadAddress(l)
	case il.Load, il.Store:
		s.ApplyRule(l)
		s.Block.Lets[len(s.Block.Lets)-1].Mem = l.Mem
	default:
		if s.worksOnLanes(l) {
			s.patterns.Vector(l)
		} else {
			s.ApplyRule(l)
		}
	}
}

// worksOnLanes reports whether l does more with a vector than move it as a whole.
func (s *Selector) worksOnLanes(l *il.Let) bool {
	if l.Op == il.Select {
		return s.TypeOf(l.Args[0]).IsVector()
	}
	return l.Op.Is(il.MovesLanes) || l.Type.IsVector() && l.Op != il.Bitcast
}

// ApplyRule selects l by the first rule that matches it.
func (s *Selector) ApplyRule(l *il.Let) {
	for _, table := range s.patterns.Tables {
		if v, ok := table(l); ok {
			s.Define(l.Dst(), v)
			return
		}
	}
	panic("no rule selects " + l.Op.Info().Name + "." + l.Type.String())
}

// Define makes v the result dst of the let at hand, unless that has none. If Op has just
// made v, which nothing else may have kept, its let binds dst instead.
func (s *Selector) Define(dst, v il.Value) {
	switch made := s.Proc.Def(v); {
	case dst == il.None:
	case int(v) >= len(s.facts) && int(v) == len(s.Values)-1 && made != nil && len(made.Outs) == 1:
		made.Outs, s.Values = made.Outs[:0], s.Values[:v]
		s.Bind(made, dst)
	default:
		s.Alias(dst, v)
	}
}

// Opened is Def for the rules, which take a let with no operation for nil.
func (s *Selector) Opened(v il.Value) *il.Let {
	if int(v) < len(s.facts) && s.facts[v].def != nil {
		return s.facts[v].def
	}
	return &s.nothing
}

// Fired notes that a rule is being applied.
func (s *Selector) Fired(rule string) {
	if s.Options.Fired != nil {
		s.Options.Fired(rule)
	}
}

// Comparison returns a let that compares x with y. It stands in no block.
func (*Selector) Comparison(cond il.Cond, x, y il.Value) *il.Let {
	return &il.Let{Op: il.Cmp, Cond: cond, Args: []il.Value{x, y}}
}

// MakeFrom is Op for an operation that must know the type of its operands.
func (s *Selector) MakeFrom(op il.Op, t, from il.Type, args ...il.Value) il.Value {
	v := s.Op(op, t, args...)
	s.Proc.Def(v).From = from
	return v
}

// Act is Op for an operation that has no result. It returns None.
func (s *Selector) Act(op il.Op, t il.Type, args ...il.Value) il.Value {
	return s.Let(op, t, il.None, args...).Dst()
}
