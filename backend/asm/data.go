package asm

import (
	"bytes"
	"encoding/binary"
	"math"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"minicc/backend/obj"
)

// dataDirective obeys the directives that stand for bytes, wherever those come to lie.
func (a *assembler) dataDirective(name, operands string) bool {
	each := func(write func(operand string)) {
		for _, operand := range SplitOperands(operands) {
			write(operand)
		}
	}
	if size := a.datumSize(name); size > 0 {
		each(func(operand string) { a.datum(a.expr(operand), size) })
		return true
	}
	switch name {
	case ".ascii":
		each(func(operand string) { a.text(operand, "") })
	case ".asciz", ".string", ".string8":
		each(func(operand string) { a.text(operand, "\x00") })
	case ".octa":
		each(a.octa)
	case ".float", ".single":
		each(func(operand string) { a.write(littleEndian(int64(math.Float32bits(float32(a.float(operand, 32)))), 4)) })
	case ".double":
		each(func(operand string) { a.write(littleEndian(int64(math.Float64bits(a.float(operand, 64))), 8)) })
	case ".uleb128", ".sleb128":
		each(func(operand string) { a.leb128(a.expr(operand), name == ".sleb128") })
	case ".zero", ".skip", ".space":
		parts := a.operands(operands, 1, 2)
		a.fill(a.expr(parts[0]), littleEndian(a.constant(parts[1]), 1))
	case ".fill": // of whose value only four bytes count
		parts := a.operands(operands, 1, 3)
		a.fill(a.expr(parts[0]), littleEndian(int64(uint32(a.constant(parts[2]))), int(a.bounded(parts[1], 1, 0, 8))))
	default:
		return false
	}
	return true
}

// datumSize returns the size of each integer in a directive that lists some, or 0.
func (a *assembler) datumSize(directive string) int {
	switch directive {
	case ".byte", ".dc.b":
		return 1
	case ".short", ".hword", ".2byte", ".value", ".dc.w":
		return 2
	case ".word":
		return a.dialect.WordSize
	case ".long", ".int", ".4byte", ".dc.l":
		return 4
	case ".quad", ".8byte", ".xword", ".dword", ".dc.a":
		return 8
	}
	return 0
}

func littleEndian(n int64, size int) []byte {
	return binary.LittleEndian.AppendUint64(nil, uint64(n))[:size]
}

// fits reports whether size bytes hold n: with a sign, or if !signed also without one.
func fits(n int64, size int, signed bool) bool {
	rest := n >> (8*size - 1)
	return rest == 0 || rest == -1 || rest == 1 && !signed
}

func (a *assembler) datum(e Expr, size int) {
	n, isConstant := e.Constant()
	if !isConstant || e.Modifier != "" {
		f := Fixup{Value: e, Size: size, Reloc: a.parser.DataReloc(size, e.Modifier, false), ForLinker: e.Modifier != ""}
		if f.Reloc == 0 && e.Modifier != "" {
			a.check(Unknown("the relocation '%s' for %d bytes of data", e.Modifier, size))
		}
		f.ThreadLocal = strings.Contains(e.Modifier, "tpoff") || strings.Contains(e.Modifier, "tprel")
		a.write(make([]byte, size), f)
		return
	}
	if !fits(n, size, false) && !fits(-n, size, false) {
		a.Warnf("%#x is cut to %d bits", n, 8*size)
	}
	a.write(littleEndian(n, size))
}

// text writes the strings that stand side by side in operand, and then end.
func (a *assembler) text(operand, end string) {
	for more := true; more; more = operand != "" {
		value, rest, ok := cutString(operand)
		if !ok {
			a.failf("expected a string, not '%s'", operand)
			return
		}
		a.write([]byte(value))
		operand = trim(rest)
	}
	a.write([]byte(end))
}

func (a *assembler) octa(operand string) {
	const size, maxDigits = 16, 140
	n, ok := new(big.Int).SetString(operand[:min(len(operand), maxDigits)], 0)
	if !ok || len(operand) > maxDigits {
		n = big.NewInt(a.constant(operand))
	} else if n.BitLen() > 8*size {
		a.failf("%s has more than 128 bits", operand)
	}
	digits := n.Mod(n, new(big.Int).Lsh(big.NewInt(1), 8*size)).FillBytes(make([]byte, size))
	slices.Reverse(digits)
	a.write(digits)
}

func (a *assembler) float(operand string, bits int) float64 {
	digits := operand
	if len(digits) > 2 && digits[0] == '0' && strings.IndexByte("fFdDrR", digits[1]) >= 0 {
		digits = digits[2:]
	}
	x, err := strconv.ParseFloat(digits, bits)
	if err != nil || math.IsNaN(x) || strings.ContainsAny(digits, "xX_") {
		a.check(Unknown("'%s' as a floating-point number", operand))
	}
	return x
}

func (a *assembler) leb128(e Expr, signed bool) {
	if e.Modifier != "" {
		a.check(Unknown("the relocation '%s' for a LEB128 number", e.Modifier))
	} else if n, ok := e.Constant(); ok {
		a.write(appendLEB128(nil, n, signed, 0))
	} else {
		a.addTail(&tail{kind: numberTail, amount: e, isSigned: signed})
	}
}

