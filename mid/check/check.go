// Package check decides whether the hard steps of the compiler did their work.
//
// An analysis or a heuristic proposes, and a checker here decides, by the
// judgment that the papers give for that step. The checkers share no code with
// what they check: they compute their own liveness, verify each block's Parent
// before they use it, and read neither Preds nor Def. Each returns nil or a
// *[Violation], and leaves the procedure as it is.
//
//	after               the checker
//	SSA construction    AddedParameters, which includes Coherent; Renaming
//	UCE, DVE            Reachability, TrueLiveness
//	SCCP, GVN           Constants, Numbering
//	a pass on IL/F      WellFormed
//	assignment          Assignment
//	spilling, de-SSA    Allocation
//
// All but WellTyped and WellFormed assume that handles are in range and that
// applications have as many arguments as there are parameters.
package check

import (
	"fmt"
	"strconv"

	"minicc/mid/il"
)

// Violation is a broken rule.
type Violation struct {
	// Rule is the name of the rule, which is the papers' name where they have one.
	Rule    string
	Message string
	// Block and Let are where the rule is broken. Either may be nil.
	Block *il.Block
	Let   *il.Let
}

func (v *Violation) Error() string {
	if v.Block == nil {
		return v.Rule + ": " + v.Message
	}
	return fmt.Sprintf("%s: %s (in %s)", v.Rule, v.Message, functionName(v.Block))
}

// A Site is a place in a procedure at which a rule may be broken.
type Site struct {
	Proc  *il.Proc
	Block *il.Block
	Let   *il.Let
}

// Violates returns the violation of a rule. Among args, values, blocks and operations print by name.
func (s Site) Violates(rule, format string, args ...any) error {
	for i, arg := range args {
		switch arg := arg.(type) {
		case il.Value:
			args[i] = valueName(s.Proc, arg)
		case *il.Block:
			args[i] = functionName(arg)
		case il.Op:
			args[i] = s.Proc.Info(arg).Name
		case il.Location:
			args[i] = locationName(s.Proc, arg)
		}
	}
	return &Violation{rule, fmt.Sprintf(format, args...), s.Block, s.Let}
}

func valueName(p *il.Proc, v il.Value) string {
	switch info := &p.Values[v]; {
	case info.Kind == il.Number && info.Type.IsInt():
		return strconv.FormatInt(info.Bits, 10)
	case info.Kind == il.SymAddr:
		return "@" + info.Sym.Name
	case info.Name != "":
		return "'" + info.Name + "'"
	}
	return "value " + strconv.Itoa(int(v))
}

func functionName(b *il.Block) string {
	if b.Name != "" {
		return "'" + b.Name + "'"
	}
	return "block " + strconv.Itoa(b.ID)
}

func locationName(p *il.Proc, loc il.Location) string {
	switch {
	case loc == il.Nowhere:
		return "no location"
	case p.Machine == nil:
		return "name " + strconv.Itoa(int(loc))
	case loc.IsReg():
		return p.Machine.Registers[loc]
	}
	return "spill slot " + strconv.Itoa(int(loc-il.FirstSpillSlot))
}

// An operation is a let without its operands, results, cases and position.
type operation struct {
	basis
	sig  *il.Signature
	regs *il.Constraint
}

// A basis is the part of an operation that needs no pointer.
type basis struct {
	op      il.Op
	t, from il.Type
	cond    il.Cond
	noWrap  bool
	mem     il.Access
}

func basisOf(l *il.Let) basis { return basis{l.Op, l.Type, l.From, l.Cond, l.NoWrap, l.Mem} }

func operationOf(l *il.Let) operation { return operation{basisOf(l), l.Sig, l.Regs} }

// letAt returns let i of b, where the terminator is the last.
func letAt(b *il.Block, i int) *il.Let {
	if i < len(b.Lets) {
		return b.Lets[i]
	}
	return b.Term
}
