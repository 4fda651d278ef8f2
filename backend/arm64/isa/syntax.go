package isa

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"minicc/backend/asm"
)

// operand is what stands between two commas, together with what follows and belongs to it:
// a shift or an extension, or the step of an address that is changed after the access.
type operand struct {
	text string
	// register is that which the text names, if any; or the first of a list; or the base of an address.
	register
	count    int // of the registers in a list
	modifier modifier
	address  *address
	// value is the text as an expression. It is parsed when a form asks for it.
	value *asm.Expr
}

type register struct {
	class  byte // one of "wxbhsdqv", or 0 if this is no register
	number uint32
	isSP   bool
	// The rest is about the class v: what follows the dot, and the index in brackets.
	size    size
	lanes   int64 // or 0 if the number is left out
	isTyped bool
	isLane  bool
	index   int64
}

const lastRegister = 31

// address is the part of an operand in brackets that follows the base.
type address struct {
	offset *operand // a number or a register, or nil
	update update
}

// update says when the offset is added to the base register.
type update uint8

const (
	never update = iota
	before
	after
)

// modifier is a shift or an extension.
type modifier struct {
	kind      modifierKind
	amount    int64
	hasAmount bool
}

type modifierKind uint32

// The shifts and the extensions each stand in the order of their codes.
const (
	unmodified modifierKind = iota
	lsl
	lsr
	asr
	ror
	msl
	uxtb
	uxth
	uxtw
	uxtx
	sxtb
	sxth
	sxtw
	sxtx
)

var modifierNames = [...]string{lsl: "lsl", "lsr", "asr", "ror", "msl", "uxtb", "uxth", "uxtw", "uxtx", "sxtb", "sxth", "sxtw", "sxtx"}

func (k modifierKind) isExtension() bool { return k >= uxtb }

// shiftsLeftBy reports whether m is nothing or lsl, by a multiple of step below limit.
func (m modifier) shiftsLeftBy(step, limit int64) bool {
	return m.kind <= lsl && m.amount%step == 0 && within(m.amount, 0, limit-1)
}

func within(n, low, high int64) bool { return low <= n && n <= high }

// operands reads a list of operands.
func (p *Parser) operands(text string) (operands []operand, err error) {
	for i, part := range asm.SplitOperands(text) {
		var o operand
		if i > 0 {
			if o.modifier, err = p.modifier(part); err != nil {
				return nil, err
			}
		}
		if o.modifier.kind == unmodified {
			if o, err = p.operand(part); err != nil {
				return nil, err
			}
		}
		switch last := len(operands) - 1; {
		case o.modifier.kind != unmodified && operands[last].modifier.kind != unmodified:
			return nil, fmt.Errorf("'%s' follows another shift", part)
		case o.modifier.kind != unmodified:
			operands[last].modifier = o.modifier
		case i > 0 && operands[last].address != nil && *operands[last].address == address{}:
			step := o
			*operands[last].address = address{&step, after}
		default:
			operands = append(operands, o)
		}
	}
	return operands, nil
}

func (p *Parser) operand(text string) (o operand, err error) {
	switch o.text = text; {
	case text == "":
		err = fmt.Errorf("an operand is missing")
	case text[0] == '[':
		err = p.address(&o)
	case text[0] == '{':
		err = p.list(&o)
	default:
		o.register, err = p.register(text)
	}
	return o, err
}

func (p *Parser) modifier(text string) (m modifier, err error) {
	end := strings.IndexFunc(text, func(c rune) bool { return c|' ' < 'a' || c|' ' > 'z' })
	if end < 0 {
		end = len(text)
	}
	kind := slices.Index(modifierNames[:], strings.ToLower(text[:end]))
	amount := text[end:]
	// Anything else is a symbol, such as lsl_table.
	if kind <= 0 || amount == "" && kind < int(uxtb) || amount != "" && strings.Trim(amount, "0123456789") != "" && !strings.Contains(" \t#(", amount[:1]) {
		return m, nil
	}
	if m.kind, m.hasAmount = modifierKind(kind), amount != ""; m.hasAmount {
		m.amount, err = p.constant(amount)
	}
	return m, err
}

func (p *Parser) expression(text string) (asm.Expr, error) {
	return p.out.Expr(strings.TrimPrefix(strings.TrimSpace(text), "#"))
}

// constant reads a number that must be known by now.
func (p *Parser) constant(text string) (int64, error) {
	e, err := p.expression(text)
	n, isKnown := e.Constant()
	if err == nil && (!isKnown || e.Modifier != "") {
		err = fmt.Errorf("'%s' is not a constant", strings.TrimSpace(text))
	}
	return n, err
}

func (p *Parser) address(o *operand) error {
	inside, isUpdated := strings.CutSuffix(o.text[1:], "!")
	inside, isClosed := strings.CutSuffix(strings.TrimSpace(inside), "]")
	if strings.Contains(inside, "mul vl") {
		return asm.Unknown("the scalable vectors")
	}
	parts, err := p.operands(inside)
	if err != nil {
		return err
	}
	if !isClosed || len(parts) == 0 || len(parts) > 2 || isUpdated && len(parts) == 1 || parts[0].modifier.kind != unmodified ||
		slices.ContainsFunc(parts, func(part operand) bool { return part.address != nil || part.count > 0 }) {
		return fmt.Errorf("'%s' is not an address", o.text)
	}
	if o.register, o.address = parts[0].register, &(address{}); len(parts) == 2 {
		o.address.offset = &parts[1]
	}
	if isUpdated {
		o.address.update = before
	}
	return nil
}

