package sema

import (
	"slices"
	"strconv"
	"strings"

	"modernc.org/cc/v4"

	"minicc/backend/inline"
	"minicc/frontend/target"
)

// template checks that of an extended asm statement. In the result each operand and label is a number, and only the first dialect is left.
func (a *asmChecker) template(s string) string {
	var text strings.Builder
	dialect := -1 // which of those between braces the scan is in
	for s != "" && !a.failed {
		piece, length := s[:1], 1
		switch isSign := a.machine.HasDialects; {
		case s[0] == '%':
			piece, length = a.escape(s)
		case isSign && s[0] == '{' && dialect >= 0:
			a.fail(a.Pos, "the alternatives of an asm template are nested")
		case isSign && (s[0] == '{' || s[0] == '|' && dialect >= 0):
			piece, dialect = "", dialect+1
		case isSign && s[0] == '}' && dialect >= 0:
			piece, dialect = "", -1
		}
		if s = s[length:]; dialect <= 0 {
			text.WriteString(piece)
		}
	}
	if dialect >= 0 && !a.failed {
		a.fail(a.Pos, "the alternatives of an asm template lack their '}'")
	}
	return text.String()
}

// escape returns what the % at the start of s stands for, and its length.
func (a *asmChecker) escape(s string) (piece string, length int) {
	var modifier byte
	switch length = min(len(s), 2); {
	case length == 1:
	case s[1] == '%' || s[1] == '=':
		return s[:2], 2
	case strings.IndexByte("{|}*", s[1]) >= 0:
		return s[1:2], 2
	case s[1] == ';':
		return "", 2
	case s[1] == 'v' && a.machine.HasDialects && a.fn.Intrinsic: // the function that it is inlined into decides
		return s[:2], 2
	case s[1] == 'v' && a.machine.HasDialects:
		return a.withAVX("v"), 2
	case 'a' <= s[1]|0x20 && s[1]|0x20 <= 'z':
		modifier = s[1]
	default:
		length = 1
	}
	index, isLabel, n := a.reference(s[length:])
	switch length += n; {
	case n == 0 || index < 0 || isLabel && modifier != 'l' && modifier != 0:
		a.fail(a.Pos, "'%s' in the asm template is no operand", s[:min(max(length, 2), len(s))])
	case isLabel:
		return inline.Reference(index, 'l'), length
	case modifier == 'd' && a.machine.HasDialects: // the destination, which AVX wants as a source too
		return inline.Reference(index, 0) + a.withAVX(", "+inline.Reference(index, 0)), length
	case modifier != 0 && strings.IndexByte(a.machine.Modifiers, modifier) < 0:
		a.reject(a.Pos, "the modifier of '%s' in the asm template is not supported", s[:length])
	}
	return inline.Reference(index, modifier), length
}

func (a *asmChecker) withAVX(text string) string {
	if a.features().Has(target.AVX) {
		return text
	}
	return ""
}

// reference reads a number, or a name in brackets. The index is that of an operand or a label, or negative.
func (a *asmChecker) reference(s string) (index int, isLabel bool, length int) {
	if name, _, isClosed := strings.Cut(s, "]"); isClosed && strings.HasPrefix(s, "[") && name != "[" {
		if index = slices.Index(a.names, name[1:]); index >= 0 {
			return index, false, len(name) + 1
		}
		return slices.IndexFunc(a.labels, func(label cc.Token) bool { return label.SrcStr() == name[1:] }), true, len(name) + 1
	}
	length = len(s) - len(strings.TrimLeft(s, "0123456789"))
	index, err := strconv.Atoi(s[:length])
	if err != nil {
		return -1, false, length
	} else if index < len(a.Operands) {
		return index, false, length
	}
	// An output that is read counts twice. The inputs that stand for those come after the others, and the labels last.
	index -= len(a.Operands)
	for i, o := range a.Operands {
		if o.IsRead && index == 0 {
			return i, false, length
		} else if o.IsRead {
			index--
		}
	}
	if index >= len(a.labels) {
		index = -1
	}
	return index, true, length
}
