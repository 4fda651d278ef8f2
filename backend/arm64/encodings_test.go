package arm64

import (
	"debug/elf"
	"encoding/binary"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"golang.org/x/arch/arm64/arm64asm"

	"minicc/backend/emit"
	"minicc/mid/il"
	"minicc/tests/toolchain"
)

// oneStub is the target with a stub of the test's choosing.
type oneStub struct {
	emit.Target
	write func(assembler)
}

func (s oneStub) Stubs() []emit.Stub {
	return []emit.Stub{{Names: []string{"f"}, Write: func(a *emit.Assembler) { s.write(assembler{a}) }}}
}

// assembled is some code, with its text and the lines of that which are instructions.
type assembled struct {
	code         []byte
	text         string
	instructions []string
}

func assemble(write func(assembler)) (out assembled) {
	g := emit.NewModule(oneStub{New(), write}, &il.Module{}, emit.Options{Assembly: true})
	g.AddStubs()
	out.code, out.text = g.Finish().Atoms[0].Bytes, string(g.Assembly())
	for line := range strings.Lines(out.text) {
		if line[0] == '\t' && line[1] != '.' {
			out.instructions = append(out.instructions, strings.TrimSpace(line))
		}
	}
	return out
}

// check has both judges compare the code with its text.
func (out assembled) check(t *testing.T) {
	t.Helper()
	if len(out.instructions) == 0 || len(out.code) != instructionSize*len(out.instructions) {
		t.Fatalf("%d bytes for %d instructions", len(out.code), len(out.instructions))
	}
	t.Run("decoded", out.checkDecoded)
	t.Run("assembled", out.checkAssembled)
}

func (out assembled) word(i int) uint32 {
	return binary.LittleEndian.Uint32(out.code[instructionSize*i:])
}

func (out assembled) checkAssembled(t *testing.T) {
	dir := t.TempDir()
	toolchain.Write(t, dir, "f.s", out.text)
	if warnings := toolchain.Run(t, dir, toolchain.Targets()[1].Tool(t, "as"), "f.s", "-o", "f.o"); warnings != "" {
		t.Errorf("as says:\n%s", warnings)
	}
	file, err := elf.Open(filepath.Join(dir, "f.o"))
	toolchain.Check(t, err)
	defer file.Close()
	var theirs assembled
	if theirs.code, err = file.Section(".text").Data(); err != nil || len(theirs.code) != len(out.code) {
		t.Fatalf("as made %d bytes, not %d: %v", len(theirs.code), len(out.code), err)
	}
	for i, text := range out.instructions {
		if out.word(i) != theirs.word(i) {
			t.Errorf("%s is %08x, but as makes it %08x", text, out.word(i), theirs.word(i))
		}
	}
}

func (out assembled) checkDecoded(t *testing.T) {
	for i, text := range out.instructions {
		if i > 0 && text == out.instructions[i-1] && out.word(i) == out.word(i-1) { // as in a megabyte of padding
			continue
		}
		inst, err := arm64asm.Decode(out.code[instructionSize*i:])
		if err != nil {
			t.Errorf("%s is %08x, which does not decode: %v", text, out.word(i), err)
		} else if got := arm64asm.GNUSyntax(inst); canonical(got) != canonical(text) {
			t.Errorf("%s is %08x, which decodes as %s", text, out.word(i), got)
		}
	}
}

var (
	numbers = regexp.MustCompile(`#-?[0-9][0-9a-fx.+-]*`)
	// places are what a linker or the layout fills in. The tests of distances and of whole objects see to those.
	places = regexp.MustCompile(`, #0\b|, :lo12:\S+\b|,? (\.[L+-]\S+|__minicc_[a-z_]+)$| #0$`)
	// synonyms are the spellings that differ between the decoder and GNU as.
	synonyms = strings.NewReplacer(", ", ",", "umov", "mov", "tpidr_el0", "s3_3_c13_c0_2", "fpcr", "s3_3_c4_c4_0", "fpsr", "s3_3_c4_c4_1", ",uxtx", "")
)

// canonical spells all numbers alike.
func canonical(text string) string {
	text = numbers.ReplaceAllStringFunc(strings.TrimSpace(text), func(number string) string {
		if n, err := strconv.ParseUint(number[1:], 0, 64); err == nil {
			return "#" + strconv.FormatInt(int64(n), 10)
		}
		f, _ := strconv.ParseFloat(number[1:], 64)
		return "#" + strconv.FormatFloat(f, 'f', -1, 64)
	})
	return synonyms.Replace(places.ReplaceAllString(text, ""))
}

