package machine

import (
	"strings"

	"minicc/mid/il"
)

// An AsmForm is one of the machine operations that run an [il.Assembly] whose constraints each name one place.
// Every target has them all, from [Description.Asm] on. It is the sum of an effect and, perhaps, AsmEarly.
type AsmForm il.Op

// The parts of a form.
const (
	AsmActs  AsmForm = 0 // it is an action
	AsmPure  AsmForm = 2 // it is pure
	AsmLoads AsmForm = 4 // it is pure, but for reading one operand from an address

	AsmEarly AsmForm = 1 // a result shares its register with no operand but one that is tied to it
)

// Effect returns AsmActs, AsmPure or AsmLoads.
func (f AsmForm) Effect() AsmForm { return f &^ AsmEarly }

// AsmOps returns the rows of the forms, in order.
func AsmOps() (ops []il.OpInfo) {
	for _, row := range [...]il.OpInfo{{Name: "asm", Flags: il.Reads | il.Writes | il.Action}, {Name: "pureasm"}, {Name: "loadasm", Flags: il.Reads}} {
		row.Arity, row.Flags, row.InFrame = il.Variadic, row.Flags|il.Assembles, 1<<AsmFoldedArg
		early := row
		early.Name, early.Flags = row.Name+"_early", row.Flags|il.EarlyOut
		ops = append(ops, row, early)
	}
	return ops
}

// The first operands of such a let have their own jobs. The other inputs follow in order.
const (
	AsmCodeArg   = iota
	AsmFoldedArg // the input whose constraint allows a register or memory; it may be absent, or in the frame
	asmOtherArgs
)

// AddressArgs is the number of operands that stand for an address: base, index, scale and displacement.
const AddressArgs = 4

// An AsmPlace says where a machine let has one operand of its template.
type AsmPlace struct {
	// Index is one in the let's results or in its operands. A bare register has none.
	Index int
	// InMemory is set if it is that of the first of AddressArgs.
	InMemory bool
}

// AsmPlaces appends the place of each operand of a, in a let of the given form. It also returns the number of the let's operands.
func AsmPlaces(places []AsmPlace, a *il.Assembly, form AsmForm) (_ []AsmPlace, args int) {
	args, outs := asmOtherArgs, 0
	for _, o := range a.Operands {
		var place AsmPlace
		switch allowsMemory := strings.HasSuffix(o.Constraint, "m"); {
		case o.IsBare():
		case o.IsResult():
			place.Index, outs = outs, outs+1
		case o.IsAddress(), allowsMemory && form.Effect() == AsmLoads:
			place, args = AsmPlace{args, true}, args+AddressArgs
		case allowsMemory:
			place.Index = AsmFoldedArg
		default:
			place.Index, args = args, args+1
		}
		places = append(places, place)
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

// AsmRegister returns what the [il.Constraint] of a let must say of operand i of a: the register that
// it names, itself or by a tie; the result that it is tied to; or Nowhere.
func (d *Description) AsmRegister(a *il.Assembly, i int, places []AsmPlace) il.Location {
	tie, isTied := a.Operands[i].Tie()
	if isTied {
		i = tie
	}
	switch constraint := a.Operands[i].Places(); {
	case strings.HasPrefix(constraint, "{"):
		return d.Allowed(constraint).First()
	case isTied:
		return il.TiedTo(places[tie].Index)
	}
	return il.Nowhere
}

// MayLoad reports whether a template may be given memory at any alignment for an operand of type t.
func (d *Description) MayLoad(t il.Type) bool { return t.Size() <= 8 || d.LoadsUnaligned }
