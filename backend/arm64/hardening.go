package arm64

import (
	"debug/elf"

	"minicc/backend/emit"
	"minicc/backend/obj"
	"minicc/mid/il"
)

// canaryScratch holds no argument, no result and no callee, so it is free where a procedure starts and leaves.
const canaryScratch = x9 + 1

func (*target) CanaryScratch() il.RegSet { return il.Regs(canaryScratch) }

func (e *emitter) loadSecret() {
	e.setAddress(canaryScratch, emit.Ref{Sym: e.Symbol(emit.CanarySecret)})
	e.load(x(canaryScratch), memory(canaryScratch, 0))
}

func (e *emitter) canary() operand { return e.frame.inArea(emit.Local, e.frame.Canary) }

func (e *emitter) setCanary() {
	e.loadSecret()
	e.store(x(canaryScratch), e.canary())
	e.Clear(canaryScratch)
}

func (e *emitter) checkCanary() {
	e.loadSecret()
	e.load(x(scratch), e.canary())
	e.put(eor, x(canaryScratch), x(canaryScratch), x(scratch))
	e.Clear(scratch)
	e.jump(ifZero(x(canaryScratch)).opposite(), e.frame.Smashed)
}

func (e *emitter) Abort(sym *il.Symbol) {
	e.put(bl, symbol(elf.R_AARCH64_CALL26, emit.Ref{Sym: sym}))
	e.trap()
}

func (e *emitter) Clear(reg il.Location) {
	if isGeneral(reg) {
		e.setInteger(reg, 0)
	} else {
		e.setLanes(reg, 0)
	}
}

// These are all hints, which a processor that does not know them ignores.
var (
	btiC    = encoding{mnemonic: "bti c", opcode: 0xd503245f}
	btiJ    = encoding{mnemonic: "bti j", opcode: 0xd503249f}
	paciasp = encoding{mnemonic: "paciasp", opcode: 0xd503233f}
	autiasp = encoding{mnemonic: "autiasp", opcode: 0xd50323bf}
)

func (*target) LandingPad(a *emit.Assembler, how emit.Arrival) {
	assembler{a}.put([...]encoding{emit.ByCall: btiC, emit.ByJump: btiJ}[how])
}

// toggleSignature signs the return address, or checks it and takes the signature off, if the frame is one that does so.
func (e *emitter) toggleSignature(enc encoding) {
	if e.frame.IsSigned {
		e.put(enc)
		e.Unwind(obj.ToggleSigned, 0, 0)
	}
}

// tailCall goes through the scratch register if need be: from no other may a jump come to the landing pad of a procedure.
func (e *emitter) tailCall(l *il.Let) {
	if e.p.IsVar(l.Args[0]) && e.Options.Features&obj.LandingPads != 0 {
		e.move(x(scratch), e.reg(l.Args[0], il.I64))
		e.put(br, x(scratch))
		return
	}
	e.call(l, b, br, elf.R_AARCH64_JUMP26)
}