// bench has an emitter write lets that the test makes up.
type bench struct {
	*emitter
	il.Builder
	registers map[il.Location]il.Value
	seen      *[numOperations]bool
}

// Each of these differs from the others in every bit of some field.
var someRegisters = [...]il.Location{21, 10, 30, 1, 7, 24}

// at returns the variable of the nth register for a t.
func (b bench) at(n int, t il.Type) il.Value {
	loc := someRegisters[n]
	if !t.IsInt() {
		loc += v0
	}
	if b.registers[loc] == il.None {
		b.registers[loc] = b.NewVar(t, "")
		b.Values[b.registers[loc]].Loc = loc
	}
	return b.registers[loc]
}

func (b bench) n(n int64) il.Value { return b.Int(il.I64, n) }

// write emits an operation whose result is in the first register.
func (b bench) write(o operation, t, from il.Type, args ...il.Value) {
	b.emit(o.op(), 0, t, from, args...)
}

func (b bench) emit(op il.Op, cond il.Cond, t, from il.Type, args ...il.Value) {
	l := b.NewLet(op, t, b.at(0, t), args...)
	l.From, l.Cond, b.flags = from, cond, flagsState{}
	o, _ := split(op)
	b.emitter.Let(l)
	b.seen[o] = true
}

// each emits operations on n registers, all of one type.
func (b bench) each(types []il.Type, n int, operations ...operation) {
	for _, t := range types {
		for _, o := range operations {
			b.write(o, t, t, []il.Value{b.at(1, t), b.at(2, t), b.at(3, t)}[:n]...)
		}
	}
}

func vectors(first, last il.Type) (types []il.Type) {
	for t := first; t <= last; t++ {
		types = append(types, fullVector(t))
	}
	return types
}

var ints, floats = []il.Type{il.I32, il.I64}, []il.Type{il.F32, il.F64}

func (b bench) integers() {
	b.each(ints, 1, opClz, opReverseBits, opReverseBytes, opPopcount)
	b.each(ints, 2, opMul, opDivS, opDivU, opShl, opShr, opSar, opRor)
	b.each(ints, 3, opMulAdd, opMulSub)
	b.each(ints[1:], 2, opMulHiS, opMulHiU)
	x, y, z := b.at(1, il.I64), b.at(2, il.I64), b.at(3, il.I64)
	for _, o := range []operation{opMulLongS, opMulLongU} {
		b.write(o, il.I64, il.I32, x, y)
		b.write(o+1, il.I64, il.I32, x, y, z)
		b.write(o+2, il.I64, il.I32, x, y, z)
	}
	for _, t := range ints {
		last := modifier(t.Bits() - 1)
		for _, o := range []operation{opAdd, opSub, opNeg, opAnd, opOr, opXor, opAndNot, opOrNot, opXorNot, opNot} {
			mods := []modifier{0, lsl + 1, lsl + last, lsr + 2, asr + last, ror + 5}
			if o == opNeg {
				mods = mods[:5]
			} else if o == opAdd || o == opSub {
				mods = append(mods[:5], uxtb, uxth+1, uxtw+2, sxtb+3, sxth+4, sxtw)
			}
			for _, mod := range mods {
				if o == opNeg || o == opNot {
					b.write(o, t, t, x, b.n(int64(mod)))
				} else {
					b.write(o, t, t, x, y, b.n(int64(mod)))
				}
			}
		}
		for _, o := range []operation{opAnd, opOr, opXor} {
			b.write(o, t, t, x, b.n(0x3ffc0), b.n(0))
		}
		b.write(opAdd, t, t, x, b.n(-0xabcdef), b.n(0))
		b.write(opExtract, t, t, x, y, b.n(t.Bits()-1))
		b.write(opExtract, t, t, x, x, b.n(3))
		b.fields(t, x, y)
	}
}

func (b bench) fields(t il.Type, x, y il.Value) {
	for at := range t.Bits() {
		for width := int64(1); at+width <= t.Bits(); width++ {
			for _, f := range [][]il.Value{{y, b.n(at), b.n(width), b.n(0)}, {y, b.n(0), b.n(width), b.n(at)}} {
				b.write(opFieldS, t, t, f...)
				b.write(opFieldU, t, t, f...)
				if at%7 == 0 {
					b.write(opInsert, t, t, append([]il.Value{x}, f...)...)
				}
			}
		}
	}
}

