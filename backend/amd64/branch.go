package amd64

import (
	"encoding/binary"

	"minicc/backend/emit"
)

// branchForms encodes jumps. A branch's Kind is a conditionCode, or always.
type branchForms struct{}

const always = 16

func (branchForms) BranchSize(br emit.Branch) int64 {
	switch {
	case !br.Long:
		return 2
	case br.Kind == always:
		return 5
	}
	return 6
}

func (f branchForms) Reaches(br emit.Branch, distance int64) bool {
	return fits8(distance - f.BranchSize(br))
}

func (f branchForms) AppendBranch(code []byte, br emit.Branch, distance int64) []byte {
	distance -= f.BranchSize(br)
	if code = appendJumpOpcode(code, br.Kind, br.Long); !br.Long {
		return append(code, byte(distance))
	}
	return binary.LittleEndian.AppendUint32(code, uint32(distance))
}

func appendJumpOpcode(code []byte, kind uint32, long bool) []byte {
	switch {
	case !long && kind == always:
		return append(code, byte(shortJump.opcode))
	case !long:
		return append(code, byte(shortJumpIf.opcode+kind))
	case kind == always:
		return append(code, byte(jumpDirect.opcode))
	}
	return binary.BigEndian.AppendUint16(code, uint16(longJumpIf.opcode+kind))
}

func (branchForms) BranchText(br emit.Branch, label string) string {
	if br.Kind == always {
		return "jmp " + label
	}
	return "j" + conditionCode(br.Kind).String() + " " + label
}

// nops holds an instruction of each length that does nothing.
var nops = [...]string{
	1:  "\x90",
	2:  "\x66\x90",
	3:  "\x0f\x1f\x00",
	4:  "\x0f\x1f\x40\x00",
	5:  "\x0f\x1f\x44\x00\x00",
	6:  "\x66\x0f\x1f\x44\x00\x00",
	7:  "\x0f\x1f\x80\x00\x00\x00\x00",
	8:  "\x0f\x1f\x84\x00\x00\x00\x00\x00",
	9:  "\x66\x0f\x1f\x84\x00\x00\x00\x00\x00",
	10: "\x66\x2e\x0f\x1f\x84\x00\x00\x00\x00\x00",
	11: "\x66\x66\x2e\x0f\x1f\x84\x00\x00\x00\x00\x00",
}

func (branchForms) AppendPadding(code []byte, n int64) []byte {
	for n > 0 {
		nop := nops[min(n, int64(len(nops)-1))]
		code, n = append(code, nop...), n-int64(len(nop))
	}
	return code
}

// skipPadding appends a jump over n bytes of padding where GNU as does: from eight of the longest nops on.
func skipPadding(code []byte, n int64) []byte {
	if n < 8*int64(len(nops)-1) {
		return code
	}
	jump := emit.Branch{Kind: always}
	jump.Long = !branchForms{}.Reaches(jump, n)
	return branchForms{}.AppendBranch(code, jump, n)
}
