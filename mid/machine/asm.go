package machine

import (
	"strings"

	"minicc/mid/il"
)

// An AsmForm is one of the machine operations that run an [il.Assembly] whose constraints each name one place.
// Every target has them all, from [Description.Asm] on. It is the sum of an effect and a way to share registers.
type AsmForm il.Op

// The parts of a form.
const (
	AsmActs  AsmForm = 0 // it is an action
	AsmPure  AsmForm = 3 // it is pure
	AsmLoads AsmForm = 6 // it is pure, but for reading one operand from an address

	AsmShares AsmForm = 0 // a result may have the register of any operand
	AsmTies   AsmForm = 1 // only that of the tied operand
	AsmEarly  AsmForm = 2 // that of none
)

// Effect returns AsmActs, AsmPure or AsmLoads.
func (f AsmForm) Effect() AsmForm { return f - f.Sharing() }

// Sharing returns AsmShares, AsmTies or AsmEarly.
func (f AsmForm) Sharing() AsmForm { return f % 3 }

// AsmOps returns the rows of the forms, in order.
func AsmOps() (ops []il.OpInfo) {
	effects := [...]il.OpInfo{{Name: "asm", Flags: il.Reads | il.Writes | il.Action}, {Name: "pureasm"}, {Name: "loadasm", Flags: il.Reads}}
	for _, effect := range effects {
		for _, sharing := range [...]il.OpInfo{{}, {Name: "_tied", Flags: il.Tied}, {Name: "_early", Flags: il.EarlyOut}} {
			flags := effect.Flags | sharing.Flags | il.Assembles
			ops = append(ops, il.OpInfo{Name: effect.Name + sharing.Name, Arity: il.Variadic, Flags: flags, InFrame: 1<<AsmTiedArg | 1<<AsmFoldedArg})
		}
	}
	return ops
}

// The first operands of such a let have their own jobs. The first two may be absent, or in the frame.
const (
	AsmTiedArg   = iota // is copied to the first result before the template runs
	AsmFoldedArg        // is the one whose constraint allows a register or memory
	AsmCodeArg
	asmOtherArgs
)

// AddressArgs is the number of operands that stand for an address: base, index, scale and displacement.
const AddressArgs = 4

// An AsmPlace says where a machine let has one operand of its template.
type AsmPlace struct {
	// Out indexes the let's results, and Arg its operands. A tied operand has both, a bare register neither; the rest is -1.
	Out, Arg int
	// InMemory is set if Arg is the first of AddressArgs.
	InMemory bool
}

// AsmPlaces appends the place of each operand of a, in a let of the given form. It also returns the number of the let's operands.
func AsmPlaces(places []AsmPlace, a *il.Assembly, form AsmForm) (_ []AsmPlace, args int) {
	isFree := func(result int) bool { return !strings.HasSuffix(a.Operands[result].Constraint, "}") }
	first, outs := -1, 0
	for _, o := range a.Operands {
		if tie, isTied := o.Tie(); isTied && isFree(tie) {
			first, outs = tie, 1
		}
	}
	args = asmOtherArgs
	for i, o := range a.Operands {
		place := AsmPlace{Out: -1, Arg: -1}
		switch tie, isTied := o.Tie(); {
		case o.IsBare():
		case i == first:
			place.Out = 0
		case o.IsResult():
			place.Out, outs = outs, outs+1
		case isTied && tie == first:
			place.Arg = AsmTiedArg
		case o.IsAddress(), strings.HasSuffix(o.Constraint, "m") && form.Effect() == AsmLoads:
			place.Arg, place.InMemory, args = args, true, args+AddressArgs
		case strings.HasSuffix(o.Constraint, "m"):
			place.Arg = AsmFoldedArg
		default:
			place.Arg, args = args, args+1
		}
		places = append(places, place)
	}
	for i, o := range a.Operands {
		if tie, isTied := o.Tie(); isTied {
			places[i].Out = places[tie].Out
		}
	}
	return places, args
}

// AsmWords says what the constraints and the clobbers of an [il.Assembly] mean.
type AsmWords interface {
	// Allowed returns the registers that a constraint allows.
	Allowed(constraint string) il.RegSet
	// Clobbered returns the registers that a clobber stands for.
	Clobbered(name string) il.RegSet
}

// FixedRegister returns the register that operand i of a names, itself or by a tie, or Nowhere.
func (d *Description) FixedRegister(a *il.Assembly, i int) il.Location {
	if tie, isTied := a.Operands[i].Tie(); isTied {
		i = tie
	}
	if constraint := a.Operands[i].Places(); strings.HasPrefix(constraint, "{") {
		return d.Allowed(constraint).First()
	}
	return il.Nowhere
}

// MayLoad reports whether a template may be given memory at any alignment for an operand of type t.
func (d *Description) MayLoad(t il.Type) bool { return t.Size() <= 8 || d.LoadsUnaligned }