// list reads "{v0.4s, v1.4s}" or "{v0.s-v2.s}[1]".
func (p *Parser) list(o *operand) (err error) {
	inside, index, isClosed := strings.Cut(o.text[1:], "}")
	if !isClosed || strings.Contains(inside, "[") {
		return fmt.Errorf("'%s' is not a list of registers", o.text)
	}
	for part := range strings.SplitSeq(inside, ",") {
		from, to, isRange := strings.Cut(part, "-")
		if !isRange {
			to = from
		}
		first, _ := p.register(strings.TrimSpace(from))
		last, _ := p.register(strings.TrimSpace(to))
		if o.count == 0 {
			o.register = first
		}
		if first.class != 'v' {
			return asm.Unknown("the list '%s'", o.text)
		}
		if first != o.register.after(o.count) || last != first.after(int(last.number-first.number)) || last.number < first.number {
			return fmt.Errorf("the registers of '%s' are not alike and in sequence", o.text)
		}
		o.count += int(last.number-first.number) + 1
	}
	return p.index(&o.register, index)
}

// after returns the nth register after r.
func (r register) after(n int) register {
	r.number = (r.number + uint32(n)) & lastRegister
	return r
}

// index reads the "[1]" that may follow a vector.
func (p *Parser) index(r *register, text string) (err error) {
	if text = strings.TrimSpace(text); text == "" {
		return nil
	}
	if len(text) < 2 || text[0] != '[' || text[len(text)-1] != ']' {
		return fmt.Errorf("'%s' is not the index of a lane", text)
	}
	r.index, err = p.constant(text[1 : len(text)-1])
	r.isLane = true
	return err
}

// register returns the register that text names, or one without a class.
func (p *Parser) register(text string) (register, error) {
	name, suffix, hasSuffix := strings.Cut(text, ".")
	name = strings.ToLower(name)
	r, isAlias := p.aliases[name]
	if !isAlias {
		r = registerNamed(name)
	}
	if !hasSuffix {
		return r, nil
	}
	letter := strings.IndexFunc(suffix, func(c rune) bool { return c < '0' || c > '9' })
	if r.class != 'v' || letter < 0 || strings.IndexByte(sizeLetters, suffix[letter]|' ') < 0 {
		return register{}, nil
	}
	r.size, r.isTyped = size(strings.IndexByte(sizeLetters, suffix[letter]|' ')), true
	if letter > 0 {
		r.lanes, _ = strconv.ParseInt(suffix[:letter], 10, 8)
		if length := r.lanes << r.size; length != 4 && length != 8 && length != 16 {
			return register{}, nil
		}
	}
	if rest := strings.TrimSpace(suffix[letter+1:]); rest != "" && rest[0] != '[' {
		return register{}, nil
	}
	err := p.index(&r, suffix[letter+1:])
	return r, err
}

func registerNamed(name string) register {
	switch name {
	case "sp":
		return register{class: 'x', number: lastRegister, isSP: true}
	case "wsp":
		return register{class: 'w', number: lastRegister, isSP: true}
	case "xzr", "wzr":
		return register{class: name[0], number: lastRegister}
	case "ip0":
		name = "x16"
	case "ip1":
		name = "x17"
	case "fp":
		name = "x29"
	case "lr":
		name = "x30"
	}
	if name == "" || strings.IndexByte("wxbhsdqv", name[0]) < 0 {
		return register{}
	}
	r := register{class: name[0]}
	n, ok := smallNumber(name[1:], lastRegister)
	if r.number = n; !ok || n == lastRegister && r.isGeneral() {
		return register{}
	}
	return r
}

func (r register) isGeneral() bool { return r.class == 'w' || r.class == 'x' }

// smallNumber reads the number in a name, which has no sign or leading zero.
func smallNumber(text string, most uint32) (n uint32, ok bool) {
	if text == "" || len(text) > 2 || len(text) == 2 && text[0] == '0' {
		return 0, false
	}
	for _, c := range []byte(text) {
		if n = 10*n + uint32(c-'0'); c-'0' > 9 {
			return 0, false
		}
	}
	return n, n <= most
}

// systemRegister returns the fields of mrs and msr for a name such as s3_3_c13_c0_2.
func systemRegister(name string) (bits uint32, ok bool) {
	for _, field := range [...]struct {
		prefix   string
		most, at uint32
	}{{"s", 3, 19}, {"", 7, 16}, {"c", 15, 12}, {"c", 15, 8}, {"", 7, 5}} {
		var part string
		part, name, _ = strings.Cut(name, "_")
		part, hasPrefix := strings.CutPrefix(part, field.prefix)
		n, ok := smallNumber(part, field.most)
		if !ok || !hasPrefix {
			return 0, false
		}
		bits |= n << field.at
	}
	return bits, name == ""
}
