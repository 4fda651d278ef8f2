package sema

import (
	"math/bits"
	"slices"
	"strconv"
	"strings"

	"minicc/backend/inline"
	"minicc/frontend/ctype"
	"minicc/frontend/target"
	"minicc/frontend/tree"
	"minicc/mid/il"
)

// current returns the operand that is being checked, and what it allows.
func (a *asmChecker) current() (*tree.AsmOperand, *inline.Places) {
	return &a.Operands[len(a.Operands)-1], &a.places[len(a.places)-1]
}

func (a *asmChecker) output(constraint string, e tree.Expr) {
	o, places := a.current()
	pos, sign := e.Position(), "="
	if o.IsRead = strings.Contains(constraint, "+"); !o.IsRead && !strings.Contains(constraint, "=") {
		a.fail(pos, "the constraint of an asm output needs '=' or '+'")
		return
	} else if strings.Contains(constraint, "&") {
		sign = "=&"
	}
	letters, ok := a.letters(constraint, e)
	switch {
	case !ok || a.isStackPointer(e):
	case places.Tie > 0:
		a.fail(pos, "an asm output cannot be tied to another operand")
	case places.Condition != "" && (o.IsRead || !e.Type().IsInteger() && e.Type().Kind != ctype.Pointer || e.Type().Size() > 8):
		a.fail(pos, "a flag output needs '=' and an integer")
	case a.needsMemory(e) && a.asLvalue(e) != nil && e.Type().Quals&ctype.Const == 0:
		a.inMemory(letters, e)
	case a.modifiable(pos, e, "an asm output") == nil:
		a.failed = true
	case places.Condition != "":
		o.Constraint, o.X = "="+letters, e
	default:
		o.Constraint, o.X = sign+a.inRegister(letters, e), e
	}
}

func (a *asmChecker) input(constraint string, e tree.Expr) {
	o, places := a.current()
	if strings.ContainsAny(constraint, "=+&@") {
		a.fail(e.Position(), "the constraint of an asm input cannot have '=', '+', '&' or '@'")
		return
	}
	letters, ok := a.letters(constraint, e)
	if !ok || a.isStackPointer(e) {
		return
	} else if places.Tie > 0 && !strings.ContainsAny(strings.Trim(letters, "0123456789"), "m") {
		a.tie(letters, e)
		return
	}
	if kind := e.Type().Kind; (kind == ctype.Array || kind == ctype.Func) && (places.Registers != 0 || places.AllowsConstants()) {
		e = a.value(e)
	}
	switch {
	case a.needsMemory(e):
		a.inMemory(letters, e)
	case places.Registers == 0 && !places.Memory && places.Tie == 0:
		o.Constraint, o.X = letters, a.constantOperand(a.value(e))
	default:
		o.Constraint, o.X = a.inRegister(letters, e), a.value(e)
	}
	a.failed = a.failed || isInvalid(o.X)
}

// letters returns a constraint without the signs that only guide gcc's allocator, and with numbers for names. It notes what that allows.
func (a *asmChecker) letters(constraint string, e tree.Expr) (letters string, ok bool) {
	_, places := a.current()
	if _, number, follows := strings.Cut(constraint, "^"); follows && a.fn.Intrinsic { // the next of a list of registers
		n, _ := strconv.Atoi(number)
		*places = a.places[n]
		return "^" + number, true
	}
	alternatives := strings.Split(constraint, ",")
	for i, text := range alternatives {
		text, _, _ = strings.Cut(text, "#")
		text = strings.Map(func(r rune) rune {
			if strings.ContainsRune("=+&%?!*^$ \t", r) {
				return -1
			}
			return r
		}, text)
		if before, rest, isNamed := strings.Cut(text, "["); isNamed {
			name, after, _ := strings.Cut(rest, "]")
			if !slices.Contains(a.names, name) || name == "" {
				a.fail(e.Position(), "no asm output has the name '%s'", name)
				return "", false
			}
			text = before + strconv.Itoa(slices.Index(a.names, name)) + after
		}
		allowed, err := a.machine.Parse(text)
		if err != nil {
			a.reject(e.Position(), "%v", err)
			return "", false
		} else if allowed.Tie > a.outputs && !strings.ContainsAny(constraint, "=+") {
			a.fail(e.Position(), "an asm input is tied to operand %d, which is no output", allowed.Tie-1)
			return "", false
		}
		alternatives[i] = text
		places.Add(allowed)
	}
	return strings.Join(alternatives, ","), true
}

// isStackPointer makes a bare operand of a variable that is the stack pointer, and reports whether e is one.
func (a *asmChecker) isStackPointer(e tree.Expr) bool {
	reg, isNamed := a.namedRegister(e)
	if isNamed = isNamed && reg == a.machine.StackPointer; isNamed {
		o, places := a.current()
		o.Constraint, *places, a.Acts = "$"+a.machine.Name(reg), inline.Places{}, true
	}
	return isNamed
}