// appendLEB128 appends n in groups of seven bits, of which there are at least size.
func appendLEB128(code []byte, n int64, signed bool, size int64) []byte {
	for ; ; size-- {
		group, done := byte(n&0x7f), false
		if signed {
			n, done = n>>7, n >= -64 && n < 64
		} else {
			n, done = int64(uint64(n)>>7), uint64(n) < 128
		}
		if done && size <= 1 {
			return append(code, group)
		}
		code = append(code, group|0x80)
	}
}

// fill writes a pattern count times.
func (a *assembler) fill(count Expr, pattern []byte) {
	const short = 64
	switch n, isConstant := count.Constant(); {
	case len(pattern) == 0:
	case isConstant && n < 0:
		a.Warnf("the count %d is negative, so nothing is written", n)
	case isConstant && n <= short:
		a.spend(n / 4)
		a.write(bytes.Repeat(pattern, int(n)))
	default:
		a.addTail(&tail{kind: fillTail, amount: count, pattern: pattern})
	}
}

// placeDirective obeys the directives that move on to some place, or whose bytes come from elsewhere.
func (a *assembler) placeDirective(name, operands string) bool {
	switch name {
	case ".align", ".balign", ".balignw", ".balignl", ".p2align", ".p2alignw", ".p2alignl":
		a.alignDirective(name, a.operands(operands, 0, 3))
	case ".org":
		parts := a.operands(operands, 1, 2)
		a.addTail(&tail{kind: originTail, amount: a.expr(parts[0]), pattern: littleEndian(a.constant(parts[1]), 1)})
	case ".ltorg", ".pool":
		a.flushLiterals()
	case ".incbin":
		parts := a.operands(operands, 1, 3)
		data := a.readFile(a.stringOperand(parts[0]))
		a.spend(int64(len(data)) / 256)
		data = data[a.bounded(parts[1], 0, 0, int64(len(data))):]
		a.write(data[:a.bounded(parts[2], int64(len(data)), 0, int64(len(data)))])
	default:
		return false
	}
	return true
}

func (a *assembler) alignDirective(name string, parts []string) {
	var boundary int64
	if strings.HasPrefix(name, ".p2") || name == ".align" && a.dialect.AlignIsExponent {
		const maxExponent = 28
		boundary = 1 << a.bounded(parts[0], 0, 0, maxExponent)
	} else {
		boundary = a.alignment(parts[0], 1)
	}
	size := 1 << strings.IndexByte("nwl", name[len(name)-1])
	pattern := littleEndian(a.constant(parts[1]), size)
	if a.current.isCode() && (parts[1] == "" || bytes.Equal(pattern, a.dialect.NopBytes)) {
		pattern = nil
	}
	a.align(boundary, a.bounded(parts[2], 0, 0, math.MaxInt64), pattern)
}

// alignment reads a number of bytes to align to.
func (a *assembler) alignment(text string, missing int64) int64 {
	n := max(a.bounded(text, missing, 0, obj.MaxAlign), 1)
	if n&(n-1) != 0 {
		a.failf("the alignment %d is not a power of two", n)
		return 1
	}
	return n
}

// align pads to a boundary, unless most is positive and that takes more. Without a pattern it pads with instructions.
func (a *assembler) align(boundary, most int64, pattern []byte) {
	if a.current.align = max(a.current.align, boundary); boundary > 1 {
		a.addTail(&tail{kind: alignTail, amount: Number(boundary), most: most, pattern: pattern})
	}
}

// A literalPool holds the data that instructions have asked for since the last .ltorg.
type literalPool struct {
	order  []literal
	labels map[literal]*symbol
}

type literal struct {
	value Expr
	size  int
}

// Literal puts a datum in the pool, and returns its address.
func (a *assembler) Literal(value Expr, size int) Expr {
	pool, l := &a.current.literals, literal{value, size}
	if a.needsContext = true; pool.labels[l] == nil {
		pool.order = append(pool.order, l)
		put(&pool.labels, l, a.temporary(place{}))
	}
	return pool.labels[l].expr()
}

func (a *assembler) flushLiterals() {
	pool := a.current.literals
	a.current.literals = literalPool{}
	slices.SortStableFunc(pool.order, func(x, y literal) int { return x.size - y.size })
	for i, l := range pool.order {
		if i == 0 || l.size != pool.order[i-1].size {
			a.align(int64(l.size), 0, []byte{0})
		}
		pool.labels[l].place = a.current.end()
		a.datum(l.value, l.size)
	}
}

// Emit appends one instruction.
func (a *assembler) Emit(code []byte, fixups ...Fixup) {
	a.beginInstruction()
	a.write(code, fixups...)
}

// Relax appends a branch.
func (a *assembler) Relax(short, long Form) {
	a.beginInstruction()
	short.Code, long.Code = bytes.Clone(short.Code), bytes.Clone(long.Code)
	a.addTail(&tail{kind: branchTail, forms: &[2]Form{short, long}})
}

func (a *assembler) beginInstruction() {
	boundary, end := a.dialect.InstructionAlign, a.current.end()
	if a.current.align = max(a.current.align, boundary); a.current.isCode() && (end.fragment.fromAnchor+end.offset)%boundary != 0 {
		a.align(boundary, 0, nil)
	}
	a.noteLine()
}