func (b bench) conditions() {
	for _, t := range ints {
		x, y, z, zero := b.at(1, t), b.at(2, t), b.at(3, t), b.n(0)
		for _, cond := range il.CondsOn(t) {
			for _, o := range []operation{opSelect, opSelectInc, opSelectNot, opSelectNeg} {
				b.emit(o.with(intTest), cond, t, t, x, y, z, x, b.n(int64(lsl+3)))
				b.emit(o.with(intTest), cond, t, t, x, x, z, b.n(-4095), zero)
				b.emit(o.with(maskTest), cond, t, t, zero, y, z, b.n(0xf0), zero)
			}
			b.emit(opSelectInc.with(maskTest), cond, t, t, zero, zero, z, x, b.n(int64(ror+9)))
			b.emit(opSelectNot.with(intTest), cond, t, t, zero, zero, z, b.n(1<<12), zero)
			for _, second := range []il.Value{y, b.n(31), b.n(-31)} {
				b.emit(opSelect.with(chainTest), cond, t, t, x, y, z, second, x, y, b.n(int64(link(cond)|either)))
			}
		}
	}
	for _, t := range floats {
		x, y := b.at(1, t), b.at(2, t)
		for _, cond := range il.CondsOn(t) {
			b.emit(opSelectFloat.with(floatTest), cond, t, t, x, y, y, x)
			b.emit(opSelectWide.with(floatTest), cond, il.F128, t, x, y, y, b.Float(t, 0))
		}
	}
}

func (b bench) floats() {
	b.each(floats, 1, opFNeg, opFAbs, opFSqrt, opFloor, opCeil, opChop, opRetype)
	b.each(floats, 2, opFAdd, opFSub, opFMul, opFDiv)
	b.each(floats, 3, opFMulAdd, opFMulSub, opFMulSubFrom)
	convert := func(o operation, to, from il.Type) { b.write(o, to, from, b.at(1, from)) }
	for i, f := range floats {
		for _, t := range ints {
			convert(opSToF, f, t)
			convert(opUToF, f, t)
			convert(opFToS, t, f)
			convert(opFToU, t, f)
		}
		convert(opBitsToFloat, f, ints[i])
		convert(opFloatToBits, ints[i], f)
	}
	convert(opToDouble, il.F64, il.F32)
	convert(opToSingle, il.F32, il.F64)
}

func (b bench) vectors() {
	all, narrow, real := vectors(il.I8, il.I64), vectors(il.I8, il.I32), vectors(il.F32, il.F64)
	b.each(all, 1, opVNeg, opVAbs, opVNot, opVCount)
	b.each(all[:1], 1, opVReverse16)
	b.each(all[:2], 1, opVReverse32)
	b.each(narrow, 1, opVReverse64)
	b.each(all, 2, opVAdd, opVSub, opVAnd, opVAndNot, opVOr, opVOrNot, opVXor, opVShlEach, opVShrEach, opVSarEach)
	b.each(all, 2, opVEq, opVGtS, opVGeS, opVGtU, opVGeU, opVEvenLanes, opVOddLanes, opVZipLow, opVZipHigh, opVTransposeEven, opVTransposeOdd)
	b.each(narrow, 1, opVClz)
	b.each(narrow, 2, opVMul, opVMinS, opVMaxS, opVMinU, opVMaxU)
	b.each(narrow, 3, opVMulAdd, opVMulSub)
	b.each(real, 1, opVFNeg, opVFAbs, opVFSqrt, opVSToF, opVUToF, opVFToS, opVFToU)
	b.each(real, 2, opVFAdd, opVFSub, opVFMul, opVFScale, opVFDiv, opVFEq, opVFGt, opVFGe)
	b.each(real, 3, opVFMulAdd, opVBlend)
	dst, x, y := b.at(0, bytes16), b.at(1, bytes16), b.at(2, bytes16)
	b.write(opVBlend, bytes16, bytes16, x, dst, y)
	b.write(opVBlend, bytes16, bytes16, x, y, dst)
	b.write(opVSlide, bytes16, bytes16, x, y, b.n(15))
	b.write(opVSlide, bytes16, bytes16.Resized(8), x, y, b.n(7))
	b.write(opVZipHigh, all[1], all[1].Resized(8), x, y)
	b.write(opVTable, bytes16, bytes16, x, y)
	b.write(opVToSingle, real[0], real[1], x, y)
	for _, t := range all {
		last := b.n(int64(t.Lanes() - 1))
		b.write(opVSpread, t, t, x, last)
		b.write(opVCopyLane, t, t, x, y, b.n(1), last)
		for _, o := range []operation{opVShl, opVShr, opVSar} {
			b.write(o, t, t, x, b.n(1))
			b.write(o, t, t, x, b.n(t.Bits()-1))
		}
	}
	for half := range int64(2) {
		b.write(opVToDouble, real[1], real[0], x, b.n(half))
		for i, t := range narrow {
			b.write(opVAddPairs, all[i+1], t, x)
			b.write(opVWidenS, all[i+1], t, x, b.n(half))
			b.write(opVWidenU, all[i+1], t, x, b.n(half))
			b.write(opVMulLongS, all[i+1], t, x, y, b.n(half))
			b.write(opVMulLongU, all[i+1], t, x, y, b.n(half))
		}
	}
	for _, t := range vectors(il.I8, il.F64) {
		b.write(opVSplat, t, t.Elem(), b.at(1, t.Elem()))
		for i := range int64(t.Lanes()) {
			b.write(opVLane, t.Elem(), t, x, b.n(i))
			b.write(opVSetLane, t, t, x, b.n(i), b.at(2, t.Elem()))
		}
	}
}