// fitsRegister reports whether one of the registers that the current operand allows can hold a t.
func (a *asmChecker) fitsRegister(t *ctype.Type) bool {
	_, places := a.current()
	if !t.IsComplete() || t.IsVLA() || bits.OnesCount64(uint64(t.Size())) != 1 {
		return false
	}
	files := a.machine.Vectors
	switch size := t.Size(); {
	case t.Kind == ctype.Float80:
		files = a.machine.Stack
	case t.Kind == ctype.Float || t.Kind == ctype.Double:
		files |= a.machine.Ints | a.machine.Stack
	case size <= 8:
		files |= a.machine.Ints
	case size > 32 || size == 32 && !a.features().Has(target.AVX):
		return false
	}
	return places.Registers&files != 0
}

// needsMemory reports whether the template must be given e where it is. A bit-field is not anywhere.
func (a *asmChecker) needsMemory(e tree.Expr) bool {
	_, places := a.current()
	_, isConstant := e.(*tree.IntConst)
	return places.Memory && !a.fitsRegister(e.Type()) && bitFieldOf(e) == nil && !(isConstant && places.AllowsConstants())
}

func (a *asmChecker) inMemory(letters string, e tree.Expr) {
	o, _ := a.current()
	if object, ok := e.(tree.Lvalue); ok {
		a.addressOf(e.Position(), object) // for its note that the address is taken
	} else if t := e.Type(); t.Kind == ctype.Void {
		a.fail(e.Position(), "an asm operand cannot have the type '%s'", t)
	}
	o.Constraint, o.X, a.Acts = "*"+letters, e, true
}

// inRegister returns the constraint for the value e.
func (a *asmChecker) inRegister(letters string, e tree.Expr) string {
	o, places := a.current()
	t := e.Type()
	if reg, isNamed := a.namedRegister(e); isNamed && (places.Registers.Has(reg) || places.Registers&a.machine.Ints != 0 && a.machine.Ints.Has(reg)) {
		letters, *places = a.machine.Constraint(reg), inline.Places{Registers: il.Regs(reg)}
	}
	switch o.IsGeneral = places.Registers != 0 && places.Registers&^a.machine.Ints == 0; {
	case a.fitsRegister(t) || places.Memory:
	case t.IsComplete() && !t.IsVLA() && t.Size() == 16 && places.Registers&a.machine.Ints != 0:
		o.IsPair, letters = true, strings.ReplaceAll(letters, "A", "a")
	default:
		a.reject(e.Position(), "an asm operand of the type '%s' cannot meet the constraint '%s'", t, letters)
	}
	return letters
}

// constantOperand checks an input that must be a constant, at the latest when its function has been inlined.
func (a *asmChecker) constantOperand(e tree.Expr) tree.Expr {
	if t := e.Type(); !isInvalid(e) && (!t.IsInteger() && t.Kind != ctype.Pointer || t.Size() > 8) {
		a.reject(e.Position(), "a constant asm operand of the type '%s' is not supported", t)
	}
	_, isAddress := constantAddress(e)
	if owner := a.fn.global; !isAddress && !isConstant(e) && owner != nil && owner.Linkage == tree.Internal && !owner.NoInline {
		owner.AlwaysInline = true
	}
	return e
}

// tie checks an input that must be where an output will be.
func (a *asmChecker) tie(letters string, e tree.Expr) {
	o, places := a.current()
	index := places.Tie - 1
	out := &a.Operands[index]
	switch result := (il.AsmOperand{Constraint: out.Constraint}); {
	case a.failed:
	case result.IsBare():
		o.Constraint = out.Constraint
	case result.IsAddress():
		a.inMemory(result.Places(), e)
	case out.IsRead || a.places[index].Condition != "":
		a.fail(e.Position(), "an asm input cannot be tied to operand %d", index)
	default:
		// The variable's register serves the output too, unless that has its own.
		reg, isNamed := a.namedRegister(e)
		if isNamed && a.places[index].Registers.Has(reg) {
			out.Constraint = strings.TrimSuffix(out.Constraint, result.Places()) + a.machine.Constraint(reg)
		}
		*places, o.IsGeneral, e = a.places[index], out.IsGeneral, a.value(e)
		if o.IsPair = out.IsPair && !isInvalid(e) && e.Type().Size() == 16; !o.IsPair && !a.fitsRegister(e.Type()) && !isInvalid(e) {
			a.reject(e.Position(), "an asm input of the type '%s' does not fit the register of operand %d", e.Type(), index)
		}
		o.Constraint, o.X, a.failed = letters, e, a.failed || isInvalid(e)
	}
}
