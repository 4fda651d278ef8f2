package arm64

import (
	"encoding/binary"
	"fmt"

	"minicc/backend/emit"
	"minicc/backend/lower"
	"minicc/mid/il"
)

// branch is the instruction of a branch without its distance, and the Kind of an
// emit.Branch. The long form of a conditional one is its opposite, over a jump.
type branch uint32

// The kinds of branch.
var always, onFlags, onZero, onBit = branch(b.opcode), branch(bCondition.opcode), branch(cbz.opcode), branch(tbz.opcode)

const (
	branchOps branch = 0x7e000000 // the bits that tell these apart
	ifNotZero branch = 1 << 24

	instructionSize = 4
)

func (cc conditionCode) branch() branch { return onFlags | branch(cc) }

func ifZero(r operand) branch {
	if r.t == il.I64 {
		return onZero | wideBit | branch(r.reg)
	}
	return onZero | branch(r.reg)
}

func ifBitClear(reg il.Location, bit int64) branch {
	return onBit | branch(bit>>5<<31|bit&31<<19) | branch(reg)
}

func (kind branch) opposite() branch {
	if kind&branchOps == onFlags {
		return kind ^ 1
	}
	return kind ^ ifNotZero
}

// field returns the place of the distance, which counts instructions.
func (kind branch) field() wordField {
	switch kind & branchOps {
	case always:
		return imm26
	case onBit:
		return imm14
	}
	return imm19
}

func (kind branch) append(code []byte, distance int64) []byte {
	i := patch{word: uint32(kind)}
	if i.setDistance(kind.field(), distance); i.err != nil {
		panic(&lower.Refusal{Reason: "a function has more than 128 MB of code"})
	}
	return binary.LittleEndian.AppendUint32(code, i.word)
}

func (kind branch) spell(label string) string {
	reg, test := w(il.Location(kind&31)), "z "
	if kind&wideBit != 0 {
		reg.t = il.I64
	}
	if kind&ifNotZero != 0 {
		test = "nz "
	}
	switch test += registerName(reg.reg, reg.t); kind & branchOps {
	case onFlags:
		return "b." + conditionCode(kind&15).String() + " " + label
	case onZero:
		return "cb" + test + ", " + label
	case onBit:
		return fmt.Sprintf("tb%s, #%d, %s", test, kind>>31<<5|kind>>19&31, label)
	}
	return "b " + label
}

func (a assembler) jump(kind branch, to emit.Label) { a.Branch(uint32(kind), to) }

// branchForms is the target's emit.BranchForms.
type branchForms struct{}

func (branchForms) BranchSize(br emit.Branch) int64 {
	if br.Long {
		return 2 * instructionSize
	}
	return instructionSize
}

func (branchForms) Reaches(br emit.Branch, distance int64) bool {
	return branch(br.Kind) == always || fitsSigned(distance/instructionSize, branch(br.Kind).field().width)
}

func (branchForms) AppendBranch(code []byte, br emit.Branch, distance int64) []byte {
	kind := branch(br.Kind)
	if br.Long {
		return always.append(kind.opposite().append(code, 2*instructionSize), distance-instructionSize)
	}
	return kind.append(code, distance)
}

func (branchForms) BranchText(br emit.Branch, label string) string {
	kind := branch(br.Kind)
	if br.Long {
		return kind.opposite().spell(".+8") + "\n\t" + always.spell(label)
	}
	return kind.spell(label)
}

func (branchForms) AppendPadding(code []byte, n int64) []byte {
	for range n / instructionSize {
		code = binary.LittleEndian.AppendUint32(code, nop.opcode)
	}
	return code
}