func (b bench) memory() {
	base, index := b.at(4, il.I64), b.at(5, il.I64)
	access := func(o operation, t il.Type, registers int, offset il.Value, mod modifier) {
		l := b.NewLet(o.op(), t, il.None, base, offset, b.n(int64(mod)))
		if l.From = t; o == opLoadUpdate || o == opStoreUpdate {
			l.Type, l.Outs = il.I64, []il.Value{base}
		}
		for i := range registers {
			if o == opStore || o == opStoreUpdate {
				l.Args = append(l.Args, b.at(i, t))
			} else {
				b.Bind(l, b.at(i, t))
			}
		}
		b.emitter.Let(l)
		b.seen[o] = true
	}
	for _, t := range []il.Type{il.I8, il.I16, il.I32, il.I64, il.F32, il.F64, il.F128} {
		size, scale := t.Size(), modifier(log2(t.Size()))
		for _, o := range [][2]operation{{opLoad, opLoadUpdate}, {opStore, opStoreUpdate}} {
			for _, offset := range []int64{0, -256, 255, 4095 * size, 1 << 30} {
				access(o[0], t, 1, b.n(offset), 0)
			}
			for _, mod := range []modifier{0, lsl + scale, uxtw, sxtw + scale} {
				access(o[0], t, 1, index, mod)
			}
			access(o[1], t, 1, b.n(-256), preIndex)
			access(o[1], t, 1, b.n(255), postIndex)
			if size >= 4 {
				access(o[0], t, 2, b.n(-64*size), 0)
				access(o[1], t, 2, b.n(63*size), preIndex)
				access(o[1], t, 2, b.n(-size), postIndex)
			}
		}
	}
	for t := il.I8; t <= il.I64; t++ {
		for to := max(t+1, il.I32); to <= il.I64; to++ {
			b.write(opLoadSigned, to, t, base, b.n(-1), b.n(0))
			b.write(opLoadSigned, to, t, base, b.n(8), b.n(0))
		}
		b.each([]il.Type{t}, 1, opAtomicLoad)
		b.each([]il.Type{t}, 2, opAtomicStore, opAtomicSwap, opAtomicAdd)
		b.each([]il.Type{t}, 3, opAtomicCAS)
	}
	b.write(opFence, il.I64, il.I64)
	for hint := range int64(8) {
		b.write(opPrefetch, il.Void, il.Void, base, b.n(hint))
	}
}

func TestEveryOperation(t *testing.T) {
	var seen [numOperations]bool
	assemble(func(a assembler) {
		p := il.NewProc(&il.Symbol{}, &il.Signature{})
		b := bench{&emitter{assembler: a, p: p}, il.Builder{Proc: p}, map[il.Location]il.Value{}, &seen}
		b.integers()
		b.conditions()
		b.floats()
		b.vectors()
		b.memory()
	}).check(t)
	// Those that concern control need a whole procedure, which tests/operations has.
	for o := opLoad; o < numOperations; o++ {
		if !seen[o] && rows[o].flags&il.Terminator == 0 {
			t.Errorf("%s is not tested", rows[o].name)
		}
	}
}

func TestStubsAndControl(t *testing.T) {
	assemble(func(a assembler) {
		a.put(nop)
		for _, stub := range New().Stubs() {
			stub.Write(a.Assembler)
		}
		a.put(blr, x(x9))
		a.put(b, symbol(elf.R_AARCH64_JUMP26, emit.Ref{Sym: a.Symbol("__minicc_start")}))
		a.load(x(x0), a.atRef(a.Constant(il.I64, 1), 8))
		a.setAddress(x1, a.Constant(il.I64, 2))
	}).check(t)
}
